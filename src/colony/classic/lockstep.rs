//! Ants that change the trails as they walk.
//!
//! Each sees what the others have just done, so their order is part of the algorithm. They walk on
//! one thread: every ant takes its first step, by number, then every ant its second, and so on.

use aco_simd_kernels::Walker;

use super::Colony;
use crate::colony::construction::{POLL_INTERVAL, advance, begin, choose};
use crate::colony::trails::Trails;
use crate::colony::{Work, stream, timed};
use crate::instance::City;

#[derive(Default)]
pub(super) struct Lockstep {
    walkers: Vec<Walker>,
    /// The edges that the latest walk has changed, with their old trails.
    journal: Vec<([City; 2], f32)>,
}

impl Lockstep {
    /// Has all ants build their tours. `None` if interrupted.
    pub fn walk(
        &mut self,
        colony: &mut Colony,
        iteration: u64,
        work: &mut Work,
    ) -> Option<&[Walker]> {
        timed(&mut work.construct, || self.take_turns(colony, iteration))?;
        Some(&self.walkers)
    }

    fn take_turns(&mut self, colony: &mut Colony, iteration: u64) -> Option<()> {
        let Colony { parameters, ants, index, rules, trails, interrupt, .. } = colony;
        let (problem, rule) = (index.problem, rules.local()?);
        self.journal.clear();
        self.walkers.resize_with(*ants, || Walker::new(problem.cities(), problem.cities()));
        for (ant, walker) in self.walkers.iter_mut().enumerate() {
            walker.restart(stream(parameters.seed, iteration, ant));
            begin(problem, &problem.fixed, walker);
        }
        // Every tour has as many free edges as any other, the closing one included.
        let mut steps = 0;
        for _ in problem.fixed.len()..problem.cities() {
            for walker in &mut self.walkers {
                let step = advance(problem, &problem.fixed, walker, |walker, city| {
                    choose(trails, walker, city)
                });
                let edge =
                    step.unwrap_or_else(|| [walker.path[problem.cities() - 1], walker.path[0]]);
                self.journal.extend(rule.cross(edge, walker, trails).map(|old| (edge, old)));
                steps += 1;
                if steps % POLL_INTERVAL == 0 && interrupt.is_due() {
                    return None;
                }
            }
        }
        Some(())
    }

    /// Takes back what the latest walk has done to the trails.
    pub fn undo(&mut self, trails: &mut Trails) {
        self.journal.drain(..).rev().for_each(|(edge, old)| _ = trails.adjust(edge, |_| old));
    }
}
