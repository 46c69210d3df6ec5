//! The edges that local search may add, and their costs.

use super::Lists;
use crate::instance::{City, Link, Problem};
use crate::workers::Interrupt;

/// An edge costs `scale × distance` plus a penalty for each of its cities. Every tour pays each
/// penalty twice, so costs rank tours exactly as distances do.
pub(crate) struct Costs<'a> {
    pub problem: &'a Problem,
    pub scale: i64,
    /// Empty for plain distances.
    pub penalties: Vec<i64>,
}

impl<'a> Costs<'a> {
    pub fn plain(problem: &'a Problem) -> Self {
        Self { problem, scale: 1, penalties: Vec::new() }
    }

    #[inline(always)]
    pub fn penalty(&self, city: City) -> i64 {
        self.penalties.get(city as usize).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub fn between(&self, a: City, b: City) -> i64 {
        self.scale * self.problem.distance(a, b) + self.penalty(a) + self.penalty(b)
    }

    /// What a tour stores with an edge: its cost, or the mark of a fixed edge.
    #[inline(always)]
    pub fn in_tour(&self, a: City, b: City) -> i64 {
        if self.problem.fixed.contains(a, b) { Link::FIXED } else { self.between(a, b) }
    }
}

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
