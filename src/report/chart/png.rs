//! A scene as PNG.
//!
//! plotters takes only whole coordinates and does not smooth edges, so it draws the scene large,
//! and the bitmap is then scaled down.

use ab_glyph::Font;
use plotters::prelude::{BitMapBackend, Color, DrawingBackend};

use super::font;
use super::geometry::Position;
use super::scene::{Align, Colour, Scene, Shape, Text, rgb};
use super::size::POINTS_PER_INCH;
use crate::report::error::DrawError;

/// The resolution that publishers ask of a figure in colour.
const PIXELS_PER_INCH: f64 = 300.0;
/// A larger bitmap would take over a gigabyte to draw.
const MOST_PIXELS: f64 = 8e7;
/// The bytes of one sample: red, green and blue.
const CHANNELS: usize = 3;

pub(super) fn draw(scene: &Scene) -> Result<Vec<u8>, DrawError> {
    let pixels_per_unit = scene.unit * PIXELS_PER_INCH / POINTS_PER_INCH;
    if scene.width * scene.height * pixels_per_unit.powi(2) > MOST_PIXELS {
        return Err("it is too large for a bitmap; choose fewer panels, or SVG or PDF".into());
    }
    // Each pixel is the mean of two by two samples.
    let (pixels_across, pixels_down) = scene.bottom_right().scaled(pixels_per_unit);
    let (width, height) = (2 * pixels_across, 2 * pixels_down);
    let scale = 2.0 * pixels_per_unit;
    let row_bytes = CHANNELS * width as usize;
    let mut samples = vec![u8::MAX; row_bytes * height as usize];
    let mut backend = BitMapBackend::with_buffer(&mut samples, (width as u32, height as u32));
    for shape in scene.shapes() {
        match shape {
            Shape::Line { points, pen } => {
                for piece in pen.dash.cut(points) {
                    for step in piece.windows(2).filter(|step| step[0] != step[1]) {
                        // Filling takes in both edges, which adds one sample to the width.
                        let corners = thickened(step[0], step[1], pen.width - 1.0 / scale);
                        fill(&mut backend, &corners, pen.colour, scale)?;
                    }
                }
            }
            Shape::Polygon { points, colour } => fill(&mut backend, points, *colour, scale)?,
            Shape::Text(text) => {
                for Ink { at, coverage } in inked_samples(text, scale) {
                    backend.draw_pixel(at, rgb(text.colour).mix(coverage).to_backend_color())?;
                }
            }
        }
    }
    backend.present()?;
    drop(backend);

    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width as u32 / 2, height as u32 / 2);
    let per_metre = (PIXELS_PER_INCH / 0.0254).round() as u32;
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: per_metre,
        yppu: per_metre,
        unit: png::Unit::Meter,
    }));
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_deflate_compression(png::DeflateCompression::Level(3));
    encoder.set_filter(png::Filter::Up);
    encoder
        .write_header()?
        .write_image_data(&halved(samples, row_bytes))?;
    Ok(file)
}

fn fill(
    backend: &mut BitMapBackend,
    corners: &[Position],
    colour: Colour,
    scale: f64,
) -> Result<(), DrawError> {
    let corners = corners.iter().map(|corner| corner.scaled(scale));
    Ok(backend.fill_polygon(corners, &rgb(colour).filled())?)
}

/// The rectangle that a straight line covers.
fn thickened(from: Position, to: Position, width: f64) -> [Position; 4] {
    let reach = width / 2.0 / from.distance(to);
    let right = (from.y - to.y) * reach;
    let down = (to.x - from.x) * reach;
    [
        from.moved(right, down),
        to.moved(right, down),
        to.moved(-right, -down),
        from.moved(-right, -down),
    ]
}

/// A sample that a glyph covers, wholly or in part.
struct Ink {
    at: (i32, i32),
    coverage: f64,
}

/// plotters' own drawing of glyphs drops their side bearings, which spaces letters unevenly.
fn inked_samples(text: &Text, scale: f64) -> Vec<Ink> {
    let size = text.size * scale;
    let line = font::typeset(&text.text, size);
    let left = -line.width * text.align.share_before();
    let baseline = size * font::HALF_X_HEIGHT;
    let (anchor_x, anchor_y) = text.at.scaled(scale);
    let mut samples = Vec::new();
    for glyph in line.glyphs {
        let Some(outline) = font::FONT.outline_glyph(glyph) else {
            continue;
        };
        let corner = outline.px_bounds().min;
        outline.draw(|x, y, coverage| {
            let forward = corner.x as i32 + x as i32 + left as i32;
            let down = corner.y as i32 + y as i32 + baseline as i32;
            let at = match text.align {
                Align::Upright => (anchor_x + down, anchor_y - forward),
                _ => (anchor_x + forward, anchor_y + down),
            };
            if coverage > 0.0 {
                samples.push(Ink {
                    at,
                    coverage: f64::from(coverage.min(1.0)),
                });
            }
        });
    }
    samples
}

/// An image at half its width and height.
fn halved(mut samples: Vec<u8>, row_bytes: usize) -> Vec<u8> {
    // The pixels take the place of samples that have been read, since a second bitmap would add to
    // the peak of a large report.
    let rows = samples.len() / (2 * row_bytes);
    let mut pixels = Vec::new();
    for row in 0..rows {
        let (upper, lower) = samples[2 * row * row_bytes..][..2 * row_bytes].split_at(row_bytes);
        let upper_pairs = upper.chunks_exact(2 * CHANNELS);
        let lower_pairs = lower.chunks_exact(2 * CHANNELS);
        for (upper, lower) in upper_pairs.zip(lower_pairs) {
            for left in 0..CHANNELS {
                let right = left + CHANNELS;
                let sum = u16::from(upper[left])
                    + u16::from(upper[right])
                    + u16::from(lower[left])
                    + u16::from(lower[right]);
                pixels.push((sum / 4) as u8);
            }
        }
        samples[row * pixels.len()..][..pixels.len()].copy_from_slice(&pixels);
        pixels.clear();
    }
    samples.truncate(rows * row_bytes / 2);
    samples
}
