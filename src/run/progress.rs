//! What a campaign says on the standard error: a bar on a terminal, and plain lines in a log.

use std::sync::{Mutex, MutexGuard};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressState, ProgressStyle};

use crate::console::note;
use crate::results::row::{Outcome, Row};

const LOG_PERIOD: Duration = Duration::from_secs(15);
const REDRAW_PERIOD: Duration = Duration::from_millis(200);
/// The bar counts in these parts of the whole.
const BAR_LENGTH: u64 = 1000;

/// Where a campaign stands.
struct Standing {
    /// The runs that have a row, those of earlier commands included.
    runs: usize,
    /// `None` while series climb, since their runs are not known beforehand.
    planned: Option<usize>,
    /// The seconds that the climbing may take in all.
    climbing_time: f64,
    timeouts: usize,
    /// The size of the latest run.
    n: Option<usize>,
    expected_end: Option<Instant>,
    logged: Instant,
}

impl Standing {
    fn add(&mut self, row: &Row) {
        self.runs += 1;
        self.timeouts += usize::from(row.outcome == Outcome::Timeout);
    }

    fn time_left(&self) -> Option<Duration> {
        Some(self.expected_end?.saturating_duration_since(Instant::now()))
    }

    fn share_done(&self) -> f64 {
        match self.planned {
            Some(planned) => self.runs as f64 / planned.max(1) as f64,
            None => 1.0 - self.time_left().unwrap_or_default().as_secs_f64() / self.climbing_time,
        }
    }

    fn words(&self) -> String {
        let mut parts = vec![match self.planned {
            Some(planned) => format!("{} of {planned} runs", self.runs),
            None => format!("{} runs", self.runs),
        }];
        parts.extend(self.n.map(|n| format!("n = {n}")));
        parts.push(format!("{} timed out", self.timeouts));
        parts.extend(
            self.time_left()
                .map(|left| format!("about {} left", rough(left))),
        );
        parts.join(", ")
    }
}

/// A length of time, no more exact than a forecast deserves.
fn rough(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds @ ..100.0 => format!("{} s", seconds.ceil()),
        seconds @ ..6000.0 => format!("{:.0} min", seconds / 60.0),
        seconds => format!("{:.1} h", seconds / 3600.0),
    }
}

pub(super) struct Progress {
    bar: ProgressBar,
    standing: std::sync::Arc<Mutex<Standing>>,
}

fn lock(standing: &Mutex<Standing>) -> MutexGuard<'_, Standing> {
    standing.lock().expect("counting does not panic")
}

impl Progress {
    /// `done` are the stored rows that stand, of `planned` listed runs.
    pub(super) fn new<'a>(name: &str, planned: usize, done: impl Iterator<Item = &'a Row>) -> Self {
        let mut standing = Standing {
            runs: 0,
            planned: Some(planned),
            climbing_time: 0.0,
            timeouts: 0,
            n: None,
            expected_end: None,
            logged: Instant::now(),
        };
        for row in done {
            standing.add(row);
        }
        let standing = std::sync::Arc::new(Mutex::new(standing));
        let shown = standing.clone();
        // The words are made when the bar is drawn, so that the time left runs down during a long
        // run.
        let words = move |_: &ProgressState, out: &mut dyn std::fmt::Write| {
            _ = out.write_str(&lock(&shown).words());
        };
        let style = ProgressStyle::with_template("{prefix} {wide_bar} {words}")
            .expect("the template is valid")
            .with_key("words", words);
        let bar = ProgressBar::new(BAR_LENGTH)
            .with_style(style)
            .with_prefix(name.to_owned());
        if !bar.is_hidden() {
            bar.enable_steady_tick(REDRAW_PERIOD);
        }
        Self { bar, standing }
    }

    /// From now on the bar shows how much of `time` is spent. Both are in seconds.
    pub(super) fn start_climbing(&self, time: f64, time_left: f64) {
        self.expect_end_in(Duration::from_secs_f64(time_left));
        let mut standing = lock(&self.standing);
        standing.planned = None;
        standing.climbing_time = time;
    }

    /// Counts stored rows that no listed run accounts for.
    pub(super) fn count_stored(&self, rows: &[Row]) {
        let mut standing = lock(&self.standing);
        for row in rows {
            standing.add(row);
        }
    }

    pub(super) fn expect_end_in(&self, time_left: Duration) {
        lock(&self.standing).expected_end = Instant::now().checked_add(time_left);
    }

    pub(super) fn count(&self, row: &Row) {
        let mut standing = lock(&self.standing);
        standing.add(row);
        standing.n = Some(row.n);
        let position = (standing.share_done() * BAR_LENGTH as f64) as u64;
        let mut line = None;
        if standing.logged.elapsed() > LOG_PERIOD {
            standing.logged = Instant::now();
            line = Some(standing.words());
        }
        // Drawing takes the bar's lock and then this one, so this one is freed first.
        drop(standing);
        self.bar.set_position(position);
        if let Some(line) = line.filter(|_| self.bar.is_hidden()) {
            note(format_args!("{}: {line}", self.bar.prefix()));
        }
    }

    pub(super) fn say(&self, line: impl std::fmt::Display) {
        self.bar.suspend(|| note(line));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_resumed_campaign_counts_its_stored_rows() {
        let mut timeout = Row::example(20, 0, 1.0);
        timeout.outcome = Outcome::Timeout;
        let progress = Progress::new("e", 10, [Row::example(10, 0, 1.0), timeout.clone()].iter());
        progress.count(&timeout);
        progress.expect_end_in(Duration::from_secs(600));
        assert_eq!(
            lock(&progress.standing).words(),
            "3 of 10 runs, n = 20, 2 timed out, about 10 min left"
        );
    }
}
