//! A tour as a table: the user's rows in visiting order.

use std::borrow::Cow;
use std::io::{self, Write};

use super::Itinerary;
use crate::formats::number::number;
use crate::formats::tour::ID_COLUMN;
use crate::instance::{Instance, legs};

pub(super) fn write(out: &mut dyn Write, itinerary: Itinerary<'_>) -> io::Result<()> {
    let Itinerary { instance, tour, open, .. } = itinerary;
    let sheet = &instance.sheet;
    if sheet.byte_order_mark {
        out.write_all("\u{feff}".as_bytes())?;
    }
    let delimiter = if sheet.semicolons || sheet.decimal_comma { b';' } else { b',' };
    // Quotes keep a name like `# 7` from passing for a comment when the table is read again.
    let mut table =
        csv::WriterBuilder::new().delimiter(delimiter).comment(Some(b'#')).from_writer(out);
    let local = |value: String| if sheet.decimal_comma { value.replace('.', ",") } else { value };
    let axes = added_axes(instance);
    let points = instance.user_points().unwrap_or_default();

    for title in &sheet.header {
        table.write_field(inert(title).as_bytes())?;
    }
    table.write_record(axes.iter().chain(&[ID_COLUMN, "leg_to_next", "running_total"]))?;
    let (mut legs, mut total) = (legs(tour, open), instance.odometer());
    for &city in tour {
        for cell in sheet.rows.row(city).chain(std::iter::repeat("")).take(sheet.header.len()) {
            table.write_field(inert(cell).as_bytes())?;
        }
        // GEO's degrees.minutes would be misread under these titles.
        let point = points.get(city).map(|&point| match instance.degrees(city) {
            Some([latitude, longitude]) => [latitude, longitude, 0.0],
            None => point,
        });
        for coordinate in point.iter().flatten().take(axes.len()) {
            table.write_field(local(coordinate.to_string()))?;
        }
        let mut leg = instance.odometer();
        if let Some(edge) = legs.next() {
            leg.travel(edge);
            total.travel(edge);
        }
        let [leg, total] = [&leg, &total].map(|odometer| local(odometer.total().to_string()));
        table.write_record([instance.id(city).to_string(), leg, total])?;
    }
    table.flush()
}

/// The titles of the coordinates that the user's rows do not hold already.
fn added_axes(instance: &Instance) -> &'static [&'static str] {
    match instance.user_points().filter(|_| !instance.sheet.whole_rows) {
        None => &[],
        Some(_) if instance.is_geographic() => &["latitude", "longitude"],
        Some(points) if points.iter().any(|point| point[2] != 0.0) => &["x", "y", "z"],
        Some(_) => &["x", "y"],
    }
}

/// Puts an apostrophe before text that a spreadsheet would run as a formula.
fn inert(cell: &str) -> Cow<'_, str> {
    let is_formula =
        cell.starts_with(['=', '+', '-', '@']) && !number(cell).is_some_and(f64::is_finite);
    if is_formula { format!("'{cell}").into() } else { cell.into() }
}
