//! Findings on a page.

use super::markup::{anchors, element, filterable};
use crate::report::findings::finding::{Evidence, Finding};
use crate::report::link::{Link, figure_id, table_id};

/// A list of findings, which waits until the page knows which figures and tables it has.
pub(super) struct Findings {
    pub(super) all: Vec<Finding>,
    /// The answers at the top speak of the whole page, so the filter leaves them alone.
    pub(super) are_answers: bool,
}

/// The names of the figures and tables of a page.
#[derive(Default)]
pub(super) struct Exhibits {
    pub(super) figures: Vec<String>,
    pub(super) tables: Vec<&'static str>,
}

impl Exhibits {
    fn link(&self, evidence: &Evidence) -> Option<Link> {
        let (kind, name, id) = match *evidence {
            Evidence::Table(name) if self.tables.contains(&name) => ("Table", name, table_id(name)),
            Evidence::Table(_) => return None,
            Evidence::Figure(start) => {
                let name = self.figures.iter().find(|name| name.starts_with(start))?;
                ("Figure", name.as_str(), figure_id(name))
            }
        };
        Some(Link::new(format!("{kind} {name}"), format!("#{id}")))
    }
}

impl Findings {
    pub(super) fn html(&self, exhibits: &Exhibits) -> String {
        if self.all.is_empty() {
            return String::new();
        }
        let class = if self.are_answers {
            "answers"
        } else {
            "findings"
        };
        let mut html = format!("<ul class={class}>\n");
        for finding in &self.all {
            let attributes = if self.are_answers {
                String::new()
            } else {
                filterable("finding", &finding.topic)
            };
            html += &format!("<li{attributes}>{}</li>\n", content(finding, exhibits));
        }
        html + "</ul>\n"
    }
}

fn content(finding: &Finding, exhibits: &Exhibits) -> String {
    // A number stays on one line with its margin of error.
    let unbroken = |text: &str| text.replace(" ±", "\u{a0}±");
    let mut html = element("span class=claim", &unbroken(&finding.claim));
    html += &element("span class=remarks", &unbroken(&finding.remarks.join(" ")));
    let links = Vec::from_iter(finding.evidence.iter().filter_map(|one| exhibits.link(one)));
    if !links.is_empty() {
        html += &format!("<span class=see>{}</span>\n", anchors(&links));
    }
    if !finding.cases.is_empty() {
        html += "<details class=cases><summary>Which</summary>\n<ul>\n";
        for case in &finding.cases {
            let attributes = filterable("case", &case.topic);
            html += &element(&format!("li{attributes}"), &case.text);
        }
        html += "</ul></details>\n";
    }
    html
}
