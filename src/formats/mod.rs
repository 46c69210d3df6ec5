//! Readers and writers.

mod fault;
mod number;
mod options;
mod text;
mod tsplib;

pub use number::DecimalMark;
pub use options::{Format, ReadOptions};

use crate::{Error, Instance};

impl Instance {
    /// Reads an instance from a file.
    pub fn read(path: impl AsRef<std::path::Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let file =
            std::fs::File::open(path).map_err(|cause| Error::Read { path: path.into(), cause })?;
        let text = text::Text::read(file, path)?;
        tsplib::read(text.lines(), &ReadOptions::default()).map_err(|fault| fault.in_file(path))
    }
}
