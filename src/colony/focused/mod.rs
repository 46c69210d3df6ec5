//! The focused engine: ants that edit stretches of the best tour, and populations that recombine.
//!
//! On a large instance an ant that builds a whole tour makes thousands of independent changes, good
//! and bad, and only their sum is judged. Here every change is judged by itself.

mod ant;
mod crossover;
mod greedy;
mod ground;
mod leader;
mod plan;
mod population;

use std::borrow::Cow;
use std::time::Instant;

use serde::{Deserialize, Serialize};

pub(crate) use plan::default_iterations;

use super::trails::SavedTrails;
use super::{Engine, Start, Step, Work, timed_on_all};
use crate::candidates::{Nearness, Rounds};
use crate::local_search::Moves;
use crate::tour::Measured;
use crate::workers::Workers;
use ant::Ant;
use ground::Ground;
use leader::Leader;
use plan::{Phase, Plan};
use population::Population;

type Crew = Workers<Ant>;

/// Quick chains take the greedy tour's long edges out before the dearer ones run.
const ROUGH_MOVES: Moves = Moves { edges: 3, depth: 10, insertion: false };

/// A founder's chains are shallower than an ant's: breeding does better with more tours than with
/// slightly better ones.
const FOUNDER_MOVES: Moves = Moves { edges: 4, depth: 15, insertion: false };

/// The most of a time limit that goes to the ascent.
const ASCENT_SHARE: f64 = 0.2;

/// A generation has achieved something if it has an edit for every so many members.
const MEMBERS_PER_EDIT: usize = 4;

pub(crate) struct Focused<'a> {
    ground: Ground<'a>,
    crew: Crew,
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
    members: Cow<'a, [Measured]>,
    trails: SavedTrails,
}

impl<'a> Focused<'a> {
    /// Sets up, and offers `best` the greedy tour. `None` if interrupted.
    pub fn new(start: Start<'a, '_>, best: &mut Measured) -> Option<Self> {
        let Start { index, parameters, initial, saved, interrupt, horizon } = start;
        let (problem, cities) = (index.problem, index.problem.cities());
        let rounds =
            match (saved.and_then(|state| postcard::from_bytes(state).ok()), interrupt.deadline) {
                (Some(rounds), _) => Rounds::AtMost(rounds),
                (None, Some(deadline)) => Rounds::Within(
                    deadline.saturating_duration_since(Instant::now()).mul_f64(ASCENT_SHARE),
                ),
                (None, None) => Rounds::AtMost(usize::MAX),
            };
        let nearness = Nearness::new(index, rounds, interrupt)?;
        let order = greedy::greedy_tour(index, &nearness, interrupt)?;
        let mut leader = Measured { length: problem.length(&order), order };
        initial.inspect(|initial| leader.offer(initial.length, &initial.order));
        best.offer(leader.length, &leader.order);
        let mut plan = Plan::new(cities);
        plan.aim_at(horizon);
        Some(Self {
            ascent_rounds: nearness.rounds,
            ground: Ground::new(index, parameters, nearness, interrupt)?,
            crew: Workers::new(|| Ant::new(index.backend, cities)),
            leader: Leader::new(index.backend, leader),
            population: Population::default(),
            plan,
            horizon,
            work: Work::default(),
        })
    }

    /// Does what the plan says, and tells whether that achieved anything. If interrupted, it returns
    /// `None` and has changed nothing but the leader.
    fn act(&mut self, iteration: u64) -> Option<bool> {
        let Self { ground, crew, leader, population, plan, work, .. } = self;
        let (before, members) = (leader.best.length, population.members().len());
        match plan.phase {
            Phase::Descend => {
                if ground.moves.depth > ROUGH_MOVES.depth {
                    leader.descend(ground, crew, ROUGH_MOVES)?;
                }
                leader.descend(ground, crew, ground.moves)?;
            }
            Phase::Found => {
                let limit = if plan.wants_quick_founders() { ROUGH_MOVES } else { FOUNDER_MOVES };

                population.found(
                    ground,
                    crew,
                    iteration,
                    (plan.founders(members), ground.moves.within(limit)),
                    &mut leader.best,
                )?;
            }
            Phase::Breed | Phase::Absorb => {
                let edits = population.breed(ground, crew, iteration, &mut leader.best)?;
                return Some(edits * MEMBERS_PER_EDIT >= members);
            }
            Phase::Forage => {
                let reports = leader.forage(ground, crew, iteration)?;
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
            Phase::Absorb => self.population.add(self.leader.best.clone()),
            Phase::Forage => {
                self.ground.follow_population(&std::mem::take(&mut self.population).census)
            }
            Phase::Descend | Phase::Breed => {}
        }
    }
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
        self.plan.advance(self.population.members().len(), achieved);
        if self.plan.phase != phase {
            self.enter_phase();
        }
        if self.plan.is_stagnant() { Step::Stagnant } else { Step::Done }
    }

    fn take_work(&mut self) -> Work {
        self.crew.iter_mut().for_each(|ant| self.work += std::mem::take(&mut ant.work));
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
        postcard::to_stdvec(&saved).expect("plain data serialises")
    }

    fn restore(&mut self, state: &[u8]) -> Option<()> {
        let Saved { plan, leader, members, trails, .. } = postcard::from_bytes(state).ok()?;
        let problem = self.ground.index.problem;
        let is_sound = |tour: &Measured| {
            problem.admits(&tour.order) && problem.length(&tour.order) == tour.length
        };
        (plan.fits(problem.cities(), members.len())
            && is_sound(&leader)
            && members.iter().all(is_sound))
        .then_some(())?;
        (self.plan, self.leader.best) = (plan, leader.into_owned());
        self.plan.aim_at(self.horizon);
        members.into_owned().into_iter().for_each(|member| self.population.add(member));
        self.ground.trails.restore(trails)?;
        self.ground.choose_candidates();
        Some(())
    }
}
