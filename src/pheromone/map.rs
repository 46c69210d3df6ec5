//! The pheromone map (Peake et al. 2019): trails on the edges outside the candidates that a
//! depositing ant has used. Every other such edge has the *background*.

use aco_simd_kernels::{Decay, Rows};

use super::{Laying, Sparse};
use crate::instance::City;

#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub(crate) struct TrailMap(pub(super) Sparse);

impl TrailMap {
    pub fn new(cities: usize, background: f32) -> Self {
        Self(Sparse::new(cities, background))
    }

    pub fn clear(&mut self) {
        self.0.reset(self.0.background());
    }

    /// Deposits on the edges that `rows` lacks, then decays all entries.
    pub fn update(&mut self, decay: Decay, background: f32, rows: &Rows, layings: &[Laying]) {
        self.0.update_some(decay, layings, background, |from, to| rows.find(from, to).is_none());
    }

    pub fn set(&mut self, rows: &Rows, from: City, to: City, trail: f32) {
        if rows.find(from, to).is_none() {
            self.0.set(from, to, trail);
        }
    }
}
