//! What a report says: computed sentences on what was measured.

pub(crate) mod bounds;
mod fastest;
pub(crate) mod finding;
pub(crate) mod growth;
pub(crate) mod measured;
pub(crate) mod races;
mod ratios;
pub(crate) mod terminal;

use super::words::counted;
use crate::fit::pair::Pair;
use crate::fit::series::Series;
use crate::results::row::{Outcome, Row};
use finding::{Evidence, Finding, Heading};
use measured::Measured;

pub(super) fn findings(rows: &[Row], all: &[Series], pairs: &[Pair]) -> Vec<Finding> {
    if rows.is_empty() {
        let claim = "There are no rows, so there is nothing to fit or draw.";
        return vec![Finding::new(Heading::Answers, claim)];
    }
    let mut findings = Vec::new();
    if let Some(range) = &all[0].range {
        let (first, last) = (range.start(), range.end());
        let claim = format!("The bases are fitted only to n = {first} to {last}, as asked.");
        findings.push(Finding::new(Heading::Answers, claim));
    }
    let measured = Measured::all(all);
    match why_nothing_can_be_fitted(rows, all) {
        Some(reason) => findings.push(Finding::new(Heading::Answers, reason)),
        None => findings.extend(growth::findings(all, &measured)),
    }
    findings.extend(growth::answers(&measured));
    findings.extend(bounds::answer(&measured));
    findings.extend(bounds::findings(&measured));
    findings.extend(fastest::answer(pairs));
    findings.extend(races::findings(pairs));
    findings.extend(ratios::findings(rows, all, !measured.is_empty()));
    if findings.iter().all(|one| one.heading != Heading::Answers) {
        let claim = "No series has a base; the findings on growth say why.";
        findings.push(Finding::new(Heading::Answers, claim));
    }
    findings.push(on_runs(rows, all));
    findings
}

fn count(rows: &[Row], outcome: Outcome) -> usize {
    rows.iter().filter(|row| row.outcome == outcome).count()
}

fn why_nothing_can_be_fitted(rows: &[Row], all: &[Series]) -> Option<&'static str> {
    match (count(rows, Outcome::Finished), count(rows, Outcome::Error)) {
        (0, 0) => Some("No run finished: there are only timeouts, so no base can be fitted."),
        (0, _) => Some("No run finished, so no base can be fitted."),
        _ if all.iter().all(|series| series.only_size().is_some()) => {
            Some("Each series has only one size, which is too few sizes to fit a base.")
        }
        _ => None,
    }
}

fn on_runs(rows: &[Row], all: &[Series]) -> Finding {
    let errors = count(rows, Outcome::Error);
    let claim = format!(
        "{} in {}: {} finished, {} timed out, {} skipped after timeouts, {errors} with an error.",
        counted(rows.len(), "run"),
        counted(all.len(), "series"),
        count(rows, Outcome::Finished),
        count(rows, Outcome::Timeout),
        count(rows, Outcome::Skipped),
    );
    // Errors put all other answers in doubt, so they stand among them.
    let heading = if errors > 0 {
        Heading::Answers
    } else {
        Heading::Runs
    };
    Finding::new(heading, claim).see(Evidence::Table("censored"))
}
