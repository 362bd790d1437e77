//! A table on a page.

use super::markup::{Exhibit, Fold, anchor, anchors, element, filterable, split_caption};
use crate::report::escape;
use crate::report::link::{Link, table_id};
use crate::report::table::Table;
use crate::report::words::counted;

/// A longer cell may be broken into lines.
const LONGEST_UNBROKEN: usize = 24;

pub(super) fn html(table: &Table, downloads: &[Link], fold: Fold) -> String {
    let (gist, explanation) = split_caption(&table.caption);
    let mut html = element("p class=caption", explanation);
    html += &format!(
        "<div class=wide tabindex=0 role=region aria-label=\"Table {}\">\n<table>\n{}</table>\n\
         </div>\n<p class=files>{}. Download: {}.</p>\n",
        table.name,
        rows(table),
        counted(table.rows.len(), "row"),
        anchors(downloads)
    );
    let exhibit = Exhibit {
        id: table_id(table.name),
        label: format!("Table {}", table.name),
        gist,
        fold,
    };
    exhibit.around(&html)
}

fn rows(table: &Table) -> String {
    let numeric = table.numeric_columns();
    let has_links = table.links.iter().any(Option::is_some);
    // A column without any value would only take room.
    let mut columns = Vec::from_iter(0..numeric.len());
    columns.retain(|&column| table.rows.iter().any(|row| !row[column].is_empty()));
    let cell = |tag: &str, column: usize, text: &str| {
        let class = if numeric[column] {
            " class=number"
        } else if text.chars().count() > LONGEST_UNBROKEN {
            " class=long"
        } else {
            ""
        };
        format!("<{tag}{class}>{}</{tag}>", escape::html(text))
    };

    let titles = table.titles();
    let mut html = String::from("<thead><tr>");
    html.extend(columns.iter().map(|&c| cell("th", c, &titles[c])));
    if has_links {
        html += "<th>see</th>";
    }
    html += "</tr></thead>\n<tbody>\n";
    for (index, row) in table.rows.iter().enumerate() {
        let starts_group = table.has_headings && index > 0 && table.rows[index - 1][0] != row[0];
        let class = if starts_group { " class=first" } else { "" };
        html += &format!("<tr{class}{}>", filterable("row", &table.topics[index]));
        html.extend(columns.iter().map(|&c| cell("td", c, &row[c])));
        if has_links {
            let link = table.links[index].as_ref().map(anchor);
            html += &format!("<td>{}</td>", link.unwrap_or_default());
        }
        html += "</tr>\n";
    }
    html + "</tbody>\n"
}
