//! Ticks: the engine's own measure of work.
//!
//! A tick is a count of steps with fixed weights, so it is the same on every machine, back end and
//! number of threads. The weights make it about a nanosecond of one core.

use std::sync::atomic::{AtomicU64, Ordering};

/// The ticks of one search for a move, including making the move, and of each batch of probes at
/// the search's deepest level.
pub(super) const SEARCH: u64 = 300;
pub(super) const PROBES: u64 = 35;

/// The ticks of a crossover: for each city of its region, for each join of its AB-cycles, and for
/// each E-set whose subtours it joins.
pub(super) const MATED_CITY: u64 = 3;
pub(super) const JOIN: u64 = 55;
pub(super) const E_SET: u64 = 600;

/// How many times those ticks a crossover takes in a region of this many `cities`. Its reads are scattered,
/// so it misses the cache far more often than local search does.
pub(super) fn cache_factor(cities: usize) -> f64 {
    (cities as f64 / 500.0).max(1.0).sqrt().sqrt()
}

/// The ticks for each city of a founder, before local search: if an ant builds the founder, and if
/// it comes from the archive.
pub(super) const WALKED_CITY: u64 = 600;
pub(super) const REBUILT_CITY: u64 = 350;

/// The ticks for each city when a region is built, and when a worker copies the region's tour.
pub(super) const REGION_CITY: u64 = 500;
pub(super) const COPIED_CITY: u64 = 25;

/// The ticks of a forager's walk and of the partition crossover that follows it.
pub(super) const FORAGER: u64 = 60_000;

/// The ticks for each city in one round of the ascent. Setting up a slice and ranking the rows cost
/// as much as `ASCENT_OVERHEAD` rounds.
pub(super) const ASCENT_CITY: u64 = 45;
pub(super) const ASCENT_OVERHEAD: u64 = 25;

/// An amount of work.
#[derive(Clone, Copy, Default, serde::Serialize, serde::Deserialize)]
pub(crate) struct Spent {
    pub all: u64,
    /// The part of it that crossovers took.
    pub matings: u64,
}

/// A sum that tasks add to in any order.
#[derive(Default)]
pub(crate) struct Ticks {
    all: AtomicU64,
    matings: AtomicU64,
}

impl Ticks {
    /// Adds the `ticks` of anything but crossovers.
    pub fn add(&self, ticks: u64) {
        self.all.fetch_add(ticks, Ordering::Relaxed);
    }

    pub fn add_spent(&self, spent: Spent) {
        self.add(spent.all);
        self.matings.fetch_add(spent.matings, Ordering::Relaxed);
    }

    pub fn sum(&self) -> Spent {
        let [all, matings] = [&self.all, &self.matings].map(|sum| sum.load(Ordering::Relaxed));
        Spent { all, matings }
    }
}
