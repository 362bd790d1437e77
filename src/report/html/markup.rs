//! Small pieces of HTML that the parts of a page share. Each escapes the text that it is given.

use crate::report::escape;
use crate::report::link::Link;
use crate::report::topic::Topic;

/// Whether a reader first sees a figure or a table, or only the line that opens it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fold {
    Open,
    Closed,
}

/// The element around `text`, or nothing if there is no text. `tag` may carry attributes.
pub(super) fn element(tag: &str, text: &str) -> String {
    if text.is_empty() {
        return String::new();
    }
    let (name, _) = tag.split_once(' ').unwrap_or((tag, ""));
    format!("<{tag}>{}</{name}>\n", escape::html(text))
}

pub(super) fn anchor(link: &Link) -> String {
    let (address, text) = (escape::html(&link.address), escape::html(&link.text));
    format!("<a href=\"{address}\">{text}</a>")
}

pub(super) fn anchors(links: &[Link]) -> String {
    Vec::from_iter(links.iter().map(anchor)).join(" · ")
}

/// The attributes by which the filter finds an element. It counts them by their `kind`.
pub(super) fn filterable(kind: &str, topic: &Topic) -> String {
    let mut facets = serde_json::Map::new();
    for (name, values) in [
        ("k", &topic.k),
        ("delta", &topic.delta),
        ("family", &topic.family),
        ("algorithm", &topic.algorithm),
    ] {
        if !values.is_empty() {
            facets.insert(name.into(), values.iter().cloned().collect());
        }
    }
    let json = serde_json::Value::Object(facets).to_string();
    format!(" data-kind={kind} data-topic=\"{}\"", escape::html(&json))
}

/// The first sentence of `caption`, which goes on the line that folds its subject, and the rest.
pub(super) fn split_caption(caption: &str) -> (&str, &str) {
    caption.split_at(caption.find(". ").map_or(caption.len(), |stop| stop + 1))
}

/// A figure or a table, under a line that folds it.
pub(super) struct Exhibit<'a> {
    pub(super) id: String,
    /// Such as `Figure bases-k`.
    pub(super) label: String,
    /// The rest of that line.
    pub(super) gist: &'a str,
    pub(super) fold: Fold,
}

impl Exhibit<'_> {
    pub(super) fn around(&self, html: &str) -> String {
        let open = if self.fold == Fold::Open { " open" } else { "" };
        format!(
            "<details class=exhibit id=\"{}\"{open}>\n<summary>{}{}</summary>\n{html}</details>\n",
            escape::html(&self.id),
            element("b", &format!("{}.", self.label)),
            element("span class=gist", self.gist),
        )
    }
}
