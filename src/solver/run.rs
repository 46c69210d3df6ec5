//! The loop that every engine runs in.

use std::cell::RefCell;
use std::time::{Duration, Instant};

use super::budget::Budget;
use super::saved::{Saved, flags, unusable};
use super::{Phases, Progress, Solution, Solver, Stop};
use crate::candidates::{Index, lower_bound};
use crate::cluster::Migration;
use crate::colony::{Classic, Engine, Focused, Start, Step, Work, focused_iterations};
use crate::error::Error;
use crate::instance::{City, Duplicates, Problem};
use crate::state::SearchState;
use crate::tour::Measured;
use crate::workers::{Balance, Interrupt, Ranks};

/// The budget of the 2019 paper.
const CLASSIC_ITERATIONS: u64 = 1000;

struct Run<'a> {
    solver: &'a Solver<'a>,
    problem: &'a Problem,
    budget: &'a Budget,
    observe: RefCell<&'a mut (dyn FnMut(&Progress) + Send)>,
    best: Measured,
    /// A better tour from an iteration that was cut short. It is reported but is no part of the
    /// state, since an unbroken run would not have it.
    late: Option<Measured>,
    /// The other colonies, if there are any.
    migration: Option<Migration<'a>>,
    /// The user's own tour and its length. Merging its duplicates can lengthen it by rounding, so it
    /// is kept as given.
    given: Option<(&'a [usize], i64)>,
    iterations: u64,
    /// The iterations since the last better tour.
    idle: u64,
}

pub(super) fn run(
    solver: &Solver,
    ranks: &Ranks,
    start: Instant,
    observe: &mut (dyn FnMut(&Progress) + Send),
) -> Result<Solution, Error> {
    let settings = &solver.settings;
    let recipe = solver.recipe.as_ref();
    let duplicates = if recipe.is_some() { Duplicates::Keep } else { Duplicates::Merge };
    let problem = &Problem::new(solver.instance, settings.route, duplicates)?;
    let default_iterations =
        if recipe.is_some() { CLASSIC_ITERATIONS } else { focused_iterations(problem.cities()) };
    let ants = recipe.map(|recipe| recipe.ants);
    let budget = &Budget::new(settings, ants, default_iterations, start, solver.cancel.clone());
    let mut run = Run::new(solver, problem, budget, observe)?;
    let has_company = recipe.is_some() && ranks.count() > 1;
    run.migration = has_company.then(|| Migration::new(ranks, settings));
    let initial = run.given.map(|_| run.best.clone());
    run.report(None);

    let index = &Index::new(problem, solver.backend);
    let only_one_tour = problem.cities() <= 3 || problem.fixed.len() + 1 >= problem.cities();
    let mut engine: Option<Box<dyn Engine>> = None;
    if !only_one_tour {
        let saved = solver.resumed.as_ref().map(|saved| saved.engine.as_slice());
        let horizon = budget.interrupt.deadline.filter(|_| settings.iterations.is_none());
        let (mut parameters, interrupt) = (solver.parameters, &budget.interrupt);
        if has_company {
            parameters.seed = parameters.seed.wrapping_add(ranks.rank() as u64);
        }
        let start = Start {
            index,
            parameters,
            initial: initial.as_ref(),
            saved,
            interrupt,
            horizon,
            ranks,
        };
        engine = match recipe {
            None => Focused::new(start, &mut run.best).map(|engine| Box::new(engine) as _),
            Some(recipe) => Classic::new(start, recipe, solver.take_measures, &mut run.best)
                .map(|engine| Box::new(engine) as _),
        };
    }
    let mut bound = None;
    if settings.max_gap.is_some() && engine.is_some() {
        bound = prove_bound(solver, run.length(), &budget.interrupt)?;
    }
    let close = bound
        .zip(settings.max_gap)
        .map(|(bound, gap)| bound + (bound as f64 * gap / 100.0).min(1e18) as i64);
    let setup = budget.elapsed();
    let stop = match &mut engine {
        Some(engine) => run.search(engine.as_mut(), close)?,
        None if only_one_tour => Stop::Optimal,
        None => budget.interruption(),
    };
    ranks.leave();
    let work = engine.as_mut().map(|engine| engine.take_work()).unwrap_or_default();
    let state = engine.filter(|_| solver.keep_state).map(|engine| run.state(engine.as_ref()));
    let mut solution = run.solution(setup, work, stop, state);
    solution.lower_bound = bound;
    (solution.exchanges, solution.received_bytes) = ranks.traffic();
    if settings.lower_bound && bound.is_none() && ranks.rank() == 0 {
        // The time limit is the search's, and does not cut a proof that comes after it.
        let interrupt = Interrupt { cancel: solver.cancel.clone(), deadline: None };
        solution.lower_bound = if only_one_tour && problem.cities() >= solution.tour.len() {
            Some(solution.length)
        } else {
            prove_bound(solver, solution.length, &interrupt)?
        };
        solution.elapsed = budget.elapsed();
        solution.balance = Balance::after(solution.elapsed);
    }
    Ok(solution)
}

/// The bound has its own copy of the problem, since rounding can make a tour that splits duplicates
/// shorter than any that keeps them together.
fn prove_bound(solver: &Solver, length: i64, interrupt: &Interrupt) -> Result<Option<i64>, Error> {
    let problem = Problem::new(solver.instance, solver.settings.route, Duplicates::Keep)?;
    if problem.cities() <= 3 || length == 0 {
        return Ok(Some(length));
    }
    Ok(lower_bound(&Index::new(&problem, solver.backend), interrupt))
}

impl<'a> Run<'a> {
    fn new(
        solver: &'a Solver,
        problem: &'a Problem,
        budget: &'a Budget,
        observe: &'a mut (dyn FnMut(&Progress) + Send),
    ) -> Result<Self, Error> {
        let measured = |order: Vec<City>| Measured { length: problem.length(&order), order };
        let (mut best, mut given, mut iterations) = (measured(problem.first_tour()), None, 0);
        if let Some(tour) = &solver.settings.initial_tour {
            let lacking =
                || Error::setting("initial-tour", "lacks a fixed edge, or the path's start or end");
            best = measured(problem.order_of(tour).ok_or_else(lacking)?);
            let closing = (!solver.settings.route.open).then(|| [tour[tour.len() - 1], tour[0]]);
            let legs = tour.array_windows().copied().chain(closing);
            given =
                Some((&tour[..], legs.map(|[a, b]| solver.instance.geometry.distance(a, b)).sum()));
        }
        if let Some(saved) = &solver.resumed {
            problem.admits(&saved.best).then_some(()).ok_or_else(unusable)?;
            (best, iterations) = (measured(saved.best.clone()), saved.iterations);
        }
        Ok(Self {
            solver,
            problem,
            budget,
            observe: RefCell::new(observe),
            best,
            late: None,
            migration: None,
            given,
            iterations,
            idle: solver.resumed.as_ref().map_or(0, |saved| saved.idle),
        })
    }

    fn search(&mut self, engine: &mut dyn Engine, close: Option<i64>) -> Result<Stop, Error> {
        if let Some(saved) = &self.solver.resumed {
            engine.restore(&saved.engine).ok_or_else(unusable)?;
        }
        self.report(Some(engine));
        loop {
            if let Some(stop) = self.budget.stop(self.iterations, self.idle, self.length(), close) {
                return Ok(stop);
            }
            let mut found = Measured { order: Vec::new(), length: self.best.length };
            let step = engine.iterate(self.iterations, &mut found);
            if step == Step::Interrupted {
                self.late = Some(found);
                return Ok(self.budget.interruption());
            }
            let before = self.shortest().length;
            self.best.offer(found.length, &found.order);
            self.iterations += 1;
            let has_met = self.meet(engine).is_some();
            self.idle =
                if self.shortest().length < before { 0 } else { self.idle.saturating_add(1) };
            if !has_met {
                return Ok(self.budget.interruption());
            }
            self.report(Some(engine));
            if step == Step::Stagnant && self.budget.is_default {
                return Ok(Stop::Stagnation);
            }
        }
    }

    /// Exchanges tours with the other colonies. `None` if one has left.
    fn meet(&mut self, engine: &mut dyn Engine) -> Option<()> {
        let Some(migration) = &mut self.migration else { return Some(()) };
        if let Some(tour) = migration.meet(self.iterations, &self.best)? {
            engine.adopt(&tour);
            self.best.offer(tour.length, &tour.order);
        }
        Some(())
    }

    /// The best tour of whole iterations, in any colony.
    fn settled(&self) -> &Measured {
        let champion = self.migration.as_ref().map(|migration| &migration.champion);
        champion.filter(|tour| tour.length < self.best.length).unwrap_or(&self.best)
    }

    fn shortest(&self) -> &Measured {
        let settled = self.settled();
        self.late.as_ref().filter(|late| late.length < settled.length).unwrap_or(settled)
    }

    fn length(&self) -> i64 {
        let found = self.problem.user_length(self.shortest().length);
        self.given.map_or(found, |(_, length)| length.min(found))
    }

    fn tour(&self) -> Vec<usize> {
        match self.given {
            Some((tour, length)) if length < self.problem.user_length(self.shortest().length) => {
                self.problem.turned(tour.to_vec())
            }
            _ => self.problem.user_tour(&self.shortest().order),
        }
    }

    fn state(&self, engine: &dyn Engine) -> SearchState {
        Saved {
            flags: flags(self.solver),
            iterations: self.iterations,
            idle: self.idle,
            best: self.settled().order.clone(),
            engine: engine.save(),
        }
        .seal()
    }

    fn report(&self, engine: Option<&dyn Engine>) {
        (self.observe.borrow_mut())(&Progress {
            iteration: self.iterations,
            elapsed: self.budget.elapsed(),
            length: self.length(),
            fraction: self.budget.fraction(self.iterations),
            tour: &|| self.tour(),
            state: &|| engine.map(|engine| self.state(engine)),
            measures: &|| engine?.measures(),
        });
    }

    fn solution(
        &self,
        setup: Duration,
        work: Work,
        stop: Stop,
        state: Option<SearchState>,
    ) -> Solution {
        let Work { ants, construct, local_search, update } = work;
        let Solver { threads, simd, .. } = *self.solver;
        Solution {
            tour: self.tour(),
            length: self.length(),
            lower_bound: None,
            exchanges: 0,
            received_bytes: 0,
            iterations: self.iterations,
            ants,
            threads,
            simd,
            elapsed: self.budget.elapsed(),
            balance: Balance::after(self.budget.elapsed()),
            phases: Phases { setup: setup * threads as u32, construct, local_search, update },
            stop,
            state,
        }
    }
}
