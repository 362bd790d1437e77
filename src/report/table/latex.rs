//! A table as LaTeX.

use crate::report::escape;

/// A `tabular` cannot break across pages, so a longer table is cut into pieces of this many rows.
const LATEX_ROWS: usize = 28;

/// With `has_headings`, the first column is set as headings above the rows.
pub(super) fn code(
    caption: &str,
    titles: &[String],
    rows: &[Vec<String>],
    has_headings: bool,
) -> String {
    let mut tabulars = Vec::new();
    for rows in rows.chunks(LATEX_ROWS) {
        tabulars.push(tabular(titles, rows, has_headings));
    }
    if tabulars.is_empty() {
        tabulars.push(tabular(titles, &[], has_headings));
    }
    format!(
        "% {}\n% Needs \\usepackage{{booktabs}}.\n{}",
        escape::latex(caption),
        tabulars.join("\n")
    )
}

fn tabular(titles: &[String], rows: &[Vec<String>], has_headings: bool) -> String {
    let first_column = usize::from(has_headings);
    let is_number = |cell: &str| cell.is_empty() || cell.parse::<f64>().is_ok();
    let mut alignment = String::new();
    for column in first_column..titles.len() {
        let is_numeric = rows.iter().all(|row| is_number(&row[column]));
        alignment.push(if is_numeric { 'r' } else { 'l' });
    }
    let mut text = format!("\\begin{{tabular}}{{{alignment}}}\n\\toprule\n");
    text += &latex_row(&titles[first_column..]);
    text += "\\midrule\n";
    for section in rows.chunk_by(|a, b| a[0] == b[0]) {
        if has_headings {
            text += &format!(
                "\\addlinespace\n\\multicolumn{{{}}}{{l}}{{\\textit{{{}}}}} \\\\\n",
                alignment.len(),
                escape::latex(&section[0][0])
            );
        }
        for row in section {
            text += &latex_row(&row[first_column..]);
        }
    }
    text + "\\bottomrule\n\\end{tabular}\n"
}

fn latex_row(cells: &[String]) -> String {
    let cells: Vec<String> = cells.iter().map(|cell| escape::latex(cell)).collect();
    // The braces keep a leading [ or * from being read as an argument of the line break before it.
    format!("{{}}{} \\\\\n", cells.join(" & "))
}
