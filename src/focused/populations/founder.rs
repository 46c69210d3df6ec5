//! Founders: the first members of a population.
//!
//! A founder is the tour that an ant builds through a whole region by I-Roulette (Peake et al.
//! 2019), or a tour that is rebuilt from the archive. Either is mended, and then improved by local
//! search.

use aco_simd_kernels::{Link, Walker};
use rayon::prelude::*;

use crate::ants::build_tour;
use crate::candidates::{RootedTree, Sets, near_unvisited, ordered};
use crate::engine::timed;
use crate::focused::executor::Worker;
use crate::focused::regions::{Region, Roulette};
use crate::focused::repair::{Fragments, NEAR, mend};
use crate::focused::shared::SharedState;
use crate::instance::City;
use crate::local_search::Moves;
use crate::settings::Fallback;
use crate::tour::PackedTour;
use crate::workers::{Interrupt, Interrupted, both, concat, map_tasks, sort_by_word};

/// Founders search with short chains. More founders fit the same time, which gains more than deeper
/// chains would.
const MOVES: Moves = Moves { edges: 3, depth: 15, insertion: false };

/// One task prepares this many cities.
const BATCH: usize = 2048;

/// What the founders of one region read.
pub(crate) struct Founders<'a> {
    shared: &'a SharedState<'a>,
    pub region: &'a Region,
    roulette: Roulette,
    /// Each city's neighbours in nearly all earlier founders.
    settled: Vec<[City; 2]>,
    /// `None` for a matrix, whose tours are not mended.
    tree: Option<RootedTree>,
}

impl<'a> Founders<'a> {
    pub fn new(shared: &'a SharedState, region: &'a Region) -> Self {
        let (tree, (roulette, settled)) = both(
            || region.problem().has_coordinates().then(|| tree(region)),
            || both(|| Roulette::new(region), || settled_neighbours(shared, region)),
        );
        Self { shared, region, roulette, settled, tree }
    }

    /// Builds a new founder by an ant's walk.
    pub fn build(
        &self,
        worker: &mut Worker,
        seed: u64,
        interrupt: &Interrupt,
    ) -> Result<PackedTour, Interrupted> {
        interrupt.check()?;
        let order = timed(&mut worker.work.construct, || self.walk(seed, interrupt))?;
        worker.work.ants += 1;
        Ok(self.improve(worker, order, &self.region.neighbours, interrupt))
    }

    /// Builds a founder from a `layer` of the archive. Edges of the best tour fill the layer's gaps
    /// where they fit, and local search starts only at the edges that mending has added.
    pub fn rebuild(
        &self,
        worker: &mut Worker,
        layer: usize,
        interrupt: &Interrupt,
    ) -> Result<PackedTour, Interrupted> {
        interrupt.check()?;
        let (region, SharedState { archive, rows, .. }) = (self.region, self.shared);
        let mut order = region.contracted.order.clone();
        let searched = timed(&mut worker.work.construct, || {
            let mut fragments = Fragments::new(region.problem());
            archive.edges(layer, region, rows).for_each(|edge| fragments.offer(edge));
            (0..).zip(&region.neighbours).for_each(|(city, pair)| fragments.offer([city, pair[1]]));
            let searched = fragments.neighbours();
            if let Some(tree) = &self.tree {
                fragments.finish(&self.region.lanes, tree, &mut order);
            }
            searched
        });
        Ok(self.improve(worker, order, &searched, interrupt))
    }

    /// Runs local search on `order`. No chain starts by removing an edge to a city's `searched`
    /// neighbours, which are those of a tour that is a local optimum already. Nor does a chain
    /// start at a settled edge, where few chains gain.
    fn improve(
        &self,
        Worker { tour, improver, work, .. }: &mut Worker,
        mut order: Vec<City>,
        searched: &[[City; 2]],
        interrupt: &Interrupt,
    ) -> PackedTour {
        let (region, graph) = (self.region, self.region.graph());
        timed(&mut work.local_search, || {
            tour.load(&order, |a, b| graph.costs.in_tour(a, b));
            improver.resize(order.len());
            improver.wake_all();
            let is_searched = |a: City, b: City| {
                searched[a as usize].contains(&b) || self.settled[a as usize].contains(&b)
            };
            improver.improve(tour, graph, region.moves.within(MOVES), is_searched, interrupt);
            tour.store(&mut order);
            PackedTour::new(region.backend, &order, region.problem().length(&order))
        })
    }

    fn walk(&self, seed: u64, interrupt: &Interrupt) -> Result<Vec<City>, Interrupted> {
        let (problem, wheel) = (self.region.problem(), self.roulette.wheel());
        let mut walker = Walker::new(problem.cities(), problem.cities());
        walker.restart(seed);
        build_tour(problem, &problem.fixed, &mut walker, interrupt, |walker, city| {
            wheel.choose(walker, city).or_else(|| self.fallback(walker, city))
        })?;
        if let Some(tree) = &self.tree {
            mend(problem, &self.region.lanes, tree, &mut walker.path);
        }
        Ok(walker.path)
    }

    /// Where an ant goes from a city whose candidates it has all visited.
    fn fallback(&self, Walker { unvisited, .. }: &Walker, city: City) -> Option<City> {
        let (problem, has_map) =
            (self.region.problem(), self.shared.parameters.fallback == Fallback::PheromoneMap);
        let mut in_best_tour = self.region.neighbours[city as usize].into_iter();
        in_best_tour.find(|&to| has_map && unvisited.contains(to)).or_else(|| match self.tree {
            // Mending cuts the jump again, so any city will do.
            Some(_) => unvisited.next_from(city),
            None => near_unvisited(problem, city, unvisited),
        })
    }
}

/// The cities of the region that each of its cities has a settled edge to. A spare place holds no city.
fn settled_neighbours(shared: &SharedState, region: &Region) -> Vec<[City; 2]> {
    let settled = |&city: &City| {
        let settled = shared.rows.settled(city).filter(|_| shared.parameters.alpha > 0.0);
        let mut here = settled.filter_map(|to| region.number(to));
        [(); 2].map(|()| here.next().unwrap_or(City::MAX))
    };
    let batches = region.contracted.cities.par_chunks(BATCH);
    map_tasks(batches, |cities| cities.iter().map(settled).collect::<Vec<_>>()).concat()
}

/// The minimum spanning forest of the best candidates and the free edges of the region's tour,
/// without the gate.
fn tree(region: &Region) -> RootedTree {
    let problem = region.problem();
    let near = |city: City| region.lanes.of(city).take(NEAR).map(Link::target);
    let batches = map_tasks(region.neighbours.par_chunks(BATCH).enumerate(), |(batch, pairs)| {
        let mut edges = Vec::new();
        for (from, pair) in ((batch * BATCH) as City..).zip(pairs) {
            let next = Some(pair[1]).filter(|&to| !problem.fixed.contains(from, to));
            // An edge in the lists of both of its cities is taken from the lower one.
            let is_first = |to: City| from < to || near(to).all(|other| other != from);
            let is_usable = |&to: &City| is_first(to) && Some(from.max(to)) != problem.gate();
            let targets = near(from).chain(next).filter(is_usable);
            edges.extend(targets.map(|to| (problem.distance(from, to) as f32, [from, to])));
        }
        edges
    });
    let mut edges = concat(batches, (0.0, [0; 2]));
    sort_by_word(&mut edges, |edge| ordered(edge.0));
    let mut sets = Sets::new(region.cities());
    let pairs = edges.into_iter().map(|edge| edge.1);
    RootedTree::new(region.cities(), pairs.filter(|&[a, b]| sets.join(a, b)))
}
