//! A tour as a map (RFC 7946): one line, and a point for each stop.

use std::io::{self, Write};

use serde_json::json;

use super::Itinerary;

pub(super) fn write(out: &mut dyn Write, itinerary: Itinerary<'_>) -> io::Result<()> {
    let Itinerary { instance, tour, open, length } = itinerary;
    let places = tour.iter().filter_map(|&city| instance.degrees(city));
    let positions: Vec<_> =
        places.map(|[latitude, longitude]| [wrapped(longitude), latitude]).collect();
    // A line needs two positions, even for one city.
    let closing = positions.first().filter(|_| !open || tour.len() == 1);
    let geometry = match &cut_at_date_line(positions.iter().chain(closing))[..] {
        [line] => json!({"type": "LineString", "coordinates": line}),
        lines => json!({"type": "MultiLineString", "coordinates": lines}),
    };
    let properties = json!({"name": instance.name(), "length": length.to_f64(), "unit": instance.unit(), "open": open});
    writeln!(out, r#"{{"type":"FeatureCollection","features":["#)?;
    write!(out, "{}", json!({"type": "Feature", "geometry": geometry, "properties": properties}))?;
    for ((&city, position), order) in tour.iter().zip(&positions).zip(1u64..) {
        let stop = json!({
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": position},
            "properties": {"order": order, "id": instance.id(city), "name": instance.city_name(city)},
        });
        write!(out, ",\n{stop}")?;
    }
    writeln!(out, "\n]}}")
}

/// A longitude within ±180 degrees.
fn wrapped(longitude: f64) -> f64 {
    if longitude.abs() > 180.0 { longitude - 360f64.copysign(longitude) } else { longitude }
}

/// Splits a line where it crosses the date line, which a map would draw the long way round.
fn cut_at_date_line<'a>(positions: impl Iterator<Item = &'a [f64; 2]>) -> Vec<Vec<[f64; 2]>> {
    let (mut lines, mut line) = (Vec::new(), Vec::<[f64; 2]>::new());
    for &[lon, lat] in positions {
        if let Some(&[last_lon, last_lat]) = line.last()
            && (lon - last_lon).abs() > 180.0
        {
            let edge = 180f64.copysign(last_lon);
            let (before, after) = (180.0 - last_lon.abs(), 180.0 - lon.abs());
            let share = if before > 0.0 { before / (before + after) } else { 0.0 };
            let crossing = last_lat + share * (lat - last_lat);
            line.push([edge, crossing]);
            lines.push(std::mem::replace(&mut line, vec![[-edge, crossing]]));
        }
        line.push([lon, lat]);
    }
    lines.push(line);
    lines
}
