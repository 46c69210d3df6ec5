//! α-nearness: how much dearer the cheapest 1-tree gets if it must hold an edge (Helsgaun 2000).
//! It tells a good tour's edges from the rest far better than their lengths do.

use std::time::Duration;

use rayon::prelude::*;

use super::adjacency::Adjacency;
use super::ascent::{Ascent, Schedule};
use super::exact_tree;
use super::forest::Forest;
use super::paths::Paths;
use super::skeleton::Skeleton;
use super::sparse::{Edge, Sparse};
use crate::candidates::{Costs, Index, Lists};
use crate::instance::{City, Link};
use crate::workers::{Interrupt, Ranks};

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
    /// Twice what a chain tries, so that α has a choice.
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
