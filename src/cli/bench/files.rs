//! The files that `bench --output` names.

use std::path::Path;

use super::results::Results;
use super::{chart, csv_file};
use crate::cli::args::BenchArgs;
use crate::cli::console;
use crate::cli::runs::destination::Destination;
use crate::cli::runs::failure::Failure;
use crate::cli::runs::outputs::check_clashes;

#[derive(Clone, Copy)]
enum Format {
    Csv,
    Svg,
    Png,
}

pub struct Files(Vec<(Format, Destination)>);

impl Files {
    /// Checks each path's extension, that it can be written, and that it replaces no input.
    pub fn new(args: &BenchArgs) -> Result<Self, Failure> {
        let file = |path: &Path| Ok((format_of(path)?, Destination::new(path)?));
        let files: Vec<_> =
            args.output.iter().map(|path| file(path)).collect::<Result<_, Failure>>()?;
        let tour = args.solver.0.as_ref().and_then(|flags| flags.route.initial_tour.as_ref());
        let inputs: Vec<_> =
            args.instance.iter().chain(tour).map(|path| (path.as_path(), None)).collect();
        let destinations: Vec<_> = files.iter().map(|file| ("output", &file.1)).collect();
        check_clashes(&destinations, &inputs)?;
        Ok(Self(files))
    }

    /// Writes all that it can, and returns the failures. Older files stay if nothing was measured.
    pub fn write(&self, results: &Results) -> Vec<Failure> {
        if results.tables.iter().all(|table| table.baseline().is_none()) {
            if !self.0.is_empty() {
                console::warn("--output: no run had ended, so nothing was written");
            }
            return Vec::new();
        }
        let write = |(format, destination): &(Format, Destination)| {
            destination.write(|out| match format {
                Format::Csv => csv_file::write(results, out),
                Format::Svg => chart::write_svg(results, out),
                Format::Png => chart::write_png(results, out),
            })
        };
        self.0.iter().filter_map(|file| write(file).err()).collect()
    }
}

fn format_of(path: &Path) -> Result<Format, Failure> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("csv") => Ok(Format::Csv),
        Some("svg") => Ok(Format::Svg),
        Some("png") => Ok(Format::Png),
        _ => {
            let cause = format!("{} must end in one of .csv, .svg, .png", path.display());
            Err(Failure::setting("output", cause))
        }
    }
}
