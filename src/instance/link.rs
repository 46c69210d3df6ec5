//! A cost and a target in one word.

/// An edge seen from one side. Links order by cost, then by target.
///
/// The target is a city in a candidate list, and a city's end in a tour. Eight links fill a cache
/// line, and one load gives local search both things it needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Link(i64);

const TARGET_BITS: u32 = 26;

impl Link {
    /// The largest cost that a link holds exactly.
    pub const MAX_COST: i64 = i64::MAX >> TARGET_BITS;

    /// The cost that marks a fixed edge.
    pub const FIXED: i64 = i64::MIN >> TARGET_BITS;

    #[inline(always)]
    pub fn new(cost: i64, target: u32) -> Self {
        debug_assert!(cost >= Self::FIXED && target < 1 << TARGET_BITS);
        Self(cost.min(Self::MAX_COST) << TARGET_BITS | i64::from(target))
    }

    #[inline(always)]
    pub fn cost(self) -> i64 {
        self.0 >> TARGET_BITS
    }

    #[inline(always)]
    pub fn target(self) -> u32 {
        self.0 as u32 & ((1 << TARGET_BITS) - 1)
    }

    #[inline(always)]
    pub fn is_fixed(self) -> bool {
        self.cost() == Self::FIXED
    }
}
