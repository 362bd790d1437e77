//! The main result as a figure, with a panel for each algorithm.

use super::contender::{RANDOM_GUESS, RANDOM_WALK, REDUCE_SOLVE};
use super::entry::Entry;
use super::measurement::Measurement;
use crate::algorithms::style::{BLACK, BLUE, GREEN, GREY, ORANGE, PURPLE, RED};
use crate::algorithms::{Marker, Style};
use crate::fit::group::group_by;
use crate::fit::interval::Interval;
use crate::report::bases::{self, DELTA_LABEL};
use crate::report::chart::{Axis, Curve, Facets, Figure, Panel, Point, Role};
use crate::reproduce::support::is_planted;

pub(super) const MARKERS_KEY: &str = "Solid: the base fitted to the work, with its 95% interval; \
    hollow where it is not decided. A missing marker was not measured.";
const BOUNDS_KEY: &str = "Measurements are set apart sideways. Compare them with the dotted line, \
    which holds for the code that ran.";
/// How far a measurement stands to the side of its bounds, as a share of the axis.
const NUDGE: f64 = 0.022;

pub(super) fn of_decision(entries: &[Entry]) -> Figure {
    let mut panels = Vec::new();
    for group in group_by(entries, |entry| entry.contender.title()) {
        if group.iter().any(|entry| entry.random.is_some()) {
            let title = format!("{} on NAE-k-SAT", group[0].contender.title());
            panels.push(panel(title, Axis::whole("clause length k"), &group));
        }
    }
    let key = format!(
        "{MARKERS_KEY} {BOUNDS_KEY} A limit is over ever larger covering codes. No built code \
         reaches it, so a measurement above it refutes nothing. The table main-decision names each \
         family and its range of n."
    );
    let caption = "The decision algorithms on random formulas and on the hardest family known, \
        beside their bounds.";
    Figure::new("main-decision", panels, key, caption)
}

pub(super) fn of_approximation(entries: &[Entry]) -> Figure {
    let mut panels = Vec::new();
    for same_width in group_by(entries, |entry| entry.case.k) {
        let case = same_width[0].case;
        for contender in [RANDOM_WALK, RANDOM_GUESS, REDUCE_SOLVE] {
            let mut group = same_width.clone();
            group.retain(|entry| entry.contender == contender);
            let title = format!("{} on {}", contender.title(), case.problem.title(case.k));
            panels.push(
                panel(title, Axis::linear(DELTA_LABEL), &group).about(Facets::of_width(case.k)),
            );
        }
    }
    let key = format!(
        "{MARKERS_KEY} {BOUNDS_KEY} The limit needs Williams's algorithm with ω = 2.373, which is \
         not built. hirsch is the same walk as random-walk. The table main-approximation names \
         each family and its range of n, and also has ept-a."
    );
    let caption = "The δ-approximations on random formulas and on the hardest family known, beside \
        their bounds.";
    Figure::new("main-approximation", panels, key, caption)
}

/// One point, with the look of the curve that it belongs to.
struct Mark {
    name: String,
    style: Style,
    role: Role,
    point: Point,
    /// To which side it is moved: −1, 0 or 1.
    side: f64,
}

fn panel(title: String, x: Axis, entries: &[&Entry]) -> Panel {
    let mut marks = Vec::new();
    for entry in entries {
        marks.extend(entry.random.map(|one| on_random(entry.x(), one)));
        marks.extend(entry.hardest.map(|one| on_hardest(entry.x(), one)));
        marks.extend(bounds(entry));
    }
    let span = Interval::spanning(entries.iter().map(|entry| entry.x())).unwrap_or_default();
    let mut curves = Vec::new();
    for same in group_by(marks, |mark| mark.name.clone()) {
        let first = &same[0];
        let points = same.iter().map(|mark| mark.point);
        let curve = Curve::new(&first.name, first.style, first.role, points)
            .of(entries[0].contender.algorithm);
        curves.push(curve.nudged(first.side * NUDGE * span.width()));
    }
    let y = Axis::linear("base c of cⁿ").including([1.0, 2.0]);
    Panel::new(title, x, y, curves)
}

fn on_random(x: f64, one: Measurement) -> Mark {
    let (formulas, style) = match (is_planted(one.series), one.series.is_estimated()) {
        (true, _) => ("planted", Style::new(GREEN, Marker::Circle)),
        (false, false) => ("random", Style::new(BLUE, Marker::Square)),
        (false, true) => ("random", Style::new(BLUE, Marker::Diamond)),
    };
    Mark {
        name: format!("{formulas} formulas, {}", one.work_kind()),
        style,
        role: Role::Joined,
        point: bases::point(x, one.fitted),
        side: -1.0,
    }
}

fn on_hardest(x: f64, one: Measurement) -> Mark {
    let style = match one.work_kind() {
        "exact" => Style::new(RED, Marker::Up),
        "estimated" => Style::new(RED, Marker::Down),
        _ => Style::new(ORANGE, Marker::Left),
    };
    Mark {
        name: format!("hardest family known, {}", one.work_kind()),
        style,
        role: Role::Joined,
        point: bases::point(x, one.fitted),
        side: 1.0,
    }
}

/// The best bound is drawn apart only where it is neither of the other two.
fn bounds(entry: &Entry) -> Vec<Mark> {
    let theory = &entry.theory;
    let mark = |name: &str, colour, marker, role, base| Mark {
        name: name.into(),
        style: Style::new(colour, marker),
        role,
        point: Point::new(entry.x(), base),
        side: 0.0,
    };
    let mut marks = Vec::new();
    if let Some(built) = &theory.built {
        let (name, colour, marker) = if built.is_own {
            ("proved as built (ours, unreviewed)", PURPLE, Marker::Star)
        } else {
            ("proved as built (published)", BLACK, Marker::Pentagon)
        };
        marks.push(mark(name, colour, marker, Role::Guarantee, built.base));
    }
    if let Some(base) = theory.paper {
        let (name, colour, marker) = if theory.is_only_a_limit(base) {
            ("the paper's bound: a limit, not built", GREY, Marker::Bar)
        } else {
            ("the paper's bound", BLACK, Marker::None)
        };
        marks.push(mark(name, colour, marker, Role::Theory, base));
    }
    if let Some(best) = &theory.best
        && best.is_own
        && theory.best_needs.is_some()
    {
        let name = "a lower limit, not built (ours, unreviewed)";
        marks.push(mark(name, GREY, Marker::Hourglass, Role::Theory, best.base));
    }
    marks
}
