//! GeoJSON: its points, with their features' properties.

use std::borrow::Cow;

use super::node::{Node, member};
use crate::formats::fault::Fault;
use crate::formats::options::{ReadOptions, refuse_flag};
use crate::formats::stops::Stops;
use crate::instance::{Instance, Metric};

const COLLECTIONS: [(&str, &str); 2] =
    [("FeatureCollection", "features"), ("GeometryCollection", "geometries")];
const POINTS: [&str; 2] = ["Point", "MultiPoint"];
const OTHER_SHAPES: [&str; 4] = ["LineString", "MultiLineString", "Polygon", "MultiPolygon"];

/// The codes of reference systems in degrees: WGS 84, ETRS89, NAD83, NAD27, GDA94, SIRGAS 2000,
/// CGCS2000 and JGD2011.
const GEOGRAPHIC: [&str; 10] =
    ["CRS84", "4326", "4979", "4258", "4269", "4267", "4283", "4674", "4490", "6668"];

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
    // Files from before RFC 7946 may name a projection.
    let system = ["crs", "properties", "name"]
        .iter()
        .try_fold(nodes[0], |node, key| member(&node.members(), key));
    let is_plane =
        system.is_some_and(|name| !GEOGRAPHIC.iter().any(|code| name.text().ends_with(code)));
    let mut instance = stops.finish(
        ["GeoJSON", "points"],
        if is_plane { Metric::Euclidean } else { Metric::Haversine },
        options,
    )?;
    if is_plane && options.metric.is_none() {
        instance.warnings.push(
            "the file names a projection, so distances are measured on that map; for degrees, use \
             --metric haversine"
                .into(),
        );
    }
    Ok(instance)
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
        _ => Err(node.fault("expected a GeoJSON feature or geometry")),
    }
}
