//! Hybrid Ant System (section 3.9 of the book): the trails build no tours. They guide changes to a
//! tour that each ant keeps, as the perturbations of an iterated local search.
//!
//! An ant walks along its own best tour. At a few random cities it leaves that tour by the trails, and
//! it also follows them wherever its tour leads only to visited cities. The best tour so far deposits.

use super::memories::Memories;
use super::{
    Basis, City, Defaults, MAX_TOURS, Method, Plan, Problem, Round, Rules, Setting, Site, Track,
    Trails, UNLIMITED, Walker,
};
use crate::pheromone::NOWHERE;

const CHANGES: Setting =
    Setting::count("changes", 1..=MAX_TOURS, "the cities at which an ant leaves its own tour")
        .or(3.0);

pub(super) const METHOD: Method = Method {
    settings: &[&CHANGES],
    defaults: |case| Defaults {
        ants: Some(10),
        has_darwinian_deposit: false,
        ..Defaults::usual(case)
    },
    plan: |choices, _, _| {
        let changes = choices.take(&CHANGES)?;
        Ok(Plan::new(move |basis| Hybrid { basis, changes, memories: Memories::new(basis.ants) }))
    },
};

/// The trails end at this share of the best tour's, so that an ant that must leave that tour still
/// has a choice.
const FLOOR: f64 = 0.01;

/// Trails are in units of τ₀ = 1 / (ρ × reference).
struct Hybrid {
    basis: Basis,
    changes: usize,
    memories: Memories,
}

impl Hybrid {
    fn change(&self, site: &mut Site, walker: &mut Walker, tour: &Track) -> Option<()> {
        let mut turns: Vec<City> =
            (0..self.changes).map(|_| walker.below(self.basis.cities) as City).collect();
        if site.problem.is_directed() {
            // An ant chooses only at a departure.
            turns.iter_mut().for_each(|city| *city |= 1);
        }
        turns.sort_unstable();
        site.build_tour_with(walker, |site, walker, city| {
            let [before, after] = tour.neighbours[city as usize];
            let is_open = |&to: &City| to != NOWHERE && walker.unvisited.contains(to);
            let Some(own) = [after, before].into_iter().find(is_open) else {
                return site.choose(walker, city);
            };
            if turns.binary_search(&city).is_err() {
                return Some(own);
            }
            walker.unvisited.visit(own);
            let other = site.choose(walker, city).filter(|&to| site.problem.allows(city, to));
            walker.unvisited.restore(&[own]);
            other.or(Some(own))
        })
    }
}

impl Rules for Hybrid {
    fn walk(&self, site: &mut Site, first_ant: usize, walkers: &mut [Walker]) -> Option<()> {
        (first_ant..).zip(walkers).try_for_each(|(ant, walker)| match self.memories.of(ant) {
            Some(memory) => self.change(site, walker, memory),
            None => site.build_tours(std::slice::from_mut(walker)),
        })
    }

    fn update(&mut self, round: Round, trails: &mut Trails) {
        self.memories.learn(round);
        let level = self.basis.quality(round.best);
        let limits = [(FLOOR * level) as f32, UNLIMITED[1]];
        self.basis.evaporate_and_lay(trails, limits, [(round.best, self.basis.rho * level)]);
    }

    fn save(&self) -> Vec<u8> {
        self.memories.save()
    }

    fn restore(&mut self, state: &[u8], problem: &Problem) -> Option<()> {
        self.memories.restore(state, problem)
    }
}
