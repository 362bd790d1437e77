//! What a report says should not be trusted, or only with care.

use super::words::{counted, significant, some_of};
use crate::experiment::file::COMMAND_OPTION;
use crate::fit::group::group_by;
use crate::fit::measure::Measure;
use crate::fit::median::median;
use crate::fit::note::Note;
use crate::fit::series::Series;
use crate::results::row::{Outcome, Row};
use crate::results::store::Results;

/// A run that had the CPU for less than this share of its wall time was kept waiting.
const FAIR_SHARE_OF_CPU: f64 = 0.75;

/// Warnings on the rows: those that are damaged, missing or wrong, or of mixed origin.
pub(super) fn on_rows(results: &Results, all: &[Series]) -> Vec<String> {
    let mut warnings = results.warnings.clone();
    if !results.missing.is_empty() {
        warnings.push(format!(
            "{} missing, all listed in missing.txt: {}",
            counted(results.missing.len(), "run"),
            some_of(&Vec::from_iter(
                results.missing.iter().map(|run| without_command(run))
            ))
        ));
    }
    let mut wrong = Vec::new();
    for row in results.rows.iter().filter(|row| row.is_wrong_answer()) {
        wrong.push(format!("{} on {}", row.message, row.instance_hash()));
    }
    if !wrong.is_empty() {
        warnings.push(some_of(&wrong));
    }
    warnings.extend(on_starved_timeouts(&results.rows));
    warnings.extend(on_low_aims(&results.rows));
    let mixed_origins = |series: &Series| Vec::from_iter(series.mixed_origins(Measure::CpuSeconds));
    for SharedNote { note, titles } in shared_notes(all, mixed_origins) {
        warnings.push(format!(
            "each of these series {note}. They are: {}",
            some_of(&titles)
        ));
    }
    warnings
}

/// The description of a run, without the command that an external solver has for its options.
fn without_command(run: &str) -> String {
    if let Some((name, rest)) = run.split_once(&format!(" {COMMAND_OPTION}"))
        && let Some((_, place)) = rest.rsplit_once(" on ")
    {
        return format!("{name} on {place}");
    }
    run.into()
}

fn on_starved_timeouts(rows: &[Row]) -> Option<String> {
    let (mut timeouts, mut shares) = (0, Vec::new());
    for row in rows.iter().filter(|row| row.outcome == Outcome::Timeout) {
        timeouts += 1;
        if let (Some(cpu), Some(wall)) = (row.cpu_seconds(), row.wall_seconds())
            && cpu < FAIR_SHARE_OF_CPU * wall
        {
            shares.push(cpu / wall);
        }
    }
    let starved = shares.len();
    Some(format!(
        "{starved} of {} came while the run had little CPU, typically {:.0}% of its wall time; \
         if the machine was busy, they might have finished with fewer --jobs or on an idle one",
        counted(timeouts, "timeout"),
        100.0 * median(shares)?,
    ))
}

fn on_low_aims(rows: &[Row]) -> Option<String> {
    let mut shortfalls = Vec::new();
    for row in rows {
        if let (Some(aim), Some(best)) = (row.aimed_at(), row.best_known().max(row.optimum()))
            && aim < best
        {
            shortfalls.push((best - aim) as f64 / best as f64);
        }
    }
    let largest = shortfalls.iter().copied().reduce(f64::max)?;
    Some(format!(
        "{} aimed at a value that another run has beaten, by up to {}%, so the target was too \
         easy and the work may be too low; compare the columns aimed_at and best_known",
        counted(shortfalls.len(), "first-hit run"),
        significant(100.0 * largest, 2),
    ))
}

/// Each distinct note on the fits, with the series that it is about if they are few. `fits.csv`
/// has the rest.
pub(super) fn on_fits(all: &[Series]) -> Vec<String> {
    let main_notes = |series: &Series| {
        let fit = series
            .main_measure()
            .and_then(|measure| series.fit(measure));
        fit.map(|fit| fit.notes.clone()).unwrap_or_default()
    };
    let mut sentences = Vec::new();
    for SharedNote { note, titles } in shared_notes(all, main_notes) {
        let subject = match titles.len() {
            1 | 2 => some_of(&titles),
            many => counted(many, "series"),
        };
        sentences.push(format!("{subject}: {note}."));
    }
    sentences
}

/// A note, and the series that have it.
struct SharedNote {
    note: Note,
    titles: Vec<String>,
}

fn shared_notes(all: &[Series], notes_of: impl Fn(&Series) -> Vec<Note>) -> Vec<SharedNote> {
    let mut pairs = Vec::new();
    for series in all {
        for note in notes_of(series) {
            pairs.push((note, series));
        }
    }
    let mut shared = Vec::new();
    for same in group_by(pairs, |(note, _)| note.clone()) {
        let (note, _) = &same[0];
        let titles = same.iter().map(|(_, series)| series.full_title()).collect();
        shared.push(SharedNote {
            note: note.clone(),
            titles,
        });
    }
    shared
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_run_is_named_without_its_command() {
        let run = "kissat command=sh -c 'go on {input}' on sat random k=3 n=9 instance=0 repeat=0";
        assert_eq!(
            without_command(run),
            "kissat on sat random k=3 n=9 instance=0 repeat=0"
        );
    }
}
