//! GPX, KML and SVG. Other input is left to the target `detect`.
#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};

fuzz_target!(|data: &[u8]| -> Corpus {
    if !data.starts_with(b"<") {
        return Corpus::Reject;
    }
    aco_simd_fuzz::read_instance(data, None);
    Corpus::Keep
});
