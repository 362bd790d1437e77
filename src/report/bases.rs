//! Measured bases beside theoretical ones, over k or over δ.

use super::chart::{Axis, Curve, Facets, Panel, Point, Role};
use super::styles::Styles;
use crate::fit::base::FittedBase;
use crate::fit::group::group_by;
use crate::fit::growth::Growth;
use crate::fit::interval::Interval;
use crate::fit::measure::Measure;
use crate::fit::series::Series;

pub(crate) const KEY: &str = "Markers: the base fitted to the work, with its 95% interval; hollow \
    where it is not decided. Dashed: the worst-case bound, over all mixtures of clause lengths. \
    Dotted: what this implementation guarantees, where that differs. Algorithms are set apart \
    sideways.";
pub(crate) const DELTA_LABEL: &str = "requested ratio δ";

/// The quantity on the horizontal axis.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Across {
    Width,
    Delta,
}

/// A series at its place on the horizontal axis.
struct Placed<'a> {
    x: f64,
    series: &'a Series<'a>,
}

/// The series of one method, from left to right.
pub(super) struct Track<'a> {
    members: Vec<Placed<'a>>,
    /// How far it is drawn to the side, so that the intervals of methods do not hide each other.
    pub(super) nudge: f64,
    /// The distance to the neighbouring tracks.
    spacing: f64,
}

impl Across {
    fn place(self, series: &Series) -> Option<f64> {
        match self {
            Self::Width => Some(series.formulas.k as f64),
            Self::Delta => series.delta.map(|delta| delta.value()),
        }
    }

    /// One track for each method. A series that has no place on this axis is left out.
    pub(super) fn tracks<'a>(self, group: &[&'a Series<'a>]) -> Vec<Track<'a>> {
        let mut placed = Vec::new();
        for &series in group {
            if let Some(x) = self.place(series) {
                placed.push(Placed { x, series });
            }
        }
        placed.sort_by(|a, b| a.x.total_cmp(&b.x));
        let span = Interval::spanning(placed.iter().map(|placed| placed.x)).unwrap_or_default();
        let by_method = group_by(placed, |placed| {
            (&placed.series.method, placed.series.is_estimated())
        });
        let methods = by_method.len() as f64;
        let spacing = match self {
            // Between two k there is room to give each method a slot of its own.
            Self::Width => 0.84 / methods.max(3.0),
            Self::Delta => span.width() * (0.08 / methods).min(0.012),
        };
        let mut tracks = Vec::new();
        for (index, members) in by_method.into_iter().enumerate() {
            let nudge = (index as f64 - (methods - 1.0) / 2.0) * spacing;
            tracks.push(Track {
                members,
                nudge,
                spacing,
            });
        }
        tracks
    }

    fn axis(self, group: &[&Series]) -> Axis {
        if self == Self::Delta {
            return Axis::linear(DELTA_LABEL);
        }
        let mut axis = Axis::whole("clause length k");
        for series in group {
            let k = series.formulas.k as f64;
            axis = axis.including([k - 0.35, k + 0.35]);
        }
        axis
    }
}

impl Track<'_> {
    /// A curve in the method's name and style, through the `point` of each series at its x.
    pub(super) fn curve(
        &self,
        role: Role,
        styles: &Styles,
        point: impl Fn(f64, &Series) -> Option<Point>,
    ) -> Curve {
        let first = self.members[0].series;
        let points = self
            .members
            .iter()
            .filter_map(|member| point(member.x, member.series));
        Curve::new(first.legend_name(), styles.of(first), role, points).of(first.algorithm())
    }

    /// The curves of its bounds. The legend names those that the key does not explain.
    fn bounds(&self, styles: &Styles) -> [Curve; 3] {
        let first = self.members[0].series;
        let named = |mut curve: Curve, remark: Option<&str>| {
            curve.name = first.method.title() + remark.unwrap_or_default();
            let is_listed = remark.is_some() && !curve.points.is_empty();
            curve.legend = is_listed.then(|| curve.name.clone());
            curve
        };
        let own = first
            .bounds
            .is_own
            .then_some(", our own bound (unreviewed)");
        let at_eta = Some(", bound at these formulas' mean length η");
        [
            named(self.curve(Role::Theory, styles, worst_case), own),
            named(self.curve(Role::TheoryAtEta, styles, bound_at_eta), at_eta),
            named(
                self.curve(Role::Guarantee, styles, guaranteed_if_different),
                None,
            ),
        ]
    }
}

pub(crate) fn panel<'a>(
    title: impl Into<String>,
    group: &[&'a Series<'a>],
    across: Across,
    styles: &Styles,
) -> Panel {
    let role = match across {
        Across::Width => Role::Measured,
        Across::Delta => Role::Joined,
    };
    let mut curves = Vec::new();
    for track in across.tracks(group) {
        curves.push(track.curve(role, styles, measured).nudged(track.nudge));
        for mut bound in track.bounds(styles) {
            // The bounds of several methods nearly coincide at each k, so each is drawn as a short
            // level line in its method's slot.
            if across == Across::Width {
                bound.level_width = Some(track.spacing);
                bound.nudge = track.nudge;
            }
            curves.push(bound);
        }
    }
    let y = Axis::linear("base c of cⁿ").including([1.0, 2.0]);
    Panel::new(title, across.axis(group), y, curves).about(Facets::shared_by(group))
}

/// A fitted base at `x`. It is hollow unless it is decided.
pub(crate) fn point(x: f64, fitted: &FittedBase) -> Point {
    Point {
        x,
        y: fitted.base,
        interval: Some(fitted.interval),
        hollow: fitted.growth != Growth::Exponential,
    }
}

fn measured(x: f64, series: &Series) -> Option<Point> {
    Some(point(x, series.fitted_base(Measure::Work)?))
}

fn bound_at_eta(x: f64, series: &Series) -> Option<Point> {
    Some(Point::new(x, series.bounds.at_eta_if_different()?))
}

fn worst_case(x: f64, series: &Series) -> Option<Point> {
    Some(Point::new(x, series.published_base()?))
}

fn guaranteed_if_different(x: f64, series: &Series) -> Option<Point> {
    let base = series.guaranteed_base()?;
    (Some(base) != series.published_base()).then(|| Point::new(x, base))
}
