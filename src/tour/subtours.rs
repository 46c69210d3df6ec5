//! The subtours that some joins would make of a freshly loaded tour.

use std::ops::Range;

use super::cuts::Cuts;
use super::{End, Tour};

/// A subtour is named by one of its pieces.
pub(super) type Name = u32;

#[derive(Default)]
pub(super) struct Subtours {
    cities: u32,
    cuts: Cuts,
    /// The first position of each piece, ascending.
    borders: Vec<u32>,
    /// The subtour of each piece.
    names: Vec<Name>,
    /// The cities in each subtour, or 0 for a name not in use.
    sizes: Vec<u32>,
}

impl Subtours {
    /// Finds the subtours, and returns how many there are.
    pub fn find(&mut self, tour: &Tour, joins: &[[End; 2]]) -> usize {
        self.cities = tour.cities() as u32;
        let Self { cities, cuts, borders, names, sizes } = self;
        cuts.set(joins.as_flattened().iter().map(|&end| tour.coordinate(end)), tour.cities());
        let pieces = cuts.pieces();
        borders.clear();
        borders.extend((0..pieces).map(|piece| cuts.coordinate(2 * piece + 1) / 2));
        names.clear();
        names.resize(pieces, Name::MAX);
        sizes.clear();
        sizes.resize(pieces, 0);
        for (name, size) in sizes.iter_mut().enumerate() {
            let (mut piece, mut entry) = (name, 2 * name + 1);
            while names[piece] == Name::MAX {
                names[piece] = name as Name;
                *size += borders.get(piece + 1).map_or(borders[0] + *cities, |&next| next)
                    - borders[piece];
                let exit = if entry % 2 == 1 { entry + 1 } else { entry + 2 * pieces - 1 };
                entry = cuts.mate(if exit >= 2 * pieces { exit - 2 * pieces } else { exit });
                piece = if entry == 0 { pieces - 1 } else { (entry - 1) / 2 };
            }
        }
        sizes.iter().filter(|&&size| size > 0).count()
    }

    /// The subtour of the city at this position.
    #[inline(always)]
    pub fn at(&self, position: u32) -> Name {
        let later = self.borders.partition_point(|&border| border <= position);
        self.names[later.checked_sub(1).unwrap_or(self.names.len() - 1)]
    }

    pub fn smallest(&self) -> Name {
        let used = (0..).zip(&self.sizes).filter(|&(_, &size)| size > 0);
        used.min_by_key(|&(_, &size)| size).map_or(0, |(name, _)| name)
    }

    /// The positions of each piece of a subtour. The last piece of the tour may run past its end.
    pub fn pieces(&self, name: Name) -> impl Iterator<Item = Range<u32>> {
        (0..self.names.len()).filter(move |&piece| self.names[piece] == name).map(|piece| {
            let past = self.borders.get(piece + 1).copied();
            self.borders[piece]..past.unwrap_or(self.borders[0] + self.cities)
        })
    }

    /// Counts one subtour as part of another.
    pub fn merge(&mut self, part: Name, whole: Name) {
        self.names.iter_mut().filter(|name| **name == part).for_each(|name| *name = whole);
        self.sizes[whole as usize] += std::mem::take(&mut self.sizes[part as usize]);
    }
}
