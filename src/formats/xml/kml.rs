//! KML: the points of its placemarks, in any folder. KMZ: those of its main document, and of all that
//! it links to within the archive.

use std::collections::HashMap;

use super::elements::{Element, TagEvent, walk};
use crate::formats::fault::{Fault, quoted};
use crate::formats::options::{ReadOptions, refuse_flag};
use crate::formats::room::Cost;
use crate::formats::stops::Stops;
use crate::formats::text::Text;
use crate::instance::{Instance, Metric};

const OTHER_SHAPES: [&str; 5] = ["LineString", "LinearRing", "Polygon", "Track", "Model"];

/// What has been met of the placemark that is open.
#[derive(Default)]
struct Placemark {
    points: Vec<(usize, [f64; 2])>,
    properties: Vec<(String, String)>,
    has_other_shape: bool,
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Instance, Fault> {
    let mut stops = Stops::default();
    collect(text, &mut stops, |_| false)?;
    stops.finish(["KML", "points"], Metric::Haversine, options)
}

/// Takes the names and contents of an archive's documents, the main one first.
pub(in crate::formats) fn read_kmz(
    mut documents: Vec<(String, Vec<u8>)>,
    options: &ReadOptions,
) -> Result<Instance, Fault> {
    refuse_flag(options.sheet.is_some(), "sheet", "KMZ")?;
    let places: HashMap<_, _> = documents.iter().map(|(name, _)| name.clone()).zip(0..).collect();
    let (mut stops, mut linked, mut done) = (Stops::default(), vec![0], 0);
    while let Some(&place) = linked.get(done) {
        let (name, bytes) = std::mem::take(&mut documents[place]);
        let follow = |link: &str| {
            let target = places.get(&resolve(&name, link));
            linked.extend(target.filter(|target| !linked.contains(target)));
            target.is_some()
        };
        Text::decode(bytes)
            .and_then(|text| {
                Cost::XML.check(&text.content)?;
                collect(&text.content, &mut stops, follow)
            })
            .map_err(|fault| fault.within(&quoted(&name)))?;
        done += 1;
    }
    stops.finish(["KML", "points"], Metric::Haversine, options)
}

/// The name within the archive that a link in the document `base` leads to.
fn resolve(base: &str, link: &str) -> String {
    let link = link.trim().to_lowercase().replace("%20", " ");
    let mut parts: Vec<_> = base.split('/').collect();
    parts.pop();
    for part in link.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop(),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

/// Adds the points of one document. `follow` gets each link, and tells whether its target will be read.
fn collect(
    text: &str,
    stops: &mut Stops,
    mut follow: impl FnMut(&str) -> bool,
) -> Result<(), Fault> {
    let mut placemark = Placemark::default();
    walk(text, |step, path| {
        let [.., parent, element] = path else { return Ok(()) };
        let mut keep =
            |title: &str| placemark.properties.push((title.into(), element.text.clone()));
        match (step, parent.name(), element.name()) {
            (TagEvent::Open, _, "Placemark") => placemark = Placemark::default(),
            (TagEvent::Open, ..) => {}
            (_, "Placemark", title @ ("name" | "description" | "address")) => keep(title),
            (_, "Data", "value") => keep(&parent.attribute("name").unwrap_or_default()),
            (_, _, "SimpleData") => keep(&element.attribute("name").unwrap_or_default()),
            (_, "Point", "coordinates") => {
                placemark.points.push((element.line, position(element)?))
            }
            (_, "Link" | "Url", "href") if path.iter().any(|e| e.name() == "NetworkLink") => {
                if !follow(&element.text) {
                    stops.skip(element.line);
                }
            }
            (_, _, "Placemark") if placemark.points.is_empty() && !placemark.has_other_shape => {
                return Err(element.fault(
                    "the placemark has no point; coordinates are needed, since addresses are not \
                     looked up",
                ));
            }
            (_, _, "Placemark") => {
                if placemark.has_other_shape {
                    stops.skip(element.line);
                }
                for (line, point) in placemark.points.drain(..) {
                    stops.push(line, point, &placemark.properties)?;
                }
            }
            (_, _, name) => placemark.has_other_shape |= OTHER_SHAPES.contains(&name),
        }
        Ok(())
    })
}

/// The longitude and latitude of `longitude,latitude,altitude`.
fn position(coordinates: &Element<'_>) -> Result<[f64; 2], Fault> {
    let numbers = coordinates.text.split(',').take(4).map(|part| part.trim().parse().ok());
    match numbers.collect::<Option<Vec<f64>>>().as_deref() {
        Some(&[longitude, latitude] | &[longitude, latitude, _]) => Ok([longitude, latitude]),
        _ => {
            let text = quoted(coordinates.text.trim());
            Err(coordinates.fault(format!("expected a longitude and a latitude in {text}")))
        }
    }
}
