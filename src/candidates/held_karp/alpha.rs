//! α-nearness: how much dearer the cheapest 1-tree gets if it must hold an edge (Helsgaun 2000).
//! It tells a good tour's edges from the rest far better than their lengths do.

use std::time::Duration;

use rayon::prelude::*;

use super::ascent::{Ascent, Schedule};
use super::boruvka::ordered;
use super::exact_tree;
use super::forest::Forest;
use super::skeleton::Skeleton;
use super::sparse::{Edge, Sparse};
use crate::candidates::{Costs, Index, Lists};
use crate::instance::{City, Link};
use crate::workers::{Interrupt, Ranks, in_parallel};

/// A longer ascent raises the bound a little, and no longer improves the tours.
const SCHEDULE: Schedule = Schedule { rounds: 250, first_step: 0.3, last_step: 0.004 };

/// A limit on the length of the ascent.
#[derive(Clone, Copy)]
pub(crate) enum Rounds<'a> {
    AtMost(usize),
    /// As many as the slowest of the ranks can do in this time.
    Within(Duration, &'a Ranks<'a>),
}

pub(crate) struct Nearness<'a> {
    /// The rounds that the ascent took. As many again give the same lists.
    pub rounds: usize,
    /// Costs with the ascent's penalties.
    pub costs: Costs<'a>,
    /// Each city's edges of the sparse graph, fixed ones aside, by α and then by cost. The links hold
    /// α in units of `1 / ALPHA_UNITS` of the city's local edge length.
    pub lists: Lists,
    /// The shortest tree of the sparse graph.
    pub skeleton: Skeleton,
}

impl<'a> Nearness<'a> {
    pub const ALPHA_UNITS: f32 = 1024.0;

    /// Candidates kept for a city. The sparse graph gives few cities more.
    const WIDTH: usize = 16;

    /// `None` if interrupted.
    pub fn new(index: &Index<'a>, limit: Rounds, interrupt: &Interrupt) -> Option<Self> {
        let (problem, cities) = (index.problem, index.problem.cities());
        let mut graph = Sparse::new(index, interrupt)?;
        if index.tree.is_none() {
            graph.add(
                problem,
                exact_tree::spanning_tree(index, &Costs::plain(problem), graph.root, interrupt)?
                    .into_par_iter(),
            );
        }
        let mut forest = Forest::new(&graph);
        let mut ascent = Ascent::new(&graph, &mut forest);
        let rounds = SCHEDULE.rounds.min(match limit {
            Rounds::AtMost(rounds) => rounds,
            Rounds::Within(time, ranks) => {
                ranks.least(time.div_duration_f64(ascent.time_round(&mut forest)) as usize)?
            }
        });
        let schedule = Schedule { rounds, ..SCHEDULE };
        ascent.climb(&graph, &mut forest, schedule, interrupt)?;
        if index.tree.is_none() {
            // Penalties can make any edge of a matrix attractive, so the graph is chosen again.
            let costs = Costs::penalised(problem, &ascent.penalties);
            graph.add(
                problem,
                exact_tree::spanning_tree(index, &costs, graph.root, interrupt)?.into_par_iter(),
            );
            graph.add(
                problem,
                (0..cities as City)
                    .into_par_iter()
                    .filter(|_| !interrupt.is_due())
                    .flat_map_iter(|city| cheapest_edges(&costs, city)),
            );
            forest = Forest::new(&graph);
            ascent.climb(
                &graph,
                &mut forest,
                Schedule { first_step: schedule.first_step / 2.0, ..schedule },
                interrupt,
            )?;
        }

        let penalties = ascent.penalties;
        forest.span(&penalties, &mut vec![0; cities]);
        let paths = Paths::new(cities, forest.edges().collect(), &penalties);
        let plain = vec![0.0; cities];
        forest.span(&plain, &mut vec![0; cities]);
        let tree = forest.edges().chain(graph.root_pair(&plain).take(1));
        let skeleton = Skeleton::new(cities, tree.map(|edge| edge.cities));
        drop(forest);
        let root_limit =
            graph.root_pair(&penalties).last().map_or(0.0, |edge| edge.cost(&penalties));
        let costs = Costs::penalised(problem, &penalties);
        let around = Adjacency::new(&graph);
        let lists = Lists::new(cities, Self::WIDTH, interrupt, |from, list| {
            list.extend(
                around.of(from).iter().filter(|&&to| !problem.fixed.contains(from, to)).map(
                    |&to| {
                        let cost =
                            Edge { cities: [from, to], length: problem.distance(from, to) as f32 }
                                .cost(&penalties);
                        let replaced = if from == graph.root || to == graph.root {
                            root_limit
                        } else {
                            paths.dearest(from, to)
                        };
                        Link::new(
                            ((cost - replaced).max(0.0) / graph.local[from as usize]
                                * Self::ALPHA_UNITS) as i64,
                            to,
                        )
                    },
                ),
            );
            list.sort_unstable_by(|a, b| {
                let by_cost =
                    || costs.between(from, a.target()).cmp(&costs.between(from, b.target()));
                // Ties go round from the city's own number, or all cities would pick the same few.
                let turn = |link: &Link| link.target().wrapping_sub(from);
                a.cost().cmp(&b.cost()).then_with(by_cost).then(turn(a).cmp(&turn(b)))
            });
        })?;
        Some(Self { rounds, costs, lists, skeleton })
    }
}

/// A city's cheapest edges of all.
fn cheapest_edges(costs: &Costs, from: City) -> impl Iterator<Item = [City; 2]> + use<> {
    const COUNT: usize = 10;
    let others = (0..costs.problem.cities() as City)
        .filter(|&to| to != from && costs.problem.allows(from, to));
    let mut edges: Vec<_> =
        others.map(|to| (costs.between(from, to), to.wrapping_sub(from))).collect();
    if edges.len() > COUNT {
        edges.select_nth_unstable(COUNT);
    }
    edges.into_iter().take(COUNT).map(move |edge| [from, edge.1.wrapping_add(from)])
}

/// Each city's neighbours in the sparse graph.
struct Adjacency {
    starts: Vec<u32>,
    targets: Vec<City>,
}

impl Adjacency {
    fn new(graph: &Sparse) -> Self {
        let edges = || graph.edges.iter().chain(&graph.root_edges).map(|edge| edge.cities);
        let mut starts = vec![0; graph.cities() + 1];
        edges().flatten().for_each(|city| starts[city as usize] += 1);
        (1..starts.len()).for_each(|city| starts[city] += starts[city - 1]);
        let mut targets = vec![0; starts[graph.cities()] as usize];
        for (from, to) in edges().flat_map(|[a, b]| [(a, b), (b, a)]) {
            starts[from as usize] -= 1;
            targets[starts[from as usize] as usize] = to;
        }
        Self { starts, targets }
    }

    fn of(&self, city: City) -> &[City] {
        &self.targets[self.starts[city as usize] as usize..self.starts[city as usize + 1] as usize]
    }
}

/// Finds the dearest edge on the tree path between two cities.
///
/// These are Kruskal's sets, joined by size and never flattened. Each link keeps the edge that made
/// it, so links get dearer towards the root, which is O(log n) of them away.
struct Paths {
    /// Each city's parent, and the rank of that link's edge.
    links: Vec<(City, u32)>,
    /// The forest's costs by rank.
    costs: Vec<f32>,
}

impl Paths {
    fn new(cities: usize, mut forest: Vec<Edge>, penalties: &[f32]) -> Self {
        in_parallel(|| forest.par_sort_by_cached_key(|edge| ordered(edge.cost(penalties))));
        let mut links: Vec<(City, u32)> =
            (0..cities as City).map(|city| (city, u32::MAX)).collect();
        let mut sizes = vec![1u32; cities];
        for (rank, edge) in (0..).zip(&forest) {
            let mut roots = edge.cities.map(|mut city| {
                while links[city as usize].0 != city {
                    city = links[city as usize].0;
                }
                city as usize
            });
            roots.sort_by_key(|&root| sizes[root]);
            links[roots[0]] = (roots[1] as City, rank);
            sizes[roots[1]] += sizes[roots[0]];
        }
        Self { links, costs: forest.iter().map(|edge| edge.cost(penalties)).collect() }
    }

    /// The two cities must be in one tree, as those of any edge of the graph are.
    fn dearest(&self, mut a: City, mut b: City) -> f32 {
        let mut rank = 0;
        while a != b {
            if self.links[a as usize].1 > self.links[b as usize].1 {
                std::mem::swap(&mut a, &mut b);
            }
            (a, rank) = self.links[a as usize];
        }
        self.costs[rank as usize]
    }
}
