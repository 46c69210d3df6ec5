//! A tour that many workers read, and that takes their edits in batches.
//!
//! Edits found side by side can close a subtour together, though each is valid alone. So they are
//! tried in order on a *contracted* tour, whose cities are the pieces between their cuts. Only that
//! is serial work, and it does not grow with the tour. The pieces are then copied in parallel.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use aco_simd_kernels::Backend;
use rayon::prelude::*;

use super::{Edit, Editor, Measured, RankedSet, Tour};
use crate::instance::City;
use crate::workers::for_each_task;

/// The positions that one task copies.
const BATCH: usize = 4096;

pub(crate) struct IndexedTour {
    tour: Measured,
    /// Each city's place in the order. They are atomic only so that tasks can write them.
    positions: Vec<AtomicU32>,
    /// The memory for the next order.
    spare: Vec<City>,
    contracted: Tour,
}

/// A stretch of the old order, in its new place.
struct Piece {
    place: u32,
    /// The old position of the city that now comes first.
    source: u32,
    is_reversed: bool,
}

impl IndexedTour {
    pub fn new(backend: Backend, tour: Measured) -> Self {
        let positions = tour.order.iter().map(|_| AtomicU32::new(0)).collect();
        let (spare, contracted) = (vec![0; tour.order.len()], Tour::new(backend));
        let mut this = Self { tour, positions, spare, contracted };
        this.rearrange(&[Piece { place: 0, source: 0, is_reversed: false }]);
        this
    }

    pub fn tour(&self) -> &Measured {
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

    /// Applies each edit whose removed edges are still there, and that leaves one cycle.
    pub fn apply<'e>(&mut self, edits: impl Iterator<Item = &'e Edit> + Clone) {
        if edits.clone().next().is_none() {
            return;
        }
        let cities = self.tour.order.len() as u32;
        let Self { tour, positions, contracted, .. } = self;
        let position = |city: City| positions[city as usize].load(Relaxed);
        // Each city at a cut is a piece by itself, so that an edit's edges join whole pieces.
        let touched = edits.clone().flat_map(|edit| edit.removed.as_flattened());
        let borders = touched.map(|&city| position(city)).flat_map(|at| [at, at + 1]);
        let borders = RankedSet::new(borders.chain([0, cities]));
        let starts: Vec<u32> = borders.iter().collect();
        let mut order: Vec<City> = (0..starts.len() as City - 1).collect();
        contracted.load(&order, |_, _| 0);

        let mut editor = Editor::default();
        let piece = |city: City| borders.rank(position(city)).expect("a city at a cut");
        let mut is_dropped = |edit: &&Edit| {
            let fits = editor.apply_with(contracted, edit, piece, |_, _| 0);
            tour.length -= if fits { edit.gain } else { 0 };
            !fits
        };
        // A later edit may open the way for an earlier one.
        let mut dropped: Vec<&Edit> = edits.filter(&mut is_dropped).collect();
        dropped.retain(is_dropped);

        contracted.store(&mut order);
        let mut place = 0;
        let place = |&piece: &City| {
            let (first, past) = (starts[piece as usize], starts[piece as usize + 1]);
            let is_reversed = contracted.coordinate(2 * piece) % 2 == 1;
            place += past - first;
            let source = if is_reversed { past - 1 } else { first };
            Piece { place: place - (past - first), source, is_reversed }
        };
        let pieces: Vec<Piece> = order.iter().map(place).collect();
        self.rearrange(&pieces);
    }

    /// Makes the order that of `pieces`, which are sorted by place.
    fn rearrange(&mut self, pieces: &[Piece]) {
        let Self { tour, positions, spare, .. } = self;
        for_each_task(spare.par_chunks_mut(BATCH).enumerate(), |(batch, slots)| {
            let first = (batch * BATCH) as u32;
            let mut at = pieces.partition_point(|piece| piece.place <= first) - 1;
            for (place, slot) in (first..).zip(slots) {
                at += usize::from(pieces.get(at + 1).is_some_and(|next| next.place == place));
                let Piece { place: start, source, is_reversed } = pieces[at];
                let steps = place - start;
                *slot =
                    tour.order[if is_reversed { source - steps } else { source + steps } as usize];
                positions[*slot as usize].store(place, Relaxed);
            }
        });
        std::mem::swap(&mut tour.order, spare);
    }
}
