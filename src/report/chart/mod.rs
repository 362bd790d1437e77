//! A small chart model. A figure is laid out for a size, as a sheet. The sheet is written as
//! pgfplots code, or painted as plain shapes from which SVG, PNG and PDF are made.

mod axis;
mod curve;
mod dash;
mod drawing;
mod export;
mod figure;
mod font;
mod frame;
mod geometry;
mod layout;
mod legend;
mod marks;
mod paint;
mod pdf;
mod pgfplots;
mod png;
mod scene;
mod sheet;
mod size;
mod svg;
mod trace;

pub(crate) use axis::Axis;
pub(crate) use curve::{Curve, Point, Role};
pub(crate) use drawing::Drawing;
pub(crate) use export::{Formats, save_all, save_as};
pub(crate) use figure::{Figure, Guide, Panel};
