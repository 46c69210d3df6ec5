//! The focused engine: ants and populations that improve one region of the best tour at a time.
//!
//! On a large instance, an ant that builds a whole tour makes thousands of independent changes,
//! good and bad, and only their sum is judged. This engine judges every change by itself. It
//! combines I-Roulette ants (Peake et al. 2019), Lin-Kernighan chains (Helsgaun 2000), partition
//! crossover (GPX; Whitley, Hains and Howe 2009) and edge assembly crossover (EAX; Nagata and
//! Kobayashi 2013).
//!
//! A run is a sequence of *sweeps*, which [`plan`] chooses. A sweep cuts the cities into *cells*,
//! and goes through the cells in a few *waves*. Each cell of a wave becomes a *region*: a small
//! problem of its own. The regions are improved in parallel, and their edits are then applied to
//! the best tour in a fixed order. An iteration is one wave, or a part of a long wave.
//!
//! | Step | Modules |
//! |---|---|
//! | First tours and candidates | [`setup`], [`rows`], [`long_edges`] |
//! | What to do next, and where | [`plan`], [`ticks`], [`contest`] |
//! | From cities to regions | [`regions`] |
//! | Waves of local search or foragers | [`refining`] |
//! | Waves of populations | [`populations`], [`eax`], [`archive`] |
//! | Applying a wave's results | [`wave`], [`shared`], [`repair`] |
//!
//! `docs/glossary.md` defines these terms.

mod archive;
mod contest;
mod eax;
mod executor;
mod long_edges;
mod plan;
mod populations;
mod refining;
mod regions;
mod repair;
mod rows;
mod saved;
mod setup;
mod shared;
#[cfg(test)]
mod tests;
mod ticks;
mod wave;

use std::time::Duration;

use crate::ants::stream;
use crate::checkpoint::Search;
use crate::engine::{Engine, IterationEnd, Stage, Start, Work, timed_on_all};
use crate::instance::City;
use crate::tour::{ArrayTour, IndexedTour};
use crate::workers::{Interrupt, Interrupted, Ranks, Workers};
use archive::Archive;
use executor::{Executor, Worker};
use plan::{Action, Clock, MAX_CELL, Plan, TickBudget};
use populations::{Breeder, breeding};
use regions::Cells;
use repair::merge;
use shared::SharedState;
use ticks::{ASCENT_CITY, ASCENT_OVERHEAD, Spent, Ticks};
use wave::WaveResult;

/// An estimate of the bytes that the engine needs for this many cities: shared, and for each
/// worker.
pub(crate) fn focused_memory(cities: usize) -> [usize; 2] {
    [400 * cities, 100 * cities.min(MAX_CELL)]
}

pub(crate) struct Focused<'a> {
    shared: SharedState<'a>,
    plan: Plan,
    /// The cells of the present sweep, with the number of the sweep that they were cut for.
    cells: Option<(u64, Cells)>,
    /// The populations of a wave that takes several iterations.
    breeders: Vec<Breeder>,
    workers: Workers<Worker>,
    ranks: &'a Ranks<'a>,
    interrupt: &'a Interrupt,
    /// `None` unless a time limit is the run's only budget.
    clock: Option<Clock>,
    /// What the last iteration worked on.
    stage: Option<Stage>,
    update_time: Duration,
}

impl<'a> Focused<'a> {
    /// Finds the first candidates and the first tour. Calls `report` with each better tour on the
    /// way.
    pub fn new(
        start: Start<'a, '_>,
        report: &mut dyn FnMut(&ArrayTour),
    ) -> Result<Self, Interrupted> {
        let Start { index, parameters, initial, .. } = start;
        let mut best = initial.cloned();
        let rows = setup::first_rows(start, &mut |order: Vec<City>| {
            let length = index.problem.length(&order);
            if best.as_ref().is_none_or(|best| length < best.length) {
                report(best.insert(ArrayTour { order, length }));
            }
        })?;
        let tour = IndexedTour::new(index.backend, best.expect("the set-up offers a tour"));
        let shared = SharedState { index, parameters, rows, archive: Archive::default(), tour };
        Self::from_parts(start, shared, Vec::new())
    }

    fn from_parts(
        Start { index, ranks, interrupt, pacing_deadline, .. }: Start<'a, '_>,
        shared: SharedState<'a>,
        breeders: Vec<Breeder>,
    ) -> Result<Self, Interrupted> {
        let (problem, length) = (index.problem, shared.tour.tour().length);
        let mut engine = Self {
            shared,
            plan: Plan::new(problem.cities(), problem.has_coordinates(), length),
            cells: None,
            breeders,
            workers: Workers::new(|| Worker::new(index.backend)),
            ranks,
            interrupt,
            clock: pacing_deadline.map(Clock::new),
            stage: None,
            update_time: Duration::ZERO,
        };
        engine.count(Spent::default()).map(|()| engine)
    }

    /// Tells the plan what an iteration has `spent`, and how many ticks are left. Fails if a rank has left.
    fn count(&mut self, spent: Spent) -> Result<(), Interrupted> {
        let ticks = spent.all;
        let by_clock = self.clock.as_mut().map(|clock| clock.read(ticks, self.ranks)).transpose();
        let by_count = self.shared.parameters.ticks.map(|all| {
            TickBudget::nominal(all.saturating_sub(self.plan.ticks).saturating_sub(ticks))
        });
        self.plan.count(spent, by_clock.unwrap_or_default().or(by_count));
        by_clock.map(drop)
    }

    /// Does one iteration's work on the present wave, and also returns the populations that have
    /// yet to converge. The engine's state stays as it was, except that a completed ascent changes
    /// the rows.
    fn search(&mut self, ticks: &Ticks) -> (WaveResult, Vec<Breeder>) {
        let Self { shared, plan, cells, breeders, workers, ranks, interrupt, .. } = self;
        let sweep = plan.sweep;
        if let Action::Ascend { rounds } = sweep.action {
            ticks
                .add((rounds as u64 + ASCENT_OVERHEAD) * ASCENT_CITY * shared.rows.cities() as u64);
            let result = match shared.ascend(rounds, ranks, interrupt) {
                Ok(rise) => WaveResult { rise, ..WaveResult::default() },
                Err(Interrupted) => WaveResult::cut_short_if(true),
            };
            return (result, Vec::new());
        }
        let ranks = Some(*ranks).filter(|ranks| ranks.count() > 1);
        let executor = Executor { workers, ranks, interrupt, ticks };
        let breeding = plan.breeding();
        if let Some(breeding) = breeding.filter(|_| !breeders.is_empty()) {
            return breeding::go_on(shared, breeders, breeding, executor);
        }
        let seed = stream(shared.parameters.seed, sweep.number, 0);
        cells.take_if(|cells| cells.0 != sweep.number);
        let (_, cells) = cells
            .get_or_insert_with(|| (sweep.number, Cells::new(shared.index, sweep.cells, seed)));
        let cells = if breeding.is_some() && sweep.done_cells().next().is_some() {
            cells.with_margins(sweep.wave_cells(), sweep.done_cells(), &shared.rows)
        } else {
            sweep.wave_cells().map(|cell| cells.cell(cell).to_vec()).collect()
        };
        let seeds = sweep.wave_cells().map(|cell| stream(seed, 1, cell));
        let cells: Vec<_> = cells.iter().map(Vec::as_slice).zip(seeds).collect();
        match breeding {
            Some(breeding) => breeding::start(shared, &cells, breeding, executor),
            None => (refining::refine(shared, &cells, sweep.action, executor), Vec::new()),
        }
    }
}

impl Engine for Focused<'_> {
    fn iterate(&mut self, _iteration: u64, best: &mut ArrayTour) -> IterationEnd {
        let ticks = Ticks::default();
        let (result, breeders) = self.search(&ticks);
        if result.is_cut_short {
            let mut late =
                IndexedTour::new(self.shared.index.backend, self.shared.tour.tour().clone());
            merge(self.shared.index.problem, &self.shared.rows, &mut late, &result.edits);
            best.offer(late.tour().length, &late.tour().order);
            return IterationEnd::Interrupted;
        }
        self.breeders = breeders;
        timed_on_all(&mut self.update_time, || self.shared.apply(&result));
        let (problem, tour) = (self.shared.index.problem, self.shared.tour.tour());
        best.offer(tour.length, &tour.order);
        debug_assert!(problem.admits(&tour.order) && problem.length(&tour.order) == tour.length);
        // If a rank has left, this iteration is still whole, and the next is interrupted.
        _ = self.count(ticks.sum());
        let Self { shared, plan, .. } = self;
        self.stage = Some(Stage {
            name: plan.sweep.action.name(),
            cell: problem.cities() / plan.sweep.cells,
            members: plan.breeding().map_or(0, |breeding| breeding.members),
            ticks: plan.ticks,
        });
        if !self.breeders.is_empty() {
            return IterationEnd::Done;
        }
        plan.end_wave(shared.tour.tour().length, result.rise, || contest::cut_share(shared));
        let is_spent =
            shared.parameters.ticks.map_or(plan.has_spent_default(), |all| plan.ticks >= all);
        if is_spent { IterationEnd::EndOfDefault } else { IterationEnd::Done }
    }

    fn visit_trails(&self, visit: &mut dyn FnMut([City; 2], f64)) {
        let SharedState { index, rows, .. } = &self.shared;
        // An arrival's row mirrors the departures' rows.
        let leaves = |from: &City| !index.problem.is_directed() || from % 2 == 1;
        for from in (0..rows.cities() as City).filter(leaves) {
            rows.of(from).for_each(|lane| visit([from, lane.to], lane.trail().into()));
        }
    }

    fn stage(&self) -> Option<Stage> {
        self.stage
    }

    fn default_share(&self) -> Option<f64> {
        Some(self.plan.default_share())
    }

    fn take_work(&mut self) -> Work {
        let mut work = Work { update: std::mem::take(&mut self.update_time), ..Work::default() };
        self.workers.iter_mut().for_each(|worker| work += std::mem::take(&mut worker.work));
        work
    }

    fn save(&self) -> Search {
        Search::Focused(self.saved())
    }
}
