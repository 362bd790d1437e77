//! Sentences on the ratios that runs reached, each of which says what its ratio is to.

use super::ratios::{Yardstick, has_ratio_of_its_own};
use super::words::{counted, some_of};
use crate::fit::group::group_by;
use crate::fit::median::median;
use crate::fit::series::Series;
use crate::results::row::{Outcome, Row};

pub(super) fn sentences(rows: &[Row], all: &[Series]) -> Vec<String> {
    let mut sentences = Vec::new();
    for yardstick in [Yardstick::Optimum, Yardstick::BestKnown] {
        sentences.extend(on_delta(rows, yardstick));
        sentences.extend(on_own_ratios(all, yardstick));
    }
    let aiming = all
        .iter()
        .filter(|series| series.aims_at_best_known())
        .count();
    if aiming > 0 {
        sentences.push(format!(
            "Where no optimum is proved, the first-hit runs of {} aimed at δ times the best known \
             value, which may be an easier target.",
            counted(aiming, "series")
        ));
    }
    sentences
}

fn on_delta(rows: &[Row], yardstick: Yardstick) -> Option<String> {
    let (mut finished, mut timed_out) = (Tally::default(), Tally::default());
    for row in rows {
        if let (Some(value), Some(delta), Some(best)) = (row.value(), row.delta, yardstick.of(row))
        {
            let tally = if row.outcome == Outcome::Timeout {
                &mut timed_out
            } else {
                &mut finished
            };
            tally.runs += 1;
            tally.reached += usize::from(value >= delta.of(best));
        }
    }
    let (known, goal) = match yardstick {
        Yardstick::Optimum => ("with a known optimum", "δ"),
        Yardstick::BestKnown => ("without a proved optimum", "δ times the best known value"),
    };
    let mut sentence = format!(
        "Of {} {known}, {} reached {goal} and {} fell short.",
        counted(finished.runs, "finished approximation"),
        finished.reached,
        finished.runs - finished.reached,
    );
    if timed_out.runs > 0 {
        sentence += &format!(
            " Of {} that timed out with a value, {} had reached it.",
            timed_out.runs, timed_out.reached
        );
    }
    (finished.runs + timed_out.runs > 0).then_some(sentence)
}

#[derive(Default)]
struct Tally {
    runs: usize,
    reached: usize,
}

/// On the algorithms that take no δ and prove no optimum, such as anytime solvers.
fn on_own_ratios(all: &[Series], yardstick: Yardstick) -> Option<String> {
    let mut parts = Vec::new();
    let with_ratio = all.iter().filter(|series| has_ratio_of_its_own(series));
    for same in group_by(with_ratio, |series| &series.method) {
        let (mut ratios, mut timeouts) = (Vec::new(), 0);
        for row in same.iter().flat_map(|series| &series.rows) {
            if let Some(ratio) = yardstick.ratio(row) {
                ratios.push(ratio);
                timeouts += usize::from(row.outcome == Outcome::Timeout);
            }
        }
        let Some(typical) = median(ratios.iter().copied()) else {
            continue;
        };
        let worst = ratios.iter().copied().fold(typical, f64::min);
        let mut runs = counted(ratios.len(), "run");
        if timeouts > 0 {
            runs += &format!(", of which {timeouts} timed out");
        }
        parts.push(format!(
            "{} {typical:.4}, at worst {worst:.4} ({runs})",
            same[0].method.title()
        ));
    }
    let name = match yardstick {
        Yardstick::Optimum => "the proved optimum",
        Yardstick::BestKnown => "the best known value, where no optimum is proved",
    };
    (!parts.is_empty()).then(|| format!("Median ratio to {name}: {}.", some_of(&parts)))
}
