//! The workers of all ranks.
//!
//! Every rank holds the whole search. Each does its share of a batch of tasks and gets the others'
//! results, so the search is the same on any number of ranks.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::ant::Ant;
use super::leader::Leader;
use crate::tour::fill_neighbours;
use crate::workers::{Interrupt, Ranks, Workers};

pub(super) struct Crew<'a> {
    /// This rank's workers.
    pub ants: Workers<Ant>,
    pub ranks: &'a Ranks<'a>,
    /// The workers of all ranks.
    pub size: usize,
    interrupt: &'a Interrupt,
    /// Whether any rank has been interrupted.
    is_cut_short: bool,
}

impl<'a> Crew<'a> {
    /// `None` if a rank has left.
    pub fn new(ants: Workers<Ant>, ranks: &'a Ranks, interrupt: &'a Interrupt) -> Option<Self> {
        let size = ranks.gather(rayon::current_num_threads())?.into_iter().sum();
        Some(Self { ants, ranks, size, interrupt, is_cut_short: false })
    }

    /// Has the workers read the leader again before their next ant.
    pub fn publish(&mut self, leader: &mut Leader) {
        fill_neighbours(&leader.best.order, &mut leader.neighbours);
        self.ants.iter_mut().for_each(|ant| ant.in_step = false);
    }

    /// Runs each task on some worker. Returns the results in task order; `None` if a rank has left.
    pub fn map<R: Send + Serialize + DeserializeOwned>(
        &mut self,
        tasks: usize,
        work: impl Fn(&mut Ant, usize) -> R + Sync,
    ) -> Option<Vec<R>> {
        let (rank, ranks) = (self.ranks.rank(), self.ranks.count());
        let ours = tasks.saturating_sub(rank).div_ceil(ranks);
        let results = self.ants.map(ours, |ant, task| work(ant, task * ranks + rank));
        let shares = self.ranks.gather((self.interrupt.is_due(), results))?;
        self.is_cut_short |= shares.iter().any(|share| share.0);
        let mut shares: Vec<_> = shares.into_iter().map(|share| share.1.into_iter()).collect();
        (0..tasks).map(|task| shares[task % ranks].next()).collect()
    }

    /// `None` if an interrupt may have cut a task short.
    pub fn finished(&self) -> Option<()> {
        (!self.is_cut_short).then_some(())
    }
}
