//! The focused engine: ants that edit stretches of the best tour, and populations that recombine.
//!
//! On a large instance an ant that builds a whole tour makes thousands of independent changes, good
//! and bad, and only their sum is judged. Here every change is judged by itself.

mod ant;
mod crew;
mod crossover;
mod greedy;
mod ground;
mod leader;
mod mending;
mod patching;
mod plan;
mod population;
mod scouts;
mod sorties;

use std::borrow::Cow;
use std::time::{Duration, Instant};

use aco_simd_kernels::release_freed_memory;
use serde::{Deserialize, Serialize};

pub(crate) use plan::default_iterations;

use super::trails::SavedTrails;
use super::{Engine, Start, Step, Work, timed_on_all};
use crate::candidates::{Nearness, Rounds};
use crate::local_search::Moves;
use crate::state::encode;
use crate::tour::{Measured, Packed};
use crate::workers::Workers;
use ant::Ant;
use crew::Crew;
use ground::Ground;
use leader::Leader;
use plan::{Phase, Plan};
use population::Population;

/// Quick chains take the greedy tour's long edges out before the dearer ones run.
const ROUGH_MOVES: Moves = Moves { edges: 3, depth: 10, insertion: false };

/// The most of a time limit that goes to the ascent. With twice as much, a short run on a chip ends
/// before its scouts have been out, and other instances gain nothing.
const ASCENT_SHARE: f64 = 0.1;

/// A generation has achieved something if it has an edit for every so many cities of all members.
/// Below that the ants gain more in the same time. Small instances count as `MIN_CITIES`.
const CITIES_PER_EDIT: usize = 10_000;
const MIN_CITIES: usize = 2500;

/// The same for thorough generations, which go on until the members have next to nothing left to find.
const CITIES_PER_THOROUGH_EDIT: usize = 300_000;

pub(crate) struct Focused<'a> {
    ground: Ground<'a>,
    crew: Crew<'a>,
    leader: Leader,
    population: Population,
    plan: Plan,
    ascent_rounds: usize,
    /// The deadline, if nothing else limits the run.
    horizon: Option<Instant>,
    work: Work,
}

#[derive(Serialize, Deserialize)]
struct Saved<'a> {
    /// It stands first, so that the set-up can read it alone and find the same candidates again.
    ascent_rounds: usize,
    plan: Plan,
    leader: Cow<'a, Measured>,
    members: Cow<'a, [Packed]>,
    trails: SavedTrails,
}

impl<'a> Focused<'a> {
    /// Sets up, and offers `best` the greedy tour. `None` if interrupted.
    pub fn new(start: Start<'a, '_>, best: &mut Measured) -> Option<Self> {
        let Start { index, parameters, initial, saved, interrupt, horizon, ranks } = start;
        let (problem, cities) = (index.problem, index.problem.cities());
        let rounds =
            match (saved.and_then(|state| postcard::from_bytes(state).ok()), interrupt.deadline) {
                (Some(rounds), _) => Rounds::AtMost(rounds),
                (None, Some(deadline)) => {
                    Rounds::Within(time_until(deadline).mul_f64(ASCENT_SHARE), ranks)
                }
                (None, None) => Rounds::AtMost(usize::MAX),
            };
        let nearness = Nearness::new(index, rounds, interrupt)?;
        let mut order = greedy::greedy_tour(index, &nearness, interrupt)?;
        best.offer(problem.length(&order), &order);
        let ascent_rounds = nearness.rounds;
        let ground = Ground::new(index, parameters, nearness, interrupt)?;
        ground.mend(&mut order);
        let mut leader = Measured { length: problem.length(&order), order };
        initial.inspect(|initial| leader.offer(initial.length, &initial.order));
        best.offer(leader.length, &leader.order);
        if patching::suits(problem) {
            let order = patching::patched_assignment(problem, interrupt)?;
            leader.offer(problem.length(&order), &order);
            best.offer(leader.length, &leader.order);
        }
        let mut engine = Self {
            ascent_rounds,
            ground,
            crew: Crew::new(Workers::new(|| Ant::new(index.backend, cities)), ranks, interrupt)?,
            leader: Leader::new(index.backend, leader),
            population: Population::default(),
            plan: Plan::new(cities),
            horizon,
            work: Work::default(),
        };
        engine.plan.aim_at(engine.time_left()?);
        Some(engine)
    }

    /// The time until the horizon, if there is one, on which all ranks agree. `None` if one has left.
    fn time_left(&self) -> Option<Option<Duration>> {
        match self.horizon {
            Some(deadline) => self.crew.ranks.least(time_until(deadline)).map(Some),
            None => Some(None),
        }
    }

    /// Does what the plan says, and tells whether that achieved anything. If interrupted, it returns
    /// `None` and has changed nothing but the leader.
    fn act(&mut self, iteration: u64) -> Option<bool> {
        let Self { ground, crew, leader, population, plan, work, .. } = self;
        let (before, members) = (leader.best.length, population.members().len());
        match plan.phase {
            Phase::Descend => {
                if ground.moves.depth > ROUGH_MOVES.depth {
                    sorties::descend(leader, ground, crew, ROUGH_MOVES)?;
                }
                sorties::descend(leader, ground, crew, ground.moves)?;
            }
            Phase::Found => {
                population.found(
                    ground,
                    crew,
                    iteration,
                    plan.founders(members, crew.size),
                    leader,
                )?;
            }
            Phase::Breed | Phase::Absorb => {
                let is_thorough = plan.is_thorough();
                let edits =
                    population.breed(ground, crew, iteration, is_thorough, &mut leader.best)?;
                let cities = leader.best.order.len().max(MIN_CITIES);
                let span = if is_thorough { CITIES_PER_THOROUGH_EDIT } else { CITIES_PER_EDIT };
                return Some(edits * span >= members * cities);
            }
            Phase::Forage => {
                let reports =
                    sorties::forage(leader, ground, crew, iteration, plan.is_warming_up())?;
                let novel = reports.iter().flat_map(|report| report.novel.iter().copied());
                timed_on_all(&mut work.update, || ground.follow_ants(&leader.neighbours, novel));
            }
        }
        Some(leader.best.length < before)
    }

    /// What happens once, between two phases.
    fn enter_phase(&mut self) {
        match self.plan.phase {
            Phase::Found => self.ground.clear_trails(),
            Phase::Absorb => self
                .population
                .add(vec![Packed::new(&self.leader.best.order, self.leader.best.length)]),
            Phase::Forage => {
                // The members go first, to make room for the trails.
                let census = std::mem::take(&mut self.population).census;
                release_freed_memory();
                self.ground.follow_population(&census);
            }
            Phase::Descend | Phase::Breed => {}
        }
    }
}

fn time_until(deadline: Instant) -> Duration {
    deadline.saturating_duration_since(Instant::now())
}

impl Engine for Focused<'_> {
    fn iterate(&mut self, iteration: u64, best: &mut Measured) -> Step {
        let (before, phase) = (self.leader.best.clone(), self.plan.phase);
        let achieved = self.act(iteration);
        let Measured { order, length } = &self.leader.best;
        debug_assert!(self.ground.index.problem.admits(order));
        debug_assert_eq!(*length, self.ground.index.problem.length(order));
        best.offer(*length, order);
        let Some(achieved) = achieved else {
            self.leader.best = before;
            return Step::Interrupted;
        };
        // If a rank has left, this iteration is still whole, and the next is interrupted.
        let left = self.time_left().unwrap_or_default();
        self.plan.advance(self.population.members().len(), achieved, left);
        if self.plan.phase != phase {
            self.enter_phase();
        }
        if self.plan.is_stagnant() { Step::Stagnant } else { Step::Done }
    }

    fn take_work(&mut self) -> Work {
        self.crew.ants.iter_mut().for_each(|ant| self.work += std::mem::take(&mut ant.work));
        std::mem::take(&mut self.work)
    }

    fn save(&self) -> Vec<u8> {
        let saved = Saved {
            ascent_rounds: self.ascent_rounds,
            plan: self.plan,
            leader: Cow::Borrowed(&self.leader.best),
            members: Cow::Borrowed(self.population.members()),
            trails: self.ground.trails.save(),
        };
        encode(&saved)
    }

    fn restore(&mut self, state: &[u8]) -> Option<()> {
        let Saved { plan, leader, members, trails, .. } = postcard::from_bytes(state).ok()?;
        let problem = self.ground.index.problem;
        let is_sound =
            |order: &[_], length| problem.admits(order) && problem.length(order) == length;
        let mut order = Vec::new();
        let is_sound_member = |member: &Packed| {
            member.unpack(&mut order);
            is_sound(&order, member.length)
        };
        (plan.fits(problem.cities(), members.len())
            && is_sound(&leader.order, leader.length)
            && members.iter().all(is_sound_member))
        .then_some(())?;
        self.plan.take_over(plan);
        self.leader.best = leader.into_owned();
        self.population.add(members.into_owned());
        self.ground.trails.restore(trails)?;
        self.ground.choose_candidates();
        Some(())
    }
}
