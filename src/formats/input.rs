//! The public ways to read instances and tours.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::bytes::{Content, NPY_MAGIC};
use super::fault::one_line;
use super::options::ReadOptions;
use super::text::Text;
use super::{read_content, tour};
use crate::error::Error;
use crate::instance::Instance;

impl Instance {
    /// Reads TSPLIB; a table of points, vectors, distances or pairs as text, a workbook or JSON; a NumPy
    /// array; or the points of GeoJSON, GPX, KML or SVG. It may be gzipped. The content decides, never
    /// the extension. All but plain TSPLIB need the feature `formats`.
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
    /// # #[cfg(feature = "formats")] {
    /// use aco_simd::{Instance, ReadOptions};
    ///
    /// let table = "name,x,y\nDepot,0,0\nMill,3,0\nQuay,3,4\n";
    /// let instance = Instance::read_from(table.as_bytes(), "stops", &ReadOptions::default())?;
    /// assert_eq!(instance.find_city("Quay")?, 2);
    /// assert_eq!(instance.measure(&[0, 1, 2], false)?.to_f64(), 12.0);
    /// # }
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
        let content = Content::open(reader, NPY_MAGIC.len(), path)?;
        let gzip = content.is_gzipped;
        let mut instance = read_content(content, path, options)?;
        if instance.name.is_empty() {
            let unpacked = if gzip { path.with_extension("") } else { path.into() };
            instance.name = one_line(&unpacked.file_stem().unwrap_or_default().to_string_lossy());
        }
        let notes = [
            (!instance.is_symmetric(), "asymmetric"),
            (!instance.fixed_edges.is_empty(), "fixed edges"),
            (instance.has_missing_edges(), "some pairs without an edge"),
            (gzip, "gzip"),
        ];
        for (_, note) in notes.into_iter().filter(|&(holds, _)| holds) {
            instance.description.extend([", ", note]);
        }
        Ok(instance)
    }

    /// Reads a tour of this instance, as city indices: a TSPLIB tour, a list of ids or of edges, or
    /// a table written as [`TourFormat::Csv`](crate::TourFormat::Csv).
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
        let bytes = Content::open(reader, 0, name.as_ref())?.into_bytes(name.as_ref())?;
        let tour = Text::decode(bytes).and_then(|text| tour::read(&text.content, self));
        tour.map_err(|fault| fault.in_file(name.as_ref()))
    }
}

fn open(path: &Path) -> Result<File, Error> {
    File::open(path).map_err(|cause| Error::Read { path: path.into(), cause })
}
