//! A tour's long edges: how much they matter, and where scouts start.
//!
//! On drilling and chip instances, most of what an early tour has above the optimum lies in a few
//! long edges. Foragers that start at evenly spread cities seldom meet those edges.

use rayon::prelude::*;

use crate::candidates::SearchGraph;
use crate::instance::{City, Problem};
use crate::workers::map_tasks;

/// The edges that one task measures.
const BATCH: usize = 4096;

/// How unequal the tour's edges are: the mean of their squared lengths, over the square of their
/// mean length. It is 1 on a lattice, about 1.3 for uniform points, and far more with clusters.
pub(crate) fn unevenness(problem: &Problem, order: &[City]) -> f64 {
    let add = |[sum, squares]: [f64; 2], [more, more_squares]: [f64; 2]| {
        [sum + more, squares + more_squares]
    };
    let sums = map_tasks(order.par_chunks(BATCH), |path| {
        let lengths = path.array_windows().map(|&[a, b]| problem.distance(a, b) as f64);
        lengths.map(|length| [length, length * length]).fold([0.0; 2], add)
    });
    let [sum, squares] = sums.into_iter().fold([0.0; 2], add);
    if sum > 0.0 { order.len() as f64 * squares / (sum * sum) } else { 1.0 }
}

/// A cumulative distribution over the cities, from which scouts draw their starts. A city's
/// *excess* is how much its dearer tour edge costs above its second cheapest candidate, and its
/// weight is the square of that.
pub(crate) struct EdgeExcess(Vec<f64>);

impl EdgeExcess {
    /// The distribution for the tour in which each city has these `neighbours`.
    pub fn of(graph: &SearchGraph, neighbours: &[[City; 2]]) -> Self {
        let mut sum = 0.0;
        let add = |(city, pair): (City, &[City; 2])| {
            let [a, b] = pair.map(|other| graph.costs.in_tour(city, other));
            let excess = (a.max(b) - graph.cheapest(city)[1].cost()).max(0) as f64;
            sum += excess * excess;
            sum
        };
        Self((0..).zip(neighbours).map(add).collect())
    }

    /// Maps an evenly drawn `city` to one that is drawn from this distribution.
    pub fn skew(&self, city: usize) -> usize {
        let (cities, total) = (self.0.len(), self.0[self.0.len() - 1]);
        let skewed = self.0.partition_point(|&sum| sum <= total * city as f64 / cities as f64);
        if skewed < cities { skewed } else { city }
    }
}
