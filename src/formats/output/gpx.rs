//! A tour for a GPS receiver (GPX 1.1): a waypoint for each stop, and one route.

use std::io;
use std::io::Write;

use super::checked::{CheckedTour, escaped};

pub(super) fn write(out: &mut dyn Write, itinerary: CheckedTour<'_>) -> io::Result<()> {
    let point = |out: &mut dyn Write, element: &str, city: usize| {
        let [longitude, latitude] = itinerary.position(city);
        // The schema's longitudes stop short of 180.
        let longitude = if longitude == 180.0 { -180.0 } else { longitude };
        let name = escaped(&itinerary.name(city));
        writeln!(
            out,
            r#"<{element} lat="{latitude}" lon="{longitude}"><name>{name}</name></{element}>"#
        )
    };
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<gpx version="1.1" creator="aco-simd" xmlns="http://www.topografix.com/GPX/1/1">"#
    )?;
    itinerary.tour.iter().try_for_each(|&city| point(out, "wpt", city))?;
    writeln!(out, "<rte><name>{}</name>", escaped(itinerary.instance.name()))?;
    itinerary.walk().into_iter().try_for_each(|city| point(out, "rtept", city))?;
    writeln!(out, "</rte>\n</gpx>")
}
