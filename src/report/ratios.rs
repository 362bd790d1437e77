//! The ratios that approximations achieve, beside the δ that was asked for.

use super::bases::{Across, DELTA_LABEL};
use super::chart::{Axis, Curve, Facets, Panel, Point, Role};
use super::styles::{REFERENCE, Styles};
use crate::algorithms::Status;
use crate::fit::interval::Interval;
use crate::fit::series::Series;
use crate::results::row::{Outcome, Row};

pub(crate) const KEY: &str = "Markers: the median ratio; bars: from the worst run to the best. \
    Hollow: some runs timed out, and count with the value that they had then. Measurements are set \
    slightly apart sideways.";

/// What a run's value is divided by. No row has both.
#[derive(Clone, Copy)]
pub(super) enum Yardstick {
    Optimum,
    BestKnown,
}

impl Yardstick {
    pub(super) fn of(self, row: &Row) -> Option<u64> {
        let best = match self {
            Self::Optimum => row.optimum(),
            Self::BestKnown => row.best_known().filter(|_| row.optimum().is_none()),
        };
        best.filter(|_| has_result(row))
    }

    pub(super) fn ratio(self, row: &Row) -> Option<f64> {
        let ratio = match self {
            Self::Optimum => row.ratio(),
            Self::BestKnown => row.ratio_to_best().filter(|_| row.ratio().is_none()),
        };
        ratio.filter(|_| has_result(row))
    }
}

fn has_result(row: &Row) -> bool {
    matches!(row.outcome, Outcome::Finished | Outcome::Timeout)
}

fn ratio(row: &Row) -> Option<f64> {
    Yardstick::Optimum
        .ratio(row)
        .or(Yardstick::BestKnown.ratio(row))
}

/// Whether it takes no δ, and has values that it does not claim to be optimal.
pub(super) fn has_ratio_of_its_own(series: &Series) -> bool {
    let is_unproved = |row: &&Row| {
        matches!(row.status, Some(Status::Approximate | Status::Unknown)) && ratio(row).is_some()
    };
    series.delta.is_none()
        && series.formulas.problem.is_max()
        && series.rows.iter().any(is_unproved)
}

/// The vertical axis, which says what the ratios of the `drawn` series are to.
fn axis<'a>(drawn: impl Iterator<Item = &'a &'a Series<'a>> + Clone) -> Axis {
    let uses = |yardstick: Yardstick| {
        let mut rows = drawn.clone().flat_map(|series| &series.rows);
        rows.any(|row| yardstick.ratio(row).is_some())
    };
    let label = match (uses(Yardstick::Optimum), uses(Yardstick::BestKnown)) {
        (_, false) => "value / optimum",
        (false, true) => "value / best known",
        (true, true) => "value / optimum if proved, else best known",
    };
    Axis::linear(label).including([1.0])
}

/// The ratios of algorithms side by side, for a group in which none takes a δ.
pub(super) fn panel_without_delta<'a>(
    title: String,
    group: &[&'a Series<'a>],
    styles: &Styles,
) -> Panel {
    let mut drawn = group.to_vec();
    drawn.retain(|series| has_ratio_of_its_own(series));
    let mut curves = Vec::new();
    for (place, series) in drawn.iter().enumerate() {
        let point = ratios(place as f64, series);
        curves.push(
            Curve::new(
                series.method.title(),
                styles.of(series),
                Role::Measured,
                point,
            )
            .of(series.algorithm()),
        );
    }
    // The legend names them, since labels of any length would not fit under the axis.
    let x = Axis::categories("algorithm", vec![String::new(); drawn.len()]);
    Panel::new(title, x, axis(drawn.iter()), curves).about(Facets::shared_by(group))
}

/// The ratios reached at each δ, over all sizes. `None` if no run has one.
pub(crate) fn panel<'a>(
    title: impl Into<String>,
    group: &[&'a Series<'a>],
    styles: &Styles,
) -> Option<Panel> {
    let mut curves = Vec::new();
    for track in Across::Delta.tracks(group) {
        curves.push(
            track
                .curve(Role::Joined, styles, ratios)
                .nudged(track.nudge),
        );
    }
    let deltas = Interval::spanning(curves.iter().flat_map(Curve::xs))?.ends();

    // An algorithm with a ratio of its own reaches the same at every δ, so its line is level.
    for series in group {
        if has_ratio_of_its_own(series) {
            let points = deltas.into_iter().filter_map(|x| ratios(x, series));
            curves.push(
                Curve::new(
                    series.method.title(),
                    styles.of(series),
                    Role::Joined,
                    points,
                )
                .of(series.algorithm()),
            );
        }
    }
    let diagonal = deltas.map(|delta| Point::new(delta, delta));
    curves.push(Curve::new(
        "the guarantee, δ",
        REFERENCE,
        Role::Theory,
        diagonal,
    ));
    let is_drawn = |series: &&&Series| series.delta.is_some() || has_ratio_of_its_own(series);
    let y = axis(group.iter().filter(is_drawn));
    Some(Panel::new(title, Axis::linear(DELTA_LABEL), y, curves).about(Facets::shared_by(group)))
}

fn ratios(x: f64, series: &Series) -> Option<Point> {
    let ratios: Vec<f64> = series.rows.iter().filter_map(|row| ratio(row)).collect();
    let is_cut_short = |row: &&Row| row.outcome == Outcome::Timeout && ratio(row).is_some();
    Some(Point {
        hollow: series.rows.iter().any(is_cut_short),
        ..Point::median_and_range(x, &ratios)?
    })
}
