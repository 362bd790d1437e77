//! Work or time against n, with the fitted and the theoretical slope.

use std::collections::HashSet;
use std::f64::consts::LN_10;

use super::chart::{Axis, Curve, Facets, Panel, Point, Role};
use super::styles::Styles;
use super::words::base_text;
use crate::algorithms::Style;
use crate::fit::base::{Fit, Size};
use crate::fit::bounds::Bounds;
use crate::fit::interval::Interval;
use crate::fit::measure::Measure;
use crate::fit::median::Estimate;
use crate::fit::series::Series;

pub(crate) const KEY: &str = "Markers: medians with 95% intervals, hollow if left out of the fit; \
    an arrow: a censored median, which lies above it. Solid: the fit, with its base and interval \
    in the legend. Dashed: the slope of the worst-case bound; in long dashes, of the bound at the \
    formulas' mean clause length η. †: the base is not decided; the word says why.";

/// In a panel with more series than this, the slopes of their bounds would bury them. The legend
/// still has the bounds.
const MOST_SLOPES: usize = 8;
/// If one series reaches this many times as far as another, n gets a logarithmic axis. A linear one
/// would press the shorter series against the frame.
const MOST_UNEQUAL_REACH: usize = 6;
/// Past e to this power, an axis could not hold a value and its margin in a float.
const LARGEST_LN_ON_AXIS: f64 = 600.0;

/// The vertical axis for `measure`, which names the unit of work if all of `group` share it.
pub(crate) fn axis(measure: Measure, group: &[&Series]) -> Axis {
    Axis::log(label(measure, group))
}

fn label(measure: Measure, group: &[&Series]) -> String {
    let mut units: Vec<&str> = group.iter().map(|series| series.work_unit()).collect();
    units.dedup();
    let work = if group.iter().all(|series| series.is_estimated()) {
        "estimated work"
    } else {
        "work"
    };
    match (measure, &units[..]) {
        (Measure::CpuSeconds, _) => "CPU time (s)".into(),
        (Measure::Work, [unit]) => format!("{work} ({unit})"),
        (Measure::Work, _) => format!("{work} (each algorithm's own unit)"),
    }
}

/// How a panel shows its values.
#[derive(Clone, Copy, Default)]
struct Scales {
    /// Whether y is the decimal logarithm of a value, since some value is too large for a float.
    has_exponents: bool,
    has_logarithmic_n: bool,
}

impl Scales {
    fn of(fits: &[&Fit]) -> Self {
        let is_huge = |size: &Size| {
            let Estimate {
                median,
                at_least,
                ln_unit,
                ..
            } = size.estimate;
            median
                .or(at_least)
                .is_some_and(|value| value.ln() + ln_unit > LARGEST_LN_ON_AXIS)
        };
        let reaches = || {
            fits.iter()
                .filter_map(|fit| fit.sizes.last())
                .map(|size| size.n)
        };
        Self {
            has_exponents: fits.iter().flat_map(|fit| &fit.sizes).any(is_huge),
            has_logarithmic_n: reaches().max() > reaches().min().map(|n| MOST_UNEQUAL_REACH * n),
        }
    }

    /// The y of `value` times e to the power `ln_unit`.
    fn y(self, value: f64, ln_unit: f64) -> f64 {
        if self.has_exponents {
            value.log10() + ln_unit / LN_10
        } else {
            value * ln_unit.exp()
        }
    }

    /// The graph of an exponential, whose logarithm is `ln_value`, over `sizes`.
    fn exponential(self, sizes: Interval, ln_value: impl Fn(f64) -> f64) -> Vec<Point> {
        let steps = if self.has_logarithmic_n { 24 } else { 1 };
        let mut points = Vec::new();
        for step in 0..=steps {
            let n = sizes.low + sizes.width() * (f64::from(step) / f64::from(steps)).powi(2);
            points.push(Point::new(n, self.y(1.0, ln_value(n))));
        }
        points
    }
}

/// Medians to draw. Those that are censored are kept apart, as the floors under them.
#[derive(Default)]
pub(crate) struct Medians {
    measured: Vec<Point>,
    censored: Vec<Point>,
    scales: Scales,
}

impl Medians {
    pub(crate) fn against_size(fit: &Fit) -> Self {
        Self::scaled(fit, Scales::default())
    }

    fn scaled(fit: &Fit, scales: Scales) -> Self {
        let mut medians = Self {
            scales,
            ..Self::default()
        };
        for size in &fit.sizes {
            medians.add(size.n as f64, size.estimate);
        }
        medians
    }

    pub(crate) fn add(&mut self, x: f64, estimate: Estimate) {
        let y = |value| self.scales.y(value, estimate.ln_unit);
        if let Some(median) = estimate.median {
            let mut point = Point::new(x, y(median));
            point.interval = Some(Interval::new(
                y(estimate.interval.low),
                y(estimate.interval.high),
            ));
            self.measured.push(point);
        } else if let Some(floor) = estimate.at_least {
            self.censored.push(Point::new(x, y(floor)));
        }
    }

    /// The curve of the medians, joined by a line, and that of the floors.
    pub(crate) fn curves(self, name: &str, style: Style) -> [Curve; 2] {
        [
            Curve::new(name, style, Role::Joined, self.measured),
            Curve::new(name, style, Role::Censored, self.censored).unlisted(),
        ]
    }
}

pub(crate) fn panel(
    title: impl Into<String>,
    group: &[&Series],
    measure: Measure,
    styles: &Styles,
) -> Panel {
    let with_stop = group.iter().filter(|series| series.stop.is_some());
    let conditions: HashSet<String> = with_stop.map(|series| series.condition()).collect();
    let fits: Vec<&Fit> = group
        .iter()
        .filter_map(|series| series.fit(measure))
        .collect();
    let scales = Scales::of(&fits);
    let mut curves = Vec::new();
    for series in group {
        let name = if conditions.len() > 1 {
            series.title()
        } else {
            series.legend_name()
        };
        if let Some(fit) = series.fit(measure) {
            let own = curves_of_fit(fit, series.bounds, &name, styles.of(series), scales);
            curves.extend(own.into_iter().map(|curve| curve.of(series.algorithm())));
        }
    }
    if group.len() > MOST_SLOPES {
        curves.retain(|curve| !curve.role.is_slope());
    }
    let x = if scales.has_logarithmic_n {
        Axis::log("variables n (logarithmic)")
    } else {
        Axis::whole("variables n")
    };
    if scales.has_exponents {
        // The title says so too, since the figure's data have no other place for it.
        let y = Axis::linear(format!("log10 of {}", label(measure, group)));
        return Panel::new(format!("{} (log10)", title.into()), x, y, curves)
            .about(Facets::shared_by(group));
    }
    Panel::new(title, x, axis(measure, group), curves).about(Facets::shared_by(group))
}

fn curves_of_fit(
    fit: &Fit,
    bounds: Bounds,
    name: &str,
    style: Style,
    scales: Scales,
) -> Vec<Curve> {
    let [mut medians, floors] = Medians::scaled(fit, scales).curves(name, style);
    let Some(fitted) = &fit.fitted else {
        return vec![medians, floors];
    };
    // The fitted line takes the place of the line that would join the medians.
    medians.role = Role::Measured;
    medians.legend = Some(format!(
        "{name}: {}{}",
        base_text(fitted),
        bounds_text(bounds)
    ));
    let sizes = Interval::new(*fitted.sizes.start() as f64, *fitted.sizes.end() as f64);
    for point in &mut medians.points {
        point.hollow = !sizes.contains(point.x);
    }
    let line = scales.exponential(sizes, |n| fitted.line.at(n));
    let mut curves = vec![
        medians,
        floors,
        Curve::new(name, style, Role::Fit, line).unlisted(),
    ];
    for (role, base) in [
        (Role::Slope, bounds.worst_case),
        (Role::SlopeAtEta, bounds.at_eta_if_different()),
    ] {
        if let Some(base) = base {
            let points = slope(base, fitted.line.at(sizes.low), sizes, scales);
            curves.push(Curve::new(name, style, role, points).unlisted());
        }
    }
    curves
}

fn bounds_text(bounds: Bounds) -> String {
    let mut text = match bounds.worst_case {
        Some(base) if bounds.is_own => format!("; our unreviewed bound {base:.3}"),
        Some(base) => format!("; bound {base:.3}"),
        None => String::new(),
    };
    if let (Some(base), Some(eta)) = (bounds.at_eta_if_different(), bounds.eta) {
        text += &format!(", or {base:.3} at η = {}", (eta * 100.0).round() / 100.0);
    }
    text
}

/// A line that starts at e to the power `ln_start`, and grows by `base` a variable.
fn slope(base: f64, ln_start: f64, mut sizes: Interval, scales: Scales) -> Vec<Point> {
    if !scales.has_exponents {
        // At the sizes that easy families reach, baseⁿ overflows. So the line ends before that,
        // far outside the frame.
        let room = f64::MAX.ln() - 1.0 - ln_start;
        sizes.high = sizes.high.min(sizes.low + room / base.ln().max(1e-9));
    }
    scales.exponential(sizes, |n| ln_start + (n - sizes.low) * base.ln())
}
