//! Edge assembly crossover (EAX; Nagata and Kobayashi 2013), by which one tour takes edges from
//! another. The *receiver* is the paper's parent A, and the *donor* its parent B.
//!
//! 1. [`ab_cycles`] splits the edges that only one parent has into *AB-cycles*, in which edges of
//!    the receiver and of the donor alternate.
//! 2. Taking an AB-cycle removes its receiver's edges and adds its donor's edges. Every city keeps
//!    two edges, but the tour may fall into [`subtours`].
//! 3. [`e_sets`] adds further AB-cycles that join subtours. The cycles taken together are an
//!    *E-set*.
//! 4. [`bridges`] joins the remaining subtours by the cheapest exchanges of two edges.
//!
//! In place of the last two steps, [`optimal`] finds the best of all E-sets that need no bridge.
//!
//! # Example
//!
//! ```text
//! receiver  a-b-c-d-e-f-g-h-a    only it has  b-c  d-e  f-g  h-a
//! donor     a-b-g-h-e-f-c-d-a    only it has  b-g  h-e  f-c  d-a
//! ```
//!
//! There are two AB-cycles. With `-` for the receiver's edges and `=` for the donor's, they are
//! `b-c=f-g=b` and `d-e=h-a=d`. Taking only the first leaves the subtours `c-d-e-f-c` and
//! `a-b-g-h-a`. The second cuts an edge in each of them, so the E-set of both leaves one tour,
//! which here is the donor. If the second cycle lost too much, a bridge would join the two
//! subtours, with edges that neither parent need have.
//!
//! All steps name the ends of cities by their [`Coordinate`] along the receiver. So the receiver is
//! two plain arrays that never change, and no child is built in order to judge an E-set.

mod ab_cycles;
mod bridges;
mod e_sets;
mod optimal;
mod pieces;
mod receiver;
mod subtours;

pub(crate) use ab_cycles::AbCycles;
pub(crate) use bridges::Bridges;
pub(crate) use e_sets::ESets;
pub(crate) use optimal::optimal_edit;
pub(crate) use receiver::{Member, Receiver};

/// An end of a city, numbered along the receiver: `2 × position` faces backwards, and the next
/// number faces forwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Coordinate(u32);

impl Coordinate {
    /// `side` is 1 for the end that faces forwards, and 0 for the other.
    #[inline(always)]
    fn new(position: u32, side: u32) -> Self {
        Self(2 * position + side)
    }

    /// The position of the end's city in the receiver.
    #[inline(always)]
    fn position(self) -> u32 {
        self.0 / 2
    }

    #[inline(always)]
    fn side(self) -> u32 {
        self.0 & 1
    }

    /// The other end of the same city.
    #[inline(always)]
    fn opposite(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// The end's slot, if its tour edge is the cut of this `rank` in a tour of this many `pieces`. Piece `i`
    /// runs from cut `i` to cut `i + 1`, and the last one round to cut 0. Its *slots* are `2i` at its first
    /// city, and `2i + 1` at its last.
    #[inline(always)]
    fn slot(self, rank: u32, pieces: usize) -> u32 {
        // An odd end lies just before its cut, so it belongs to the previous piece.
        (2 * rank).wrapping_sub(self.side()).min(2 * pieces as u32 - 1)
    }

    /// The end's place in an array that has two items for each position.
    #[inline(always)]
    fn index(self) -> usize {
        self.0 as usize
    }
}

/// The two ends that a new edge joins. Within an AB-cycle, a removed edge leads from the second end
/// to the first end of the next join.
pub(crate) type Join = [Coordinate; 2];

#[cfg(test)]
mod tests;
