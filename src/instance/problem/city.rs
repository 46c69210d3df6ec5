//! A city as the engines number it.

/// A city's number within a [`Problem`]. An index into the user's instance is a `usize`.
pub(crate) type City = u32;

/// The edges of a closed tour.
pub(crate) fn edges_of(order: &[City]) -> impl Iterator<Item = [City; 2]> {
    let closing = order.last().map(|&last| [last, order[0]]);
    order.array_windows().copied().chain(closing)
}
