//! Edge assembly: taking over one alternating cycle from another tour, and mending the result.
//!
//! The exchange usually leaves several subtours. The smallest is joined to another by the cheapest
//! exchange of two edges, until one is left (Nagata and Kobayashi 2013). Together that is a
//! non-sequential move, of a kind that Lin-Kernighan chains cannot find.

use std::ops::Range;

use super::subtours::{Name, Subtours};
use super::{Edit, End, Tour, city_of, ends_of};
use crate::candidates::Lists;
use crate::instance::{City, Link, Problem};

const UNCHANGED: End = End::MAX;

/// Bridges are sought among this many cities at either end of a piece. A whole piece can be most of
/// the tour, and searching further finds no better tours.
const REACH: u32 = 120;

/// A freshly loaded tour with plain distances for costs, and its order.
#[derive(Clone, Copy)]
pub(crate) struct Receiver<'a> {
    pub problem: &'a Problem,
    pub tour: &'a Tour,
    pub order: &'a [City],
    /// Where to look for another subtour, with distances.
    pub near: &'a Lists,
}

#[derive(Default)]
pub(crate) struct Assembly {
    /// For each end, its new partner, or `UNCHANGED`.
    partners: Vec<End>,
    changed: Vec<End>,
    subtours: Subtours,
    /// The cities of a piece that have candidates outside it, each with a mask of those.
    rim: Vec<(City, u32)>,
}

/// The exchange that joins two ends, and their partners.
#[derive(Clone, Copy)]
struct Bridge {
    cost: i64,
    ends: Option<[End; 2]>,
}

impl Assembly {
    /// The edit that makes `joins`, which gain `gain`, and mends the tour. `None` if it loses, or
    /// is `slack` behind after some bridge.
    pub fn assemble(
        &mut self,
        receiver: Receiver,
        joins: &[[End; 2]],
        mut gain: i64,
        slack: i64,
    ) -> Option<Edit> {
        let tour = receiver.tour;
        self.changed.drain(..).for_each(|end| self.partners[end as usize] = UNCHANGED);
        self.partners.resize(2 * tour.cities(), UNCHANGED);
        joins.iter().for_each(|&join| self.join(join));
        for _ in 1..self.subtours.find(tour, joins) {
            let smallest = self.subtours.smallest();
            let bridge = self.cheapest_bridge(receiver, smallest, gain + slack);
            let [inside, outside] = bridge.ends?;
            self.subtours.merge(smallest, self.subtours.at(tour.loaded_position(city_of(outside))));
            self.join([inside, outside].map(|end| self.link(receiver, end).target()));
            self.join([inside, outside]);
            gain -= bridge.cost;
        }
        (gain >= 0).then(|| self.edit(tour, gain))
    }

    fn join(&mut self, [a, b]: [End; 2]) {
        for (end, partner) in [(a, b), (b, a)] {
            if std::mem::replace(&mut self.partners[end as usize], partner) == UNCHANGED {
                self.changed.push(end);
            }
        }
    }

    #[inline(always)]
    fn link(&self, receiver: Receiver, end: End) -> Link {
        match self.partners[end as usize] {
            UNCHANGED => receiver.tour.link(end),
            partner => {
                Link::new(receiver.problem.distance(city_of(end), city_of(partner)), partner)
            }
        }
    }

    /// The cheapest bridge out of a subtour that costs less than `limit`.
    fn cheapest_bridge(&mut self, receiver: Receiver, subtour: Name, limit: i64) -> Bridge {
        let Receiver { tour, order, near, .. } = receiver;
        let (cities, mut rim) = (order.len() as u32, std::mem::take(&mut self.rim));
        rim.resize(2 * REACH as usize, (0, 0));
        let mut best = Bridge { cost: limit, ends: None };
        for Range { start: first, end: past } in self.subtours.pieces(subtour) {
            let head = past.min(first + REACH);
            let stretches = [first..head, head.max(past.saturating_sub(REACH))..past];
            let positions = stretches.into_iter().flatten();
            // Few cities have a candidate outside their piece. They are found without a branch, so
            // that the lists of many are on their way from memory at once.
            let mut found = 0;
            positions.for_each(|position| {
                let from =
                    order[if position < cities { position } else { position - cities } as usize];
                let lanes = near.padded(from).iter().rev().fold(0, |lanes, candidate| {
                    let position = tour.loaded_position(candidate.target());
                    lanes << 1 | u32::from(position.wrapping_sub(first) >= past - first)
                });
                rim[found] = (from, lanes);
                found += usize::from(lanes != 0);
            });
            for &(from, mut lanes) in &rim[..found] {
                while lanes != 0 {
                    let candidate = near.padded(from)[lanes.trailing_zeros() as usize];
                    if self.subtours.at(tour.loaded_position(candidate.target())) != subtour {
                        self.try_bridges(receiver, from, candidate, &mut best);
                    }
                    lanes &= lanes - 1;
                }
            }
        }
        self.rim = rim;
        best
    }

    #[inline(always)]
    fn try_bridges(&self, receiver: Receiver, from: City, candidate: Link, best: &mut Bridge) {
        let [even, odd] = ends_of(candidate.target());
        let outer = [(even, self.link(receiver, even)), (odd, self.link(receiver, odd))];
        for inside in ends_of(from) {
            let ours = self.link(receiver, inside);
            for (outside, theirs) in outer {
                let partial = candidate.cost() - ours.cost() - theirs.cost();
                let cost = partial
                    + receiver.problem.distance(city_of(ours.target()), city_of(theirs.target()));
                if cost < best.cost && !ours.is_fixed() && !theirs.is_fixed() {
                    *best = Bridge { cost, ends: Some([inside, outside]) };
                }
            }
        }
    }

    fn edit(&self, tour: &Tour, gain: i64) -> Edit {
        let mut edit = Edit { gain, ..Edit::default() };
        let now = |end: End| {
            city_of(if self.partners[end as usize] == UNCHANGED {
                tour.link(end).target()
            } else {
                self.partners[end as usize]
            })
        };
        for &end in &self.changed {
            let (city, old, new) = (city_of(end), city_of(tour.link(end).target()), now(end));
            if city < old && !ends_of(city).map(now).contains(&old) {
                edit.removed.push([city, old]);
            }
            if city < new && !tour.neighbours(city).contains(&new) {
                edit.added.push([city, new]);
            }
        }
        edit
    }
}
