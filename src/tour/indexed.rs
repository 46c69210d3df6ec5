//! A tour that many workers read, and that takes their edits in batches.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use aco_simd_kernels::Backend;
use rayon::prelude::*;

use super::array::ArrayTour;
use super::edit::Edit;
use super::linked::LinkedTour;
use super::splice::Splice;
use crate::instance::City;
use crate::workers::for_each_task;

/// The positions that one task copies.
const BATCH: usize = 4096;

pub(crate) struct IndexedTour {
    tour: ArrayTour,
    /// Each city's place in the order. They are atomic only so that tasks can write them.
    positions: Vec<AtomicU32>,
    /// The memory for the next order.
    spare: Vec<City>,
    contracted: LinkedTour,
}

impl IndexedTour {
    pub fn new(backend: Backend, tour: ArrayTour) -> Self {
        let mut positions = vec![0; tour.order.len()];
        (0..).zip(&tour.order).for_each(|(place, &city)| positions[city as usize] = place);
        let positions = positions.into_iter().map(AtomicU32::new).collect();
        let (spare, contracted) = (vec![0; tour.order.len()], LinkedTour::new(backend));
        Self { tour, positions, spare, contracted }
    }

    pub fn tour(&self) -> &ArrayTour {
        &self.tour
    }

    #[inline]
    pub fn position(&self, city: City) -> u32 {
        self.positions[city as usize].load(Relaxed)
    }

    /// The cities before and after this one.
    #[inline]
    pub fn neighbours(&self, city: City) -> [City; 2] {
        let (order, at) = (&self.tour.order, self.position(city) as usize);
        let before = at.checked_sub(1).unwrap_or(order.len() - 1);
        [order[before], *order.get(at + 1).unwrap_or(&order[0])]
    }

    /// Applies each edit whose removed edges are still there, and that leaves one cycle. Returns the others.
    pub fn apply<'e>(&mut self, edits: impl Iterator<Item = &'e Edit>) -> Vec<&'e Edit> {
        let Self { tour, positions, spare, contracted } = self;
        let position = |city: City| positions[city as usize].load(Relaxed);
        let (cities, mut edits) = (tour.order.len() as u32, edits.collect::<Vec<_>>());
        let Some((splice, clashing)) = Splice::new(cities, position, contracted, &mut edits) else {
            return Vec::new();
        };
        tour.length -= edits.iter().map(|edit| edit.gain).sum::<i64>();
        for_each_task(spare.par_chunks_mut(BATCH).enumerate(), |(batch, part)| {
            let first = (batch * BATCH) as u32;
            splice.copy(&tour.order, first, part);
            (first..)
                .zip(part)
                .for_each(|(place, city)| positions[*city as usize].store(place, Relaxed));
        });
        std::mem::swap(&mut tour.order, spare);
        clashing
    }
}
