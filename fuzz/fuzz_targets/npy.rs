//! NumPy arrays. The first bytes choose the header, so that most inputs get past it.
#![no_main]

const KINDS: [&str; 8] = ["<f8", ">f4", "<f2", "<i8", "<i2", "|u1", "|i1", "|b1"];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[kind, rows, columns, ref rest @ ..] = data else { return };
    let order = if kind & 8 == 0 { "False" } else { "True" };
    let header = format!(
        "{{'descr': '{}', 'fortran_order': {order}, 'shape': ({rows}, {columns})}}",
        KINDS[usize::from(kind & 7)]
    );
    let start = [b"\x93NUMPY\x01\0", &[header.len() as u8, 0][..], header.as_bytes()].concat();
    // One input in 16 brings its own header.
    let start = if kind >> 4 == 0 { &start[..6] } else { &start };
    aco_simd_fuzz::read_instance(&[start, rest].concat(), None);
});
