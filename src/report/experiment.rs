//! The report of one experiment: `fits.csv`, `comparisons.csv`, the figures that its sweeps allow,
//! the tables and the page.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::chart::{self, Drawing, Figure, Formats};
use super::error::ReportError;
use super::files::save;
use super::findings::{Finding, findings};
use super::gallery::Gallery;
use super::html::Page;
use super::styles::Styles;
use super::words::some_of;
use super::{bases_table, censored_table, comparisons_csv, fits_csv, races, warnings};
use crate::fit::pair::Pair;
use crate::fit::series::Series;
use crate::results::cross_check::disagreements;
use crate::results::manifest::PROGRAM_VERSION;
use crate::results::store::{Results, Store};

/// The file that lists what the last report drew, so that the next removes those and no others.
const LIST_OF_FIGURES: &str = ".figures";

pub(crate) struct Report {
    pub(crate) page: PathBuf,
    /// The figure to look at first, if there is any.
    pub(crate) figure: Option<PathBuf>,
    /// The table of bases, as the terminal shows it.
    pub(crate) bases: String,
    pub(crate) findings: Vec<Finding>,
    pub(crate) warnings: Vec<String>,
    /// How often the rows contradict each other.
    pub(crate) disagreements: usize,
}

pub(crate) fn write(
    store: &Store,
    results: &Results,
    all: &[Series],
) -> Result<Report, ReportError> {
    write_as(Formats::All, store, results, all)
}

/// The same, with the figures in `formats`.
pub(crate) fn write_as(
    formats: Formats,
    store: &Store,
    results: &Results,
    all: &[Series],
) -> Result<Report, ReportError> {
    fits_csv::save(&store.folder.join("fits.csv"), all, results.missing.len())?;
    let pairs = Pair::all(all);
    comparisons_csv::save(&store.folder.join("comparisons.csv"), &pairs)?;
    let missing = store.folder.join("missing.txt");
    if results.missing.is_empty() {
        _ = fs::remove_file(missing);
    } else {
        save(&missing, results.missing.join("\n") + "\n")?;
    }

    let plots = plots_folder(&store.folder);
    let styles = Styles::new(all);
    let gallery = Gallery::new(all, &styles);
    let drawings = replace_figures(&gallery.figures, formats, &plots)?;
    bases_table::save(all, &plots)?;

    let disagreements = disagreements(results.rows.iter());
    let mut warnings = Vec::new();
    if !disagreements.is_empty() {
        let sentences: Vec<String> = disagreements.iter().map(ToString::to_string).collect();
        warnings.push(some_of(&sentences));
    }
    warnings.extend(warnings::on_rows(results, all));
    warnings.extend(gallery.warning());
    let report = Report {
        page: plots.join("report.html"),
        figure: gallery
            .main_figure()
            .map(|name| plots.join(format!("{name}.svg"))),
        bases: bases_table::for_terminal(all),
        findings: findings(&results.rows, all, &pairs),
        warnings,
        disagreements: disagreements.len(),
    };
    save(
        &report.page,
        page(store, results, all, &pairs, &report, &drawings, formats),
    )?;
    Ok(report)
}

/// `DIR/plots/NAME` for `DIR/results/NAME`; for a folder anywhere else, `plots` inside it.
fn plots_folder(results: &Path) -> PathBuf {
    let mirrored = |folder: &Path| {
        let root = folder
            .parent()
            .filter(|parent| parent.ends_with("results"))?;
        Some(root.with_file_name("plots").join(folder.file_name()?))
    };
    mirrored(results)
        .or_else(|| mirrored(&results.canonicalize().ok()?))
        .unwrap_or_else(|| results.join("plots"))
}

/// Draws `figures` in place of the last report's. A figure of a sweep that has since changed would
/// otherwise pass for a current one.
fn replace_figures(
    figures: &[Figure],
    formats: Formats,
    plots: &Path,
) -> Result<Vec<Drawing>, ReportError> {
    let list = plots.join(LIST_OF_FIGURES);
    for name in fs::read_to_string(&list).unwrap_or_default().lines() {
        // The list may have been edited, so a line that could be a path is not followed.
        if name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-') {
            for extension in Formats::All.extensions() {
                _ = fs::remove_file(plots.join(format!("{name}.{extension}")));
            }
        }
    }
    let names: String = figures
        .iter()
        .map(|figure| format!("{}\n", figure.name))
        .collect();
    save(&list, names)?;
    chart::save_as(formats, figures, plots)
}

fn page(
    store: &Store,
    results: &Results,
    all: &[Series],
    pairs: &[Pair],
    report: &Report,
    drawings: &[Drawing],
    formats: Formats,
) -> String {
    let manifest = results.manifest.clone().unwrap_or_default();
    let mut page = if manifest.name.is_empty() {
        Page::new(
            &store
                .folder
                .file_name()
                .unwrap_or_default()
                .to_string_lossy(),
        )
    } else {
        Page::new(&manifest.name)
    };
    page.paragraph(&manifest.description);
    page.heading("Findings");
    page.warnings(&report.warnings);
    page.list(&report.findings);
    if !all.is_empty() {
        page.heading("Measured and theoretical bases");
        page.table(&bases_table::table(all));
        page.list(&warnings::on_fits(all));
        if !pairs.is_empty() {
            page.heading("Which is faster");
            page.table(&races::table(pairs));
        }
        page.heading("Figures");
        page.paragraph(match formats {
            _ if drawings.is_empty() => "No run has a value to draw.",
            Formats::All => "Each figure is beside this page as SVG and PNG, with its data as CSV.",
            Formats::Svg => {
                "Each figure is beside this page as SVG, with its data as CSV. For PNG, run \
                 `naebench report` on this experiment's folder of results."
            }
        });
        for drawing in drawings {
            page.figure(drawing);
        }
        page.heading("Timeouts and errors");
        match censored_table::table(all) {
            Some(table) => page.table(&table),
            None => page.paragraph("Every run reached its goal."),
        }
    }
    page.heading("Provenance");
    page.list(&provenance(results));
    page.listing(&manifest.experiment);
    page.finish()
}

/// Sentences on which programs and machines made the rows and the report.
pub(crate) fn provenance(results: &Results) -> Vec<String> {
    let origins: BTreeSet<(&str, &str)> = results
        .rows
        .iter()
        .filter(|row| !row.version.is_empty())
        .map(|row| (&*row.version, &*row.machine))
        .collect();
    let mut lines = Vec::new();
    for (version, machine) in origins {
        lines.push(format!("Runs by naebench {version} on {machine}."));
    }
    lines.push(match &results.manifest {
        Some(manifest) => format!(
            "The latest run had --jobs {}, in results format {}.",
            manifest.jobs, manifest.format_version
        ),
        None => "There is no manifest, so the experiment file is unknown.".into(),
    });
    lines.push(format!("Fits and figures by naebench {PROGRAM_VERSION}."));
    lines
}
