use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::*;

const TABLE: &str = "name,x,y\nKöln,0,0\nŒuf,3,4\n";
const TSPLIB: &str = "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0 Köln\n2 3 4 Œuf\n";

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let (first, second) = text.as_bytes().split_at(12);
    vec![
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', "\r\r\n").into(),
        format!("{text}\x1a").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(text).0.into(),
        gzip(text.as_bytes()),
        gzip(&utf16(&marked, u16::to_le_bytes)),
        [gzip(first), gzip(second)].concat(),
    ]
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    for bytes in [TABLE, TSPLIB].into_iter().flat_map(forms) {
        let instance = read(&bytes);
        let names = [0, 1].map(|city| instance.city_name(city).unwrap());
        assert_eq!((length(&instance).as_str(), names), ("10", ["Köln", "Œuf"]), "{bytes:?}");
    }
}

#[test]
fn line_numbers_survive_every_form() {
    for bytes in forms("name,x,y\n\nKöln,0,0\nŒuf,3,?\n") {
        assert_refused(bytes, 4, "not a number");
    }
}

#[test]
fn what_is_no_text_is_named() {
    let packed = gzip(TABLE.as_bytes());
    let cases: [(&[u8], &str); 9] = [
        (b"\xd0\xcf\x11\xe0\xa1\xb1", ".xls workbook"),
        (b"PAR1\x15\x04\0\0PAR1", "Parquet"),
        (b"M48\nMETRIC\nT1C0.8\n%\nT1\nX1.5Y2.5\nM30\n", "Excellon"),
        (b"%FSLAX24Y24*%\nX100Y200D03*\n", "Gerber"),
        (b"<!DOCTYPE html>\n<html><body>1,2</body></html>", "HTML"),
        (b"  0\nSECTION\n  2\nENTITIES\n", "DXF"),
        (&packed[..packed.len() - 4], "gzip data is damaged"),
        (b"PK\x03\x04rest", "save it as CSV"),
        (b"x,y\n1,2\n3,4\n\0\0\0\0", "line 4: a NUL byte"),
    ];
    for (bytes, cause) in cases {
        let message = try_read(bytes, &ReadOptions::default()).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn an_endless_line_is_refused() {
    let endless = b"x,y\n".chain(io::repeat(b'7'));
    assert_names(Instance::read_from(endless, "in.txt", &ReadOptions::default()), 2, "64 MiB");
}
