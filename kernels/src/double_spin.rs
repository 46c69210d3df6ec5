//! The proportional rule: go to an unvisited candidate with a chance in proportion to its weight.
//!
//! A plain roulette adds up the weights one after the other. This one spins twice (vRoulette-2): a
//! block is 4 rows of 8 columns, one spin picks a column by the columns' sums, and another picks a
//! row within it. The sums down the columns are three vector additions, and those across them three
//! more. Every back end adds in the same order, so all round alike.

use crate::lanes::Lanes;
use crate::rows::{Block, LANES};

pub(crate) const COLUMNS: usize = 8;

/// Running sums of the open lanes' weights down each column. The last row has the columns' sums.
pub(crate) type Sums = [[f32; COLUMNS]; LANES / COLUMNS];

/// A draw as a number in `0.0..1.0`. Its product with a normal float is less than that float.
#[inline(always)]
pub(crate) fn fraction(draw: u32) -> f32 {
    (draw >> 8) as i32 as f32 / (1 << 24) as f32
}

/// The sums of the lanes that are `open`.
#[inline(always)]
pub(crate) fn scalar_sums(weights: &Block, open: impl Fn(usize) -> bool) -> Sums {
    let mut sums = Sums::default();
    let mut above = [0.0; COLUMNS];
    for (row, sums) in sums.iter_mut().enumerate() {
        for (column, sum) in above.iter_mut().enumerate() {
            let lane = row * COLUMNS + column;
            let mask = u32::from(open(lane)).wrapping_neg();
            *sum += f32::from_bits(weights.0[lane].to_bits() & mask);
        }
        *sums = above;
    }
    sums
}

/// Running sums across the columns, in the order in which a vector makes them: each half by
/// shifts of one and of two lanes, then the first half's total onto the second.
#[inline(always)]
pub(crate) fn across(columns: &[f32; COLUMNS]) -> [f32; COLUMNS] {
    let half = |at: usize| {
        let [a, b, c, d] = [columns[at], columns[at + 1], columns[at + 2], columns[at + 3]];
        [a, b + a, (c + b) + a, (d + c) + (b + a)]
    };
    let ([a, b, c, d], [e, f, g, h]) = (half(0), half(4));
    [a, b, c, d, e + d, f + d, g + d, h + d]
}

/// The lane that two draws pick, if any is open.
#[inline(always)]
pub(crate) fn pick(lanes: impl Lanes, sums: &Sums, draws: [u32; 2]) -> Option<usize> {
    let [first, second, third, columns] = sums;
    let (beyond, open) = lanes.spin_columns(columns, fraction(draws[0]));
    // Sums in different orders round differently, so the spin can pass the last open column.
    let column = match beyond & open {
        0 => open.checked_ilog2()?,
        hits => hits.trailing_zeros(),
    } as usize
        % COLUMNS;
    let mark = fraction(draws[1]) * columns[column];
    let passed = |row: &[f32; COLUMNS]| usize::from(row[column] <= mark);
    Some((passed(first) + passed(second) + passed(third)) * COLUMNS + column)
}
