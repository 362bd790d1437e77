//! A page that needs no other file and runs no script. All text that enters it is escaped.

use super::chart::Drawing;
use super::escape;
use super::table::Table;

const STYLE: &str = "\
body{font:16px/1.5 system-ui,sans-serif;color:#1a1a1a;background:#fff;max-width:72rem;\
margin:2rem auto;padding:0 1rem;overflow-wrap:anywhere}
h1{margin-bottom:.3rem}h2{margin-top:2.2rem;border-bottom:1px solid #ccc}\
p,li,figcaption{max-width:56rem}a{color:#005ab5}
.wide{overflow-x:auto}table{border-collapse:collapse;font-size:.87rem;\
border-block:2px solid #222;overflow-wrap:normal}
th,td{padding:.15rem .6rem;text-align:left;vertical-align:top}th{border-bottom:1px solid #222}\
tbody tr:nth-child(even){background:#f5f5f5}
.n{text-align:right;font-variant-numeric:tabular-nums}.caption,figcaption{color:#444;\
font-size:.93rem}
figure{margin:2rem 0}figure>svg{max-width:100%;height:auto}pre{background:#f5f5f5;padding:.8rem;\
overflow-x:auto;font-size:.85rem}
.warnings{border-left:4px solid #c8281e;background:#fdf1f0;padding:.6rem 1rem .6rem 2rem}";

pub(crate) struct Page(String);

impl Page {
    pub(crate) fn new(title: &str) -> Self {
        let title = escape::html(title);
        Self(format!(
            "<!DOCTYPE html>\n<html lang=en>\n<head>\n<meta charset=utf-8>\n\
             <meta name=viewport content=\"width=device-width\">\n<title>{title}</title>\n\
             <style>\n{STYLE}\n</style>\n</head>\n<body>\n<h1>{title}</h1>\n"
        ))
    }

    fn element(&mut self, tag: &str, text: &str) {
        if !text.is_empty() {
            self.0 += &format!("<{tag}>{}</{tag}>\n", escape::html(text));
        }
    }

    pub(crate) fn heading(&mut self, text: &str) {
        self.element("h2", text);
    }

    pub(crate) fn paragraph(&mut self, text: &str) {
        self.element("p", text);
    }

    pub(crate) fn listing(&mut self, text: &str) {
        self.element("pre", text);
    }

    fn items(&mut self, attributes: &str, items: &[impl ToString]) {
        if !items.is_empty() {
            self.0 += &format!("<ul{attributes}>\n");
            for item in items {
                self.element("li", &item.to_string());
            }
            self.0 += "</ul>\n";
        }
    }

    pub(crate) fn list(&mut self, items: &[impl ToString]) {
        self.items("", items);
    }

    pub(crate) fn warnings(&mut self, items: &[impl ToString]) {
        self.items(" class=warnings", items);
    }

    /// A link to a relative `path` of this program's own choosing.
    pub(crate) fn link(&mut self, path: &str, text: &str) {
        self.0 += &format!(
            "<h3><a href=\"{}\">{}</a></h3>\n",
            escape::html(path),
            escape::html(text)
        );
    }

    pub(crate) fn table(&mut self, table: &Table) {
        self.0 += &table.html();
    }

    pub(crate) fn figure(&mut self, drawing: &Drawing) {
        let Drawing { name, caption, .. } = drawing;
        let svg: String = drawing
            .panels
            .iter()
            .map(|panel| panel.svg.as_str())
            .collect();
        self.0 += &format!(
            "<figure>\n{svg}<figcaption><b>{}.</b> {}</figcaption>\n</figure>\n",
            escape::html(name),
            escape::html(caption)
        );
    }

    pub(crate) fn finish(self) -> String {
        self.0 + "</body>\n</html>\n"
    }
}
