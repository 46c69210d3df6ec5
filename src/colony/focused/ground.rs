//! What every focused ant reads: candidates, costs and trails.
//!
//! Trails mark the edges that good tours have had: those of a population's members, and those that
//! ants' local optima prefer to the leader's. They draw the walks there, and the heaviest lanes are
//! the edges that local search tries. The leader's own edges get none, which would only lengthen
//! the walks.

use aco_simd_kernels::{Decay, release_freed_memory};

use super::mending::mend;
use crate::candidates::{Index, Lists, Nearness, SearchGraph, Skeleton};
use crate::colony::Parameters;
use crate::colony::trails::Trails;
use crate::instance::{City, Link};
use crate::local_search::Moves;
use crate::pheromone::{Census, Restricted, TOP_HEURISTIC};
use crate::settings::LocalSearch;
use crate::workers::Interrupt;

/// The candidates that a chain tries. Its work grows with their third power.
const CHAIN_NEIGHBOURS: usize = 5;

/// The same for single moves.
const WIDE_NEIGHBOURS: usize = 10;

/// The candidates among which edge assembly looks for another subtour: one cache line.
const BRIDGE_NEIGHBOURS: usize = 8;

/// The α, in local edge lengths, at which an edge's heuristic is half that of a tree edge.
const HALF_ALPHA: f64 = 0.3;

/// The trail limits. A tenfold trail makes up for an α of about three local edge lengths.
const MIN_TRAIL: f32 = 0.1;
const MAX_TRAIL: f32 = 1.0;

/// What one ant lays on an edge. It is far less than a population lays, since an ant's local optimum
/// is a much worse tour.
const ANT_DEPOSIT: f32 = 0.05;

pub(super) struct Ground<'a> {
    pub parameters: Parameters,
    pub index: &'a Index<'a>,
    pub graph: SearchGraph<'a>,
    /// The best candidates with their plain distances.
    pub near: Lists,
    skeleton: Skeleton,
    pub trails: Trails<'a>,
    pub moves: Moves,
    pub interrupt: &'a Interrupt,
}

impl<'a> Ground<'a> {
    /// `None` if interrupted.
    pub fn new(
        index: &'a Index<'a>,
        parameters: Parameters,
        nearness: Nearness<'a>,
        interrupt: &'a Interrupt,
    ) -> Option<Self> {
        let (problem, cities) = (index.problem, index.problem.cities());
        let Nearness { costs, lists, skeleton, .. } = nearness;
        let near = Lists::new(cities, BRIDGE_NEIGHBOURS, interrupt, |from, list| {
            let targets = lists.of(from).take(BRIDGE_NEIGHBOURS).map(Link::target);
            list.extend(targets.map(|to| Link::new(problem.distance(from, to), to)));
        })?;
        let heuristic = |_, link: Link| {
            let eta =
                1.0 / (1.0 + link.cost() as f64 / f64::from(Nearness::ALPHA_UNITS) / HALF_ALPHA);
            (TOP_HEURISTIC * if parameters.beta == 1.0 { eta } else { eta.powf(parameters.beta) })
                as f32
        };
        let store =
            Restricted::new(index.backend, cities, lists, parameters.width(cities), heuristic);
        let trails = Trails::new(index, parameters, store, MIN_TRAIL);
        let is_wide = parameters.local_search != LocalSearch::KOpt;
        let width = if is_wide { WIDE_NEIGHBOURS } else { CHAIN_NEIGHBOURS };
        let graph =
            SearchGraph { costs, neighbours: Lists::new(cities, width, interrupt, |_, _| {})? };
        let moves = Moves::of(parameters.local_search)
            .expect("focused ants have local search")
            .suited_to(problem);
        let mut ground =
            Self { parameters, index, graph, near, skeleton, trails, moves, interrupt };
        ground.clear_trails();
        Some(ground)
    }

    /// Takes the long jumps out of a freshly built tour.
    pub fn mend(&self, order: &mut [City]) {
        if self.index.has_coordinates() {
            mend(self.index.problem, &self.near, &self.skeleton, order);
        }
    }

    fn decay(&self, keep: f64) -> Decay {
        Decay {
            keep: keep as f32,
            min: MIN_TRAIL,
            max: MAX_TRAIL,
            alpha: self.parameters.alpha as f32,
        }
    }

    /// Founders start from no trails: following earlier tours would make them too alike to breed.
    pub fn clear_trails(&mut self) {
        self.trails.store.rest(MIN_TRAIL, self.parameters.alpha as f32);
        release_freed_memory();
        self.choose_candidates();
    }

    /// Lays the full trail on every edge that a tour of the population holds.
    pub fn follow_population(&mut self, census: &Census) {
        let decay = self.decay(1.0);
        self.trails.store.update(decay, |row| {
            let from = row.city;
            row.deposit_on_all(|to| if census.count([from, to]) > 0 { MAX_TRAIL } else { 0.0 });
        });
        self.choose_candidates();
    }

    /// Lays trail on the `novel` edges of an iteration's ants, and evaporates. A pheromone map
    /// follows the `leader`, since that is where a stuck ant does best to go on.
    pub fn follow_ants(&mut self, leader: &[[City; 2]], novel: impl Iterator<Item = [City; 2]>) {
        let mut novel: Vec<[City; 2]> = novel.flat_map(|[a, b]| [[a, b], [b, a]]).collect();
        novel.sort_unstable_by_key(|edge| edge[0]);
        let decay = self.decay(1.0 - self.parameters.rho);
        self.trails.store.update(decay, |row| {
            let from = row.city;
            let later = &novel[novel.partition_point(|edge| edge[0] < from)..];
            later
                .iter()
                .take_while(|edge| edge[0] == from)
                .for_each(|edge| row.deposit(edge[1], ANT_DEPOSIT));
        });
        self.trails.update_map(decay, leader, MAX_TRAIL);
        self.choose_candidates();
    }

    /// Has local search try each city's heaviest lanes; of equals, those of least α.
    pub fn choose_candidates(&mut self) {
        let (wheel, SearchGraph { costs, neighbours }) =
            (self.trails.store.wheel(), &mut self.graph);
        let width = neighbours.width();
        neighbours.refill(|from, list| {
            let row = from as usize;
            let lanes = (0..)
                .zip(wheel.weights[row].0)
                .take_while(|&(lane, _)| wheel.rows.city(row, lane as usize) != from);
            list.extend(lanes.map(|(lane, weight)| Link::new(-i64::from(weight.to_bits()), lane)));
            list.sort_unstable();
            list.truncate(width);
            for link in list.iter_mut() {
                let to = wheel.rows.city(row, link.target() as usize);
                *link = Link::new(costs.between(from, to), to);
            }
            list.sort_unstable();
        });
    }
}
