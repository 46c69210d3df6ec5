//! JSON and GeoJSON. Other input is left to the target `detect`.
#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};

fuzz_target!(|data: &[u8]| -> Corpus {
    if !matches!(data.first(), Some(b'[' | b'{')) {
        return Corpus::Reject;
    }
    aco_simd_fuzz::read_instance(data, None);
    Corpus::Keep
});
