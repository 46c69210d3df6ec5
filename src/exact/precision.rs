//! What `optimal` promises, and the integers that are fine enough to prove it.

/// No tour is shorter than an optimal one by more than this share.
const TOLERANCE: f64 = 1e-6;

/// Branch and cut tells lengths apart in so many leading bits: the first of whole distances, where a length
/// below 2²⁶ is thus proved to the last unit, and the second of rounded ones. Doubles allow little more.
pub(super) const BITS: u32 = 25;
pub(super) const FINE_BITS: u32 = 22;

/// The integer that the best tour's true length counts as, where the instance's own are too coarse.
pub(super) const FINE_LENGTH: f64 = (1u64 << 40) as f64;

/// A true distance as a part of the true `length` of a tour, rounded down. No shorter tour has a leg
/// beyond that length, so the cost is capped.
pub(super) fn fine_cost(distance: f64, length: f64) -> i64 {
    ((distance / length).min(2.0) * FINE_LENGTH) as i64
}

/// Whether a true `bound` proves a tour of this true `length` optimal.
pub(super) fn is_within_tolerance(length: f64, bound: f64) -> bool {
    length - bound <= TOLERANCE * length
}
