//! Checkpoints, as they are and with the checksum mended, so that each version's decoder is reached.
#![no_main]

use std::sync::LazyLock;

use aco_simd::{Algorithm, Instance, SearchState, Settings, Solver};
use xxhash_rust::xxh64::xxh64;

static INSTANCE: LazyLock<Instance> = LazyLock::new(aco_simd_fuzz::small_instance);

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let body = &data[..data.len().saturating_sub(8)];
    let mended = [body, &xxh64(body, 0).to_le_bytes()].concat();
    if SearchState::read_checkpoint(data, "fuzz", &INSTANCE).is_ok() {
        assert_eq!(data, mended);
    }
    let Ok(state) = SearchState::read_checkpoint(&mended[..], "fuzz", &INSTANCE) else { return };
    for &algorithm in Algorithm::ALL {
        let mut settings = Settings::default();
        (settings.algorithm, settings.ants, settings.iterations) = (algorithm, Some(2), Some(3));
        (settings.threads, settings.pin) = (Some(1), false);
        let solver = Solver::new(&INSTANCE, &settings).unwrap().resume(state.clone());
        if let Ok(solution) = solver.and_then(Solver::solve) {
            assert_eq!(INSTANCE.tour_length(&solution.tour).unwrap(), solution.length);
        }
    }
});
