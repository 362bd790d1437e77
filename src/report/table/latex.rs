//! A table as LaTeX that fits the line on which it is put.
//!
//! A wide table is laid out for a page, an article's text and a column, and LaTeX picks the widest
//! layout that fits `\linewidth`. To fit, text is broken into lines; if that is not enough, the
//! columns are dealt out to several tables, each of which repeats those that name a row.

use std::collections::HashSet;

use super::tex_width::{TYPE_POINTS, width, wrap};
use crate::report::escape;

/// The widths to lay out for, in points: both columns of a page, the text of the class `article`,
/// and one of its two columns.
const LINE_WIDTHS: [f64; 3] = [495.0, 345.0, 229.0];
const COLUMN_GAP: f64 = 7.0;
/// Text in a cell is not squeezed into a narrower column than this, in points.
const NARROWEST_TEXT: f64 = 68.0;
/// A longer word is broken, in points.
const LONGEST_WORD: f64 = 100.0;
/// A `tabular` cannot break across pages, so a longer table is cut after this many lines.
const MOST_LINES: usize = 46;

/// With `has_headings`, the first column is set as headings above the rows.
pub(super) fn code(
    caption: &str,
    titles: &[String],
    rows: &[Vec<String>],
    has_headings: bool,
) -> String {
    let table = Cells {
        titles,
        rows,
        has_headings,
    };
    let mut layouts: Vec<Layout> = Vec::new();
    for room in LINE_WIDTHS {
        if layouts.last().is_none_or(|wider| wider.width > room) {
            layouts.push(table.layout(room));
        }
    }
    let mut code = format!(
        "% {}\n% Needs \\usepackage{{booktabs}}. A table in several pieces can break across pages \
         if it is not put in a float.\n\
         \\begingroup\\fontsize{{{TYPE_POINTS}}}{{{}}}\\selectfont\
         \\setlength{{\\tabcolsep}}{{{}pt}}%\n\
         \\def\\lines#1#2{{\\begin{{tabular}}[#1]{{@{{}}l@{{}}}}#2\\end{{tabular}}}}%\n",
        escape::latex(caption),
        1.2 * TYPE_POINTS,
        COLUMN_GAP / 2.0
    );
    let (narrowest, wider) = layouts.split_last().expect("there is a first line width");
    for layout in wider {
        let needed = layout.width.floor() - 1.0;
        code += &format!("\\ifdim\\linewidth>{needed}pt\n{}\\else\n", layout.code);
    }
    code + &narrowest.code + &"\\fi".repeat(wider.len()) + "\\endgroup\n"
}

struct Layout {
    code: String,
    /// In points.
    width: f64,
}

struct Cells<'a> {
    titles: &'a [String],
    rows: &'a [Vec<String>],
    has_headings: bool,
}

impl Cells<'_> {
    fn layout(&self, room: f64) -> Layout {
        let mut tabulars = Vec::new();
        let mut widest: f64 = 0.0;
        for columns in self.parts(room) {
            // The text gets all the room that there is.
            let mut text_room = room;
            while text_room > NARROWEST_TEXT && self.total_width(&columns, text_room) > room {
                text_room = (text_room - 2.0).max(NARROWEST_TEXT);
            }
            let part = Part {
                cells: self,
                widths: Vec::from_iter(columns.iter().map(|&c| self.width_of(c, text_room))),
                width: self.total_width(&columns, text_room),
                columns,
            };
            widest = widest.max(part.width.max(Part::NARROWEST_HEADING));
            tabulars.extend(part.tabulars());
        }
        Layout {
            code: tabulars.join("\\par\\medskip\n"),
            width: widest,
        }
    }

    fn column(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |row| row[column].as_str())
    }

    fn is_numeric(&self, column: usize) -> bool {
        let is_number = |cell: &str| cell.is_empty() || cell.parse::<f64>().is_ok();
        self.column(column).all(is_number)
    }

    /// The width of a column whose text is broken at `text_room`.
    fn width_of(&self, column: usize, text_room: f64) -> f64 {
        let longest_word = |text: &str| text.split(' ').map(width).fold(0.0, f64::max);
        let mut widest = longest_word(&self.titles[column]);
        for cell in self.column(column) {
            let room = text_room.max(longest_word(cell).min(LONGEST_WORD));
            for line in wrap(cell, room) {
                widest = widest.max(width(&line));
            }
        }
        widest
    }

    fn total_width(&self, columns: &[usize], text_room: f64) -> f64 {
        let widths = columns.iter().map(|&c| self.width_of(c, text_room));
        widths.sum::<f64>() + COLUMN_GAP * columns.len().saturating_sub(1) as f64
    }

    /// The columns of each table that is needed to fit `room`. Empty columns are left out.
    fn parts(&self, room: f64) -> Vec<Vec<usize>> {
        let mut columns = Vec::from_iter(usize::from(self.has_headings)..self.titles.len());
        if self.rows.iter().flatten().any(|cell| !cell.is_empty()) {
            columns.retain(|&column| self.column(column).any(|cell| !cell.is_empty()));
        }
        let (naming, others) = columns.split_at(self.naming_columns(&columns, room));
        let mut parts = Vec::new();
        let mut part = naming.to_vec();
        for &column in others {
            part.push(column);
            if part.len() > naming.len() + 1 && self.total_width(&part, NARROWEST_TEXT) > room {
                part.pop();
                parts.push(part);
                part = [naming, &[column]].concat();
            }
        }
        parts.push(part);
        parts
    }

    /// How many of the first `columns` it takes to tell the rows apart, as far as they leave room
    /// for any one of the others.
    fn naming_columns(&self, columns: &[usize], room: f64) -> usize {
        let are_distinct = |count: usize| {
            let name = |row: &'_ Vec<String>| row[..=columns[count - 1]].to_vec();
            HashSet::<_>::from_iter(self.rows.iter().map(name)).len() == self.rows.len()
        };
        let leaves_room = |count: usize| {
            let (naming, others) = columns.split_at(count);
            let with = |other: &usize| [naming, &[*other]].concat();
            let fits = |other| self.total_width(&with(other), NARROWEST_TEXT) <= room;
            others.iter().all(fits)
        };
        let mut count = columns.len().min(1);
        while count < columns.len() && !are_distinct(count) && leaves_room(count + 1) {
            count += 1;
        }
        count
    }
}

/// Some of a table's columns, with their widths.
struct Part<'a> {
    cells: &'a Cells<'a>,
    columns: Vec<usize>,
    widths: Vec<f64>,
    width: f64,
}

impl Part<'_> {
    /// A heading may widen a narrow table to this many points.
    const NARROWEST_HEADING: f64 = 220.0;

    fn tabulars(&self) -> Vec<String> {
        let mut bodies = vec![String::new()];
        let mut lines = 0;
        let mut heading = None;
        for row in self.cells.rows {
            let (mut code, mut height) = self.row(row, 't');
            let starts_anew = lines + height > MOST_LINES && lines > 0;
            if starts_anew {
                bodies.push(String::new());
                lines = 0;
            }
            if self.cells.has_headings && (starts_anew || heading != Some(&row[0])) {
                heading = Some(&row[0]);
                // Italics are a little wider.
                let text = wrap(&row[0], 0.93 * self.width.max(Self::NARROWEST_HEADING));
                height += text.len() + 1;
                let (span, text) = (self.columns.len().max(1), cell(&text, 't'));
                code = format!(
                    "\\addlinespace\n\\multicolumn{{{span}}}{{@{{}}l@{{}}}}{{\\itshape {text}}} \\\\\n\
                     {code}"
                );
            }
            lines += height;
            bodies
                .last_mut()
                .expect("it starts with one")
                .push_str(&code);
        }

        let letter = |&column: &usize| {
            if self.cells.is_numeric(column) {
                'r'
            } else {
                'l'
            }
        };
        let alignment: String = self.columns.iter().map(letter).collect();
        let (header, _) = self.row(self.cells.titles, 'b');
        let tabular = |body: &String| {
            format!(
                "\\noindent\\begin{{tabular}}{{@{{}}{alignment}@{{}}}}\n\\toprule\n{header}\
                 \\midrule\n{body}\\bottomrule\n\\end{{tabular}}%\n"
            )
        };
        bodies.iter().map(tabular).collect()
    }

    /// The code of a row whose cells are level at their top or bottom `edge`, and its lines.
    fn row(&self, row: &[String], edge: char) -> (String, usize) {
        let mut cells = Vec::new();
        let mut height = 1;
        for (&column, &room) in self.columns.iter().zip(&self.widths) {
            let lines = wrap(&row[column], room);
            height = height.max(lines.len());
            cells.push(cell(&lines, edge));
        }
        // The braces keep a leading [ or * from being read as an argument of the line break.
        (format!("{{}}{} \\\\\n", cells.join(" & ")), height)
    }
}

fn cell(lines: &[String], edge: char) -> String {
    let escaped = Vec::from_iter(lines.iter().map(|line| escape::latex(line)));
    match &escaped[..] {
        [] | [_] => escaped.concat(),
        _ => format!("\\lines{{{edge}}}{{{}}}", escaped.join("\\\\{}")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_table_is_dealt_out_and_every_part_names_its_rows() {
        let titles = Vec::from_iter((0..14).map(|column| format!("title{column}")));
        let row = |name: &str, k: &str| {
            let values = (2..14).map(|column| format!("{k}.{column:04}"));
            Vec::from_iter([name.into(), k.into()].into_iter().chain(values))
        };
        let rows = [row("walk", "3"), row("walk", "4")];
        let table = Cells {
            titles: &titles,
            rows: &rows,
            has_headings: false,
        };
        assert_eq!(table.parts(495.0), [Vec::from_iter(0..14)]);
        let parts = table.parts(229.0);
        assert!(parts.len() > 1 && parts.iter().all(|part| part[..2] == [0, 1]));
        let dealt: Vec<usize> = parts.iter().flat_map(|part| part[2..].to_vec()).collect();
        assert_eq!(dealt, Vec::from_iter(2..14));

        let layout = table.layout(229.0);
        assert!(layout.width <= 229.0);
        assert!(rows.iter().flatten().all(|cell| layout.code.contains(cell)));
    }
}
