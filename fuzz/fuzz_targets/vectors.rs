//! Tables of vectors.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| aco_simd_fuzz::read_instance(
    data,
    Some(aco_simd::Format::Vectors)
));
