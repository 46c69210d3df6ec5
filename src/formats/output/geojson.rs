//! A tour as a map (RFC 7946): one line, and a point for each stop.

use std::io;
use std::io::Write;

use serde_json::json;

use super::checked::CheckedTour;
use super::date_line;

pub(super) fn write(out: &mut dyn Write, itinerary: CheckedTour<'_>) -> io::Result<()> {
    let CheckedTour { instance, tour, open, length } = itinerary;
    let line: Vec<_> = itinerary.walk().into_iter().map(|city| itinerary.position(city)).collect();
    let geometry = match &date_line::cut(&line)[..] {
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
    for ((&city, passed), order) in tour.iter().zip(itinerary.passes()).zip(1u64..) {
        let mut stop = json!({
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": itinerary.position(city)},
            "properties": {"order": order, "id": instance.id(city), "name": instance.city_name(city)},
        });
        if instance.allows_revisits() {
            stop["properties"]["via"] = passed.into_iter().map(|city| instance.id(city)).collect();
        }
        write!(out, ",\n{stop}")?;
    }
    writeln!(out, "\n]}}")
}
