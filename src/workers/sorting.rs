//! A stable sample sort, whose buckets are radix sorted as tasks.

use rayon::prelude::*;

use super::memory::split_by_lengths;
use super::{for_each_task, map_tasks};

/// The fewest items of a bucket, on average, and the most buckets.
const BUCKET_ITEMS: usize = 4096;
const MAX_BUCKETS: usize = 256;

/// The keys sampled for each bucket.
const SAMPLES: usize = 16;

/// Sorts on all workers, and keeps the order of items with equal keys.
pub(crate) fn sort_by_word<T: Copy + Send + Sync>(items: &mut [T], key: impl Fn(&T) -> u32 + Sync) {
    let buckets = (items.len() / BUCKET_ITEMS).min(MAX_BUCKETS);
    if buckets < 2 {
        return radsort::sort_by_cached_key(items, key);
    }
    let mut samples: Vec<u32> =
        items.iter().step_by(items.len() / (SAMPLES * buckets)).map(&key).collect();
    samples.sort_unstable();
    let limits: Vec<u32> = (1..buckets).map(|at| samples[at * samples.len() / buckets]).collect();
    let dealt = map_tasks(items.par_chunks(items.len().div_ceil(buckets)), |chunk| {
        let mut dealt = vec![Vec::new(); buckets];
        for item in chunk {
            let key = key(item);
            dealt[limits.partition_point(|&limit| limit <= key)].push((key, *item));
        }
        dealt
    });
    let length = |bucket: usize| dealt.iter().map(|chunk| chunk[bucket].len()).sum();
    let slices = split_by_lengths(items, (0..buckets).map(length));
    for_each_task(slices.into_par_iter().enumerate(), |(bucket, slice)| {
        let mut keyed = Vec::with_capacity(slice.len());
        dealt.iter().for_each(|chunk| keyed.extend_from_slice(&chunk[bucket]));
        radsort::sort_by_key(&mut keyed, |pair| pair.0);
        slice.iter_mut().zip(keyed).for_each(|(slot, (_, item))| *slot = item);
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_that_of_a_stable_sort() {
        for (count, keys) in [(0, 1), (100, 7), (8192, 1), (30_000, 5), (30_000, u32::MAX)] {
            let key = |&item: &u32| item.wrapping_mul(0x9E37_79B9) % keys;
            let mut items: Vec<u32> = (0..count).collect();
            let mut expected = items.clone();
            expected.sort_by_key(key);
            sort_by_word(&mut items, key);
            assert_eq!(items, expected);
        }
    }
}
