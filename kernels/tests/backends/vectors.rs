//! Gaps between vectors.

use aco_simd_kernels::*;

use crate::Random;

/// One coordinate at a time, in the order that the kernel promises.
fn reference_gap(norm: Norm, a: &[f32], b: &[f32]) -> f32 {
    let join = |x: f32, y: f32| if norm == Norm::Largest { x.max(y) } else { x + y };
    let mut lanes = vec![0.0; CHUNK];
    for (axis, step) in a.iter().zip(b).map(|(a, b)| (a - b).abs()).enumerate() {
        let term = if norm == Norm::Squared { step * step } else { step };
        lanes[axis % CHUNK] = join(lanes[axis % CHUNK], term);
    }
    while lanes.len() > 1 {
        let upper = lanes.split_off(lanes.len() / 2);
        lanes.iter_mut().zip(upper).for_each(|(lane, other)| *lane = join(*lane, other));
    }
    lanes[0]
}

fn chunks(vector: &[f32]) -> Vec<Chunk> {
    let padded = |run: &[f32]| Chunk(std::array::from_fn(|at| *run.get(at).unwrap_or(&0.0)));
    vector.chunks(CHUNK).map(padded).collect()
}

pub fn gaps_match_the_reference(backend: Backend) {
    let mut random = Random::new(7);
    for dimensions in [1, 4, 15, 16, 17, 31, 32, 33, 64, 100, 1536] {
        let mut value =
            |_| (random.below(2001) as f32 - 1000.0) * 1.37f32.powi(random.below(20) as i32);
        let vectors: Vec<Vec<f32>> =
            (0..9).map(|_| (0..dimensions).map(&mut value).collect()).collect();
        let block: Vec<_> = vectors.iter().flat_map(|vector| chunks(vector)).collect();
        for norm in [Norm::Squared, Norm::Sum, Norm::Largest] {
            let (from, mut found) = (chunks(&vectors[0]), [f32::NAN; 9]);
            gaps(backend, norm, &from, &block, &mut found);
            for (to, found) in vectors.iter().zip(found) {
                let expected = reference_gap(norm, &vectors[0], to).to_bits();
                assert_eq!(found.to_bits(), expected, "{norm:?} in {dimensions} dimensions");
                assert_eq!(gap(backend, norm, &chunks(to), &from).to_bits(), expected);
            }
        }
    }
}
