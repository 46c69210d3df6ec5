//! The public ways to read instances and tours.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::UTF_8;

use super::fault::{Fault, one_line};
use super::options::{Format, ReadOptions};
use super::text::Text;
use super::tsplib::Document;
use super::{table, tour, tsplib};
use crate::error::Error;
use crate::instance::Instance;

impl Instance {
    /// Reads a TSPLIB file, a point table or a distance matrix, gzipped or not. The content
    /// decides which, never the extension.
    ///
    /// # Errors
    /// If the file cannot be read, or is damaged or ambiguous. The error names the line.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read_with(path, &ReadOptions::default())
    }

    /// As [`Instance::read`], with choices that the content does not settle.
    ///
    /// # Errors
    /// As [`Instance::read`].
    pub fn read_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, Error> {
        Self::read_from(open(path.as_ref())?, path, options)
    }

    /// As [`Instance::read_with`], from any reader. `name` stands for it in errors.
    ///
    /// ```
    /// use aco_simd::{Instance, ReadOptions};
    ///
    /// let table = "name,x,y\nDepot,0,0\nMill,3,0\nQuay,3,4\n";
    /// let instance = Instance::read_from(table.as_bytes(), "stops", &ReadOptions::default())?;
    /// assert_eq!(instance.find_city("Quay")?, 2);
    /// assert_eq!(instance.measure(&[0, 1, 2], false)?.to_f64(), 12.0);
    /// # Ok::<(), aco_simd::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Instance::read`].
    pub fn read_from(
        reader: impl Read,
        name: impl AsRef<Path>,
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        let path = name.as_ref();
        let text = Text::read(reader, path)?;
        let mut instance = parse(&text, options).map_err(|fault| fault.in_file(path))?;
        if instance.name.is_empty() {
            let unpacked = if text.gzip { path.with_extension("") } else { path.into() };
            instance.name = one_line(&unpacked.file_stem().unwrap_or_default().to_string_lossy());
        }
        let notes = [
            (!instance.is_symmetric(), "asymmetric"),
            (!instance.fixed_edges.is_empty(), "fixed edges"),
            (text.encoding != UTF_8, text.encoding.name()),
            (text.gzip, "gzip"),
        ];
        for (_, note) in notes.into_iter().filter(|&(holds, _)| holds) {
            instance.description.extend([", ", note]);
        }
        instance.sheet.byte_order_mark = text.marked || text.encoding != UTF_8;
        Ok(instance)
    }

    /// Reads a tour of this instance, as city indices: a TSPLIB tour, a list of ids, or a table
    /// written as [`TourFormat::Csv`](crate::TourFormat::Csv).
    ///
    /// # Errors
    /// If the file cannot be read, or does not visit each city once.
    pub fn read_tour(&self, path: impl AsRef<Path>) -> Result<Vec<usize>, Error> {
        self.read_tour_from(open(path.as_ref())?, path)
    }

    /// As [`Instance::read_tour`], from any reader. `name` stands for it in errors.
    ///
    /// # Errors
    /// As [`Instance::read_tour`].
    pub fn read_tour_from(
        &self,
        reader: impl Read,
        name: impl AsRef<Path>,
    ) -> Result<Vec<usize>, Error> {
        let text = Text::read(reader, name.as_ref())?;
        tour::read(&text.content, self).map_err(|fault| fault.in_file(name.as_ref()))
    }
}

fn open(path: &Path) -> Result<File, Error> {
    File::open(path).map_err(|cause| Error::Read { path: path.into(), cause })
}

fn parse(text: &Text, options: &ReadOptions) -> Result<Instance, Fault> {
    if text.content.trim_start().is_empty() {
        return Err(Fault::new("the file is empty"));
    }
    let format =
        options.format.or_else(|| Document::recognises(text.lines()).then_some(Format::Tsplib));
    match format {
        Some(Format::Tsplib | Format::Matrix) if options.columns.is_some() => {
            Err(Fault::new("--columns is for point tables, and this is none"))
        }
        Some(Format::Tsplib) => tsplib::read(text.lines(), options),
        _ => table::read(text.lines(), options),
    }
}
