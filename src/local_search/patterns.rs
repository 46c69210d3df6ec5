//! Which sequential moves leave the tour one cycle.
//!
//! A sequential move cuts an edge, joins the loose end to an end of another edge, cuts that one,
//! and so on. Whether closing it gives a tour depends only on its *pattern*: for each later cut, in
//! which piece it lies, and which way its joined end faces. There are 59 patterns of up to four
//! cuts, so one table replaces the usual ladder of cases.

use std::sync::LazyLock;

/// The most cuts in a move.
pub(super) const MAX_EDGES: usize = 4;

/// More than there are patterns with any number of cuts.
pub(super) const PATTERNS: usize = 64;

/// A pattern's number among those with as many cuts. The first cut alone is pattern 0.
pub(super) type Pattern = usize;

/// The pattern after one more cut than `cuts`, with `rank` of the later cuts before it.
#[inline(always)]
pub(super) fn extend(pattern: Pattern, cuts: usize, rank: usize, faces_forward: bool) -> Pattern {
    (pattern * cuts + rank) * 2 + usize::from(faces_forward)
}

/// What can become of a move.
#[derive(Clone, Copy, Default)]
pub(super) struct Prospect {
    /// The fewest further cuts that give a tour: 0 if closing the move does, and `MAX_EDGES` if no
    /// move within the table does.
    pub shortfall: u8,
    /// Bit `2 × rank + faces_forward` is set for each next cut after which the move can close. A
    /// move that can close already has one such cut in every piece; any other has both or none.
    pub finishes: u8,
}

/// By number of cuts and pattern.
pub(super) type Prospects = [[Prospect; PATTERNS]; MAX_EDGES + 1];

pub(super) static PROSPECTS: LazyLock<Prospects> = LazyLock::new(|| {
    let mut table = [[Prospect::default(); PATTERNS]; MAX_EDGES + 1];
    fill(&mut table, &[], 0);
    table
});

/// `joined` has the slot of each later cut's joined end. Slot 0 is the first loose end, the last
/// slot is the end that closes the move, and slots `2i` and `2i + 1` bound a piece.
fn fill(table: &mut Prospects, joined: &[usize], pattern: Pattern) -> u8 {
    let cuts = joined.len() + 1;
    let mut shortfall = if closes(joined) { 0 } else { MAX_EDGES as u8 };
    let mut finishes = 0;
    if cuts < MAX_EDGES {
        for (rank, forward) in (0..cuts).flat_map(|rank| [(rank, false), (rank, true)]) {
            let moved = joined.iter().map(|&slot| if slot > 2 * rank { slot + 2 } else { slot });
            let longer: Vec<usize> = moved.chain([2 * rank + 2 - usize::from(forward)]).collect();
            let later = fill(table, &longer, extend(pattern, cuts, rank, forward));
            shortfall = shortfall.min(1 + later);
            finishes |= u8::from(later == 0) << extend(0, cuts, rank, forward);
        }
    }
    table[cuts][pattern] = Prospect { shortfall, finishes };
    shortfall
}

fn closes(joined: &[usize]) -> bool {
    let last = 2 * joined.len() + 1;
    let mut mate = vec![0; last + 1];
    let mut loose = 0;
    for &slot in joined.iter().chain([&last]) {
        (mate[loose], mate[slot]) = (slot, loose);
        loose = if slot % 2 == 1 { slot + 1 } else { slot - 1 };
    }
    let next_entry = |&entry: &usize| Some(mate[entry ^ 1]).filter(|&next| next != 0);
    std::iter::successors(Some(0), next_entry).count() == joined.len() + 1
}
