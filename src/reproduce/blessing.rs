//! The blessing of NAE: the ways in which it makes a problem easier, each at k = 3.

use super::source::{Source, Sources};
use super::support::{is_refutation, runs};
use crate::algorithms::exact::Williams;
use crate::algorithms::local_search::Liu;
use crate::algorithms::style::{GREY, OLIVE};
use crate::algorithms::walks::Search;
use crate::algorithms::{Marker, Style};
use crate::fit::group::group_by;
use crate::fit::interval::Interval;
use crate::fit::measure::Measure;
use crate::fit::median::{Sample, median};
use crate::fit::regression::{Observation, Regression};
use crate::fit::series::Series;
use crate::report::bases;
use crate::report::chart::{Axis, Curve, Facets, Figure, Guide, Panel, Point, Role};
use crate::report::scaling::{self, Medians};
use crate::report::styles::{PALETTE, REFERENCE};
use crate::report::words::{decimal, rounded_up};
use crate::results::row::Row;
use crate::theory::decision;

const K: usize = 3;
/// Three variables make a pair, so there are no more pairs than this share of n.
const MOST_PAIRS: f64 = 1.0 / K as f64;

pub(super) fn figure(all: &Sources) -> Figure {
    let mut panels = vec![
        pair_share_panel(all.named("blessing")),
        pair_start_panel(all.named("odds")),
    ];
    panels.extend(pairs_panel(all.named("decision")));
    panels.extend(williams_panel(all.named("williams")));
    let key = format!(
        "{} In the top left panel, each marker is the base of the exact mean number of tries when \
         the worst violated clause is always picked, and the dashed line is the formula.",
        scaling::KEY
    );
    let caption = "What NAE gives. Top left: the base of the walk against the share of independent \
        pairs that start from π. Top right: how much likelier a try is to succeed with that \
        start, under a random pick. Bottom left: pairs against single clauses, on the same \
        formulas; up to a factor of two of a gap is complement symmetry, which only liu-nae uses. \
        Bottom right: Williams's multiplications against the 2ⁿ⁻¹ assignments of exhaustive \
        search. One matrix product grows by 7^(1/3) a variable, but there is one for each \
        possible value of the objective.";
    Figure::new("blessing", panels, key, caption)
}

/// The bases that real odds give, on the curve of the paper's bound for DLS.
fn pair_share_panel(data: &Source) -> Panel {
    let formula = |share| decision::local_search(K, share);
    let shares = Interval::new(0.0, MOST_PAIRS);
    let name = "the formula, (16/7)ˢ · (4/3)¹⁻³ˢ";
    let mut curves = vec![Curve::theory(name, REFERENCE, shares, formula)];
    let nu = decision::liu_nae(K).nu;
    for (name, share, marker) in [
        ("Schöning's 4/3", 0.0, Marker::Up),
        ("the paper's bound, at s = ν", nu, Marker::Circle),
        ("all variables in pairs", MOST_PAIRS, Marker::Square),
    ] {
        let name = format!("{name}: {}", rounded_up(formula(share), 5));
        let level = shares.ends().map(|end| Point::new(end, formula(share)));
        let style = Style::new(GREY, marker);
        curves.push(Curve::new(name, style, Role::Guarantee, level));
    }
    let mut worst_picks = Vec::from_iter(data.series);
    worst_picks.retain(|one| one.formulas.k == K && one.method.option("pick") == Some("worst"));
    for group in group_by(worst_picks, |series| series.algorithm()) {
        curves.push(bases_over_shares(&group, data.styles.of(group[0])));
    }
    let mut panel = Panel::new(
        "NAE-3-SAT, symmetric, exact odds, worst pick",
        Axis::linear("independent pairs per variable, s"),
        // The room above the highest level is for the label of ν.
        Axis::linear("base c of cⁿ").including([formula(0.0) + 0.001]),
        curves,
    )
    .about(Facets::of_width(K));
    panel.guides.push(Guide {
        x: nu,
        label: format!("ν = {nu:.3}"),
    });
    panel
}

/// `group` has one walk under several caps on its pairs. The legend gives each base in full.
fn bases_over_shares(group: &[&Series], style: Style) -> Curve {
    let mut points = Vec::new();
    for series in group {
        let cap = series.method.option("pair-share");
        let share = match cap.and_then(|cap| cap.parse::<f64>().ok()) {
            Some(cap) => cap.min(MOST_PAIRS),
            None if runs(series, Search::PairWalk) => MOST_PAIRS,
            None => 0.0,
        };
        let fitted = series.fitted_base(Measure::Work);
        points.extend(fitted.map(|fitted| bases::point(share, fitted)));
    }
    points.sort_by(|a, b| a.x.total_cmp(&b.x));
    let digits: Vec<String> = points.iter().map(|at| format!("{:.5}", at.y)).collect();
    let mut curve = Curve::new(group[0].algorithm(), style, Role::Measured, points);
    curve.legend = Some(format!("{}: {}", curve.name, digits.join(", ")));
    curve.of(group[0].algorithm())
}

/// Liu's algorithm with pairs, and with single clauses.
fn pairs_panel(data: &Source) -> Option<Panel> {
    let groups = data.by_formulas_where(|series| {
        let is_lius = runs(series, Liu::NAE) || runs(series, Liu::CHAIN);
        series.formulas.k == K && is_refutation(series) && is_lius
    });
    let group = groups.first()?;
    Some(scaling::panel(
        group[0].formulas.title(),
        group,
        Measure::Work,
        &data.styles,
    ))
}

/// The exact odds of `pair-walk` over those of `schoening`, formula by formula.
fn pair_start_panel(data: &Source) -> Panel {
    let families = data.by_formulas_where(|series| series.formulas.k == K);
    let mut curves = Vec::new();
    for (family, style) in families.iter().zip(PALETTE) {
        let sizes_of = |search: Search| {
            let series = family.iter().filter(move |series| runs(series, search));
            series.flat_map(|series| series.by_size())
        };
        let mut gains = Medians::default();
        for (plain, paired) in sizes_of(Search::Schoening).zip(sizes_of(Search::PairWalk)) {
            // The work of these rows is the expected number of tries, which is 1 / odds.
            let gain = |row: &Row| {
                let twin = plain
                    .iter()
                    .find(|other| other.instance() == row.instance())?;
                Some(twin.work()? / row.work()?)
            };
            gains.add(
                paired[0].n as f64,
                Sample::of_rows(&paired, gain).estimate(),
            );
        }
        curves.extend(gains.curves(&family[0].formulas.family_title, style));
    }
    let sizes = Interval::spanning(curves.iter().flat_map(Curve::xs)).unwrap_or_default();
    let gain = decision::schoening(K) / decision::local_search(K, MOST_PAIRS);
    let name = "ratio of the bounds, with n/3 pairs";
    curves.push(Curve::theory(name, REFERENCE, sizes, |n| gain.powf(n)));
    Panel::new(
        "NAE-3-SAT, exact odds",
        Axis::whole("variables n"),
        Axis::linear("odds of pair-walk / odds of schoening").including([1.0]),
        curves.into_iter().map(|curve| curve.of("pair-walk")),
    )
    .about(Facets::of_width(K))
}

fn williams_panel(data: &Source) -> Option<Panel> {
    let groups = data.by_formulas_where(|series| series.formulas.k == K);
    let group = groups.first()?;
    let mut panel = scaling::panel(
        group[0].formulas.title(),
        group,
        Measure::Work,
        &data.styles,
    );
    for series in group.iter().filter(|series| runs(series, Williams)) {
        panel.curves.push(per_evaluation_point(series));
    }
    panel.y = Axis::log("ring multiplications, or assignments");
    Some(panel)
}

/// The work of one matrix product. Williams's algorithm does one for each evaluation point.
fn per_evaluation_point(series: &Series) -> Curve {
    let per_product = |row: &&Row| Some(row.work()? / row.detail("points")?);
    let mut points = Vec::new();
    for rows in series.by_size() {
        if let Some(work) = median(rows.iter().filter_map(per_product)) {
            points.push(Point::new(rows[0].n as f64, work));
        }
    }
    let logs = points.iter().map(|point| Observation {
        x: point.x,
        y: point.y.ln(),
    });
    let base = Regression::through(logs).map(|line| line.slope.exp());
    let name = format!("williams, per evaluation point: {}", decimal(base, 3));
    Curve::new(name, Style::new(OLIVE, Marker::Right), Role::Joined, points).of(series.algorithm())
}
