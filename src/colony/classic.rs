//! The classic engine: every ant builds a whole tour and improves it, and the best one deposits.

use std::ops::Range;

use aco_simd_kernels::{TEAM, Walker};
use serde::{Deserialize, Serialize};

use super::construction::{build_tours, nearest_neighbour_tour};
use super::mmas::Mmas;
use super::trails::{LEAST_DISTANCE, SavedTrails, Trails};
use super::{Engine, Parameters, Start, Step, Work, stream, timed, timed_on_all};
use crate::candidates::{Index, SearchGraph};
use crate::instance::{City, Link};
use crate::local_search::{Improver, Moves};
use crate::pheromone::{Restricted, TOP_HEURISTIC};
use crate::tour::{Measured, Tour, fill_neighbours};
use crate::workers::{Interrupt, Workers};

/// The paper's colony.
const ANTS: usize = 40;

/// Neighbours that local search tries, as in the book of Dorigo and Stützle.
const SEARCH_NEIGHBOURS: usize = 20;

/// Neighbours for Lin-Kernighan chains, whose work grows with their fourth power.
const CHAIN_NEIGHBOURS: usize = 6;

pub(crate) struct Classic<'a> {
    colony: Colony<'a>,
    rules: Mmas,
    ants: Workers<Ant>,
    /// The length of the best tour that an ant has found, which sets the trail limits.
    best_length: i64,
    /// Each city's neighbours in the depositing tour.
    trail_edges: Vec<[City; 2]>,
    work: Work,
}

/// What all ants read.
struct Colony<'a> {
    parameters: Parameters,
    index: &'a Index<'a>,
    graph: SearchGraph<'a>,
    trails: Trails<'a>,
    interrupt: &'a Interrupt,
}

/// One worker's memory.
struct Ant {
    walkers: Vec<Walker>,
    tour: Tour,
    improver: Improver,
    /// The length and number of this worker's best ant of the iteration.
    best: Option<(i64, usize)>,
    best_order: Vec<City>,
    work: Work,
}

#[derive(Serialize, Deserialize)]
struct Saved {
    best_length: i64,
    trails: SavedTrails,
}

impl<'a> Classic<'a> {
    /// Sets up, and offers `best` the nearest-neighbour tour. The trails start with one deposit of
    /// the `initial` tour. `None` if interrupted.
    pub fn new(start: Start<'a, '_>, best: &mut Measured) -> Option<Self> {
        let Start { index, parameters, initial, interrupt, .. } = start;
        let (problem, cities) = (index.problem, index.problem.cities());
        let Parameters { seed, alpha, beta, rho, .. } = parameters;
        let width = parameters.width(cities);
        let is_chain = Moves::of(parameters.local_search).is_some_and(|moves| moves.depth > 1);
        let neighbours = if is_chain { CHAIN_NEIGHBOURS } else { SEARCH_NEIGHBOURS };
        let (order, lists) = rayon::join(
            || nearest_neighbour_tour(index, seed, interrupt),
            || index.nearest_lists(width.max(neighbours), interrupt),
        );
        let order = order?;
        let reference = problem.length(&order);
        best.offer(reference, &order);
        let lists = lists?;
        let graph = SearchGraph::nearest(problem, &lists, neighbours, interrupt)?;
        let store = Restricted::new(index.backend, cities, lists, width, |nearest, link| {
            let distance = |link: Link| (link.cost() as f64).max(LEAST_DISTANCE);
            (TOP_HEURISTIC * (distance(nearest) / distance(link)).powf(beta)) as f32
        });

        let places = if problem.is_directed() { cities / 2 } else { cities };
        let rules = Mmas::new(alpha, rho, reference, places, parameters.width(places));
        let trails = Trails::new(index, parameters, store, rules.decay(reference).min);
        let ants = Workers::new(|| Ant {
            walkers: Vec::new(),
            tour: Tour::new(index.backend),
            improver: Improver::new(cities),
            best: None,
            best_order: Vec::new(),
            work: Work::default(),
        });
        let colony = Colony { parameters, index, graph, trails, interrupt };
        let (trail_edges, work) = Default::default();
        let mut engine = Self { colony, rules, ants, best_length: i64::MAX, trail_edges, work };
        if let Some(initial) = initial {
            fill_neighbours(&initial.order, &mut engine.trail_edges);
            engine.update_trails(initial.length);
        }
        Some(engine)
    }

    /// Deposits on `trail_edges`, a tour of this length, then evaporates and clamps.
    fn update_trails(&mut self, length: i64) {
        self.best_length = self.best_length.min(length);
        let (decay, amount) = (self.rules.decay(self.best_length), self.rules.deposit(length));
        timed_on_all(&mut self.work.update, || {
            self.colony.trails.update(decay, &self.trail_edges, amount)
        });
    }
}

impl Engine for Classic<'_> {
    fn iterate(&mut self, iteration: u64, best: &mut Measured) -> Step {
        let colony = &self.colony;
        self.ants.iter_mut().for_each(|ant| ant.best = None);
        self.ants.share(colony.parameters.ants.unwrap_or(ANTS), TEAM, |ant, team| {
            ant.run(colony, iteration, team)
        });

        let winner =
            self.ants.iter_mut().filter_map(|ant| Some((ant.best?, &ant.best_order))).min();
        let Some(((length, _), order)) = winner else { return Step::Interrupted };
        best.offer(length, order);
        if colony.interrupt.is_due() {
            return Step::Interrupted;
        }
        fill_neighbours(order, &mut self.trail_edges);
        self.update_trails(length);

        Step::Done
    }

    fn take_work(&mut self) -> Work {
        self.ants.iter_mut().for_each(|ant| self.work += std::mem::take(&mut ant.work));
        std::mem::take(&mut self.work)
    }

    fn save(&self) -> Vec<u8> {
        let saved = Saved { best_length: self.best_length, trails: self.colony.trails.save() };
        postcard::to_stdvec(&saved).expect("plain data serialises")
    }

    fn restore(&mut self, state: &[u8]) -> Option<()> {
        let saved: Saved = postcard::from_bytes(state).ok()?;
        self.best_length = saved.best_length;
        self.colony.trails.restore(saved.trails)
    }
}

impl Ant {
    /// Runs the ants with these numbers, unless interrupted.
    fn run(&mut self, colony: &Colony, iteration: u64, team: Range<usize>) -> Option<()> {
        let Colony { parameters, graph, interrupt, .. } = colony;
        let (problem, cities) = (colony.index.problem, colony.index.problem.cities());
        (!interrupt.is_due()).then_some(())?;
        self.walkers
            .resize_with(team.len().max(self.walkers.len()), || Walker::new(cities, cities));
        let walkers = &mut self.walkers[..team.len()];
        timed(&mut self.work.construct, || {
            for (walker, ant) in walkers.iter_mut().zip(team.clone()) {
                walker.restart(stream(parameters.seed, iteration, ant));
            }
            build_tours(problem, &colony.trails, walkers, interrupt)
        })?;
        timed(&mut self.work.local_search, || {
            for (walker, ant) in walkers.iter().zip(team).take_while(|_| !interrupt.is_due()) {
                let moves =
                    Moves::of(parameters.local_search).map(|moves| moves.suited_to(problem));
                let mut length = problem.length(&walker.path);
                if let Some(moves) = moves {
                    self.tour.load(&walker.path, |a, b| graph.costs.in_tour(a, b));
                    self.improver.wake_all();
                    length -= self.improver.improve(
                        &mut self.tour,
                        graph,
                        moves,
                        |_, _| false,
                        interrupt,
                    );
                }
                if self.best.is_none_or(|best| (length, ant) < best) {
                    self.best = Some((length, ant));
                    match moves {
                        Some(_) => self.tour.store(&mut self.best_order),
                        None => self.best_order.clone_from(&walker.path),
                    }
                    debug_assert_eq!(length, problem.length(&self.best_order));
                }
                self.work.ants += 1;
            }
        });
        Some(())
    }
}
