//! Writing tours: as lists, tables, pictures and maps.

mod canvas;
mod date_line;
mod geojson;
mod png;
mod spreadsheet;
mod svg;

use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::fault::one_line;
use crate::error::Error;
use crate::instance::{Instance, Length};

/// A way to write a tour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TourFormat {
    /// A TSPLIB tour, in the user's ids.
    Tour,
    /// The user's rows in visiting order, with each leg and the running total.
    Csv,
    /// A drawing of one path, as pen plotters take it.
    Svg,
    /// A picture.
    Png,
    /// A line and its stops, for cities with latitude and longitude.
    GeoJson,
}

impl TourFormat {
    /// Every format.
    pub const ALL: &'static [Self] = &[Self::Tour, Self::Csv, Self::Svg, Self::Png, Self::GeoJson];

    /// The extension of the format's files, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Tour => "tour",
            Self::Csv => "csv",
            Self::Svg => "svg",
            Self::Png => "png",
            Self::GeoJson => "geojson",
        }
    }

    /// The format that a path's extension names, in any letter case.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?;
        Self::ALL.iter().copied().find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }

    /// Checks, before there is a tour, that the instance has what the format needs.
    ///
    /// # Errors
    /// For a picture without coordinates, or a map without latitude and longitude.
    pub fn check(self, instance: &Instance) -> Result<(), Error> {
        let lack = match self {
            Self::Tour | Self::Csv => return Ok(()),
            _ if instance.user_points().is_none() => {
                "coordinates, and this instance has only distances"
            }
            Self::GeoJson if !instance.is_geographic() => {
                "latitude and longitude; if the coordinates are those, use --metric haversine"
            }
            _ => return Ok(()),
        };
        Err(Error::Invalid(format!(".{} needs {lack}", self.extension())))
    }
}

/// A checked tour with what it visits.
#[derive(Clone, Copy)]
struct Itinerary<'a> {
    instance: &'a Instance,
    tour: &'a [usize],
    open: bool,
    length: Length,
}

impl Itinerary<'_> {
    /// The stops as a line to draw: back to the first if the tour is closed, or has no second.
    fn line(self, mut stops: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
        if !self.open || stops.len() == 1 {
            stops.push(stops[0]);
        }
        stops
    }
}

impl Instance {
    /// Writes a tour, given as city indices. If `open`, it has no leg back to its start.
    ///
    /// # Errors
    /// If `tour` does not hold each city once, [`TourFormat::check`] fails, or the writer does.
    pub fn write_tour(
        &self,
        writer: impl Write,
        format: TourFormat,
        tour: &[usize],
        open: bool,
    ) -> Result<(), Error> {
        format.check(self)?;
        let itinerary = Itinerary { instance: self, tour, open, length: self.measure(tour, open)? };
        let mut out = BufWriter::new(writer);
        let write = match format {
            TourFormat::Tour => write_tsplib,
            TourFormat::Csv => spreadsheet::write,
            TourFormat::Svg => svg::write,
            TourFormat::Png => png::write,
            TourFormat::GeoJson => geojson::write,
        };
        write(&mut out, itinerary).and_then(|()| out.flush()).map_err(Error::Write)
    }
}

fn write_tsplib(out: &mut dyn Write, itinerary: Itinerary<'_>) -> io::Result<()> {
    let Itinerary { instance, tour, open, length } = itinerary;
    let name = if instance.name.is_empty() { "tour".into() } else { one_line(&instance.name) };
    writeln!(out, "NAME : {name}")?;
    writeln!(out, "COMMENT : Length = {length}{}", if open { ", open path" } else { "" })?;
    writeln!(out, "TYPE : TOUR\nDIMENSION : {}\nTOUR_SECTION", tour.len())?;
    for &city in tour {
        writeln!(out, "{}", instance.id(city))?;
    }
    writeln!(out, "-1\nEOF")
}
