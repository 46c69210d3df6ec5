//! I-Roulette: multiply each unvisited candidate's weight by its own uniform random number, and go
//! to the candidate with the largest product.
//!
//! Three tricks make that a few vector instructions with the same result on every back end:
//!
//! - One 32-bit draw serves a whole block. Each lane multiplies it by its own odd constant, so the
//!   lanes together are a random point of a lattice of 2³² points that fills the unit cube evenly.
//! - Positive floats order like their bits. A lane's *key* is its product's bits with the lane
//!   number in the low five, so the arg-max is one integer maximum, free of ties.
//! - A step needs the step before it, and mostly waits for its row to arrive from memory. Several
//!   ants therefore walk in turns, each prefetching its next row.

use rand_xoshiro::Xoshiro128PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use crate::backend::{Backend, dispatch};
use crate::lanes::{Lanes, scalar_key};
use crate::memory::prefetch;
use crate::rows::{Block, LANES, Rows};
use crate::unvisited::Unvisited;

/// The most ants that walk in turns. Eight hide a row's trip from main memory.
pub const TEAM: usize = 8;

/// The lanes' odd constants: the top bits of a mixed counter.
pub(crate) const MULTIPLIERS: [u32; LANES] = {
    let mut multipliers = [0; LANES];
    let mut lane = 0;
    while lane < LANES {
        let mixed = (lane as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        multipliers[lane] =
            ((mixed ^ mixed >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as u32 | 1;
        lane += 1;
    }
    multipliers
};

/// A lane's random number for one draw, in `1..2³¹`.
#[inline(always)]
pub fn lane_draw(draw: u32, lane: usize) -> i32 {
    (draw.wrapping_mul(MULTIPLIERS[lane]) >> 1 | 1) as i32
}

/// One ant's walk.
#[derive(Clone, Debug)]
pub struct Walker {
    /// Where it has not been.
    pub unvisited: Unvisited,
    /// Where it has been, in order.
    pub path: Vec<u32>,
    random: Xoshiro128PlusPlus,
}

impl Walker {
    /// A walker with room for `steps` of the `cities`.
    pub fn new(cities: usize, steps: usize) -> Self {
        Self {
            unvisited: Unvisited::new(cities),
            path: Vec::with_capacity(steps),
            random: Xoshiro128PlusPlus::seed_from_u64(0),
        }
    }

    /// Forgets the walk, and starts a new random stream.
    pub fn restart(&mut self, seed: u64) {
        if self.path.len() < self.unvisited.words.len() {
            self.unvisited.restore(&self.path);
        } else {
            self.unvisited.reset();
        }
        self.path.clear();
        self.random = Xoshiro128PlusPlus::seed_from_u64(seed);
    }

    /// A random number below `bound`.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.random.next_u64()) * bound as u128) >> 64) as usize
    }

    /// Goes to a city.
    #[inline(always)]
    pub fn visit(&mut self, city: u32) {
        self.unvisited.visit(city);
        self.path.push(city);
    }
}

/// Candidates with their weights, which lie within `MIN_WEIGHT..=MAX_WEIGHT`.
#[derive(Clone, Copy)]
pub struct Wheel<'a> {
    /// The instruction set to use.
    pub backend: Backend,
    /// The candidates.
    pub rows: &'a Rows,
    /// One block of weights for each block of `rows`.
    pub weights: &'a [Block],
}

impl Wheel<'_> {
    /// Chooses among the unvisited candidates of a visited `city`, if there are any.
    pub fn choose(&self, walker: &mut Walker, city: u32) -> Option<u32> {
        assert_eq!(walker.unvisited.cities(), self.rows.cities());
        let blocks = self.rows.blocks_per_row();
        // SAFETY: the walker's size was just checked.
        dispatch!(self.backend, |lanes| unsafe { self.spin(lanes, blocks, walker, city) })
            .city(self.rows)
    }

    /// Takes `steps` more steps with each of the started `walkers`. One that has no candidate left
    /// goes where `fallback` says.
    pub fn walk(
        &self,
        walkers: &mut [Walker],
        steps: usize,
        fallback: &dyn Fn(u32, &mut Unvisited) -> u32,
    ) {
        // A constant row length lets the usual case compile without the loop over blocks.
        match self.rows.blocks_per_row() {
            1 => {
                dispatch!(self.backend, |lanes| self.walk_with(lanes, 1, walkers, steps, fallback))
            }
            blocks => {
                dispatch!(self.backend, |lanes| self
                    .walk_with(lanes, blocks, walkers, steps, fallback))
            }
        }
    }

    #[inline(always)]
    fn walk_with(
        self,
        lanes: impl Lanes,
        blocks: usize,
        walkers: &mut [Walker],
        steps: usize,
        fallback: &dyn Fn(u32, &mut Unvisited) -> u32,
    ) {
        let fits = |walker: &Walker| walker.unvisited.cities() == self.rows.cities();
        assert!(walkers.iter().all(fits));
        for team in walkers.chunks_mut(TEAM) {
            let (mut cities, mut winners) = ([0; TEAM], [Winner::default(); TEAM]);
            for (city, walker) in cities.iter_mut().zip(team.iter()) {
                *city = *walker.path.last().expect("a started walker");
            }
            // Three passes, because a store to an address that depends on one ant's choice holds
            // up the next ant's loads. Within a pass the ants overlap freely.
            for _ in 0..steps {
                for ((walker, &city), winner) in team.iter_mut().zip(&cities).zip(&mut winners) {
                    // SAFETY: the size is checked above, and again after `fallback` has had the set.
                    *winner = unsafe { self.spin(lanes, blocks, walker, city) };
                }
                for ((walker, city), winner) in team.iter_mut().zip(&mut cities).zip(&winners) {
                    *city = winner.city(self.rows).unwrap_or_else(|| {
                        let next = fallback(*city, &mut walker.unvisited);
                        assert!(fits(walker));
                        next
                    });
                    prefetch(&self.rows.packed, *city as usize * blocks);
                    prefetch(self.weights, *city as usize * blocks);
                }
                for (walker, &city) in team.iter_mut().zip(&cities) {
                    walker.visit(city);
                }
            }
        }
    }

    /// # Safety
    /// `walker` must be made for as many cities as `self.rows` has.
    #[inline(always)]
    unsafe fn spin(
        &self,
        lanes: impl Lanes,
        blocks: usize,
        walker: &mut Walker,
        city: u32,
    ) -> Winner {
        let bitmap = walker.unvisited.words.as_slice();
        let mut best = Winner::default();
        for block in city as usize * blocks..(city as usize + 1) * blocks {
            let (packed, weights) = (&self.rows.packed[block], &self.weights[block]);
            let draw = walker.random.next_u32();
            let key = if packed.is_scattered() {
                let cities = self.rows.scattered(packed);
                scalar_key(weights, draw, |lane| walker.unvisited.contains(cities[lane]))
            } else {
                // SAFETY: a packed word is that of a city of `rows`, and by the caller's promise
                // the bitmap has a bit for each of those.
                let word =
                    |index: usize| unsafe { *bitmap.get_unchecked(packed.words[index] as usize) };
                lanes.best_key(weights, &packed.slots, word, draw)
            };
            if blocks == 1 || key > best.key {
                best = Winner { key, block };
            }
        }
        best
    }
}

/// The largest key of a row, 0 if no lane is open, and its block.
#[derive(Clone, Copy, Default)]
struct Winner {
    key: u32,
    block: usize,
}

impl Winner {
    #[inline(always)]
    fn city(&self, rows: &Rows) -> Option<u32> {
        if self.key == 0 { None } else { Some(rows.city(self.block, self.key as usize % LANES)) }
    }
}
