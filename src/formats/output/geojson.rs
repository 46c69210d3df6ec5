//! A tour as a map (RFC 7946): one line, and a point for each stop.

use std::io::{self, Write};

use serde_json::json;

use super::Itinerary;
use super::date_line::{self, wrapped};

pub(super) fn write(out: &mut dyn Write, itinerary: Itinerary<'_>) -> io::Result<()> {
    let Itinerary { instance, tour, open, length } = itinerary;
    let places = tour.iter().filter_map(|&city| instance.degrees(city));
    let positions: Vec<_> =
        places.map(|[latitude, longitude]| [wrapped(longitude), latitude]).collect();
    let geometry = match &date_line::cut(&itinerary.line(positions.clone()))[..] {
        [line] => json!({"type": "LineString", "coordinates": line}),
        lines => json!({"type": "MultiLineString", "coordinates": lines}),
    };
    let properties = json!({
        "name": instance.name(),
        "length": length.to_f64(),
        "unit": instance.unit(),
        "open": open,
    });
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
