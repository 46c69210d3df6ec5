//! The settings of the search for a path through strokes.

use super::drawing::Drawing;
use crate::settings::Settings;

/// The default budget, in ticks for each city. It takes about as long as a nearest-neighbour sort in
/// Python does. On hatching, a third of it would end after one deep descent, before any forager.
pub(super) const DEFAULT_TICKS: u64 = 24_000;

pub(super) fn has_budget(settings: &Settings) -> bool {
    settings.time_limit.is_some() || settings.iterations.or(settings.stagnation).is_some()
}

/// The settings of a search for an open path that improves on `tour`. If there is an origin, it is
/// the tour's first city.
pub(super) fn path_settings(drawing: &Drawing, tour: Vec<usize>, settings: &Settings) -> Settings {
    let mut path = settings.clone();
    path.route.open = true;
    (path.route.start, path.route.end) = (drawing.options.origin.map(|_| tour[0]), None);
    path.initial_tour = Some(tour);
    path
}
