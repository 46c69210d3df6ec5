//! An ant's walk over weighted rows, which both engines use.

mod rows;
mod seeds;
mod walk;

pub(crate) use rows::{TOP_HEURISTIC, pack_rows};
pub(crate) use seeds::stream;
pub(crate) use walk::{
    CITY_LEFT, POLL_INTERVAL, advance, begin, build_tour, finish_tour, hide_interiors,
    nearest_neighbour_tour,
};
