//! A focused ant: it rebuilds a stretch of the best tour, improves it, and reports the good parts.

use aco_simd_kernels::{Backend, Walker};

use super::crossover::{Appetite, Crossover};
use super::ground::Ground;
use super::leader::Leader;
use crate::colony::construction::build_tours;
use crate::colony::{Work, timed};
use crate::instance::City;
use crate::local_search::{Improver, Moves};
use crate::tour::{Edit, End, Packed, Partition, Tour, city_of, ends_of};

/// The new edges of an average walk. Local search undoes most short walks, and after long ones the
/// good and bad changes run together.
const WALK: usize = 60;

/// On a small instance a walk has one new edge for so many cities, or it would leave nothing of the tour.
const CITIES_PER_EDGE: usize = 4;

/// A walk that keeps following the leader ends after this many steps for each new edge it wanted.
const STEPS_PER_EDGE: usize = 20;

/// The chains of founders and scouts, of whom three times as many do better than slightly better ones.
pub(super) const LIGHT_MOVES: Moves = Moves { edges: 3, depth: 30, insertion: false };

/// One worker's memory.
pub(super) struct Ant {
    walker: Walker,
    tour: Tour,
    /// Whether `tour` is the leader, with search costs.
    pub in_step: bool,
    improver: Improver,
    partition: Partition,
    crossover: Crossover,
    pub work: Work,
}

/// What an ant brings home.
#[derive(Default, serde::Serialize, serde::Deserialize)]
pub(super) struct Report {
    pub edits: Vec<Edit>,
    /// The edges that its local optimum has and the leader lacks.
    pub novel: Vec<[City; 2]>,
}

impl Ant {
    pub fn new(backend: Backend, cities: usize) -> Self {
        Self {
            walker: Walker::new(cities, 0),
            tour: Tour::new(backend),
            in_step: false,
            improver: Improver::new(backend, cities),
            partition: Partition::default(),
            crossover: Crossover::default(),
            work: Work::default(),
        }
    }

    fn catch_up(&mut self, ground: &Ground, leader: &Leader) {
        if !std::mem::replace(&mut self.in_step, true) {
            timed(&mut self.work.update, || {
                self.tour.load(&leader.best.order, |a, b| ground.graph.costs.in_tour(a, b))
            });
        }
    }

    /// Local search from these sorted cities, without a walk. It does not follow a move out of their
    /// span, where other workers are busy.
    pub fn descend(
        &mut self,
        ground: &Ground,
        leader: &Leader,
        cities: &[City],
        moves: Moves,
    ) -> Vec<Edit> {
        self.catch_up(ground, leader);
        let (mark, mut edits) = (self.tour.mark(), Vec::new());
        timed(&mut self.work.local_search, || {
            cities.iter().for_each(|&city| self.improver.wake(city));
            self.improver.improve(
                &mut self.tour,
                &ground.graph,
                moves,
                |city, _| !span(cities).contains(&city),
                ground.interrupt,
            );
            self.partition.keep_good_parts(
                &mut self.tour,
                mark,
                &leader.neighbours,
                ground.index.problem,
                &mut edits,
            );
        });
        edits
    }

    /// Walks from `start`, then searches from the cities that the walk has touched.
    pub fn forage(
        &mut self,
        ground: &Ground,
        leader: &Leader,
        start: City,
        moves: Moves,
        seed: u64,
    ) -> Report {
        self.catch_up(ground, leader);
        let (mark, mut report) = (self.tour.mark(), Report::default());
        let clock = std::time::Instant::now();
        self.walker.restart(seed);
        self.walk(ground, leader, start);
        self.work.construct += clock.elapsed();
        timed(&mut self.work.local_search, || {
            self.improver.improve(
                &mut self.tour,
                &ground.graph,
                moves,
                leader.edges(),
                ground.interrupt,
            );
            self.partition.keep_good_parts(
                &mut self.tour,
                mark,
                &leader.neighbours,
                ground.index.problem,
                &mut report.edits,
            );
        });
        report.novel.extend(
            self.partition
                .components()
                .iter()
                .filter(|edit| edit.gain < 0)
                .flat_map(|edit| &edit.added),
        );
        self.work.ants += 1;
        report
    }

    /// Walks by I-Roulette until enough edges are new. The tour is whole after every step.
    fn walk(&mut self, ground: &Ground, leader: &Leader, start: City) {
        let limit = WALK.min(leader.best.order.len() / CITIES_PER_EDGE).max(2);
        let wanted = limit / 2 + self.walker.below(limit) + 1;
        let mut end = ends_of(start)[self.walker.below(2)];
        self.walker.visit(city_of(self.tour.link(end ^ 1).target()));
        self.walker.visit(start);
        let (wheel, mut new_edges) = (ground.trails.store.wheel(), 0);
        while new_edges < wanted && self.walker.path.len() < STEPS_PER_EDGE * wanted {
            let (city, link) = (city_of(end), self.tour.link(end));
            if !link.is_fixed() {
                let choice = wheel
                    .choose(&mut self.walker, city)
                    .or_else(|| ground.trails.fallback(city, &mut self.walker.unvisited));
                let Some(next) = choice else { break };
                if next != city_of(link.target())
                    && ground.index.problem.allows(city, next)
                    && self.turn(ground, end, next)
                {
                    new_edges += usize::from(!leader.neighbours[city as usize].contains(&next));
                }
            }
            end = self.tour.link(end).target() ^ 1;
            if !self.walker.unvisited.contains(city_of(end)) {
                break;
            }
            self.walker.visit(city_of(end));
        }
    }

    /// Joins `end` to the city `next`: by a 2-opt move, or, where that would cut a fixed edge, by
    /// bringing over the whole fixed path. False if neither can be done.
    fn turn(&mut self, ground: &Ground, end: End, next: City) -> bool {
        let tour = &mut self.tour;
        let partner = |end: End| tour.link(end).target();
        let mut front = 2 * next + ((tour.coordinate(2 * next) ^ tour.coordinate(end)) & 1);
        let back = front ^ 1;
        let (two, three);
        let joins: &[[End; 2]] = if !tour.link(front).is_fixed() {
            two = [[end, front], [partner(end), partner(front)]];
            &two
        } else {
            while tour.link(front).is_fixed() {
                front = partner(front) ^ 1;
            }
            if front == end || tour.link(back).is_fixed() {
                return false;
            }
            three = [[end, back], [front, partner(end)], [partner(back), partner(front)]];
            &three
        };
        let problem = ground.index.problem;
        if !joins.iter().all(|&[a, b]| problem.allows(city_of(a), city_of(b))) {
            return false;
        }
        joins.as_flattened().iter().for_each(|&end| self.improver.wake(city_of(end)));
        tour.rejoin(joins, |a, b| ground.graph.costs.between(a, b))
    }

    /// Finds what the first tour can take from the second.
    pub fn learn(
        &mut self,
        ground: &Ground,
        pair: [&Packed; 2],
        appetite: Appetite,
        seed: u64,
    ) -> Vec<Edit> {
        self.in_step = false;
        self.walker.restart(seed);
        let coin = || self.walker.below(2) == 1;
        timed(&mut self.work.local_search, || {
            self.crossover.cross(ground, &mut self.tour, pair, appetite, coin)
        })
    }

    /// Applies the edits that `learn` has found.
    pub fn teach(&mut self, edits: &[Edit], receiver: &mut Packed) {
        self.in_step = false;
        timed(&mut self.work.update, || self.crossover.apply(&mut self.tour, edits, receiver));
    }

    /// Builds and improves a whole tour. `None` if interrupted.
    pub fn found(&mut self, ground: &Ground, leader: &Leader, seed: u64) -> Option<Packed> {
        let (problem, graph) = (ground.index.problem, &ground.graph);
        self.in_step = false;
        self.walker.restart(seed);
        let walkers = std::slice::from_mut(&mut self.walker);
        timed(&mut self.work.construct, || {
            build_tours(problem, &ground.trails, walkers, ground.interrupt)
                .map(|()| ground.mend(&mut walkers[0].path))
        })?;
        let (moves, mut order) = (ground.moves.within(LIGHT_MOVES), Vec::new());
        timed(&mut self.work.local_search, || {
            self.tour.load(&self.walker.path, |a, b| graph.costs.in_tour(a, b));
            self.improver.wake_all();
            self.improver.improve(&mut self.tour, graph, moves, leader.edges(), ground.interrupt);
            self.tour.store(&mut order);
        });
        self.work.ants += 1;
        Some(Packed::new(&order, problem.length(&order)))
    }
}

/// From the first to the last of some sorted cities.
pub(super) fn span(patch: &[City]) -> std::ops::RangeInclusive<City> {
    patch[0]..=patch[patch.len() - 1]
}
