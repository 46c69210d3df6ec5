//! What guides an ant: the trails on its candidates, and a fallback for when those are used up.

use aco_simd_kernels::{Decay, LANES, Unvisited};
use serde::{Deserialize, Serialize};

use super::Parameters;
use crate::candidates::Index;
use crate::instance::City;
use crate::pheromone::{Restricted, TrailMap};
use crate::settings::Fallback;

/// Stands in for a distance of zero in η = 1 / distance.
pub(super) const LEAST_DISTANCE: f64 = 0.1;

pub(super) struct Trails<'a> {
    index: &'a Index<'a>,
    parameters: Parameters,
    pub store: Restricted,
    map: Option<TrailMap>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct SavedTrails {
    rows: Vec<[f32; LANES]>,
    map: Option<TrailMap>,
}

impl<'a> Trails<'a> {
    /// `floor` is the trail of an edge that is neither a candidate nor in the map.
    pub fn new(
        index: &'a Index<'a>,
        parameters: Parameters,
        store: Restricted,
        floor: f32,
    ) -> Self {
        let map = (parameters.fallback == Fallback::PheromoneMap)
            .then(|| TrailMap::new(index.problem.cities(), floor));
        Self { index, parameters, store, map }
    }

    /// Where an ant goes from a city whose candidates it has all visited. `None` if nowhere is left.
    pub fn fallback(&self, from: City, unvisited: &mut Unvisited) -> Option<City> {
        let nearest = self.index.nearest_unvisited(from, unvisited)?;
        let Some(map) = &self.map else { return Some(nearest) };
        let Parameters { alpha, beta, .. } = self.parameters;
        Some(map.heaviest(from, nearest, unvisited, |trail, to| {
            let distance = (self.index.problem.distance(from, to) as f64).max(LEAST_DISTANCE);
            alpha * f64::from(trail).ln() - beta * distance.ln()
        }))
    }

    /// Lays `amount` on the edges to each city's `neighbours`, then evaporates and clamps.
    pub fn update(&mut self, decay: Decay, neighbours: &[[City; 2]], amount: f32) {
        self.store.update(decay, |row| {
            neighbours[row.city as usize].into_iter().for_each(|to| row.deposit(to, amount))
        });
        self.update_map(decay, neighbours, amount);
    }

    /// The same for the pheromone map alone, if there is one.
    pub fn update_map(&mut self, decay: Decay, neighbours: &[[City; 2]], amount: f32) {
        if let Some(map) = &mut self.map {
            map.update(decay, self.store.wheel().rows, neighbours, amount);
        }
    }

    pub fn save(&self) -> SavedTrails {
        SavedTrails { rows: self.store.trails(), map: self.map.clone() }
    }

    /// `None` if they do not fit.
    pub fn restore(&mut self, saved: SavedTrails) -> Option<()> {
        saved.map.iter().all(|map| map.fits(self.index.problem.cities())).then_some(())?;
        self.map = saved.map;
        self.store.restore(&saved.rows, self.parameters.alpha as f32)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use aco_simd_kernels::Backend;

    use super::*;
    use crate::instance::{Metric, edges_of};
    use crate::settings::{Algorithm, Settings};
    use crate::testing::Random;
    use crate::tour::fill_neighbours;
    use crate::workers::Interrupt;

    /// The paper's map, with a scan of all cities, against ours.
    #[test]
    fn the_map_fallback_picks_the_heaviest_city_of_a_full_scan() {
        let mut random = Random::new(1);
        let problem = random.problem(120, 100_000, Metric::Euclidean);
        let index = Index::new(&problem, Backend::best());
        let lists = index.nearest_lists(4, &Interrupt::default()).unwrap();
        let settings = Settings {
            algorithm: Algorithm::Mmas,
            fallback: Fallback::PheromoneMap,
            ..Settings::default()
        };
        let decay = Decay { keep: 0.5, min: 0.01, max: 1.0, alpha: 1.0 };
        let store = Restricted::new(
            index.backend,
            120,
            index.nearest_lists(4, &Interrupt::default()).unwrap(),
            4,
            |_, _| 1.0,
        );
        let mut trails = Trails::new(&index, Parameters::new(&settings).unwrap(), store, decay.min);
        let (mut map, mut neighbours, mut not_nearest) = (HashMap::new(), Vec::new(), 0);
        for _ in 0..12 {
            let order = random.order(120);
            fill_neighbours(&order, &mut neighbours);
            trails.update(decay, &neighbours, 0.4);
            for edge in edges_of(&order).flat_map(|[a, b]| [[a, b], [b, a]]) {
                *map.entry(edge).or_insert(decay.min) += 0.4;
            }
            map.values_mut()
                .for_each(|trail| *trail = (*trail * decay.keep).clamp(decay.min, decay.max));
            for from in 0..120 {
                let mut unvisited = Unvisited::new(120);
                let others = (0..60).map(|_| random.below(120) as City);
                lists
                    .of(from)
                    .map(|link| link.target())
                    .chain([from])
                    .chain(others)
                    .for_each(|city| unvisited.visit(city));
                let weight = |to| {
                    f64::from(*map.get(&[from, to]).unwrap_or(&decay.min))
                        / (problem.distance(from, to) as f64).powi(2)
                };
                let heaviest = unvisited.iter().max_by(|&a, &b| weight(a).total_cmp(&weight(b)));
                assert_eq!(trails.fallback(from, &mut unvisited), heaviest);
                not_nearest +=
                    usize::from(index.nearest_unvisited(from, &mut unvisited) != heaviest);
            }
        }
        assert!(not_nearest > 100);
    }
}
