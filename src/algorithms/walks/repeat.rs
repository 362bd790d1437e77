//! Repeats a try, in the order of the tries' numbers.
//!
//! The first tries run alone. Where the formula suits a [`Screen`], the others run in batches.

use std::time::{Duration, Instant};

use super::ledger::{Leader, Ledger};
use super::pace::Pace;
use super::screen::{Attempt, Order, Scored, Screen};
use crate::algorithms::{Deadline, Task};

/// A search that ends sooner than this is not worth starting threads for.
const TIME_ON_ONE_THREAD: Duration = Duration::from_millis(1);

/// A try that can be run alone, on any formula.
pub(super) trait Trial: Sync {
    /// Runs try `number`, which stops as soon as its cost is at most `allowed`. `None` if the
    /// deadline came before its first assignment was scored.
    fn run(&mut self, number: u64, allowed: u64, deadline: Deadline) -> Option<Attempt>;

    /// The same trial, for another thread.
    fn another(&self) -> Box<dyn Trial + '_>;

    /// The flips of a try that does not stop early.
    fn full_length(&self) -> u64;

    /// How many tries within the limit run alone before a screen is built. The first often settles
    /// the matter.
    fn tries_alone(&self, _limit: u64) -> u64 {
        1
    }

    /// A faster way to run many tries, if the formula suits one and `pace` lets it be built. It
    /// may be asked for about as many as `tries`.
    fn screen(&self, tries: u64, pace: &mut Pace) -> Option<Box<dyn Screen + '_>>;
}

#[derive(Default)]
pub(super) struct Run {
    /// The first hit, or else the first of the cheapest tries.
    pub(super) best: Option<Attempt>,
    /// The tries that were completed, up to and including the first hit.
    pub(super) tries: u64,
    pub(super) flips: u64,
    pub(super) timed_out: bool,
}

/// Makes up to `limit` tries, until one costs at most `allowed`.
pub(super) fn until_hit(trial: &mut dyn Trial, allowed: u64, limit: u64, task: &Task) -> Run {
    let threads_from = (task.threads > 1).then(|| Instant::now() + TIME_ON_ONE_THREAD);
    let mut run = Run::default();
    run.alone(trial, allowed, 1, task.deadline);
    if !run.is_over(allowed, limit) {
        let alone = trial.tries_alone(limit);
        run.alone(trial, allowed, alone, task.deadline);
    }
    if !run.is_over(allowed, limit) {
        let ledger = Ledger::new(run.tries..limit, run.least_cost(), allowed, task.deadline);
        let share = (limit - run.tries).div_ceil(task.threads as u64);
        if work_through(&ledger, trial, share, task, threads_from).is_some() {
            run.take_over(ledger, trial, allowed);
            run.timed_out = !run.is_over(allowed, limit);
        }
        run.alone(trial, allowed, limit, task.deadline);
    }
    run
}

/// Makes the ledger's tries in batches, on all of the task's threads once `threads_from` has come.
/// Each may have to make `share` of them. `None` if there is neither a screen nor a second thread.
fn work_through(
    ledger: &Ledger,
    trial: &dyn Trial,
    share: u64,
    task: &Task,
    threads_from: Option<Instant>,
) -> Option<()> {
    let new_screen = || {
        let screen = trial.screen(share, &mut Pace::new(&|| task.deadline.has_passed()));
        if screen.is_some() || task.threads == 1 {
            return screen;
        }
        Some(Box::new(OneAtATime {
            trial: trial.another(),
            deadline: task.deadline,
            last: None,
        }))
    };
    let mut screen = new_screen()?;
    ledger.work(&mut *screen, threads_from);
    if threads_from.is_none() {
        return Some(());
    }
    std::thread::scope(|scope| {
        for _ in 1..task.threads {
            if !ledger.has_work() {
                break;
            }
            // A thread that the system refuses leaves its tries to the others.
            let _ = std::thread::Builder::new().spawn_scoped(scope, || {
                if let Some(mut screen) = new_screen() {
                    ledger.work(&mut *screen, None);
                }
            });
        }
        ledger.work(&mut *screen, None);
    });
    Some(())
}

/// Batches of one try, which let threads share a formula that suits no other screen.
struct OneAtATime<'a> {
    trial: Box<dyn Trial + 'a>,
    deadline: Deadline,
    last: Option<Attempt>,
}

impl Screen for OneAtATime<'_> {
    fn batch_end(&self, number: u64) -> u64 {
        number.saturating_add(1)
    }

    fn run(&mut self, order: &Order, _: &mut Pace, listed: &mut Vec<Scored>) -> Option<()> {
        let (number, allowed) = (order.tries.start, order.enough.unwrap_or(0));
        let attempt = self.trial.run(number, allowed, self.deadline)?;
        if attempt.cut_short {
            return None;
        }
        if attempt.cost <= order.bound {
            let cost = attempt.cost;
            listed.push(Scored { number, cost });
        }
        self.last = Some(attempt);
        Some(())
    }

    fn recall(&self, _: u64) -> Option<Attempt> {
        self.last.clone()
    }
}

impl Run {
    fn least_cost(&self) -> u64 {
        self.best.as_ref().map_or(u64::MAX, |best| best.cost)
    }

    fn is_over(&self, allowed: u64, limit: u64) -> bool {
        self.timed_out || self.tries >= limit || self.least_cost() <= allowed
    }

    /// Makes the tries up to `limit` one at a time.
    fn alone(&mut self, trial: &mut dyn Trial, allowed: u64, limit: u64, deadline: Deadline) {
        while !self.is_over(allowed, limit) {
            let attempt = if deadline.has_passed() {
                None
            } else {
                trial.run(self.tries, allowed, deadline)
            };
            let Some(attempt) = attempt else {
                self.timed_out = true;
                return;
            };
            if attempt.cut_short {
                self.timed_out = true;
            } else {
                self.tries += 1;
            }
            self.flips += attempt.flips;
            if attempt.cost < self.least_cost() {
                self.best = Some(attempt);
            }
        }
    }

    /// Adds the tries that `ledger` has counted.
    fn take_over(&mut self, ledger: Ledger, trial: &mut dyn Trial, allowed: u64) {
        let counted = ledger.close();
        self.tries = counted.end;
        self.flips = self.tries.saturating_mul(trial.full_length());
        let Some(Leader { scored, attempt }) = counted.leader else {
            return;
        };
        let best = attempt
            .or_else(|| trial.run(scored.number, allowed, Deadline::default()))
            .expect("there is no deadline");
        assert_eq!(
            best.cost.max(allowed),
            scored.cost.max(allowed),
            "try {} differs when it runs alone",
            scored.number
        );
        self.flips -= trial.full_length() - best.flips;
        self.best = Some(best);
    }
}

/// How many of the first `tries` tries cost at most `allowed`.
pub(super) fn count_hits(trial: &mut dyn Trial, allowed: u64, tries: u64) -> u64 {
    let pace = &mut Pace::new(&|| false);
    if let Some(mut screen) = trial.screen(tries, pace) {
        let (mut hits, mut first, mut listed) = (0, 0, Vec::new());
        while first < tries {
            let order = Order {
                tries: first..screen.batch_end(first).min(tries),
                bound: allowed,
                enough: None,
            };
            listed.clear();
            screen
                .run(&order, pace, &mut listed)
                .expect("nothing interrupts it");
            hits += listed.len() as u64;
            first = order.tries.end;
        }
        return hits;
    }
    let mut hits = 0;
    for number in 0..tries {
        let attempt = trial.run(number, allowed, Deadline::default());
        if attempt.is_some_and(|attempt| attempt.cost <= allowed) {
            hits += 1;
        }
    }
    hits
}
