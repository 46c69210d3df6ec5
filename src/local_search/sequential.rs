//! The depth-first search for one sequential move (Lin and Kernighan 1973).
//!
//! Every improving move can be ordered so that each partial gain is positive, which is what keeps
//! the search narrow. With three edges it covers all pure 3-opt reconnections.

use super::patterns::{MAX_EDGES, PATTERNS, PROSPECTS, Pattern, Prospect, Prospects, extend};
use crate::candidates::{Reach, SearchGraph};
use crate::instance::City;
use crate::tour::{End, Ruler, Tour, city_of, ends_of};

/// The ends that a move joins.
#[derive(Clone, Copy, Default)]
pub(super) struct Move {
    joins: [[End; 2]; MAX_EDGES],
    edges: usize,
}

impl Move {
    /// The last join closes the move: a loose end, then the end where the move began.
    pub fn joins(&self) -> &[[End; 2]] {
        &self.joins[..self.edges]
    }
}

pub(super) enum Outcome {
    /// A move that improves the tour by this much.
    Improving(Move, i64),
    /// The most promising move that does not, with its gain before the closing edge.
    Promising(Move, i64),
    Nothing,
}

/// Searches the moves of up to `edges` edges that cut the edge at `loose` and join `loose` first.
/// `gain` is what has been won once that edge is cut. With `kept`, the edges that a chain has added,
/// the search also looks for a promising move whose last cut is none of them.
#[inline(always)]
pub(super) fn search(
    tour: &Tour,
    graph: &SearchGraph,
    edges: usize,
    loose: End,
    gain: i64,
    kept: Option<&[[City; 2]]>,
) -> Outcome {
    let closing = tour.link(loose).target();
    let mut search = Search {
        tour,
        graph,
        prospects: &PROSPECTS,
        kept: kept.unwrap_or_default(),
        closing,
        reach: graph.costs.reach(city_of(closing)),
        ruler: tour.ruler(loose),
        joins: Default::default(),
        places: [0; MAX_EDGES],
        outcome: Outcome::Nothing,
        promise: if kept.is_some() { 0 } else { i64::MAX },
    };
    match edges {
        2 => search.step::<1, 2>(loose, gain, 0),
        3 => search.step::<1, 3>(loose, gain, 0),
        _ => search.step::<1, MAX_EDGES>(loose, gain, 0),
    };
    search.outcome
}

struct Search<'a> {
    tour: &'a Tour,
    graph: &'a SearchGraph<'a>,
    prospects: &'a Prospects,
    kept: &'a [[City; 2]],
    /// The end that stays loose until the move closes.
    closing: End,
    reach: Reach<'a>,
    /// Measures from the first loose end, away from the first cut.
    ruler: Ruler<'a>,
    joins: [[End; 2]; MAX_EDGES],
    /// Where each cut lies: the `along` of its first side. That of the first cut is unused.
    places: [u32; MAX_EDGES],
    outcome: Outcome,
    /// The gain that a promising move has to beat.
    promise: i64,
}

impl Search<'_> {
    /// Whether the edge at `end` is one of the first `CUTS` cuts.
    #[inline(always)]
    fn is_cut<const CUTS: usize>(&self, end: End) -> bool {
        let joined = self.joins[..CUTS - 1].as_flattened();
        let other = self.tour.link(end).target();
        joined
            .iter()
            .chain([&self.closing])
            .fold(false, |cut, &used| cut | (used == end) | (used == other))
    }

    /// Records the next cut, at `end`, and returns the new pattern.
    #[inline(always)]
    fn place<const CUTS: usize>(&mut self, end: End, pattern: Pattern) -> Pattern {
        let along = self.ruler.along(end);
        self.places[CUTS] = along.wrapping_sub(1) | 1;
        let rank = self.places[1..CUTS].iter().filter(|&&other| other < self.places[CUTS]).count();
        extend(pattern, CUTS, rank, along % 2 == 1)
    }

    /// Tries each next join and cut after `CUTS` cuts. True once an improving move is found.
    #[inline(always)]
    fn step<const CUTS: usize, const EDGES: usize>(
        &mut self,
        loose: End,
        gain: i64,
        pattern: Pattern,
    ) -> bool {
        if CUTS + 1 >= EDGES {
            return self.last_step::<CUTS>(loose, gain, pattern);
        }
        let (tour, from) = (self.tour, city_of(loose));
        let [left, right] = tour.neighbours(from);
        for candidate in self.graph.neighbours.padded(from) {
            let (to, gain) = (candidate.target(), gain - candidate.cost());
            if gain <= 0 || to == from {
                break;
            }
            if to == left || to == right {
                continue;
            }
            for end in ends_of(to) {
                let link = tour.link(end);
                if link.is_fixed() | self.is_cut::<CUTS>(end) {
                    continue;
                }
                let pattern = self.place::<CUTS>(end, pattern);
                let (next, gain) = (link.target(), gain + link.cost());
                let shortfall = usize::from(self.prospects[CUTS + 1][pattern % PATTERNS].shortfall);
                self.joins[CUTS - 1] = [loose, end];
                if (self.reach.may_cost_less(city_of(next), gain) & (shortfall == 0))
                    && self.improves(CUTS, next, gain)
                {
                    return true;
                }
                // Constant generics cannot count, so each depth names the next.
                let found = CUTS + 1 + shortfall <= EDGES
                    && match CUTS {
                        1 => self.step::<2, EDGES>(next, gain, pattern),
                        _ => self.last_step::<3>(next, gain, pattern),
                    };
                if found {
                    return true;
                }
            }
        }
        false
    }

    /// The search spends most of its time here. The pattern tells which end of a city can take
    /// the last cut, and one test of the gain, nearly always false, comes before all the others.
    #[inline(always)]
    fn last_step<const CUTS: usize>(&mut self, loose: End, gain: i64, pattern: Pattern) -> bool {
        let Prospect { shortfall, finishes } = self.prospects[CUTS][pattern % PATTERNS];
        let (ruler, links, reach, places) =
            (self.ruler, self.tour.links(), self.reach, self.places);
        let candidates = self.graph.neighbours.padded(city_of(loose));
        let sides = |even: End| {
            let along = ruler.along(even);
            let rank = places[1..CUTS].iter().filter(|&&place| place < along | 1).count();
            (along, u32::from(finishes) >> (2 * rank))
        };
        let mut promise = self.promise;
        let mut test = |this: &mut Self, end: End, gain: i64| {
            let link = links[end as usize];
            let gain = gain + link.cost();
            (reach.may_cost_less(city_of(link.target()), gain) | (gain > promise)) && {
                std::hint::cold_path();
                let found = this.finish::<CUTS>([loose, end], gain);
                promise = this.promise;
                found
            }
        };
        let gaining = candidates.iter().take_while(|candidate| candidate.cost() < gain);
        if shortfall == 0 {
            for candidate in gaining {
                let even = 2 * candidate.target();
                let (along, sides) = sides(even);
                if test(self, even | ((along ^ (sides >> 1)) & 1), gain - candidate.cost()) {
                    return true;
                }
            }
            return false;
        }
        // Whether a candidate lies in the right piece is a toss-up, so that is noted without a branch.
        debug_assert!(candidates.len() <= u32::BITS as usize);
        let mut fitting = 0u32;
        for (place, candidate) in gaining.enumerate() {
            fitting |= (sides(2 * candidate.target()).1 & 1) << place;
        }
        while fitting != 0 {
            let candidate = candidates[fitting.trailing_zeros() as usize];
            let (even, gain) = (2 * candidate.target(), gain - candidate.cost());
            if test(self, even, gain) || test(self, even + 1, gain) {
                return true;
            }
            fitting &= fitting - 1;
        }
        false
    }

    /// Judges the move that ends with `join` and the cut after it, whose pattern closes.
    #[inline(never)]
    fn finish<const CUTS: usize>(&mut self, join: [End; 2], gain: i64) -> bool {
        let ([from, to], link) = (join.map(city_of), self.tour.link(join[1]));
        if self.is_cut::<CUTS>(join[1])
            | link.is_fixed()
            | (from == to)
            | self.tour.neighbours(from).contains(&to)
        {
            return false;
        }
        self.joins[CUTS - 1] = join;
        if self.improves(CUTS, link.target(), gain) {
            return true;
        }
        let next = city_of(link.target());
        if gain > self.promise.max(self.graph.neighbours.padded(next)[0].cost())
            && !self.kept.contains(&[to.min(next), to.max(next)])
        {
            (self.outcome, self.promise) =
                (Outcome::Promising(self.close(CUTS, link.target()), gain), gain);
        }
        false
    }

    /// Closes the move from `loose` after so many joins, if that gains.
    #[inline(always)]
    fn improves(&mut self, joined: usize, loose: End, gain: i64) -> bool {
        let gain = gain - self.graph.costs.between(city_of(loose), city_of(self.closing));
        if gain > 0 {
            self.outcome = Outcome::Improving(self.close(joined, loose), gain);
        }
        gain > 0
    }

    fn close(&self, joined: usize, loose: End) -> Move {
        let mut joins = self.joins;
        joins[joined] = [loose, self.closing];
        Move { joins, edges: joined + 1 }
    }
}
