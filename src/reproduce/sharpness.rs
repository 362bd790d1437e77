//! How well the reproduction has measured its bases.

use super::source::Sources;
use super::{approximation, decision};
use crate::report::sharpness::Sharpness;
use crate::report::table::Table;
use crate::report::words::decimal;

/// A set of series, with how sharp their bases are.
struct Scope {
    name: &'static str,
    words: &'static str,
    sharpness: Sharpness,
}

/// The table, and a sentence on each of its rows.
pub(super) fn of(all: &Sources) -> (Table, Vec<String>) {
    let drawn = [
        decision::planted_series(all.named("decision")),
        decision::estimated_series(all.named("estimates")),
        approximation::planted_series(all.named("approximation")),
    ];
    let scopes = [
        Scope {
            name: "figures",
            words: "The figures decision-bases and approximation-bases show",
            sharpness: Sharpness::of(drawn.concat()),
        },
        Scope {
            name: "all",
            words: "All experiments together have",
            sharpness: Sharpness::of(all.series()),
        },
    ];
    let mut rows = Vec::new();
    let mut sentences = Vec::new();
    for scope in &scopes {
        let sharpness = &scope.sharpness;
        rows.push([
            scope.name.into(),
            sharpness.series.to_string(),
            sharpness.rising.to_string(),
            sharpness.decided.to_string(),
            decimal(sharpness.median_half_width, 4),
        ]);
        let verdict = sharpness.sentence().unwrap_or("None rises.".into());
        sentences.push(format!(
            "{} {} series. {verdict}",
            scope.words, sharpness.series
        ));
    }
    let caption = "How precisely the bases are measured, in the two figures of bases and in all \
        experiments. A series rises if its work grows with n, and its base is decided if one \
        exponential describes all its sizes. The last column is half the width of the 95% \
        interval; a series that rises and has no base counts as infinitely wide.";
    let header = ["scope", "series", "rising", "decided", "median_half_width"];
    (Table::new("sharpness", caption, header, rows), sentences)
}
