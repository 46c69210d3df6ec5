//! The sheets of workbooks. The input is packed as the rows of each kind, since a mutated archive
//! would hardly ever pass its checksums.
#![no_main]

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

const TYPES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

fn read(files: &[(&str, &str)]) {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for (name, content) in files {
        zip.start_file(*name, stored).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    let mut bytes = zip.finish().unwrap().into_inner();
    bytes.push(b'\n');
    aco_simd_fuzz::read_instance(&bytes, None);
}

fn link(kind: &str, target: &str) -> String {
    let link = format!(r#"<Relationship Id="a" Type="{TYPES}/{kind}" Target="{target}"/>"#);
    format!("<Relationships>{link}</Relationships>")
}

libfuzzer_sys::fuzz_target!(|rows: &str| {
    let sheets = r#"<sheets><sheet name="a" r:id="a"/></sheets>"#;
    read(&[
        ("_rels/.rels", &link("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", &format!(r#"<workbook xmlns:r="{TYPES}">{sheets}</workbook>"#)),
        ("xl/_rels/workbook.xml.rels", &link("worksheet", "worksheets/a.xml")),
        ("xl/worksheets/a.xml", &format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")),
    ]);
    read(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &format!(r#"<table:table table:name="a">{rows}</table:table>"#)),
    ]);
});
