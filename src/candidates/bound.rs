//! The best lower bound that can be proved.

use super::{Assignment, Index, held_karp};
use crate::workers::Interrupt;

/// The Held-Karp bound of a problem of at least three cities, or the assignment's if that is higher.
/// `None` if interrupted, or if the search knows only some of the shortest paths of a graph.
pub(crate) fn lower_bound(index: &Index, interrupt: &Interrupt) -> Option<i64> {
    let problem = index.problem;
    if problem.roadmap().is_some_and(|map| map.has_revisits) {
        return None;
    }
    let by_assignment =
        if Assignment::suits(problem) { Assignment::new(problem, interrupt)?.bound() } else { 0 };
    Some(held_karp::lower_bound(index, interrupt)?.max(by_assignment))
}
