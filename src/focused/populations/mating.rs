//! Crossing many pairs of tours at once, on the workers of all ranks.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::engine::timed;
use crate::focused::eax::Eax;
use crate::focused::executor::{Executor, Worker};
use crate::instance::Problem;
use crate::tour::{Edit, Member};
use crate::workers::{Interrupted, for_each_task};

/// A mating's result.
#[derive(Serialize, Deserialize)]
pub(super) struct Offspring {
    pub edits: Vec<Edit>,
    /// Only the edits go to other ranks.
    #[serde(skip)]
    child: Option<Member>,
}

impl Offspring {
    /// Puts the child, if there is one, in the place of its `receiver`, and returns the edits.
    pub fn replace(&mut self, receiver: &mut Member) -> Vec<Edit> {
        if let Some(child) = self.child.take() {
            *receiver = child;
        }
        std::mem::take(&mut self.edits)
    }
}

/// The offspring of each of the `receivers`. `cross` gets a receiver's number, loads that receiver, and
/// finds its edits.
pub(super) fn mate(
    problem: &Problem,
    receivers: &[&Member],
    executor: Executor,
    cross: impl Fn(&mut Eax, usize) -> Vec<Edit> + Sync,
) -> Result<Vec<Offspring>, Interrupted> {
    let batch = executor.fork(receivers.len(), |Worker { tour, crossover, work, .. }, task| {
        executor.interrupt.check()?;
        timed(&mut work.local_search, || {
            let mut edits = cross(crossover, task);
            let child = crossover.receiver.child(problem, tour, &mut edits);
            Ok(Offspring { edits, child })
        })
    });
    let mut offspring: Vec<Offspring> = batch.all()?;
    let mut from_other_ranks: Vec<_> = offspring.iter_mut().zip(receivers).collect();
    from_other_ranks.retain(|(one, _)| one.child.is_none() && !one.edits.is_empty());
    for_each_task(from_other_ranks.into_par_iter(), |(offspring, receiver)| {
        executor.workers.with(|Worker { tour, crossover, .. }| {
            crossover.receiver.load(problem, receiver);
            offspring.child = crossover.receiver.child(problem, tour, &mut offspring.edits);
        });
    });
    Ok(offspring)
}
