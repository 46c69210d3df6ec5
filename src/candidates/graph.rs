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
    pub fn new(mut costs: Costs<'a>, neighbours: Lists) -> Self {
        for (city, spot) in (0..).zip(&mut costs.spots) {
            // The cheapest candidate is mostly a tour edge already.
            spot.price =
                neighbours.of(city).take(2).last().map_or(f32::MAX, |link| link.cost() as f32);
        }
        Self { costs, neighbours }
    }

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
        Some(Self::new(Costs::plain(problem), neighbours))
    }
}
