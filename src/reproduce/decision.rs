//! The decision algorithms: their growth with n, and their measured bases beside their bounds.

use super::source::Source;
use super::support::{is_planted, is_random, is_refutation, runs};
use crate::algorithms::exact::Cdcl;
use crate::algorithms::local_search::{CubeSearch, Liu};
use crate::fit::measure::Measure;
use crate::fit::series::Series;
use crate::report::bases::{self, Across};
use crate::report::chart::{Figure, Panel};
use crate::report::scaling;
use crate::report::table::Table;
use crate::report::words::{decimal, sizes_text};
use crate::text::cell;

pub(super) fn work(data: &Source) -> Figure {
    let caption = "Work against n for the decision algorithms. Units differ between algorithms, so \
        compare slopes, not heights.";
    Figure::new(
        "decision-work",
        growth(data, Measure::Work),
        scaling::KEY,
        caption,
    )
}

pub(super) fn time(data: &Source) -> Figure {
    let caption = "CPU time against n for the decision algorithms. Sizes at which the fixed cost \
        of a run dominates are hollow, and left out of the fit.";
    Figure::new(
        "decision-time",
        growth(data, Measure::CpuSeconds),
        scaling::KEY,
        caption,
    )
}

fn growth(data: &Source, measure: Measure) -> Vec<Panel> {
    let mut groups = data.by_formulas_where(|series| series.formulas.k <= 4 && !runs(series, Cdcl));
    groups.sort_by_key(|group| group[0].formulas.k);
    let mut panels = Vec::new();
    for group in groups {
        panels.push(scaling::panel(
            group[0].formulas.title(),
            &group,
            measure,
            &data.styles,
        ));
    }
    panels
}

/// The series in the left panel of the figure of bases.
pub(super) fn planted_series<'a>(decision: &'a Source) -> Vec<&'a Series<'a>> {
    with_bound(decision, is_planted)
}

/// The series in its right panel.
pub(super) fn estimated_series<'a>(estimates: &'a Source) -> Vec<&'a Series<'a>> {
    with_bound(estimates, |series| {
        is_random(series) && series.is_estimated()
    })
}

fn with_bound<'a>(data: &'a Source, keep: fn(&Series) -> bool) -> Vec<&'a Series<'a>> {
    let mut kept = Vec::from_iter(data.series);
    kept.retain(|series| keep(series) && series.published_base().is_some());
    kept
}

pub(super) fn bases(decision: &Source, estimates: &Source) -> Figure {
    let panels = [
        bases::panel(
            "NAE-k-SAT, planted: counted work to a solution",
            &planted_series(decision),
            Across::Width,
            &decision.styles,
        ),
        bases::panel(
            "NAE-k-SAT, random: estimated work of a refutation",
            &estimated_series(estimates),
            Across::Width,
            &estimates.styles,
        ),
    ];
    let key = format!(
        "{} Where there is a dotted line, the dashed one is a limit over ever larger codes.",
        bases::KEY
    );
    let caption = "Measured against theoretical base, over k. The work on the right is estimated \
        from random probes of the whole search, and is not counted.";
    Figure::new("decision-bases", panels, key, caption)
}

/// For each algorithm that searches a cover: what is published, what its codes guarantee, and what
/// it does.
pub(super) fn price(data: &Source) -> Table {
    let caption = "The price of finite codes: the published base, the base that the built codes \
        guarantee, and the base measured on unsatisfiable random NAE-k formulas.";
    let header = [
        "k",
        "algorithm",
        "published",
        "guaranteed",
        "measured",
        "low",
        "high",
        "n",
        "growth",
    ];
    let mut rows = Vec::new();
    for series in data.series {
        if is_refutation(series) && searches_a_cover(series) {
            let fitted = series.fitted_base(Measure::Work);
            rows.push([
                series.formulas.k.to_string(),
                series.method.title(),
                decimal(series.published_base(), 6),
                decimal(series.guaranteed_base(), 3),
                decimal(fitted.map(|fitted| fitted.base), 3),
                decimal(fitted.map(|fitted| fitted.interval.low), 3),
                decimal(fitted.map(|fitted| fitted.interval.high), 3),
                cell(fitted.map(sizes_text)),
                cell(fitted.map(|fitted| fitted.growth)),
            ]);
        }
    }
    Table::new("price", caption, header, rows)
}

fn searches_a_cover(series: &Series) -> bool {
    runs(series, Liu::NAE)
        || runs(series, Liu::CHAIN)
        || runs(series, CubeSearch::MoserScheder)
        || runs(series, CubeSearch::Dantsin)
}
