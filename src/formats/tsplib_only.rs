//! Reading in a build without the feature `formats`, which knows only TSPLIB.

use std::path::Path;

use super::bytes::{Content, NPY_MAGIC};
use super::fault::Fault;
use super::options::{Format, ReadOptions, refuse_flag};
use super::text::Text;
use super::tsplib::{self, Document};
use crate::error::Error;
use crate::instance::Instance;

pub(super) fn read(
    content: Content<'_>,
    path: &Path,
    options: &ReadOptions,
) -> Result<Instance, Error> {
    let instance = match content.head == NPY_MAGIC || content.head.starts_with(b"PK\x03\x04") {
        true => Err(other_format()),
        false => read_bytes(content.into_bytes(path)?, options),
    };
    instance.map_err(|fault| fault.in_file(path))
}

fn read_bytes(bytes: Vec<u8>, options: &ReadOptions) -> Result<Instance, Fault> {
    let text = Text::decode(bytes)?;
    if text.content.trim_start().is_empty() {
        return Err(Fault::new("the file is empty"));
    }
    let is_stated = options.format.map(|format| format == Format::Tsplib);
    if !is_stated.unwrap_or_else(|| Document::recognises(text.lines())) {
        return Err(other_format());
    }
    refuse_flag(options.sheet.is_some(), "sheet", "a text file")?;
    options.refuse_table_flags("a TSPLIB file")?;
    Ok(text.noted_in(tsplib::read(text.lines(), options)?))
}

fn other_format() -> Fault {
    Fault::needs_formats("any format but TSPLIB")
}
