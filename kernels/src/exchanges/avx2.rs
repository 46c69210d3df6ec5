//! Probes in 256-bit vectors: a fan of links is two of them.

use std::arch::x86_64::{__m128, __m256, __m256i};

use bytemuck::cast;
use pulp::x86::V3;

use super::probes::{BATCH, Cuts, Fork, Goal, LAST_NODE, NODE_BITS, NOT_AT_LEAST, Probes, look_up};
use super::{FAN, Map};
use crate::link::{Link, TARGET_BITS, TARGET_MASK};

/// For each mask of four 64-bit lanes, the permutation that brings them to the front.
static PACKINGS: [[u32; 8]; 16] = {
    let (mut table, mut mask) = ([[0; 8]; 16], 0);
    while mask < 16 {
        let (mut rest, mut place) = (mask as u32, 0);
        while rest != 0 {
            table[mask][place] = 2 * rest.trailing_zeros();
            table[mask][place + 1] = 2 * rest.trailing_zeros() + 1;
            (rest, place) = (rest & (rest - 1), place + 2);
        }
        mask += 1;
    }
    table
};

/// The costs and targets of four links. AVX2 has no signed shift for them, so the sign is flipped
/// first, and taken off after.
#[inline(always)]
fn unpack(simd: V3, links: __m256i) -> (__m256i, __m256i) {
    let V3 { avx, avx2, .. } = simd;
    let flipped = avx2._mm256_xor_si256(links, avx._mm256_set1_epi64x(i64::MIN));
    let raised = avx2._mm256_srli_epi64::<{ TARGET_BITS as i32 }>(flipped);
    let costs = avx2._mm256_add_epi64(raised, avx._mm256_set1_epi64x(Link::FIXED));
    (costs, avx2._mm256_and_si256(links, avx._mm256_set1_epi64x(TARGET_MASK)))
}

/// `lanes`, cleared where `values` has `value`.
#[inline(always)]
fn except(simd: V3, lanes: __m256i, values: __m256i, value: i64) -> __m256i {
    let equal = simd.avx2._mm256_cmpeq_epi64(values, simd.avx._mm256_set1_epi64x(value));
    simd.avx2._mm256_andnot_si256(equal, lanes)
}

/// Four integers below 2⁵¹ as floats. Added to the bits of 1.5 × 2⁵², they are its mantissa.
#[inline(always)]
fn floats(simd: V3, values: __m256i) -> __m128 {
    let V3 { avx, avx2, .. } = simd;
    let carrier = avx._mm256_set1_pd((3u64 << 51) as f64);
    let sum = cast(avx2._mm256_add_epi64(values, cast(carrier)));
    avx._mm256_cvtpd_ps(avx._mm256_sub_pd(sum, carrier))
}

/// The larger in each lane.
#[inline(always)]
fn larger(simd: V3, a: __m256i, b: __m256i) -> __m256i {
    simd.avx2._mm256_blendv_epi8(a, b, simd.avx2._mm256_cmpgt_epi64(b, a))
}

impl Probes for V3 {
    #[inline(always)]
    fn offers(
        self,
        links: &[Link; FAN],
        count: usize,
        fork: Fork,
        gains: &mut [i64; FAN],
        offers: &mut [[u32; 2]; FAN],
    ) -> usize {
        let V3 { avx, avx2, .. } = self;
        let (halves, gain): ([__m256i; 2], _) = (cast(*links), avx._mm256_set1_epi64x(fork.gain));
        let node = avx._mm256_set1_epi32(fork.node as i32);
        let (mut wanted, mut kept) = ((1 << count) - 1, 0);
        for half in halves {
            let (costs, cities) = unpack(self, half);
            let mut lanes = avx2._mm256_cmpgt_epi64(gain, costs);
            for city in fork.barred {
                lanes = except(self, lanes, cities, city.into());
            }
            let mask = avx._mm256_movemask_pd(cast(lanes)) as usize & wanted & 15;
            let packing = cast(PACKINGS[mask]);
            let left =
                avx2._mm256_permutevar8x32_epi32(avx2._mm256_sub_epi64(gain, costs), packing);
            let cities = avx2._mm256_permutevar8x32_epi32(cities, packing);
            let marked = avx2._mm256_blend_epi32::<0xaa>(cities, node);
            gains[kept..kept + 4].copy_from_slice(&cast::<_, [i64; 4]>(left));
            offers[kept..kept + 4].copy_from_slice(&cast::<_, [[u32; 2]; 4]>(marked));
            (wanted, kept) = (wanted >> 4, kept + mask.count_ones() as usize);
        }
        kept
    }

    #[inline(always)]
    fn cuts(
        self,
        map: &Map,
        goal: Goal,
        gains: &[i64; BATCH],
        offers: &[[u32; 2]; BATCH],
        count: usize,
    ) -> Cuts {
        let V3 { sse, avx, avx2, .. } = self;
        let (pairs, spots) = look_up(map, offers);
        let (links, spots): ([__m256i; 2], [[__m256i; 2]; 2]) = (cast(pairs), cast(spots));
        let ([x, y], mut sums) = (goal.spot.place, links);
        let (mut free, mut near) = (0, 0);
        for half in 0..2 {
            let (costs, ends) = unpack(self, links[half]);
            let (a, b) = (gains[2 * half], gains[2 * half + 1]);
            sums[half] = avx2._mm256_add_epi64(cast([a, a, b, b]), costs);
            let mut lanes = except(self, avx._mm256_set1_epi64x(-1), costs, Link::FIXED);
            for end in goal.cut {
                lanes = except(self, lanes, ends, end.into());
            }
            free |= avx._mm256_movemask_pd(cast(lanes)) << (4 * half);

            // Unpacking leaves the spots in the order 0, 2, 1, 3.
            let [low, high] = spots[half];
            let penalties =
                avx2._mm256_permute4x64_epi64::<0b1101_1000>(avx2._mm256_unpackhi_epi64(low, high));
            let places = cast(avx2._mm256_unpacklo_epi64(low, high));
            let by_axis = avx2._mm256_permutevar8x32_ps(places, cast([0, 4, 2, 6, 1, 5, 3, 7i32]));
            let apart: __m256 = avx._mm256_sub_ps(by_axis, cast([x, x, x, x, y, y, y, y]));
            let [dx, dy]: [__m128; 2] = cast(avx._mm256_mul_ps(apart, apart));
            let room = avx2._mm256_sub_epi64(sums[half], avx._mm256_set1_epi64x(goal.spot.penalty));
            let room = floats(self, avx2._mm256_sub_epi64(room, penalties));
            let limits = sse._mm_mul_ps(room, sse._mm_andnot_ps(sse._mm_set1_ps(-0.0), room));
            let is_near = avx._mm_cmp_ps::<NOT_AT_LEAST>(sse._mm_add_ps(dx, dy), limits);
            near |= sse._mm_movemask_ps(is_near) << (4 * half);
        }
        free &= (1 << (2 * count)) - 1;
        Cuts { gains: cast(sums), free: free as u8, near: (free & near) as u8 }
    }

    #[inline(always)]
    fn keys(self, cuts: &Cuts, node: u32) -> [i64; FAN] {
        let V3 { avx, avx2, .. } = self;
        let (mut keys, lanes): ([__m256i; 2], [__m256i; 2]) =
            (cast(cuts.gains), cast([0i64, 1, 2, 3, 4, 5, 6, 7]));
        let (first, barred) = (LAST_NODE - i64::from(node), i64::from(!cuts.free));
        for (key, lanes) in keys.iter_mut().zip(lanes) {
            let nodes = avx2._mm256_sub_epi64(avx._mm256_set1_epi64x(first), lanes);
            let bits = avx2._mm256_srlv_epi64(avx._mm256_set1_epi64x(barred), lanes);
            let bit = avx2._mm256_and_si256(bits, avx._mm256_set1_epi64x(1));
            let gains = avx2._mm256_slli_epi64::<{ NODE_BITS as i32 }>(*key);
            *key = except(self, avx2._mm256_or_si256(gains, nodes), bit, 1);
        }
        cast(keys)
    }

    #[inline(always)]
    fn largest_below(self, keys: &[[i64; FAN]], limit: i64) -> i64 {
        let V3 { avx, avx2, .. } = self;
        let (mut best, limit) = ([avx._mm256_setzero_si256(); 2], avx._mm256_set1_epi64x(limit));
        for &keys in keys {
            for (best, half) in best.iter_mut().zip(cast::<_, [__m256i; 2]>(keys)) {
                let below = avx2._mm256_and_si256(half, avx2._mm256_cmpgt_epi64(limit, half));
                *best = larger(self, *best, below);
            }
        }
        let [a, b, c, d]: [i64; 4] = cast(larger(self, best[0], best[1]));
        a.max(b).max(c.max(d))
    }
}
