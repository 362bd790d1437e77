//! A table, as LaTeX, CSV or plain text, and for a page. Whatever its cells hold stays text.

mod latex;
mod tex_width;

use std::path::Path;

use super::error::ReportError;
use super::files::{save, save_csv};
use super::link::Link;
use super::topic::{Topic, set_of};
use crate::results::field::guarded;

#[derive(Clone, Debug)]
pub(crate) struct Table {
    /// The stem of its files.
    pub(crate) name: &'static str,
    pub(super) caption: String,
    header: Vec<&'static str>,
    pub(super) rows: Vec<Vec<String>>,
    /// For each row, what a page's filter knows of it.
    pub(super) topics: Vec<Topic>,
    /// For each row, where a page leads from it.
    pub(super) links: Vec<Option<Link>>,
    /// Whether LaTeX sets the first column as headings above the rows, to fit a page.
    pub(super) has_headings: bool,
}

/// A row with all that a page needs of it.
pub(crate) struct Row<const COLUMNS: usize> {
    pub(crate) cells: [String; COLUMNS],
    pub(crate) topic: Topic,
    pub(crate) link: Option<Link>,
}

impl Table {
    /// A row is about its cells in the columns `k`, `delta`, and `algorithm` or `bound`.
    pub(crate) fn new<const COLUMNS: usize>(
        name: &'static str,
        caption: impl Into<String>,
        header: [&'static str; COLUMNS],
        rows: impl IntoIterator<Item = [String; COLUMNS]>,
    ) -> Self {
        let row = |cells: [String; COLUMNS]| {
            let under = |names: &[&str]| {
                let column = header.iter().position(|name| names.contains(name));
                set_of(
                    column
                        .map(|column| &cells[column])
                        .filter(|cell| !cell.is_empty()),
                )
            };
            let topic = Topic {
                k: under(&["k"]),
                delta: under(&["delta"]),
                algorithm: under(&["algorithm", "bound"]),
                ..Topic::default()
            };
            Row {
                cells,
                topic,
                link: None,
            }
        };
        Self::of_rows(name, caption, header, rows.into_iter().map(row))
    }

    pub(crate) fn of_rows<const COLUMNS: usize>(
        name: &'static str,
        caption: impl Into<String>,
        header: [&'static str; COLUMNS],
        rows: impl IntoIterator<Item = Row<COLUMNS>>,
    ) -> Self {
        let mut table = Self {
            name,
            caption: caption.into(),
            header: header.into(),
            rows: Vec::new(),
            topics: Vec::new(),
            links: Vec::new(),
            has_headings: false,
        };
        for row in rows {
            table.rows.push(row.cells.into());
            table.topics.push(row.topic);
            table.links.push(row.link);
        }
        table
    }

    /// Says what each row is about, where its columns do not.
    pub(crate) fn about(mut self, topics: Vec<Topic>) -> Self {
        assert_eq!(topics.len(), self.rows.len(), "each row has its topic");
        self.topics = topics;
        self
    }

    pub(crate) fn with_headings(mut self) -> Self {
        self.has_headings = true;
        self
    }

    /// For each column, whether it holds only numbers, which are aligned to the right.
    pub(super) fn numeric_columns(&self) -> Vec<bool> {
        let is_numeric = |cell: &str| cell.is_empty() || cell.parse::<f64>().is_ok();
        (0..self.header.len())
            .map(|column| self.rows.iter().all(|row| is_numeric(&row[column])))
            .collect()
    }

    /// The header as people read it, with spaces where CSV has underscores.
    pub(super) fn titles(&self) -> Vec<String> {
        self.header
            .iter()
            .map(|name| name.replace('_', " "))
            .collect()
    }

    /// Writes `NAME.csv` and `NAME.tex`.
    pub(crate) fn save(&self, folder: &Path) -> Result<(), ReportError> {
        self.save_csv(folder)?;
        self.save_latex(folder)
    }

    pub(crate) fn save_csv(&self, folder: &Path) -> Result<(), ReportError> {
        let path = folder.join(format!("{}.csv", self.name));
        let guard = |row: &Vec<String>| row.iter().map(|cell| guarded(cell)).collect();
        save_csv(&path, &self.header, self.rows.iter().map(guard))
    }

    pub(crate) fn save_latex(&self, folder: &Path) -> Result<(), ReportError> {
        save(
            &folder.join(format!("{}.tex", self.name)),
            latex::code(&self.caption, &self.titles(), &self.rows, self.has_headings),
        )
    }

    pub(crate) fn plain_text(&self) -> String {
        let mut rows = vec![self.titles()];
        rows.extend_from_slice(&self.rows);
        let mut widths = vec![0; self.header.len()];
        for row in &rows {
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = cell.chars().count().max(*width);
            }
        }
        let numeric = self.numeric_columns();
        let mut text = format!("{}\n", self.caption);
        for row in &rows {
            let mut cells = Vec::new();
            for (column, cell) in row.iter().enumerate() {
                let width = widths[column];
                cells.push(if numeric[column] {
                    format!("{cell:>width$}")
                } else {
                    format!("{cell:width$}")
                });
            }
            text += &format!("  {}\n", cells.join("  ").trim_end());
        }
        text
    }
}
