//! A tour as a picture: a black line on white.

use std::io;
use std::io::Write;

use tiny_skia::{Color, LineCap, LineJoin, Paint, PathBuilder, Pixmap, Stroke, Transform};

use super::canvas::Canvas;
use super::checked::CheckedTour;

/// Pixels between neighbouring cities, if they are spread evenly. Just under four make the line a
/// pixel wide, which the rasteriser draws many times faster than a wider one.
const SPACING: f64 = 3.95;

/// The bounds of the longer side, in pixels.
const MIN_SIDE: f64 = 1000.0;
const MAX_SIDE: f64 = 4000.0;

/// Legs in one stroke. The rasteriser slows down on paths with many more.
const STROKE_LEGS: usize = 512;

pub(super) fn write(out: &mut dyn Write, itinerary: CheckedTour<'_>) -> io::Result<()> {
    let side = (SPACING * (itinerary.tour.len() as f64).sqrt()).clamp(MIN_SIDE, MAX_SIDE);
    let Canvas { width, height, lines, stroke } = Canvas::new(itinerary, side);
    let mut picture = Pixmap::new(width as u32, height as u32)
        .ok_or_else(|| io::Error::other("the picture has no area"))?;
    picture.fill(Color::WHITE);
    let (line_cap, line_join) = (LineCap::Round, LineJoin::Round);
    let pen = Stroke { width: stroke as f32, line_cap, line_join, ..Stroke::default() };
    let starts = |line: &[[f64; 2]]| (0..line.len() - 1).step_by(STROKE_LEGS);
    for stops in lines.iter().flat_map(|line| starts(line).map(move |first| &line[first..])) {
        let mut path = PathBuilder::new();
        path.move_to(stops[0][0] as f32, stops[0][1] as f32);
        for &[x, y] in stops[1..].iter().take(STROKE_LEGS) {
            path.line_to(x as f32, y as f32);
        }
        if let Some(path) = path.finish() {
            picture.stroke_path(&path, &Paint::default(), &pen, Transform::identity(), None);
        }
    }
    let grey: Vec<u8> = picture.pixels().iter().map(|pixel| pixel.red()).collect();
    let mut encoder = png::Encoder::new(out, picture.width(), picture.height());
    encoder.set_color(png::ColorType::Grayscale);
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&grey)?;
    Ok(writer.finish()?)
}
