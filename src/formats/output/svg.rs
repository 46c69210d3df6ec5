//! A tour as a drawing. It holds one path and nothing else, as pen plotters want.

use std::io::{self, Write};

use super::Itinerary;
use super::canvas::Canvas;
use crate::formats::fault::one_line;

const SIDE: f64 = 1000.0;

pub(super) fn write(out: &mut dyn Write, itinerary: Itinerary<'_>) -> io::Result<()> {
    let Canvas { width, height, lines, stroke } = Canvas::new(itinerary, SIDE);
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}""#)?;
    writeln!(out, r#" viewBox="0 0 {width} {height}">"#)?;
    writeln!(out, "<title>{}</title>", escaped(itinerary.instance.name()))?;
    write!(out, r#"<path fill="none" stroke="black" stroke-width="{stroke:.3}""#)?;
    write!(out, r#" stroke-linejoin="round" stroke-linecap="round" d=""#)?;
    let closes = !itinerary.open && lines.len() == 1;
    for line in &lines {
        for (place, [x, y]) in line[..line.len() - usize::from(closes)].iter().enumerate() {
            writeln!(out, "{}{x:.3} {y:.3}", if place == 0 { 'M' } else { 'L' })?;
        }
    }
    writeln!(out, "{}\"/>\n</svg>", if closes { "Z" } else { "" })
}

/// Text as XML content, without the characters that XML forbids.
fn escaped(text: &str) -> String {
    let text = one_line(text).replace(['\u{fffe}', '\u{ffff}'], " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
