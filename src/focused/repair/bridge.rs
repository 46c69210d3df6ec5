//! The cheapest way to join two cycles at a given pair of cities.
//!
//! A *bridge* cuts an edge `a-c` of one cycle and an edge `b-d` of the other, and adds `a-b` and
//! `c-d`. This is the patching step of Karp (1979), and how EAX merges its subtours.

use crate::instance::{City, Problem};

/// The cheapest bridge that adds the edge `a-b`: its cost, and the edges that it cuts at `a` and `b`.
/// `None` if either city has no edge that may be cut.
///
/// `cuttable` gives the free edges at a city. Each has a label of the caller's choice, by which it is
/// returned and which breaks ties, and the city at its other end.
pub(crate) fn cheapest_bridge<L: Copy + Ord>(
    problem: &Problem,
    [a, b]: [City; 2],
    cuttable: impl Fn(City) -> [Option<(L, City)>; 2],
) -> Option<(i64, [L; 2])> {
    let cuts = |city: City| {
        let measure = |(label, other): (L, City)| (label, other, problem.distance(city, other));
        cuttable(city).map(|edge| edge.map(measure))
    };
    let (at_a, at_b, length) = (cuts(a), cuts(b), problem.distance(a, b));
    let bridges = at_a.into_iter().flatten().flat_map(|(first, c, first_length)| {
        at_b.into_iter().flatten().map(move |(second, d, second_length)| {
            (length + problem.distance(c, d) - first_length - second_length, [first, second])
        })
    });
    bridges.min()
}
