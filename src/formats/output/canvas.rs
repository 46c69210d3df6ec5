//! Where a tour's cities lie in a picture. Up is y, or north.

use super::Itinerary;
use crate::instance::Instance;

/// The blank border, as a share of the longer side.
const MARGIN: f64 = 0.02;

pub(super) struct Canvas {
    pub(super) width: f64,
    pub(super) height: f64,
    /// The cities in visiting order, from the top left corner.
    pub(super) stops: Vec<[f64; 2]>,
    /// A line width that inks the same share of the picture for any number of cities, so that the
    /// density of a stippling shows as its shade.
    pub(super) stroke: f64,
}

impl Canvas {
    /// Fits the tour into a picture whose longer side is `side`.
    pub(super) fn new(Itinerary { instance, tour, .. }: Itinerary<'_>, side: f64) -> Self {
        let mut stops = if instance.is_geographic() {
            project(instance, tour)
        } else {
            let points = instance.user_points().unwrap_or_default();
            tour.iter().map(|&city| [points[city][0], points[city][1]]).collect()
        };
        let [(left, right), (bottom, top)] =
            [0, 1].map(|axis| range(stops.iter().map(|s| s[axis])));
        let span = (right - left).max(top - bottom).max(f64::MIN_POSITIVE);
        let place = |offset: f64| side * (MARGIN + offset / span * (1.0 - 2.0 * MARGIN));
        for stop in &mut stops {
            *stop = [place(stop[0] - left), place(top - stop[1])];
        }
        let [width, height] =
            [right - left, top - bottom].map(|s| (place(s) + side * MARGIN).round());
        let stroke = side * (0.2 / (tour.len() as f64).sqrt()).min(0.002);
        Self { width, height, stops, stroke }
    }
}

fn range(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), v| (low.min(v), high.max(v)))
}

/// An equirectangular map, true at the middle latitude. It is cut at the widest band of longitude
/// that has no city, so that a tour across the date line stays in one piece.
fn project(instance: &Instance, tour: &[usize]) -> Vec<[f64; 2]> {
    let places: Vec<_> = tour.iter().filter_map(|&city| instance.degrees(city)).collect();
    let mut longitudes: Vec<_> = places.iter().map(|place| place[1].rem_euclid(360.0)).collect();
    longitudes.sort_by(f64::total_cmp);
    longitudes.push(longitudes[0] + 360.0);
    let widest = longitudes.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    let cut = widest.map_or(0.0, |band| band[0].midpoint(band[1]));
    let (south, north) = range(places.iter().map(|place| place[0]));
    let shrink = south.midpoint(north).to_radians().cos().abs();
    places.iter().map(|&[lat, lon]| [(lon - cut).rem_euclid(360.0) * shrink, lat]).collect()
}
