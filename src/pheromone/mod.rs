//! Where trails are stored.

mod census;
mod map;
mod restricted;

pub(crate) use census::Census;
pub(crate) use map::TrailMap;
pub(crate) use restricted::Restricted;

/// The heuristic of a row's best lane. Trails stay near or below 1, so weights have some 55 decades
/// of room below this for the exponents α and β, and 8 above.
pub(crate) const TOP_HEURISTIC: f64 = 1e20;
