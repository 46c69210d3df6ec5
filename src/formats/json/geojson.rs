//! GeoJSON: its points, with their features' properties.

use std::borrow::Cow;
use std::ops::Range;

use super::node::{Node, member};
use crate::error::{Message, Part};
use crate::formats::degrees::are_within_degrees;
use crate::formats::fault::{Fault, quoted};
use crate::formats::options::{ReadOptions, refuse_flag};
use crate::formats::stops::Stops;
use crate::instance::{Instance, Metric};

const COLLECTIONS: [(&str, &str); 2] =
    [("FeatureCollection", "features"), ("GeometryCollection", "geometries")];
const POINTS: [&str; 2] = ["Point", "MultiPoint"];
const OTHER_SHAPES: [&str; 4] = ["LineString", "MultiLineString", "Polygon", "MultiPolygon"];

/// The codes of the common reference systems in degrees: OGC's three, WGS 84, ETRS89, NAD83, NAD27,
/// GDA94, SIRGAS 2000, CGCS2000 and JGD2011.
const GEOGRAPHIC: [u32; 12] = [84, 83, 27, 4326, 4979, 4258, 4269, 4267, 4283, 4674, 4490, 6668];

/// EPSG and Esri number the national datums within these ranges. EPSG has projections there too, but
/// their metres hardly ever stay within the range of degrees.
const DATUMS: [Range<u32>; 3] = [3800..3857, 3858..11_000, 104_000..105_000];

type Properties<'a> = [(String, Cow<'a, str>)];

pub(super) fn recognises(node: Node<'_>) -> bool {
    let members = node.members();
    let has = |key| member(&members, key).is_some();
    member(&members, "type").is_some_and(|kind| match &*kind.text() {
        "Feature" => has("geometry"),
        kind if POINTS.contains(&kind) || OTHER_SHAPES.contains(&kind) => has("coordinates"),
        kind => COLLECTIONS.iter().any(|&(name, _)| name == kind),
    })
}

pub(super) fn read(nodes: &[Node<'_>], options: &ReadOptions) -> Result<Instance, Fault> {
    refuse_flag(options.sheet.is_some(), "sheet", "GeoJSON")?;
    let mut stops = Stops::default();
    nodes.iter().try_for_each(|&node| collect(node, &[], &mut stops))?;
    let (metric, doubt) = reference_system(nodes[0], stops.points());
    let mut instance = stops.finish(["GeoJSON", "points"], metric, options)?;
    instance.warnings.extend(doubt.filter(|_| options.metric.is_none()));
    Ok(instance)
}

/// The metric for the `crs` that files from before RFC 7946 may have, and a warning if it is in doubt.
fn reference_system(root: Node<'_>, points: &[[f64; 2]]) -> (Metric, Option<Message>) {
    let properties = root.get("crs").and_then(|system| system.get("properties"));
    let name = properties.and_then(|all| all.get("name").or(all.get("code")));
    let Some(name) = name.filter(|name| !name.text_or_blank().is_empty()) else {
        return (Metric::Haversine, None);
    };
    let code = name
        .text()
        .trim_end()
        .rsplit(|c: char| !c.is_ascii_digit())
        .next()
        .and_then(|c| c.parse().ok());
    match code {
        Some(code) if GEOGRAPHIC.contains(&code) => (Metric::Haversine, None),
        Some(code)
            if DATUMS.iter().any(|codes| codes.contains(&code))
                && are_within_degrees(points.iter().map(|&[x, y]| [y, x])) =>
        {
            let doubt = message!(
                "the file's crs is taken to be in degrees; if it is a projection, use ",
                Part::set_to("metric", "euclidean")
            );
            (Metric::Haversine, Some(doubt))
        }
        _ => {
            let doubt = message!(
                "the file names a projection, so distances are measured on that map; for \
                 degrees, use ",
                Part::set_to("metric", "haversine")
            );
            (Metric::Euclidean, Some(doubt))
        }
    }
}

fn collect(node: Node<'_>, properties: &Properties<'_>, stops: &mut Stops) -> Result<(), Fault> {
    let members = node.members();
    let kind = member(&members, "type").map(Node::text).unwrap_or_default();
    let needed = |key: &str| {
        let value = member(&members, key).filter(|value| !value.is_scalar());
        value.ok_or_else(|| node.fault(format!("this {kind} has no {key}; coordinates are needed")))
    };
    let mut push = |position: Node<'_>| {
        let point =
            position.position().ok_or_else(|| position.fault("a position needs two numbers"))?;
        stops.push(position.line(), point, properties)
    };
    match (&*kind, COLLECTIONS.iter().find(|(name, _)| *name == kind)) {
        (_, Some((_, key))) => {
            needed(key)?.items().into_iter().try_for_each(|item| collect(item, properties, stops))
        }
        ("Feature", _) => {
            let id = member(&members, "id").map(|id| ("id".to_owned(), id));
            let own = member(&members, "properties").map(Node::members).unwrap_or_default();
            let all = id.into_iter().chain(own).map(|(key, value)| (key, value.text_or_blank()));
            collect(needed("geometry")?, &all.collect::<Vec<_>>(), stops)
        }
        ("Point", _) => push(needed("coordinates")?),
        ("MultiPoint", _) => needed("coordinates")?.items().into_iter().try_for_each(push),
        (kind, _) if OTHER_SHAPES.contains(&kind) => {
            stops.skip(node.line());
            Ok(())
        }
        (kind, _) => Err(node.fault(format!(
            "expected a GeoJSON feature or geometry, not the type {}",
            quoted(kind)
        ))),
    }
}
