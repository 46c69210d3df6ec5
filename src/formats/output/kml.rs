//! A tour for a globe (KML 2.2): one line, and a placemark for each stop.

use std::io;
use std::io::Write;

use super::checked::{CheckedTour, escaped};

/// The legs of one line. A longer route has several, to keep within the limits of XML parsers.
const LINE_LEGS: usize = 50_000;

pub(super) fn write(out: &mut dyn Write, itinerary: CheckedTour<'_>) -> io::Result<()> {
    let name = escaped(itinerary.instance.name());
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>{name}</name>"#)?;
    let walk = itinerary.walk();
    for first in (0..walk.len() - 1).step_by(LINE_LEGS) {
        write!(out, "<Placemark><name>{name}</name>")?;
        writeln!(out, "<LineString><tessellate>1</tessellate><coordinates>")?;
        for &city in walk[first..].iter().take(LINE_LEGS + 1) {
            let [longitude, latitude] = itinerary.position(city);
            writeln!(out, "{longitude},{latitude}")?;
        }
        writeln!(out, "</coordinates></LineString></Placemark>")?;
    }
    for (&city, order) in itinerary.tour.iter().zip(1u64..) {
        let ([longitude, latitude], name) =
            (itinerary.position(city), escaped(&itinerary.name(city)));
        write!(out, "<Placemark><name>{name}</name><description>Stop {order}</description>")?;
        writeln!(
            out,
            "<Point><coordinates>{longitude},{latitude}</coordinates></Point></Placemark>"
        )?;
    }
    writeln!(out, "</Document></kml>")
}
