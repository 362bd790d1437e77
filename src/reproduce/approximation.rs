//! The δ-approximations: their bases, the ratios that they reach, and the time that it takes.

use super::paper::ABSTRACT_DELTA;
use super::source::Source;
use super::support::is_planted;
use crate::fit::group::group_by;
use crate::fit::interval::Interval;
use crate::fit::measure::Measure;
use crate::fit::median::{Estimate, Sample};
use crate::fit::series::Series;
use crate::report::bases::{self, Across, DELTA_LABEL};
use crate::report::chart::{Axis, Facets, Figure, Panel};
use crate::report::ratios;
use crate::report::scaling::{self, Medians};
use crate::report::styles::Styles;
use crate::results::row::Row;

/// The series in the figure of bases. `first_hit` has runs that stop at the first δ-approximation.
pub(super) fn planted_series<'a>(first_hit: &'a Source) -> Vec<&'a Series<'a>> {
    let mut kept = Vec::from_iter(first_hit.series);
    kept.retain(|series| is_planted(series) && series.delta.is_some());
    kept
}

pub(super) fn bases(first_hit: &Source) -> Figure {
    let mut groups = group_by(planted_series(first_hit), |series| &series.formulas);
    groups.sort_by_key(|group| group[0].formulas.k);
    let mut panels = Vec::new();
    for group in groups {
        let title = group[0].formulas.title();
        panels.push(bases::panel(
            title,
            &group,
            Across::Delta,
            &first_hit.styles,
        ));
    }
    let caption = "Measured against theoretical base of the work to the first δ-approximation of \
        planted formulas. hirsch and random-walk are one walk, and only their bounds differ. \
        reduce-solve runs over exhaustive search, while its bound for k = 2 and 3 assumes \
        Williams's algorithm.";
    Figure::new("approximation-bases", panels, bases::KEY, caption)
}

/// `budget` has runs that do all the work that their guarantee asks for.
pub(super) fn ratios(budget: &Source) -> Figure {
    let mut panels = Vec::new();
    for group in budget.by_formulas() {
        panels.extend(ratios::panel(
            group[0].formulas.title(),
            &group,
            &budget.styles,
        ));
    }
    let caption = "The ratio achieved when each algorithm runs as long as its guarantee asks, over \
        all sizes.";
    Figure::new("ratio", panels, ratios::KEY, caption)
}

pub(super) fn time_to_guarantee(budget: &Source) -> Figure {
    let groups = budget.by_formulas();
    let mut panels = Vec::new();
    for group in &groups {
        panels.push(time_against_size(group, &budget.styles));
    }
    for group in &groups {
        panels.push(time_against_delta(group, &budget.styles));
    }
    let key = "Median CPU time with 95% intervals. The walks run the tries that their bounds \
        prescribe, or until δ times the total weight is met.";
    let caption = "The time until the ratio is guaranteed, against n and against δ. Exhaustive \
        search gives the optimum itself.";
    Figure::new("time-to-guarantee", panels, key, caption)
}

fn median_time(rows: &[&Row]) -> Estimate {
    Sample::of_rows(rows, |row| row.cpu_seconds()).estimate()
}

fn time_against_size(group: &[&Series], styles: &Styles) -> Panel {
    let mut curves = Vec::new();
    for series in group {
        if series
            .delta
            .is_none_or(|delta| delta.value() == ABSTRACT_DELTA)
        {
            let mut medians = Medians::default();
            for rows in series.by_size() {
                medians.add(rows[0].n as f64, median_time(&rows));
            }
            curves.extend(
                medians
                    .curves(&series.method.title(), styles.of(series))
                    .map(|curve| curve.of(series.algorithm())),
            );
        }
    }
    Panel::new(
        format!("{}, δ = {ABSTRACT_DELTA}", group[0].formulas.title()),
        Axis::whole("variables n"),
        scaling::axis(Measure::CpuSeconds, group),
        curves,
    )
    .about(Facets::shared_by(group))
}

/// The times at the largest size that all series reach. An algorithm without a δ is a level line.
fn time_against_delta(group: &[&Series], styles: &Styles) -> Panel {
    let largest_size = |series: &&Series| series.rows.iter().map(|row| row.n).max();
    let n = group.iter().filter_map(largest_size).min().unwrap_or(0);
    let deltas = group.iter().filter_map(|series| series.delta);
    let deltas = Interval::spanning(deltas.map(|delta| delta.value())).unwrap_or_default();
    let mut curves = Vec::new();
    for method in group_by(group.iter().copied(), |series| &series.method) {
        let mut medians = Medians::default();
        for series in &method {
            let mut rows = series.rows.clone();
            rows.retain(|row| row.n == n);
            if rows.is_empty() {
                continue;
            }
            let time = median_time(&rows);
            if let Some(delta) = series.delta {
                medians.add(delta.value(), time);
            } else {
                medians.add(deltas.low, time);
                medians.add(deltas.high, time);
            }
        }
        curves.extend(
            medians
                .curves(&method[0].method.title(), styles.of(method[0]))
                .map(|curve| curve.of(method[0].algorithm())),
        );
    }
    Panel::new(
        format!("{}, n = {n}", group[0].formulas.title()),
        Axis::linear(DELTA_LABEL),
        scaling::axis(Measure::CpuSeconds, group),
        curves,
    )
    .about(Facets::shared_by(group))
}
