//! The assignment relaxation of an asymmetric problem: every city gets a successor, but the result may
//! be several cycles.
//!
//! Where the two directions of a pair have little to do with each other, as in scheduling, that is
//! nearly a tour already, and a tighter bound than an ascent from nothing reaches.

mod auction;
mod patching;
mod paths;

use auction::Outcome;
use paths::Paths;

use crate::instance::{City, Problem};
use crate::workers::Interrupt;

pub(crate) struct Assignment<'a> {
    paths: Paths<'a>,
    outcome: Outcome,
}

impl<'a> Assignment<'a> {
    /// Whether the problem is asymmetric, and leaves a choice.
    pub fn suits(problem: &Problem) -> bool {
        problem.is_directed() && problem.fixed.len() + 2 <= problem.cities()
    }

    /// `None` if interrupted.
    pub fn new(problem: &'a Problem, interrupt: &Interrupt) -> Option<Self> {
        let mut paths = Paths::new(problem);
        let outcome = auction::hold(&mut paths, problem.longest_distance() as f64, interrupt)?;
        Some(Self { paths, outcome })
    }

    /// A length that no tour along the edges is below.
    pub fn bound(&self) -> i64 {
        let (Paths { problem, heads, .. }, Outcome { columns, slack, .. }) =
            (&self.paths, &self.outcome);
        let within = |&head: &City| {
            let path = problem.fixed.path(head);
            path.zip(problem.fixed.path(head).skip(1))
                .map(|(a, b)| problem.distance(a, b))
                .sum::<i64>()
        };
        let between = (0..).zip(columns).map(|(from, &to)| self.paths.cost(from, to as usize));
        between.chain(heads.iter().map(within)).sum::<i64>() - slack
    }

    /// The tour that patching makes of the cycles. `None` if interrupted.
    pub fn tour(&self, interrupt: &Interrupt) -> Option<Vec<City>> {
        let (Paths { problem, heads, .. }, mut next) = (&self.paths, self.outcome.columns.clone());
        patching::patch(&self.paths, &mut next, interrupt)?;
        let order =
            std::iter::successors(Some(0), |&path| Some(next[path] as usize)).take(next.len());
        Some(order.flat_map(|path| problem.fixed.path(heads[path])).collect())
    }
}
