//! The edges that local search may add, and their costs.

use super::{Costs, Lists};
use crate::instance::{Link, Problem};
use crate::workers::Interrupt;

pub(crate) struct SearchGraph<'a> {
    pub costs: Costs<'a>,
    /// Each city's candidates with their costs, cheapest first.
    pub neighbours: Lists,
}

impl<'a> SearchGraph<'a> {
    /// Plain distances, and each city's first `width` of the `nearest`. `None` if interrupted.
    pub fn nearest(
        problem: &'a Problem,
        nearest: &Lists,
        width: usize,
        interrupt: &Interrupt,
    ) -> Option<Self> {
        let gate = problem.gate().filter(|&gate| !problem.fixed.is_interior(gate));
        let neighbours = Lists::new(problem.cities(), width, interrupt, |city, list| {
            list.extend(gate.filter(|&gate| gate != city).map(|gate| Link::new(0, gate)));
            list.extend(nearest.of(city).take(width));
        })?;
        Some(Self { costs: Costs::plain(problem), neighbours })
    }
}
