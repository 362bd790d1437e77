//! The marks and lines with which each role is drawn. Their shape, and not their colour, is what
//! tells series apart in grey.

use std::f64::consts::TAU;

use super::curve::{Curve, Point, Role};
use super::dash::Dash;
use super::geometry::Position;
use super::scene::{PAPER, Pen, Shape};
use crate::algorithms::Marker;

/// A line through more points than this has a few markers along it, and not one at each point.
const MOST_MARKED_POINTS: usize = 12;

/// Where a curve has its marks.
pub(super) enum Places {
    /// At its points, with their intervals.
    Points,
    /// A little after these shares of its length.
    Along(&'static [f64]),
}

pub(super) fn places(curve: &Curve) -> Places {
    let is_dense = curve.points.len() > MOST_MARKED_POINTS;
    match curve.role {
        Role::Slope | Role::SlopeAtEta => Places::Along(&[0.7]),
        Role::Theory | Role::TheoryAtEta | Role::Guarantee | Role::Trace if is_dense => {
            Places::Along(&[0.0, 0.24, 0.48, 0.72])
        }
        _ => Places::Points,
    }
}

/// The pen of the line through a curve's points, if it has one.
pub(super) fn pen(curve: &Curve) -> Option<Pen> {
    let (width, dash) = match curve.role {
        Role::Joined | Role::Fit | Role::Trace => (1.5, Dash::Solid),
        Role::Theory => (1.7, Dash::Dashed),
        Role::Slope => (1.1, Dash::Dashed),
        Role::TheoryAtEta => (1.7, Dash::Long),
        Role::SlopeAtEta => (1.1, Dash::Long),
        Role::Guarantee => (1.8, Dash::Dotted),
        Role::Measured | Role::Censored | Role::Cloud => return None,
    };
    Some(Pen {
        colour: curve.style.colour,
        width,
        dash,
    })
}

/// The mark that `curve` has at `point`, or else along its line and in the legend, as lines and
/// polygons around the origin. Every format draws these shapes.
pub(super) fn shapes(curve: &Curve, point: Option<&Point>) -> Vec<Shape> {
    let colour = curve.style.colour;
    let hollow = point.is_some_and(|point| point.hollow);
    let (radius, hollow) = match curve.role {
        Role::Fit => return Vec::new(),
        Role::Measured | Role::Joined | Role::Trace => (3.6, hollow),
        Role::Cloud => (2.4, hollow),
        Role::Theory | Role::TheoryAtEta | Role::Guarantee | Role::Slope | Role::SlopeAtEta => {
            (3.0, true)
        }
        Role::Censored => (3.4, true),
    };
    let mut shapes = Vec::new();
    if curve.role == Role::Censored {
        let pen = Pen::solid(colour, 1.3);
        let tip = Position::new(0.0, -13.0);
        let shaft = vec![Position::ORIGIN, tip];
        let head = vec![tip.moved(-3.5, 5.0), tip, tip.moved(3.5, 5.0)];
        shapes.extend([shaft, head].map(|points| Shape::Line { points, pen }));
    }
    let mut points = Vec::new();
    for corner in outline(curve.style.marker) {
        points.push(Position::new(radius * corner.x, radius * corner.y));
    }
    if points.is_empty() {
        return shapes;
    }
    shapes.push(Shape::Polygon {
        points: points.clone(),
        colour: if hollow { PAPER } else { colour },
    });
    if hollow {
        // Going over the first edge again joins the last corner like the others.
        points.extend_from_within(..2);
        let pen = Pen::solid(colour, 1.1);
        shapes.push(Shape::Line { points, pen });
    }
    shapes
}

/// The corners of a marker around the origin. It is about two units wide.
fn outline(marker: Marker) -> Vec<Position> {
    const HOURGLASS: [(f64, f64); 6] = [
        (-1.0, -1.1),
        (1.0, -1.1),
        (0.15, 0.0),
        (1.0, 1.1),
        (-1.0, 1.1),
        (-0.15, 0.0),
    ];
    const BAR: [(f64, f64); 4] = [(-1.4, -0.5), (1.4, -0.5), (1.4, 0.5), (-1.4, 0.5)];
    match marker {
        Marker::Circle => ring(16, &[1.0], 0.0),
        Marker::Square => ring(4, &[1.25], 0.125),
        Marker::Diamond => ring(4, &[1.35, 1.05], 0.0),
        Marker::Up => ring(3, &[1.35], 0.0),
        Marker::Right => ring(3, &[1.35], 0.25),
        Marker::Down => ring(3, &[1.35], 0.5),
        Marker::Left => ring(3, &[1.35], 0.75),
        Marker::Star => ring(10, &[1.5, 0.62], 0.0),
        Marker::Pentagon => ring(5, &[1.2], 0.0),
        Marker::Plus => four_arms(0.0),
        Marker::Cross => four_arms(0.125),
        Marker::Hourglass => HOURGLASS.map(|(x, y)| Position::new(x, y)).into(),
        Marker::Bowtie => HOURGLASS.map(|(x, y)| Position::new(y, x)).into(),
        Marker::Bar => BAR.map(|(x, y)| Position::new(x, y)).into(),
        Marker::Pillar => BAR.map(|(x, y)| Position::new(y, x)).into(),
        Marker::None => Vec::new(),
    }
}

/// Corners at equal angles, which take the `radii` in rotation. The first is `turn` of a full
/// circle clockwise from the top.
fn ring(corners: usize, radii: &[f64], turn: f64) -> Vec<Position> {
    let mut outline = Vec::new();
    for index in 0..corners {
        let angle = (index as f64 / corners as f64 + turn) * TAU;
        let radius = radii[index % radii.len()];
        outline.push(Position::new(radius * angle.sin(), -radius * angle.cos()));
    }
    outline
}

/// A plus sign, turned by `turn` of a full circle.
fn four_arms(turn: f64) -> Vec<Position> {
    const UPPER_ARM: [(f64, f64); 3] = [(-0.36, -1.25), (0.36, -1.25), (0.36, -0.36)];
    let mut outline = Vec::new();
    for quarter in [0.0, 0.25, 0.5, 0.75] {
        let (sin, cos) = ((quarter + turn) * TAU).sin_cos();
        for (x, y) in UPPER_ARM {
            outline.push(Position::new(x * cos - y * sin, x * sin + y * cos));
        }
    }
    outline
}
