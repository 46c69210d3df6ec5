//! The pheromone map (Peake et al. 2019): trails on the edges outside the candidates that a
//! depositing ant has used. Every other such edge has the *background*.

use aco_simd_kernels::{CandidateRows, Decay};

use super::deposit::TourDeposit;
use super::sparse::SparseMatrix;
use crate::instance::City;

#[derive(Clone)]
pub(crate) struct TrailMap(pub(crate) SparseMatrix);

impl TrailMap {
    pub fn new(cities: usize, background: f32) -> Self {
        Self(SparseMatrix::new(cities, background))
    }

    pub fn clear(&mut self) {
        self.0.reset(self.0.background());
    }

    /// Deposits on the edges that `rows` lacks, then decays all entries.
    pub fn update(
        &mut self,
        decay: Decay,
        background: f32,
        rows: &CandidateRows,
        deposits: &[TourDeposit],
    ) {
        self.0.update_some(decay, deposits, background, |from, to| rows.find(from, to).is_none());
    }

    pub fn set(&mut self, rows: &CandidateRows, from: City, to: City, trail: f32) {
        if rows.find(from, to).is_none() {
            self.0.set(from, to, trail);
        }
    }
}
