//! Writing tours: as lists, tables, pictures and maps.

#[cfg(feature = "pictures")]
mod canvas;
mod checked;
mod date_line;
#[cfg(feature = "formats")]
mod geojson;
#[cfg(feature = "formats")]
mod gpx;
#[cfg(feature = "formats")]
mod kml;
#[cfg(feature = "pictures")]
mod png;
#[cfg(feature = "formats")]
mod spreadsheet;
#[cfg(feature = "pictures")]
mod svg;

use std::io;
use std::io::{BufWriter, Write};
use std::path::Path;

use super::fault::{needs_feature, one_line};
use crate::error::{Error, Part};
use crate::instance::Instance;
use checked::CheckedTour;
pub(super) use checked::ID_COLUMN;
#[cfg(feature = "formats")]
pub(super) use spreadsheet::{added_axes, inert};

choice! {
    /// A way to write a tour.
    TourFormat {
        /// A TSPLIB tour, in the user's ids.
        Tour = "tour",
        /// The user's rows in visiting order, with each leg and the running total.
        Csv = "csv",
        /// A drawing of one path, as pen plotters take it.
        Svg = "svg",
        /// A picture.
        Png = "png",
        /// A line and its stops, for cities with latitude and longitude.
        GeoJson = "geojson",
        /// A route and its waypoints, for a GPS receiver.
        Gpx = "gpx",
        /// A line and its stops, for Google Earth and other globes.
        Kml = "kml",
    }
}

impl TourFormat {
    /// The extension of the format's files, without the dot.
    pub fn extension(self) -> &'static str {
        self.name()
    }

    /// The format that a path's extension names, in any letter case.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?;
        Self::ALL.iter().copied().find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }

    /// The Cargo feature that the format needs, if this build lacks it.
    fn missing_feature(self) -> Option<&'static str> {
        match self {
            Self::Tour => None,
            Self::Svg | Self::Png => cfg!(not(feature = "pictures")).then_some("pictures"),
            Self::Csv | Self::GeoJson | Self::Gpx | Self::Kml => {
                cfg!(not(feature = "formats")).then_some("formats")
            }
        }
    }

    /// Checks, before there is a tour, that the instance has what the format needs.
    ///
    /// # Errors
    /// For a picture without coordinates, a map without valid latitudes and longitudes, or a format whose
    /// Cargo feature is off.
    pub fn check(self, instance: &Instance) -> Result<(), Error> {
        if let Some(feature) = self.missing_feature() {
            return Err(Error::Invalid(needs_feature(&format!(".{self}"), feature)));
        }
        let is_beyond_a_pole =
            |&city: &usize| instance.degrees(city).is_some_and(|[north, _]| north.abs() > 90.0);
        let lack = match self {
            Self::Tour | Self::Csv => return Ok(()),
            _ if instance.user_points().is_none() => {
                "coordinates, and this instance has only distances".into()
            }
            Self::Svg | Self::Png => return Ok(()),
            _ if !instance.is_geographic() => {
                message!(
                    "latitude and longitude; if the coordinates are those, use ",
                    Part::set_to("metric", "haversine")
                )
            }
            _ => match (0..instance.cities()).find(is_beyond_a_pole) {
                Some(city) => message!(
                    "latitudes within ±90 degrees, and that of ",
                    instance.label(city),
                    " is not; the file may have the longitude first"
                ),
                None => return Ok(()),
            },
        };
        Err(Error::invalid(message!(".{self} needs ", lack)))
    }
}

impl Instance {
    /// Writes a tour, given as city indices. If `open`, it has no leg back to its start.
    ///
    /// # Errors
    /// If [`Instance::measure`] or [`TourFormat::check`] fails, or the writer does.
    pub fn write_tour(
        &self,
        writer: impl Write,
        format: TourFormat,
        tour: &[usize],
        open: bool,
    ) -> Result<(), Error> {
        format.check(self)?;
        let itinerary =
            CheckedTour { instance: self, tour, open, length: self.measure(tour, open)? };
        let mut out = BufWriter::new(writer);
        let write = match format {
            TourFormat::Tour => write_tsplib,
            #[cfg(feature = "formats")]
            TourFormat::Csv => spreadsheet::write,
            #[cfg(feature = "pictures")]
            TourFormat::Svg => svg::write,
            #[cfg(feature = "pictures")]
            TourFormat::Png => png::write,
            #[cfg(feature = "formats")]
            TourFormat::GeoJson => geojson::write,
            #[cfg(feature = "formats")]
            TourFormat::Gpx => gpx::write,
            #[cfg(feature = "formats")]
            TourFormat::Kml => kml::write,
            #[cfg(not(all(feature = "formats", feature = "pictures")))]
            _ => unreachable!("the check refuses a format that this build lacks"),
        };
        write(&mut out, itinerary).and_then(|()| out.flush()).map_err(Error::Write)
    }
}

fn write_tsplib(out: &mut dyn Write, itinerary: CheckedTour<'_>) -> io::Result<()> {
    let CheckedTour { instance, tour, open, length } = itinerary;
    let name = if instance.name.is_empty() { "tour".into() } else { one_line(&instance.name) };
    writeln!(out, "NAME : {name}")?;
    writeln!(out, "COMMENT : Length = {length}{}", if open { ", open path" } else { "" })?;
    for (&city, passed) in tour.iter().zip(itinerary.passes()).filter(|(_, p)| !p.is_empty()) {
        let ids: Vec<_> = passed.iter().map(|&city| instance.id(city).to_string()).collect();
        writeln!(out, "COMMENT : After {} the route passes {}", instance.id(city), ids.join(" "))?;
    }
    writeln!(out, "TYPE : TOUR\nDIMENSION : {}\nTOUR_SECTION", tour.len())?;
    for &city in tour {
        writeln!(out, "{}", instance.id(city))?;
    }
    writeln!(out, "-1\nEOF")
}
