//! The seeds of the random streams.

/// The seed of one ant's random stream. It depends only on the arguments, and never on the thread.
pub(crate) fn stream(seed: u64, iteration: u64, ant: usize) -> u64 {
    use rand_xoshiro::SplitMix64;
    use rand_xoshiro::rand_core::{Rng, SeedableRng};
    let mix = |value: u64| SplitMix64::seed_from_u64(value).next_u64();
    mix(mix(mix(seed) ^ iteration) ^ ant as u64)
}
