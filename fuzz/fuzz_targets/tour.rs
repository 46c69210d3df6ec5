//! Tour files. Whatever is accepted must visit each city once.
#![no_main]

use std::sync::LazyLock;

use aco_simd::Instance;

static INSTANCE: LazyLock<Instance> = LazyLock::new(aco_simd_fuzz::small_instance);

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Ok(tour) = INSTANCE.read_tour_from(data, "fuzz") {
        INSTANCE.tour_length(&tour).unwrap();
    }
});
