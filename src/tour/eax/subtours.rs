//! The subtours that some AB-cycles would make of the receiver.

use std::ops::Range;

use aco_simd_kernels::rank_keys;

use super::{Join, Receiver};

/// A subtour is named by one of its pieces.
pub(super) type SubtourId = u32;

/// The pieces between the cuts, each with two [slots](super::Coordinate::slot).
#[derive(Default)]
pub(super) struct Subtours {
    /// The cut at the first end of each join, and its rank.
    cuts: Vec<u32>,
    ranks: Vec<u32>,
    /// The slot that each slot is joined to.
    mates: Vec<u32>,
    /// The first position of each piece, ascending. A last entry repeats the first one, plus the
    /// number of cities.
    borders: Vec<u32>,
    /// The subtour of each piece.
    names: Vec<SubtourId>,
    /// For each subtour, its number of cities and its name.
    sizes: Vec<(u32, SubtourId)>,
}

impl Subtours {
    /// Finds the subtours that the `joins` of whole AB-cycles leave, and returns how many there are.
    pub fn find(&mut self, receiver: &Receiver, joins: &[Join]) -> usize {
        let Self { cuts, ranks, mates, borders, names, sizes } = self;
        let pieces = joins.len();
        cuts.clear();
        cuts.extend(joins.iter().map(|join| receiver.cut_at(join[0])));
        rank_keys(receiver.backend, cuts, ranks);
        borders.resize(pieces + 1, 0);
        mates.resize(2 * pieces, 0);
        let mut first = 0;
        for (at, &[a, b]) in joins.iter().enumerate() {
            let is_last = receiver.cut_at(b) == cuts[first];
            let next = if is_last { first } else { at + 1 };
            first = if is_last { at + 1 } else { first };
            let (a, b) = (a.slot(ranks[at], pieces), b.slot(ranks[next], pieces));
            (mates[a as usize], mates[b as usize]) = (b, a);
            borders[ranks[at] as usize] = cuts[at] + 1;
        }
        borders[pieces] = borders[0] + receiver.cities();
        names.clear();
        names.resize(pieces, SubtourId::MAX);
        sizes.clear();
        let (mut name, mut left) = (0, pieces);
        while left > 0 {
            name += names[name..].iter().take_while(|&&name| name != SubtourId::MAX).count();
            let (mut entry, mut size) = (2 * name, 0);
            loop {
                names[entry / 2] = name as SubtourId;
                (size, left) = (size + borders[entry / 2 + 1] - borders[entry / 2], left - 1);
                entry = mates[entry ^ 1] as usize;
                if entry == 2 * name {
                    break;
                }
            }
            sizes.push((size, name as SubtourId));
        }
        sizes.len()
    }

    pub fn count(&self) -> usize {
        self.sizes.len()
    }

    /// The subtour of the city at this position.
    #[inline(always)]
    pub fn at(&self, position: u32) -> SubtourId {
        let later = self.borders[..self.names.len()].partition_point(|&border| border <= position);
        self.names[later.wrapping_sub(1).min(self.names.len() - 1)]
    }

    pub fn smallest(&self) -> SubtourId {
        self.sizes.iter().min().map_or(0, |smallest| smallest.1)
    }

    /// The positions of a subtour's pieces. One that runs round the end of the order counts as two.
    pub fn pieces(&self, name: SubtourId) -> impl Iterator<Item = Range<u32>> {
        let last = self.names.len() - 1;
        let cities = self.borders[last + 1] - self.borders[0];
        let ours = (0..=last).filter(move |&piece| self.names[piece] == name);
        let pieces =
            ours.map(move |piece| self.borders[piece]..self.borders[piece + 1].min(cities));
        pieces.chain((self.names[last] == name).then_some(0..self.borders[0]))
    }

    /// Counts one subtour as part of another.
    pub fn merge(&mut self, part: SubtourId, whole: SubtourId) {
        self.names.iter_mut().for_each(|name| *name = if *name == part { whole } else { *name });
        let at = self.sizes.iter().position(|size| size.1 == part).expect("a subtour");
        let (more, _) = self.sizes.swap_remove(at);
        self.sizes.iter_mut().filter(|size| size.1 == whole).for_each(|size| size.0 += more);
    }
}
