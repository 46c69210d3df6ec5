//! Probes on ARM. Links are 64 bits wide, so only the floats of a batch go into vectors, four at a time.

use std::arch::aarch64::{float32x4_t, int32x4_t, uint32x4_t};

use bytemuck::cast;
use pulp::aarch64::Neon;

use super::input::{GROUP_SIZE, SearchInput};
use super::probes::{BATCH, FirstCut, NO_KEY, ProbedCuts, Probes, look_up};
use crate::words::Words;

impl Probes for Neon {
    #[inline(always)]
    fn cuts(
        self,
        input: &SearchInput,
        first_cut: FirstCut,
        gains: &[i64; BATCH],
        offers: &[[u32; 2]; BATCH],
        count: usize,
    ) -> ProbedCuts {
        let neon = self.neon;
        let (pairs, points) = look_up(input, offers);
        let (mut sums, mut won, mut free) = ([0; GROUP_SIZE], [0.0; GROUP_SIZE], 0);
        for (lane, link) in pairs.as_flattened().iter().enumerate() {
            sums[lane] = gains[lane / 2].wrapping_add(link.cost());
            won[lane] = sums[lane] as f32;
            let is_first_cut =
                (link.target() == first_cut.cut[0]) | (link.target() == first_cut.cut[1]);
            free |= u32::from(!link.is_fixed() & !is_first_cut) << lane;
        }
        free &= (1 << (2 * count)) - 1;
        let won: [float32x4_t; 2] = cast(won);
        let (mut cheapest, mut squares, mut near) = (won, won, 0);
        for half in 0..2 {
            let [a, b, c, d]: [float32x4_t; 4] = cast(points[half]);
            let (ac, bd) = (neon.vzip1q_f32(a, c), neon.vzip1q_f32(b, d));
            let (x, y) = (neon.vzip1q_f32(ac, bd), neon.vzip2q_f32(ac, bd));
            let (ac, bd) = (neon.vzip2q_f32(a, c), neon.vzip2q_f32(b, d));
            let penalties = neon.vzip1q_f32(ac, bd);
            cheapest[half] = neon.vzip2q_f32(ac, bd);
            let dx = neon.vsubq_f32(x, neon.vdupq_n_f32(first_cut.point.place[0]));
            let dy = neon.vsubq_f32(y, neon.vdupq_n_f32(first_cut.point.place[1]));
            squares[half] = neon.vaddq_f32(neon.vmulq_f32(dx, dx), neon.vmulq_f32(dy, dy));
            let room = neon.vsubq_f32(won[half], penalties);
            let room = neon.vsubq_f32(room, neon.vdupq_n_f32(first_cut.point.penalty));
            let is_far = neon.vcgeq_f32(squares[half], neon.vmulq_f32(room, neon.vabsq_f32(room)));
            near |= self.other_bits(is_far) << (4 * half);
        }
        let (won, cheapest, squares) = (cast(won), cast(cheapest), cast(squares));
        ProbedCuts {
            gains: sums,
            won,
            cheapest,
            squares,
            free: free as u8,
            near: (free & near) as u8,
        }
    }

    #[inline(always)]
    fn keys(self, cuts: &ProbedCuts, pull: f32, node: u32, last_node: i32) -> [i32; GROUP_SIZE] {
        let (neon, zero) = (self.neon, self.neon.vdupq_n_f32(0.0));
        let [won, cheapest, squares]: [[float32x4_t; 2]; 3] =
            cast([cuts.won, cuts.cheapest, cuts.squares]);
        let lanes: [uint32x4_t; 2] = cast([1u32, 2, 4, 8, 16, 32, 64, 128]);
        let mut keys = lanes;
        for half in 0..2 {
            let square = neon.vbslq_f32(neon.vcgtq_f32(squares[half], zero), squares[half], zero);
            let pulls = neon.vmulq_f32(neon.vdupq_n_f32(pull), neon.vsqrtq_f32(square));
            let bits: int32x4_t = cast(neon.vsubq_f32(won[half], pulls));
            let flips = neon.vshrq_n_u32::<1>(cast(neon.vshrq_n_s32::<31>(bits)));
            let key =
                neon.vorrq_u32(neon.veorq_u32(cast(bits), flips), self.splat(last_node as u32));
            let key = self.sub(key, self.count_from(node + 4 * half as u32));
            let is_free = neon.vtstq_u32(self.splat(cuts.free.into()), lanes[half]);
            let is_open = neon.vandq_u32(is_free, neon.vcgtq_f32(won[half], cheapest[half]));
            keys[half] = self.select(is_open, key, self.splat(NO_KEY as u32));
        }
        cast(keys)
    }
}
