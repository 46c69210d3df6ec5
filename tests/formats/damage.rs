//! Damaged copies of the files in `tests/cases`, one of each kind that is read.

use std::fs;

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use crate::*;

#[test]
fn no_damage_makes_a_reader_or_a_writer_panic() {
    const INSERTS: &[u8] = b"\n\n,,; \t\"0-1.[]{}<>/:x\xc2\xb0";
    let folder = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")).unwrap();
    let mut paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let (mut random, mut accepted) = (SplitMix64::seed_from_u64(1), 0);
    for original in paths.iter().map(|path| fs::read(path).unwrap()) {
        for _ in 0..40 {
            let mut below = |bound: usize| random.next_u64() as usize % bound;
            let mut bytes = original.clone();
            for _ in 0..1 + below(4) {
                let at = below(bytes.len() + 1);
                let most = [2, 30, bytes.len() + 1][below(3)];
                let end = bytes.len().min(at + below(most));
                bytes.splice(at..end, (below(2) == 0).then(|| INSERTS[below(INSERTS.len())]));
            }
            let Ok(instance) = try_read(&bytes, &ReadOptions::default()) else { continue };
            let tour: Vec<_> = (0..instance.cities()).rev().collect();
            let mut route = Vec::new();
            if instance.write_tour(&mut route, TourFormat::Csv, &tour, false).is_ok() {
                let again = instance.read_tour_from(&route[..], "route");
                assert_eq!(again.unwrap(), tour, "{}", String::from_utf8_lossy(&bytes));
                accepted += 1;
            }
        }
    }
    assert!(accepted > 100, "only {accepted} files reached the writer");
}
