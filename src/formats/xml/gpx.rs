//! GPX: its waypoints, or the points of its routes or tracks.

use std::collections::HashSet;

use super::elements::{Element, TagEvent, walk};
use crate::error::Part;
use crate::formats::choice::{others_ignored, pick};
use crate::formats::fault::Fault;
use crate::formats::number::DecimalMark;
use crate::formats::options::ReadOptions;
use crate::formats::stops::Stops;
use crate::instance::{Instance, Metric};

/// The elements that are points, and what `--sheet` calls each list of them.
const POINTS: [&str; 3] = ["wpt", "rtept", "trkpt"];
const LISTS: [&str; 3] = ["waypoints", "route points", "track points"];

/// The children of a point that are kept.
const PROPERTIES: [&str; 7] = ["name", "desc", "cmt", "ele", "time", "sym", "type"];

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Instance, Fault> {
    let (mut lists, mut properties) = (<[Stops; 3]>::default(), Vec::new());
    walk(text, |step, path| {
        let (TagEvent::Close, [.., parent, element]) = (step, path) else { return Ok(()) };
        if let Some(list) = POINTS.iter().position(|&name| name == element.name()) {
            let point = [angle(element, "lon")?, angle(element, "lat")?];
            lists[list].push(element.line, point, &std::mem::take(&mut properties))?;
        } else if POINTS.contains(&parent.name()) {
            let title = PROPERTIES.into_iter().find(|&name| name == element.name());
            properties.extend(title.map(|title| (title, element.text.clone())));
        }
        Ok(())
    })?;
    let bits = |list: usize| lists[list].points().iter().map(|point| point.map(f64::to_bits));
    let filled: Vec<_> = (0..3).filter(|&list| !lists[list].points().is_empty()).collect();
    let chosen = match (&options.sheet, &filled[..]) {
        (Some(key), _) => {
            pick("sheet", "list ", key, &LISTS.map(String::from)).map_err(Fault::new)?
        }
        (None, [0, 1, ..]) if !bits(1).collect::<HashSet<_>>().is_subset(&bits(0).collect()) => {
            return Err(Fault::new(message!(
                "the file has waypoints, and a route through other points; choose with ",
                Part::set_to("sheet", "waypoints"),
                " or ",
                Part::set_to("sheet", "route")
            )));
        }
        (None, _) => filled.first().copied().unwrap_or(0),
    };
    let stops = std::mem::take(&mut lists[chosen]);
    let mut instance = stops.finish(["GPX", LISTS[chosen]], Metric::Haversine, options)?;
    let names: Vec<_> = filled.iter().map(|&list| LISTS[list].into()).collect();
    instance
        .warnings
        .extend(others_ignored("sheet", &names, 0).filter(|_| options.sheet.is_none()));
    Ok(instance)
}

fn angle(point: &Element<'_>, name: &str) -> Result<f64, Fault> {
    let text = point.attribute(name).unwrap_or_default();
    // Some exporters write the decimal comma of their locale.
    let value = DecimalMark::Point.finite(&text.trim().replace(',', "."));
    value.map_err(|cause| point.fault(format!("{name}: {cause}")))
}
