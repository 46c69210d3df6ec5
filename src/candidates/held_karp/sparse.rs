//! The sparse graph that the ascent runs on.

use rayon::prelude::*;

use crate::candidates::{Index, Lists};
use crate::instance::{City, Problem};
use crate::workers::{Interrupt, in_parallel};

/// The nearest cities that each city gets an edge to.
const NEAREST: usize = 8;

/// And the nearest in each quadrant. With one, the bound on circuit boards is clearly weaker.
const PER_QUADRANT: usize = 2;

/// A matrix has no quadrants, so it gets more of the nearest.
const NEAREST_IN_MATRIX: usize = 20;

/// The nearest cities whose mean distance is a city's local edge length. A tour seldom goes further.
const LOCAL: usize = 3;

/// An edge, lower city first. A fixed edge has the length −∞, so that every tree takes it.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub cities: [City; 2],
    pub length: f32,
}

pub(super) struct Sparse {
    pub root: City,
    /// Sorted by their cities. None touches the root.
    pub edges: Vec<Edge>,
    pub root_edges: Vec<Edge>,
    /// The typical length of a tour edge at each city.
    pub local: Vec<f32>,
}

impl Edge {
    #[inline(always)]
    pub fn cost(&self, penalties: &[f32]) -> f32 {
        self.length + (penalties[self.cities[0] as usize] + penalties[self.cities[1] as usize])
    }
}

impl Sparse {
    /// `None` if interrupted.
    pub fn new(index: &Index, interrupt: &Interrupt) -> Option<Self> {
        let (problem, cities) = (index.problem, index.problem.cities());
        let nearest = if index.tree.is_some() { NEAREST } else { NEAREST_IN_MATRIX };

        let lists = Lists::new(cities, nearest + 4 * PER_QUADRANT, interrupt, |city, list| {
            index.nearest(city, nearest, list);
            index.add_quadrant_neighbours(city, PER_QUADRANT, list);
        })?;
        let local = |city: usize| {
            let lengths = lists
                .of(city as City)
                .map(|link| link.cost() as f32)
                .filter(|&length| length > 0.0);
            let (count, sum) = lengths
                .take(LOCAL)
                .fold((0.0, 0.0), |(count, sum), length| (count + 1.0, sum + length));
            if count > 0.0 { sum / count } else { 1.0 }
        };
        let local = in_parallel(|| (0..cities).into_par_iter().map(local).collect());
        let root = problem.gate().unwrap_or(0);
        let mut graph = Self { root, edges: Vec::new(), root_edges: Vec::new(), local };
        // An edge in both of its cities' lists is taken from the lower one.
        let is_first =
            |from: City, to: City| from < to || lists.of(to).all(|link| link.target() != from);
        let pairs = (0..cities as City).into_par_iter().flat_map_iter(|from| {
            let near =
                lists.of(from).map(|link| link.target()).filter(move |&to| is_first(from, to));
            let gate = problem.gate().filter(|&gate| gate != from);
            near.chain(problem.fixed.partners(from)).chain(gate).map(move |to| [from, to])
        });
        graph.add(problem, pairs);
        Some(graph)
    }

    /// Adds the edges that are new.
    pub fn add(&mut self, problem: &Problem, pairs: impl ParallelIterator<Item = [City; 2]>) {
        self.edges.append(&mut self.root_edges);
        let edges = pairs.map(|[a, b]| {
            let length = if problem.fixed.contains(a, b) {
                f32::NEG_INFINITY
            } else {
                problem.distance(a, b) as f32
            };
            Edge { cities: [a.min(b), a.max(b)], length }
        });
        in_parallel(|| {
            self.edges.par_extend(edges);
            self.edges.par_sort_unstable_by_key(|edge| {
                u64::from(edge.cities[0]) << 32 | u64::from(edge.cities[1])
            });
        });
        self.edges.dedup_by_key(|edge| edge.cities);
        self.root_edges.extend(self.edges.extract_if(.., |edge| edge.cities.contains(&self.root)));
    }

    pub fn cities(&self) -> usize {
        self.local.len()
    }

    /// The root's two cheapest edges, the cheaper first.
    pub fn root_pair(&self, penalties: &[f32]) -> impl Iterator<Item = Edge> {
        let mut pair: [Option<(f32, Edge)>; 2] = [None; 2];
        for &edge in &self.root_edges {
            let cost = edge.cost(penalties);
            if let Some(place) = pair.iter().position(|kept| kept.is_none_or(|kept| cost < kept.0))
            {
                pair[1] = pair[0];
                pair[place] = Some((cost, edge));
            }
        }
        pair.into_iter().flatten().map(|kept| kept.1)
    }
}
