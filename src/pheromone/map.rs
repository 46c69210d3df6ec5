//! The pheromone map: trails on the edges outside the candidates that a best ant has used.

use aco_simd_kernels::{Decay, Rows, Unvisited};
use rayon::prelude::*;

use crate::instance::City;

/// A list of trails for each city. Every other edge has the lower trail limit, so an entry that has
/// decayed to the limit is dropped.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub(crate) struct TrailMap {
    entries: Vec<Vec<(City, f32)>>,
    floor: f32,
}

impl TrailMap {
    pub fn new(cities: usize, floor: f32) -> Self {
        Self { entries: vec![Vec::new(); cities], floor }
    }

    pub fn fits(&self, cities: usize) -> bool {
        self.entries.len() == cities
            && self.entries.iter().flatten().all(|entry| (entry.0 as usize) < cities)
    }

    /// Deposits on the edges to each city's `neighbours` that `rows` lacks, then decays all entries.
    pub fn update(&mut self, decay: Decay, rows: &Rows, neighbours: &[[City; 2]], amount: f32) {
        self.entries.par_iter_mut().enumerate().with_min_len(1024).for_each(|(city, entries)| {
            for to in
                neighbours[city].into_iter().filter(|&to| rows.find(city as City, to).is_none())
            {
                match entries.iter_mut().find(|entry| entry.0 == to) {
                    Some(entry) => entry.1 += amount,
                    None => entries.push((to, self.floor + amount)),
                }
            }
            entries.retain_mut(|entry| {
                entry.1 = decay.apply(entry.1);
                entry.1 > decay.min
            });
        });
        self.floor = decay.min;
    }

    /// The unvisited city of the greatest `weight(trail, city)` from `from`.
    ///
    /// All edges outside the map share one trail, so of those only the `nearest` can win. If that
    /// one is in the map, its entry outweighs them all the more.
    pub fn heaviest(
        &self,
        from: City,
        nearest: City,
        unvisited: &Unvisited,
        weight: impl Fn(f32, City) -> f64,
    ) -> City {
        let mut open = self.entries[from as usize]
            .iter()
            .filter(|entry| unvisited.contains(entry.0))
            .peekable();
        if open.peek().is_none() {
            return nearest;
        }
        let heavier =
            |best: (f64, City), other: (f64, City)| if other.0 > best.0 { other } else { best };
        open.map(|&(to, trail)| (weight(trail, to), to))
            .fold((weight(self.floor, nearest), nearest), heavier)
            .1
    }
}
