//! The price of finite codes: what the covers that were built cost, beside the least possible.

use crate::algorithms::local_search::{CoverCost, cover_costs};
use crate::fit::group::group_by;
use crate::report::chart::{Axis, Curve, Facets, Figure, Panel, Point, Role};
use crate::report::styles::{PALETTE, REFERENCE};

pub(super) fn figure() -> Figure {
    let covers = cover_costs();
    // A construction has the same style in every panel, so they are listed once for all.
    let mut constructions = Vec::new();
    for cover in &covers {
        if !constructions.contains(&cover.construction) {
            constructions.push(cover.construction);
        }
    }
    let groups = group_by(&covers, |cover| (cover.k, cover.beta.to_bits()));
    let panels = groups.iter().map(|group| panel(group, &constructions));
    let key = "Each marker is a cover that was built and verified. No cover costs less than the \
        dashed line.";
    let caption = "The price of finite codes: the cost of covering b pairs, per variable.";
    Figure::new("cover-cost", panels, key, caption)
}

/// `covers` have the same k and β.
fn panel(covers: &[&CoverCost], constructions: &[&str]) -> Panel {
    let CoverCost { k, beta, .. } = *covers[0];
    let per_variable =
        |cost: f64, pairs: usize| Point::new(pairs as f64, cost.powf(1.0 / (k * pairs) as f64));
    let mut curves = Vec::new();
    for (&construction, style) in constructions.iter().zip(PALETTE) {
        let mut points = Vec::new();
        for cover in covers
            .iter()
            .filter(|cover| cover.construction == construction)
        {
            points.push(per_variable(cover.cost, cover.pairs));
        }
        if !points.is_empty() {
            curves.push(Curve::new(construction, style, Role::Joined, points).of("liu-nae"));
        }
    }
    let mut floor = Vec::new();
    for cover in covers {
        floor.push(per_variable(cover.floor, cover.pairs));
    }
    floor.sort_by(|a, b| a.x.total_cmp(&b.x));
    curves.push(Curve::new(
        "the LP's floor: λ^(−b) on the left",
        REFERENCE,
        Role::Theory,
        floor,
    ));
    let search = if beta < k as f64 {
        "the paper's limit"
    } else {
        "plain ball search"
    };
    Panel::new(
        format!("k = {k}, a ball of radius r costs {beta}ʳ ({search})"),
        Axis::whole("pairs in a block, b"),
        Axis::linear("cost per variable, cost^(1/kb)"),
        curves,
    )
    .about(Facets::of_width(k))
}
