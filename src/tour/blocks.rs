//! Alternating cycles that keep a tour whole only together.
//!
//! Between two good tours, nearly every cycle that gains would split the tour, and a bridge costs
//! more than the gain. But the donor is one tour, so its other cycles join those subtours again, and
//! often at no cost. Without them a population stops improving while its members still differ widely.

use std::cmp::Reverse;

use super::subtours::{Name, Subtours};
use super::{AlternatingCycles, End, Receiver, Tour, city_of};

/// The cycles tried for one subtour, best first. Most that reach out of it do join it.
const TRIES: usize = 10;

/// Only cycles of at most so many joins are added to a block. Hardly any larger one leaves fewer
/// subtours, and trying them takes nine times as long as the rest.
const MAX_JOINS: usize = 32;

/// An edge that a cycle cuts.
#[derive(Clone, Copy, Default)]
struct Cut {
    /// The position of its first city.
    position: u32,
    /// That of the cycle's next cut, round the tour.
    next: u32,
    cycle: u32,
}

#[derive(Default)]
pub(crate) struct Blocks {
    gains: Vec<i64>,
    /// The cuts of the cycles that may be added, in tour order.
    cuts: Vec<Cut>,
    /// For 64 positions each: a bit for every cut, and the number of cuts before them.
    marks: Vec<(u64, u32)>,
    /// For each cycle, the position of the cut last seen.
    seen: Vec<u32>,
    subtours: Subtours,
    /// The block's cycles, and their joins.
    taken: Vec<u32>,
    joins: Vec<[End; 2]>,
    options: Vec<(Reverse<i64>, u32)>,
}

impl Blocks {
    /// Measures the cycles, and notes where they cut the receiver.
    pub fn survey(&mut self, receiver: Receiver, cycles: &AlternatingCycles) {
        let Receiver { problem, tour, .. } = receiver;
        let gain =
            |&[a, b]: &[End; 2]| tour.link(a).cost() - problem.distance(city_of(a), city_of(b));
        self.gains.clear();
        self.gains.extend(
            (0..cycles.len()).map(|cycle| cycles.joins(cycle).iter().map(gain).sum::<i64>()),
        );
        self.sort_cuts(tour, cycles);
        self.seen.resize(cycles.len(), 0);
        // The second pass gives each cycle's last cut its first.
        for _ in 0..2 {
            for cut in self.cuts.iter_mut().rev() {
                cut.next = std::mem::replace(&mut self.seen[cut.cycle as usize], cut.position);
            }
        }
    }

    /// No two cuts have one position, so a cut's rank is the number of marks before its own.
    fn sort_cuts(&mut self, tour: &Tour, cycles: &AlternatingCycles) {
        let Self { cuts, marks, .. } = self;
        let last = tour.cities() as u32 - 1;
        let position = |join: &[End; 2]| (tour.coordinate(join[0]).wrapping_sub(1) / 2).min(last);
        let small = (0..cycles.len()).filter(|&cycle| cycles.joins(cycle).len() <= MAX_JOINS);
        marks.clear();
        marks.resize(tour.cities().div_ceil(64), (0, 0));
        for at in small.clone().flat_map(|cycle| cycles.joins(cycle)).map(position) {
            marks[at as usize / 64].0 |= 1 << (at % 64);
        }
        let mut count = 0;
        for (bits, before) in marks.iter_mut() {
            (*before, count) = (count, count + bits.count_ones());
        }
        cuts.resize(count as usize, Cut::default());
        for cycle in small {
            for position in cycles.joins(cycle).iter().map(position) {
                let (bits, before) = marks[position as usize / 64];
                let rank = before + (bits & ((1 << (position % 64)) - 1)).count_ones();
                cuts[rank as usize] = Cut { position, next: 0, cycle: cycle as u32 };
            }
        }
    }

    /// What each cycle gains, if subtours are allowed.
    pub fn gains(&self) -> &[i64] {
        &self.gains
    }

    /// Adds cycles to `first` while each leaves fewer subtours, and all together lose less than
    /// `slack`. Returns the joins of all, and their gain.
    pub fn gather(
        &mut self,
        receiver: Receiver,
        cycles: &AlternatingCycles,
        first: usize,
        slack: i64,
    ) -> (&[[End; 2]], i64) {
        self.taken.clear();
        self.taken.push(first as u32);
        self.joins.clear();
        self.joins.extend(cycles.joins(first));
        let mut gain = self.gains[first];
        let mut count = self.subtours.find(receiver.tour, &self.joins);
        while count > 1 {
            self.list_options(self.subtours.smallest(), receiver.order.len() as u32, gain + slack);
            let kept = self.joins.len();
            let Some((cycle, fewer)) = self.options.iter().take(TRIES).find_map(|&(_, cycle)| {
                self.joins.truncate(kept);
                self.joins.extend(cycles.joins(cycle as usize));
                Some((cycle, self.subtours.find(receiver.tour, &self.joins)))
                    .filter(|&(_, left)| left < count)
            }) else {
                self.joins.truncate(kept);
                break;
            };
            self.taken.push(cycle);
            (gain, count) = (gain + self.gains[cycle as usize], fewer);
        }
        (&self.joins, gain)
    }

    /// Lists the cycles that cut this subtour and another, and that cost less than `limit`.
    fn list_options(&mut self, subtour: Name, cities: u32, limit: i64) {
        let Self { gains, cuts, subtours, taken, options, .. } = self;
        options.clear();
        let before = |position: u32| cuts.partition_point(|cut| cut.position < position);
        for piece in subtours.pieces(subtour) {
            let wrapped = &cuts[..before(piece.end.saturating_sub(cities))];
            for stretch in [&cuts[before(piece.start)..before(piece.end)], wrapped] {
                for cut in stretch {
                    let gain = gains[cut.cycle as usize];
                    if (cut.next.wrapping_sub(piece.start) >= piece.end - piece.start)
                        & (gain + limit > 0)
                        && subtours.at(cut.next) != subtour
                        && !taken.contains(&cut.cycle)
                    {
                        options.push((Reverse(gain), cut.cycle));
                    }
                }
            }
        }
        options.sort_unstable();
        options.dedup();
    }
}
