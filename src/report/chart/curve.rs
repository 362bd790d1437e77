//! Curves: the points that a panel shows, and what they mean.

use crate::algorithms::Style;
use crate::fit::interval::Interval;
use crate::fit::median::median;

/// What a curve shows, which decides how it is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Role {
    /// Markers with their intervals.
    Measured,
    /// The same, joined by a line.
    Joined,
    /// A solid line: the fit to a measurement.
    Fit,
    /// A dashed line with a few hollow markers.
    Theory,
    /// The same in long dashes: a bound at the formulas' own mean clause length.
    TheoryAtEta,
    /// A dotted line: what this implementation guarantees.
    Guarantee,
    /// A dashed line of which only the slope means anything, so it does not widen the axes.
    Slope,
    /// The same in long dashes.
    SlopeAtEta,
    /// An arrow up from a floor under the true value.
    Censored,
    /// A solid line with a few markers.
    Trace,
    /// Many small markers.
    Cloud,
}

impl Role {
    pub(crate) fn is_slope(self) -> bool {
        matches!(self, Self::Slope | Self::SlopeAtEta)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub(crate) x: f64,
    pub(crate) y: f64,
    /// A vertical bar, whose ends may be infinite.
    pub(crate) interval: Option<Interval>,
    /// Marks a value that comes with a caveat.
    pub(crate) hollow: bool,
}

impl Point {
    pub(crate) fn new(x: f64, y: f64) -> Self {
        Self {
            x,
            y,
            interval: None,
            hollow: false,
        }
    }

    /// The median of `values`, with a bar from the least to the greatest. `None` if there are none.
    pub(crate) fn median_and_range(x: f64, values: &[f64]) -> Option<Self> {
        let mut point = Self::new(x, median(values.iter().copied())?);
        point.interval = Interval::spanning(values.iter().copied());
        Some(point)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Curve {
    /// Its name in the figure's data.
    pub(crate) name: String,
    /// Its entry in the legend, if it has one.
    pub(crate) legend: Option<String>,
    /// The algorithm that it is about, by which a reader can choose curves.
    pub(crate) algorithm: Option<String>,
    pub(crate) style: Style,
    pub(crate) role: Role,
    pub(crate) points: Vec<Point>,
    /// Added to each x when drawing, so that intervals of several curves do not hide each other.
    pub(crate) nudge: f64,
    /// If set, each point is a short level line of this width in x, and the points are not joined.
    pub(crate) level_width: Option<f64>,
}

impl Curve {
    pub(crate) fn new(
        name: impl Into<String>,
        style: Style,
        role: Role,
        points: impl IntoIterator<Item = Point>,
    ) -> Self {
        let name = name.into();
        Self {
            legend: Some(name.clone()),
            name,
            algorithm: None,
            style,
            role,
            points: points.into_iter().collect(),
            nudge: 0.0,
            level_width: None,
        }
    }

    /// The graph of a theoretical `function` over `domain`.
    pub(crate) fn theory(
        name: impl Into<String>,
        style: Style,
        domain: Interval,
        function: impl Fn(f64) -> f64,
    ) -> Self {
        const STEPS: u32 = 100;
        let mut points = Vec::new();
        for step in 0..=STEPS {
            let x = domain.low + domain.width() * f64::from(step) / f64::from(STEPS);
            // It is rounded, so that the figure's data show 0.9 and not 0.8999999999999999.
            let x = (x * 1e9).round() / 1e9;
            points.push(Point::new(x, function(x)));
        }
        Self::new(name, style, Role::Theory, points)
    }

    /// Keeps it out of the legend, where another curve of its style speaks for it.
    pub(crate) fn unlisted(mut self) -> Self {
        self.legend = None;
        self
    }

    /// Says which algorithm it is about, by its name in the registry or the rows.
    pub(crate) fn of(mut self, algorithm: impl Into<String>) -> Self {
        self.algorithm = Some(algorithm.into());
        self
    }

    pub(crate) fn nudged(mut self, nudge: f64) -> Self {
        self.nudge = nudge;
        self
    }

    pub(crate) fn xs(&self) -> impl Iterator<Item = f64> {
        self.points.iter().map(|point| point.x)
    }
}
