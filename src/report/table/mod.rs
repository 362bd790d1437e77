//! A table, as HTML, LaTeX, CSV or plain text. Whatever its cells hold stays text in each.

mod latex;
mod tex_width;

use std::path::Path;

use super::error::ReportError;
use super::escape;
use super::files::{save, save_csv};
use crate::results::field::guarded;

#[derive(Clone, Debug)]
pub(crate) struct Table {
    /// The stem of its files.
    name: &'static str,
    caption: String,
    header: Vec<&'static str>,
    rows: Vec<Vec<String>>,
    /// Whether LaTeX sets the first column as headings above the rows, to fit a page.
    has_headings: bool,
}

impl Table {
    pub(crate) fn new<const COLUMNS: usize>(
        name: &'static str,
        caption: impl Into<String>,
        header: [&'static str; COLUMNS],
        rows: impl IntoIterator<Item = [String; COLUMNS]>,
    ) -> Self {
        Self {
            name,
            caption: caption.into(),
            header: header.into(),
            rows: rows.into_iter().map(Vec::from).collect(),
            has_headings: false,
        }
    }

    pub(crate) fn with_headings(mut self) -> Self {
        self.has_headings = true;
        self
    }

    /// For each column, whether it holds only numbers, which are aligned to the right.
    fn numeric_columns(&self) -> Vec<bool> {
        let is_numeric = |cell: &str| cell.is_empty() || cell.parse::<f64>().is_ok();
        (0..self.header.len())
            .map(|column| self.rows.iter().all(|row| is_numeric(&row[column])))
            .collect()
    }

    /// The header as people read it, with spaces where CSV has underscores.
    fn titles(&self) -> Vec<String> {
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

    pub(super) fn html(&self) -> String {
        let numeric = self.numeric_columns();
        let row = |tag: &str, cells: &[String]| {
            let mut row = String::from("<tr>");
            for (cell, &is_numeric) in cells.iter().zip(&numeric) {
                let class = if is_numeric { " class=n" } else { "" };
                row += &format!("<{tag}{class}>{}</{tag}>", escape::html(cell));
            }
            row + "</tr>\n"
        };
        let caption = escape::html(&self.caption);
        let head = row("th", &self.titles());
        let body: String = self.rows.iter().map(|cells| row("td", cells)).collect();
        format!(
            "<p class=caption>{caption}</p>\n<div class=wide><table>\n<thead>{head}</thead>\n\
             <tbody>\n{body}</tbody></table></div>\n"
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
