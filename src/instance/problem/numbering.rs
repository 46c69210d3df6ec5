//! Numbers for the cities that keep neighbours close together.
//!
//! The order is that of a k-d tree's leaves, turned at each split so that it runs like a Hilbert
//! curve. Unlike a curve on a fixed grid it adapts to any density, and every aligned run of 2ᵏ
//! cities is a cell that overlaps no other, which is what the box tree and the packed rows need.

use super::city::City;
use super::space::Space;
use crate::workers::{both, sort_unstable_by_key};

const MERGED: City = City::MAX;

/// Halves smaller than this are not worth handing to another thread.
const MIN_PARALLEL: usize = 512;

type Item = ([f64; 3], u32);

#[derive(Default)]
pub(super) struct Numbering {
    /// The user's index of each city.
    indices: Vec<u32>,
    /// The city of each user's index, or `MERGED`.
    numbers: Vec<City>,
    /// Pairs of user's indices, sorted by the first: one that has a number, and one merged into it.
    merged: Vec<(u32, u32)>,
}

impl Numbering {
    /// The numbers of points. The `pinned` indices are never merged.
    pub fn new(space: Space, duplicates: Duplicates, pinned: &[usize]) -> Self {
        let count = space.points.len();
        let (mut items, mut merged) = (space.points.into_iter().zip(0..).collect(), Vec::new());
        if duplicates == Duplicates::Merge {
            merged = merge_duplicates(&mut items, pinned);
        }
        sort_spatially(&mut items, [false; 3]);
        Self { merged, ..Self::of(items.iter().map(|item| item.1).collect(), count) }
    }

    /// Numbers all of the user's `indices` in the order given.
    pub fn in_order(indices: Vec<u32>) -> Self {
        let count = indices.len();
        Self::of(indices, count)
    }

    /// Numbers some of `count` indices in the order given. Each of the others is `merged` into one of them.
    pub fn with_followers(indices: Vec<u32>, count: usize, merged: Vec<(u32, u32)>) -> Self {
        Self { merged, ..Self::of(indices, count) }
    }

    fn of(indices: Vec<u32>, count: usize) -> Self {
        let mut numbers = vec![MERGED; count];
        (0..).zip(&indices).for_each(|(city, &index)| numbers[index as usize] = city);
        Self { indices, numbers, merged: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.indices.len()
    }

    pub fn indices(&self) -> impl Iterator<Item = usize> {
        self.indices.iter().map(|&index| index as usize)
    }

    pub fn number(&self, index: usize) -> Option<City> {
        self.numbers.get(index).copied().filter(|&city| city != MERGED)
    }

    /// The user's indices of some cities, each followed by its duplicates.
    pub fn expand(&self, cities: &[City]) -> Vec<usize> {
        let mut tour = Vec::with_capacity(self.numbers.len());
        for &city in cities {
            let index = self.indices[city as usize];
            let later = &self.merged[self.merged.partition_point(|pair| pair.0 < index)..];
            tour.push(index as usize);
            tour.extend(
                later.iter().take_while(|pair| pair.0 == index).map(|pair| pair.1 as usize),
            );
        }
        tour
    }
}

/// The indices of some `places` in the order of their numbers.
pub(super) fn spatial_order(places: impl Iterator<Item = [f64; 2]>) -> Vec<u32> {
    let mut items: Vec<Item> = places.map(|[x, y]| [x, y, 0.0]).zip(0..).collect();
    sort_spatially(&mut items, [false; 3]);
    items.iter().map(|item| item.1).collect()
}

fn merge_duplicates(items: &mut Vec<Item>, pinned: &[usize]) -> Vec<(u32, u32)> {
    let mut is_pinned = vec![false; items.len() + 1];
    pinned.iter().for_each(|&index| is_pinned[index] = true);
    let is_pinned = |item: &Item| is_pinned[item.1 as usize];
    // Adding zero turns −0 into +0.
    let key = |item: &Item| (item.0.map(|x| (x + 0.0).to_bits()), is_pinned(item), item.1);
    sort_unstable_by_key(items, key);
    let mut merged = Vec::new();
    items.dedup_by(|later, kept| {
        let same = later.0 == kept.0 && !is_pinned(later);
        merged.extend(same.then_some((kept.1, later.1)));
        same
    });
    sort_unstable_by_key(&mut merged, |&pair| pair);
    merged
}

fn sort_spatially(items: &mut [Item], descending: [bool; 3]) {
    if items.len() < 2 {
        return;
    }
    let (mut low, mut high) = (items[0].0, items[0].0);
    for (point, _) in items.iter() {
        for axis in 0..3 {
            low[axis] = if point[axis] < low[axis] { point[axis] } else { low[axis] };
            high[axis] = if point[axis] > high[axis] { point[axis] } else { high[axis] };
        }
    }
    let mut axes = [0, 1, 2];
    axes.sort_by(|&a, &b| (high[b] - low[b]).total_cmp(&(high[a] - low[a])));
    let [widest, second, _] = axes;
    let split = items.len().next_power_of_two() / 2;
    items.select_nth_unstable_by(split, |a, b| {
        let by = |axis: usize| a.0[axis].total_cmp(&b.0[axis]);
        let order = by(widest).then_with(|| by(second)).then(a.1.cmp(&b.1));
        if descending[widest] { order.reverse() } else { order }
    });
    let turned = [0, 1, 2].map(|axis| descending[axis] ^ (axis != widest));
    let (first, rest) = items.split_at_mut(split);
    if split < MIN_PARALLEL {
        sort_spatially(first, descending);
        sort_spatially(rest, turned);
    } else {
        both(|| sort_spatially(first, descending), || sort_spatially(rest, turned));
    }
}

/// Whether cities at the same point become one, and with revisits a graph's dead ends one with its core.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Duplicates {
    Keep,
    Merge,
}
