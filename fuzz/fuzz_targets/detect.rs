//! Any file, with its packing, encoding and format left to detection.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| aco_simd_fuzz::read_instance(data, None));
