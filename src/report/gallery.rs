//! Chooses the figures that an experiment's series allow.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use super::bases::{self, Across};
use super::chart::{Figure, Panel};
use super::styles::Styles;
use super::{comparison, ratios, scaling};
use crate::experiment::file::Stop;
use crate::fit::formulas::Formulas;
use crate::fit::group::group_by;
use crate::fit::measure::Measure;
use crate::fit::series::Series;

const PANELS_PER_FIGURE: usize = 6;
/// The most figures of one kind. A sweep that would give more is better served by `fits.csv`.
const MOST_FIGURES: usize = 40;

/// Series that are drawn together. A group is never empty.
type Group<'a> = Vec<&'a Series<'a>>;

/// The figures that a report on `all` has, under the same names. The main figure is the first.
#[expect(dead_code)]
pub(crate) fn figures(all: &[Series]) -> Vec<Figure> {
    let styles = Styles::new(all);
    let gallery = Gallery::new(all, &styles);
    let main = gallery.main_figure().map(String::from);
    let mut figures = gallery.figures;
    figures.sort_by_key(|figure| Some(&figure.name) != main.as_ref());
    figures
}

/// The figures of one experiment.
pub(super) struct Gallery<'a> {
    pub(super) figures: Vec<Figure>,
    styles: &'a Styles,
    /// How many figures of each kind there would be without [`MOST_FIGURES`].
    counts: HashMap<&'static str, usize>,
}

impl<'a> Gallery<'a> {
    pub(super) fn new(all: &'a [Series<'a>], styles: &'a Styles) -> Self {
        let mut gallery = Self {
            figures: Vec::new(),
            styles,
            counts: HashMap::new(),
        };
        let by_formulas = group_by(all, |series| &series.formulas);
        for group in &by_formulas {
            // A sweep over many kinds of formula at one size is not about growth with n.
            let rows = group.iter().flat_map(|series| &series.rows);
            let has_several_sizes = distinct(rows.map(|row| row.n)) > 1;
            if has_several_sizes || by_formulas.len() <= PANELS_PER_FIGURE {
                gallery.add_scaling(group);
            }
        }
        gallery.add_bases(all);
        gallery.add_ratios(&by_formulas);
        gallery.add_comparisons(&by_formulas);
        gallery
    }

    /// The name of the figure of bases, or else of one of growth with n, or else of the first.
    pub(super) fn main_figure(&self) -> Option<&str> {
        let names = || self.figures.iter().map(|figure| figure.name.as_str());
        let first_of_kind = |kind| names().find(|name| name.starts_with(kind));
        ["bases-", "scaling-", "work-", ""]
            .into_iter()
            .find_map(first_of_kind)
    }

    /// A warning if some figures had to be left out.
    pub(super) fn warning(&self) -> Option<String> {
        let excess = |count: &usize| count.saturating_sub(MOST_FIGURES);
        let left_out: usize = self.counts.values().map(excess).sum();
        (left_out > 0).then(|| {
            format!(
                "{left_out} figures are not drawn, past {MOST_FIGURES} of a kind; fits.csv has \
                 every series"
            )
        })
    }

    /// Adds the panels that have something to show, as figures named `KIND-SUBJECT`.
    fn add(
        &mut self,
        kind: &'static str,
        subject: &str,
        mut panels: Vec<Panel>,
        key: &str,
        caption: &str,
    ) {
        panels.retain(|panel| panel.curves.iter().any(|curve| !curve.points.is_empty()));
        for panels in panels.chunks(PANELS_PER_FIGURE) {
            let count = self.counts.entry(kind).or_default();
            *count += 1;
            if *count <= MOST_FIGURES {
                let name = self.unused_name(format!("{kind}-{subject}").trim_end_matches('-'));
                self.figures
                    .push(Figure::new(name, panels.to_vec(), key, caption));
            }
        }
    }

    fn unused_name(&self, stem: &str) -> String {
        let mut name = stem.to_owned();
        let mut number = 1;
        while self.figures.iter().any(|figure| figure.name == name) {
            number += 1;
            name = format!("{stem}-{number}");
        }
        name
    }

    /// Work and time against n, for series on one kind of formula.
    fn add_scaling(&mut self, group: &Group<'a>) {
        let formulas = &group[0].formulas;
        let mut work = Vec::new();
        let mut time = Vec::new();
        for group in by_condition(group) {
            let title = condition_title(&group);
            work.push(scaling::panel(&title, &group, Measure::Work, self.styles));
            time.push(scaling::panel(
                &title,
                &group,
                Measure::CpuSeconds,
                self.styles,
            ));
        }
        let mut add = |kind, panels, what| {
            let caption = format!("{what} on {}.{}", formulas.title(), remarks(group));
            self.add(kind, &file_stem(formulas), panels, scaling::KEY, &caption);
        };
        if work.len() == 1 {
            add("scaling", [work, time].concat(), "Growth with n");
        } else {
            add("work", work, "Work against n");
            add("time", time, "CPU time against n");
        }
    }

    /// Bases over δ if the experiment varies δ, and otherwise over k.
    fn add_bases(&mut self, all: &'a [Series<'a>]) {
        let has_base = |series: &&Series| series.fitted_base(Measure::Work).is_some();
        let fitted: Group = all.iter().filter(has_base).collect();
        let over_delta = self.bases_over_delta(&fitted);
        let (subject, symbol, panels) = if over_delta.is_empty() {
            ("k", "k", self.bases_over_width(&fitted))
        } else {
            ("delta", "δ", over_delta)
        };
        let caption = format!(
            "Measured against theoretical base, over {symbol}.{}",
            remarks(&fitted)
        );
        self.add("bases", subject, panels, bases::KEY, &caption);
    }

    fn bases_over_delta(&self, fitted: &Group<'a>) -> Vec<Panel> {
        let with_delta = fitted
            .iter()
            .copied()
            .filter(|series| series.delta.is_some());
        let mut panels = Vec::new();
        for group in group_by(with_delta, |series| (&series.formulas, series.stop)) {
            if distinct(group.iter().map(|series| series.delta)) > 1 {
                let mut title = group[0].formulas.title();
                if is_exact_odds(&group) {
                    title += ", exact odds";
                }
                panels.push(bases::panel(title, &group, Across::Delta, self.styles));
            }
        }
        panels
    }

    fn bases_over_width(&self, fitted: &Group<'a>) -> Vec<Panel> {
        let families = group_by(fitted.iter().copied(), |series| {
            let formulas = &series.formulas;
            (
                formulas.problem,
                &formulas.family_title,
                series.delta,
                series.stop,
            )
        });
        let mut panels = Vec::new();
        for group in families {
            let widths = distinct(group.iter().map(|series| series.formulas.k));
            let kinds = distinct(group.iter().map(|series| series.formulas.title()));
            // With several densities at one k, there is no single line over k.
            if widths > 1 && kinds == widths {
                let formulas = &group[0].formulas;
                let family = format!("{}, {}", formulas.problem.title("k"), formulas.family_title);
                let title = group[0].with_condition(&family);
                panels.push(bases::panel(title, &group, Across::Width, self.styles));
            }
        }
        panels
    }

    fn add_ratios(&mut self, by_formulas: &[Group<'a>]) {
        let mut panels = Vec::new();
        for group in by_formulas {
            if group.iter().all(|series| series.delta.is_none()) {
                let title = group[0].formulas.title();
                panels.push(ratios::panel_without_delta(title, group, self.styles));
            }
            for (stop, words) in [(Stop::FirstHit, "first hit"), (Stop::Budget, "full budget")] {
                let title = format!("{}, {words}", group[0].formulas.title());
                let mut drawn = group.clone();
                drawn.retain(|series| series.stop.is_none_or(|own| own == stop));
                panels.extend(ratios::panel(title, &drawn, self.styles));
            }
        }
        let caption = "The ratio achieved, over all sizes, against the ratio asked for, if any.";
        self.add("ratio", "", panels, ratios::KEY, caption);
    }

    fn add_comparisons(&mut self, by_formulas: &[Group<'a>]) {
        let mut cacti = Vec::new();
        let mut scatters = Vec::new();
        for group in by_formulas {
            let mut timed = by_condition(group);
            timed.retain(|group| group[0].is_timed());
            // The strictest δ separates the algorithms most.
            if let Some(group) = timed.into_iter().max_by_key(|group| group[0].delta) {
                let title = condition_title(&group);
                cacti.push(comparison::cactus(&title, &group, self.styles));
                let panels = comparison::scatters(&title, &group, self.styles);
                scatters.push((file_stem(&group[0].formulas), panels));
            }
        }
        let caption = "The share of runs that each algorithm finishes within a given time, on the \
            formulas that all were given.";
        self.add("cactus", "", cacti, comparison::CACTUS_KEY, caption);

        // Where each kind of formula has only one pair to compare, they share their figures.
        if scatters.iter().all(|(_, panels)| panels.len() <= 1) {
            let panels = scatters
                .into_iter()
                .flat_map(|(_, panels)| panels)
                .collect();
            scatters = vec![(String::new(), panels)];
        }
        let caption = "CPU time of one algorithm against another, on the same formulas.";
        for (subject, panels) in scatters {
            self.add(
                "scatter",
                &subject,
                panels,
                comparison::SCATTER_KEY,
                caption,
            );
        }
    }
}

/// One group for each δ and stop rule. An algorithm that takes neither is added to the end of each.
///
/// Groups of exact odds and of estimates are the exception: they have no times, and their work
/// would sit on top of the counted work.
fn by_condition<'a>(group: &Group<'a>) -> Vec<Group<'a>> {
    let (conditional, unconditional): (Group, Group) =
        group.iter().partition(|series| series.stop.is_some());
    let mut groups = group_by(conditional, |series| (series.delta, series.stop));
    let mut is_placed = unconditional.is_empty();
    for group in &mut groups {
        if group[0].is_timed() {
            group.extend(&unconditional);
            is_placed = true;
        }
    }
    if !is_placed {
        groups.insert(0, unconditional);
    }
    groups
}

/// The title of one of the groups of [`by_condition`].
fn condition_title(group: &Group) -> String {
    let first = group[0];
    match first.stop {
        Some(_) => format!("{}, {}", first.formulas.title(), first.condition()),
        None => first.formulas.title(),
    }
}

/// What a caption must add about the way in which some of `group` were measured.
fn remarks(group: &Group) -> String {
    let mut remarks = String::new();
    if group.iter().any(|series| series.is_estimated()) {
        remarks +=
            " Work that is marked as estimated comes from random probes, and is not counted.";
    }
    if group.iter().any(|series| series.aims_at_best_known()) {
        remarks += " Where no optimum is proved, first-hit runs aimed at the best known value.";
    }
    remarks
}

fn is_exact_odds(group: &Group) -> bool {
    group[0].stop == Some(Stop::ExactOdds)
}

fn distinct<T: Eq + Hash>(items: impl Iterator<Item = T>) -> usize {
    items.collect::<HashSet<T>>().len()
}

/// A name for `formulas` in letters, digits and hyphens, whatever the family is called.
fn file_stem(formulas: &Formulas) -> String {
    let text = format!(
        "{} {:.60} k{}",
        formulas.problem, formulas.family_title, formulas.k
    );
    let words: Vec<&str> = text
        .split(|character: char| !character.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    words.join("-").to_lowercase()
}
