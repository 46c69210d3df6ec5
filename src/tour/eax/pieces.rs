//! The subtours that any choice of AB-cycles leaves, and the cycles that could join each to the rest.

use super::{AbCycles, Coordinate, Receiver};
use crate::tour::RankedSet;

const UNSEEN: u32 = u32::MAX;

/// The receiver, cut at every edge that the donor lacks. Each piece has two [slots](Coordinate::slot).
pub(super) struct Pieces {
    slots: Vec<Slot>,
    /// The subtour of each piece, under the latest choice.
    subtours: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    /// The AB-cycle that passes through it.
    cycle: u32,
    /// The slot that it is joined to in the receiver, and in the donor.
    mates: [u32; 2],
}

impl Pieces {
    /// There must be at least one cycle.
    pub fn new(receiver: &Receiver, cycles: &AbCycles) -> Self {
        let joins = (0..cycles.len())
            .flat_map(|cycle| cycles.joins(cycle).iter().map(move |&join| (cycle as u32, join)));
        let mut cuts = RankedSet::default();
        cuts.refill(0..receiver.cities(), joins.clone().map(|(_, join)| receiver.cut_at(join[0])));
        let mut slots = vec![Slot::default(); 2 * cuts.len()];
        let pieces = cuts.len();
        let slot = |end: Coordinate| end.slot(cuts.below(receiver.cut_at(end)) as u32, pieces);
        for (cycle, [a, b]) in joins {
            for (end, other) in [(a, b), (b, a)] {
                let mates = [slot(receiver.across(end)), slot(other)];
                slots[slot(end) as usize] = Slot { cycle, mates };
            }
        }
        Self { slots, subtours: vec![UNSEEN; pieces] }
    }

    /// For each subtour that the `taken` cycles leave, the cycles that have an unused edge from it to
    /// another. A tour must differ from this choice in at least one cycle of each list. The longest list
    /// is left out, so there are none if the choice is a tour.
    pub fn exits(&mut self, taken: &[bool]) -> Vec<Vec<u32>> {
        let mut exits = vec![Vec::new(); self.number_subtours(taken)];
        for (at, &Slot { cycle, mates }) in self.slots.iter().enumerate() {
            let unused = mates[usize::from(!taken[cycle as usize])];
            let subtour = self.subtours[at / 2];
            if subtour != self.subtours[unused as usize / 2] {
                exits[subtour as usize].push(cycle);
            }
        }
        let longest = (0..exits.len()).max_by_key(|&subtour| exits[subtour].len());
        exits.swap_remove(longest.expect("there is a subtour"));
        for cycles in &mut exits {
            cycles.sort_unstable();
            cycles.dedup();
        }
        exits
    }

    /// Finds each piece's subtour, and returns how many there are.
    fn number_subtours(&mut self, taken: &[bool]) -> usize {
        self.subtours.fill(UNSEEN);
        let mut count = 0;
        for first in 0..self.subtours.len() {
            if self.subtours[first] != UNSEEN {
                continue;
            }
            let mut entry = 2 * first;
            while self.subtours[entry / 2] == UNSEEN {
                self.subtours[entry / 2] = count;
                let Slot { cycle, mates } = self.slots[entry ^ 1];
                entry = mates[usize::from(taken[cycle as usize])] as usize;
            }
            count += 1;
        }
        count as usize
    }
}
