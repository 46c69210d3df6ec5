//! The stores that can stand behind the rows, as one type.

use aco_simd_kernels::{Decay, Rows};

use super::restricted::RowTrails;
use super::{Dense, Disassembled, Laying, Sparse, TrailMap, Triplets};
use crate::instance::City;

#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub(crate) enum Store {
    /// The only one that leaves the candidates' trails to the rows.
    Map(TrailMap),
    Dense(Dense),
    Sparse(Sparse),
    /// It takes whole tours, never single edges.
    Disassembled(Disassembled),
    /// It takes single edges, never whole tours.
    Triplets(Triplets),
}

/// What a store holds: cells, tours or triplets.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Size {
    pub entries: usize,
    pub bytes: usize,
}

impl Size {
    pub fn of<T>(entries: usize) -> Self {
        Self { entries, bytes: entries * size_of::<T>() }
    }
}

/// Evaluates `$body` with `$store` bound to whichever store it is.
macro_rules! on_any {
    ($any:expr, |$store:ident| $body:expr) => {
        match $any {
            Store::Map(TrailMap($store)) | Store::Sparse($store) => $body,
            Store::Dense($store) => $body,
            Store::Disassembled($store) => $body,
            Store::Triplets($store) => $body,
        }
    };
}

impl Store {
    /// Whether a saved store can take the place of a `fresh` one.
    pub fn fits(&self, fresh: &Self) -> bool {
        match (self, fresh) {
            (Self::Map(TrailMap(saved)), Self::Map(TrailMap(fresh)))
            | (Self::Sparse(saved), Self::Sparse(fresh)) => saved.fits(fresh),
            (Self::Dense(saved), Self::Dense(fresh)) => saved.fits(fresh),
            (Self::Disassembled(saved), Self::Disassembled(fresh)) => saved.fits(fresh),
            (Self::Triplets(saved), Self::Triplets(fresh)) => saved.fits(fresh),
            _ => false,
        }
    }

    /// Whether the rows only mirror this store.
    pub fn fills_rows(&self) -> bool {
        !matches!(self, Self::Map(_))
    }

    /// Gives every edge this trail.
    pub fn reset(&mut self, trail: f32) {
        match self {
            Self::Map(map) => map.clear(),
            _ => on_any!(self, |store| store.reset(trail)),
        }
    }

    /// Deposits, then evaporates and clamps.
    pub fn update(&mut self, decay: Decay, rows: &Rows, layings: &[Laying]) {
        match self {
            Self::Map(map) => map.update(decay, rows, layings),
            Self::Dense(store) => store.update(decay, layings),
            Self::Sparse(store) => store.update(decay, layings),
            Self::Disassembled(store) => store.update(decay, layings),
            Self::Triplets(_) => unreachable!("triplets are refused for all but ACS"),
        }
    }

    /// Sets one trail, and returns the edge that lost its own to make room, if one did.
    pub fn set(&mut self, rows: &Rows, from: City, to: City, trail: f32) -> Option<[City; 2]> {
        match self {
            Self::Map(map) => map.set(rows, from, to, trail),
            Self::Dense(store) => store.set(from, to, trail),
            Self::Sparse(store) => store.set(from, to, trail),
            Self::Triplets(store) => return store.set(rows, from, to, trail),
            Self::Disassembled(_) => unreachable!("stored tours are refused for all but MMAS"),
        }
        None
    }

    pub fn trail(&self, from: City, to: City) -> f32 {
        on_any!(self, |store| store.trail(from, to))
    }

    /// The trail of the edges that no ant has marked.
    pub fn background(&self) -> f32 {
        on_any!(self, |store| store.background())
    }

    /// Visits the marked edges at a city with their trails: at least those that the rows lack. The
    /// exact stores list them in one order, so that ties fall alike.
    #[inline]
    pub fn marked(&self, from: City, visit: impl FnMut(City, f32)) {
        on_any!(self, |store| store.marked(from, visit))
    }

    /// Copies its trails into a row.
    #[inline]
    pub fn fill(&self, row: &mut RowTrails) {
        let from = row.city;
        match self {
            Self::Dense(_) | Self::Triplets(_) => row.set_all(|to| self.trail(from, to)),
            _ => {
                row.fill(self.background());
                self.marked(from, |to, trail| row.set(to, trail));
            }
        }
    }

    pub fn size(&self) -> Size {
        on_any!(self, |store| store.size())
    }
}
