//! Shortest paths along the edges of an instance, by Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The edges out of each city, with their weights.
#[derive(Debug)]
pub(super) struct Graph(Vec<Vec<(usize, f64)>>);

impl Graph {
    pub(super) fn new(cities: usize, weight: impl Fn(usize, usize) -> Option<f64>) -> Self {
        let edges = |from| {
            let others = (0..cities).filter(|&to| to != from);
            others.filter_map(|to| Some((to, weight(from, to)?))).collect()
        };
        Self((0..cities).map(edges).collect())
    }

    /// The distance to each city; infinite where no path leads.
    pub(super) fn distances(&self, from: usize) -> Vec<f64> {
        self.search(from, None).0
    }

    /// The cities on a shortest path, without its ends. A direct edge wins a tie.
    pub(super) fn between(&self, from: usize, to: usize) -> Vec<usize> {
        let (_, previous) = self.search(from, Some(to));
        let backwards = std::iter::successors(Some(previous[to]), |&city| Some(previous[city]));
        let mut cities: Vec<_> = backwards.take_while(|&city| city != from).collect();
        cities.reverse();
        cities
    }

    /// Each city's distance and predecessor. With a `goal`, only those on its path are final.
    fn search(&self, from: usize, goal: Option<usize>) -> (Vec<f64>, Vec<usize>) {
        let cities = self.0.len();
        let (mut distances, mut previous) = (vec![f64::INFINITY; cities], vec![from; cities]);
        distances[from] = 0.0;
        // Floats that are not negative have the order of their bits.
        let mut queue = BinaryHeap::from([Reverse((0f64.to_bits(), from))]);
        while let Some(Reverse((bits, city))) = queue.pop() {
            let distance = f64::from_bits(bits);
            if Some(city) == goal {
                break;
            } else if distance > distances[city] {
                continue;
            }
            for &(to, weight) in &self.0[city] {
                if distance + weight < distances[to] {
                    (distances[to], previous[to]) = (distance + weight, city);
                    queue.push(Reverse((distances[to].to_bits(), to)));
                }
            }
        }
        (distances, previous)
    }
}
