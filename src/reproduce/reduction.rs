//! ReduceSolve's reduction alone. It needs no exact solver, and so reaches sizes at which the
//! theorem's o(1) is gone.

use rayon::prelude::*;

use super::support::style_of;
use crate::algorithms::approximate::{ReduceSolve, removed_variables};
use crate::algorithms::style::{GREEN, GREY, PURPLE};
use crate::algorithms::{Marker, Registry, Style};
use crate::fit::interval::Interval;
use crate::formula::{Delta, Problem::MaxNae};
use crate::generate::{Family, Recipe};
use crate::report::bases::DELTA_LABEL;
use crate::report::chart::{Axis, Curve, Facets, Figure, Panel, Point, Role};
use crate::report::styles::REFERENCE;
use crate::theory::approximation::kept_share;

const FORMULAS: u64 = 3;
const DENSITY: f64 = 4.0;
const DELTAS: [&str; 6] = ["0.8", "0.84", "0.88", "0.92", "0.96", "1"];

pub(super) fn figure(registry: &Registry) -> anyhow::Result<Figure> {
    let family = registry.family("random")?;
    let mut panels = Vec::new();
    for k in 2..=5 {
        panels.push(panel(&family, k)?);
    }
    let key = format!(
        "Solid: the median of {FORMULAS} formulas, with bars from the least to the greatest. \
         Dashed: (1 − 2(1 − δ)ξ′)^(1/k). Lower is better."
    );
    let caption = "The share of variables that ReduceSolve leaves to its exact solver on random \
        formulas, beside the share that its theorem allows.";
    Ok(Figure::new("reduction", panels, key, caption))
}

fn panel(family: &Family, k: usize) -> anyhow::Result<Panel> {
    let mut curves = Vec::new();
    for (n, style) in [
        (40, Style::new(PURPLE, Marker::Down)),
        (1000, Style::new(GREEN, Marker::Up)),
        (100_000, style_of(ReduceSolve)),
    ] {
        let recipe = Recipe::new(family, MaxNae, k, n, Some(DENSITY))?;
        curves.push(Curve::new(
            format!("n = {n}"),
            style,
            Role::Joined,
            kept_shares(&recipe, n),
        ));
    }
    let theorem = |name, style, eta| {
        let deltas = Interval::new(0.8, 1.0);
        Curve::theory(name, style, deltas, |delta| {
            kept_share(MaxNae, k, delta, eta)
        })
    };
    curves.push(theorem(
        "theorem at these formulas' η = k",
        REFERENCE,
        Some(k as f64),
    ));
    curves.push(theorem(
        "theorem at the worst η = 2",
        Style::new(GREY, Marker::Bowtie),
        None,
    ));
    Ok(Panel::new(
        format!("{}, {}, m/n = {DENSITY}", MaxNae.title(k), family.name()),
        Axis::linear(DELTA_LABEL),
        Axis::linear("variables left to solve, (n − t)/n"),
        curves.into_iter().map(|curve| curve.of("reduce-solve")),
    )
    .about(Facets {
        family: Some(family.name().into()),
        ..Facets::of_width(k)
    }))
}

/// At each δ, the share of the `n` variables that the reduction keeps.
fn kept_shares(recipe: &Recipe, n: usize) -> Vec<Point> {
    let deltas = DELTAS.map(|delta| delta.parse::<Delta>().expect("these are ratios"));
    let shares_of_formula = |seed| {
        let formula = recipe.generate(seed).formula;
        deltas.map(|delta| 1.0 - removed_variables(&formula, MaxNae, delta) as f64 / n as f64)
    };
    let by_formula: Vec<_> = (0..FORMULAS)
        .into_par_iter()
        .map(shares_of_formula)
        .collect();
    let mut points = Vec::new();
    for (index, delta) in deltas.iter().enumerate() {
        let shares: Vec<f64> = by_formula.iter().map(|shares| shares[index]).collect();
        points.extend(Point::median_and_range(delta.value(), &shares));
    }
    points
}
