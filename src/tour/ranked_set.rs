//! A set of numbers that tells each member's rank in constant time.

/// A bitmap over the span from the least member to the greatest.
pub(crate) struct RankedSet {
    first: u32,
    /// For 64 numbers each: a bit for every member, and the count of members before them.
    words: Vec<(u64, u32)>,
}

impl RankedSet {
    /// The `members` may come in any order, and more than once.
    pub fn new(members: impl Iterator<Item = u32> + Clone) -> Self {
        let widen = |(least, most): (u32, u32), member: u32| (least.min(member), most.max(member));
        let (first, last) = members.clone().fold((u32::MAX, 0), widen);
        let mut words = vec![(0u64, 0); last.saturating_sub(first) as usize / 64 + 1];
        for at in members.map(|member| member - first) {
            words[at as usize / 64].0 |= 1 << (at % 64);
        }
        let mut count = 0;
        for (bits, before) in &mut words {
            (*before, count) = (count, count + bits.count_ones());
        }
        Self { first, words }
    }

    /// How many members are below `number`, if that is one.
    #[inline]
    pub fn rank(&self, number: u32) -> Option<u32> {
        let at = number.wrapping_sub(self.first);
        let &(bits, before) = self.words.get(at as usize / 64)?;
        (bits >> (at % 64) & 1 == 1).then(|| before + (bits & ((1 << (at % 64)) - 1)).count_ones())
    }

    /// The members, ascending.
    pub fn iter(&self) -> impl Iterator<Item = u32> {
        (0..).zip(&self.words).flat_map(move |(index, &(bits, _))| {
            std::iter::successors(Some(bits), |rest| Some(rest & rest.wrapping_sub(1)))
                .take_while(|&rest| rest != 0)
                .map(move |rest| self.first + index * 64 + rest.trailing_zeros())
        })
    }
}
