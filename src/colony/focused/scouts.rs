//! Where scouts start.
//!
//! On drilling and chip instances, most of a young tour's excess lies in a few long edges, which
//! evenly spread ants seldom meet.

use crate::candidates::SearchGraph;
use crate::instance::City;

/// For each city, the sum up to it of the squared excess of the dearer tour edge over the second
/// cheapest candidate.
pub(super) struct Excess(Vec<f64>);

impl Excess {
    /// Of the tour in which each city has these `neighbours`.
    pub fn of(graph: &SearchGraph, neighbours: &[[City; 2]]) -> Self {
        let mut sum = 0.0;
        let add = |(city, pair): (City, &[City; 2])| {
            let [a, b] = pair.map(|other| graph.costs.in_tour(city, other));
            let excess = (a.max(b) - graph.neighbours.padded(city)[1].cost()).max(0) as f64;
            sum += excess * excess;
            sum
        };
        Self((0..).zip(neighbours).map(add).collect())
    }

    /// Turns cities that are spread evenly into cities that are spread as the excess is.
    pub fn skew(&self, city: usize) -> usize {
        let (cities, total) = (self.0.len(), self.0[self.0.len() - 1]);
        let skewed = self.0.partition_point(|&sum| sum <= total * city as f64 / cities as f64);
        if skewed < cities { skewed } else { city }
    }
}
