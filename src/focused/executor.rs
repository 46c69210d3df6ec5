//! Running a batch of tasks on the worker threads of all MPI ranks.
//!
//! Every rank holds the whole state of the search. Each does its share of a batch and receives the
//! others' results, so the search is the same on any number of ranks. Without MPI there is one
//! rank.

use aco_simd_kernels::Backend;
use rayon::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::eax::Eax;
use super::ticks::{PROBES, SEARCH, Spent, Ticks};
use super::wave::WaveResult;
use crate::engine::Work;
use crate::local_search::Improver;
use crate::tour::{Editor, LinkedTour, PartitionCrossover};
use crate::workers::{Interrupt, Interrupted, Ranks, Workers, map_tasks, queue_tasks};

/// One worker's memory. It grows to the largest region that the worker has met.
pub(crate) struct Worker {
    pub tour: LinkedTour,
    pub improver: Improver,
    pub partition: PartitionCrossover,
    pub editor: Editor,
    pub crossover: Eax,
    pub work: Work,
    /// The ticks of the current task, apart from those of its chains and crossovers.
    pub ticks: u64,
}

impl Worker {
    pub fn new(backend: Backend) -> Self {
        let ((partition, editor, work), crossover) = (Default::default(), Eax::new(backend));
        let (tour, improver) = (LinkedTour::new(backend), Improver::new(backend, 0));
        Self { tour, improver, partition, editor, crossover, work, ticks: 0 }
    }

    /// Returns the ticks of work done since the last call, and resets them.
    fn take_ticks(&mut self) -> Spent {
        let effort = self.improver.take_effort();
        let chains = SEARCH * effort.searches + PROBES * effort.batches;
        let matings = std::mem::take(&mut self.crossover.ticks);
        Spent { all: chains + matings + std::mem::take(&mut self.ticks), matings }
    }
}

/// Runs tasks on the workers of this process, and shares them with any other ranks.
#[derive(Clone, Copy)]
pub(crate) struct Executor<'a> {
    pub workers: &'a Workers<Worker>,
    /// `None` for a single process, and within a task that one rank does alone.
    pub ranks: Option<&'a Ranks<'a>>,
    pub interrupt: &'a Interrupt,
    /// The work of the present iteration, on all ranks.
    pub ticks: &'a Ticks,
}

/// The results of a batch, in task order.
pub(crate) struct TaskResults<R> {
    pub results: Vec<R>,
    /// False if an interrupt, on any rank, may have cut a task short.
    pub is_whole: bool,
}

impl<R> TaskResults<Result<R, Interrupted>> {
    /// Every task's result, unless any task was interrupted or may have been cut short.
    pub fn all(self) -> Result<Vec<R>, Interrupted> {
        if self.is_whole { self.results.into_iter().collect() } else { Err(Interrupted) }
    }
}

impl Executor<'_> {
    /// Runs small tasks, each with a worker's memory.
    pub fn fork<R: Send + Serialize + DeserializeOwned>(
        self,
        tasks: usize,
        work: impl Fn(&mut Worker, usize) -> R + Sync,
    ) -> TaskResults<R> {
        let run = |&task: &usize| {
            self.workers.with(|worker| {
                let result = work(worker, task);
                self.ticks.add_spent(worker.take_ticks());
                result
            })
        };
        self.divide(tasks, |ours| map_tasks(ours.par_iter(), run))
    }

    /// Runs one large task for each region of a wave. Every rank takes equally many whole regions. All
    /// ranks then work on each region that is left over, and divide the small tasks that it forks.
    pub fn each_region(
        self,
        regions: usize,
        work: impl Fn(Executor, usize) -> WaveResult + Sync,
    ) -> WaveResult {
        let divided = self.ranks.map_or(0, |ranks| regions - regions % ranks.count());
        let mut results = Vec::new();
        if divided > 0 {
            let alone = Executor { ranks: None, ..self };
            let batch =
                self.divide(divided, |ours| queue_tasks(ours.len(), |at| work(alone, ours[at])));
            results = batch.results;
            results.push(WaveResult::cut_short_if(!batch.is_whole));
        }
        let rest = self.in_turn(regions - divided, |executor, at| work(executor, divided + at));
        results.into_iter().chain(rest).collect()
    }

    /// Runs the same large tasks on every rank, and divides the small tasks that they fork. Ranks
    /// must exchange results in the same order, so with several ranks the large tasks run one after
    /// another.
    pub fn in_turn<R: Send>(
        self,
        tasks: usize,
        work: impl Fn(Executor, usize) -> R + Sync,
    ) -> Vec<R> {
        match self.ranks {
            Some(_) => (0..tasks).map(|task| work(self, task)).collect(),
            None => queue_tasks(tasks, |task| work(self, task)),
        }
    }

    /// Calls `run` with the numbers of this rank's tasks, and gathers the results of all ranks. If
    /// a rank has left, there are no results.
    fn divide<R: Serialize + DeserializeOwned>(
        self,
        tasks: usize,
        run: impl FnOnce(&[usize]) -> Vec<R>,
    ) -> TaskResults<R> {
        let (rank, count) = self.ranks.map_or((0, 1), |ranks| (ranks.rank(), ranks.count()));
        let before = self.ticks.sum();
        let results = run(&(rank..tasks).step_by(count).collect::<Vec<_>>());
        let is_whole = !self.interrupt.is_due();
        let Some(ranks) = self.ranks else { return TaskResults { results, is_whole } };
        let after = self.ticks.sum();
        let ours = Spent { all: after.all - before.all, matings: after.matings - before.matings };
        let Ok(shares) = ranks.gather((is_whole, results, ours)) else {
            return TaskResults { results: Vec::new(), is_whole: false };
        };
        let others = shares.iter().enumerate().filter(|&(other, _)| other != rank);
        others.for_each(|(_, share)| self.ticks.add_spent(share.2));
        let is_whole = shares.iter().all(|share| share.0);
        let mut shares: Vec<_> = shares.into_iter().map(|share| share.1.into_iter()).collect();
        TaskResults {
            results: (0..tasks).filter_map(|task| shares[task % count].next()).collect(),
            is_whole,
        }
    }
}
