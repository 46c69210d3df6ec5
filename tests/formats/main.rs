//! The readers and writers, through the library.

mod arrays;
mod checkpoints;
mod constructors;
mod damage;
mod encodings;
mod error_parts;
mod geometry;
mod graphs;
mod json;
mod layouts;
mod matrices;
mod networks;
mod pairs;
mod places;
mod points;
#[path = "../common/property.rs"]
mod property;
mod tours;
mod triangles;
mod tsplib;
mod vectors;
mod workbooks;
mod writers;
mod xml;

use aco_simd::{Error, Instance, ReadOptions, TourFormat};

fn options(change: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    change(&mut options);
    options
}

fn try_read(content: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Instance, Error> {
    Instance::read_from(content.as_ref(), "in.txt", options)
}

#[track_caller]
fn read_with(content: impl AsRef<[u8]>, options: &ReadOptions) -> Instance {
    let shown = String::from_utf8_lossy(content.as_ref());
    try_read(&content, options).unwrap_or_else(|error| panic!("{error}\nin {shown:?}"))
}

#[track_caller]
fn read(content: impl AsRef<[u8]>) -> Instance {
    read_with(content, &ReadOptions::default())
}

/// The length of the closed tour in file order, as it is printed.
fn length(instance: &Instance) -> String {
    let tour: Vec<_> = (0..instance.cities()).collect();
    instance.measure(&tour, false).unwrap().to_string()
}

/// The lengths of three paths, which tell the six edges of four cities apart.
fn paths(instance: &Instance) -> [String; 3] {
    [[0, 1, 2, 3], [1, 3, 0, 2], [2, 0, 1, 3]]
        .map(|p| instance.measure(&p, true).unwrap().to_string())
}

/// The [`paths`] of the matrix that the tests write in many forms: 1.5, 2, 4; 8, 16; 32.
const PATHS: [&str; 3] = ["41.5", "22", "19.5"];

fn names(instance: &Instance) -> Vec<&str> {
    (0..instance.cities()).map(|city| instance.city_name(city).unwrap_or("")).collect()
}

fn columns(keys: &[&str]) -> ReadOptions {
    options(|o| o.columns = Some(keys.iter().map(|&key| key.into()).collect()))
}

/// Checks every row of a table of forms, and reports all that fail.
#[track_caller]
fn assert_all<T: AsRef<[u8]>>(forms: &[T], holds: impl Fn(&Instance) -> bool) {
    let failure = |form: &T| {
        let found = match try_read(form, &ReadOptions::default()) {
            Ok(instance) if holds(&instance) => return None,
            Ok(instance) => {
                format!(
                    "{}, {:?}, {:?}",
                    instance.description(),
                    names(&instance),
                    instance.warnings()
                )
            }
            Err(error) => error.with_flags(),
        };
        Some(format!("{:?}\n    {found}\n", String::from_utf8_lossy(form.as_ref())))
    };
    let failures: String = forms.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{failures}");
}

/// Whether the instance is the two places 60° N 20.5° W and 10.25° S 30° E, which tell the axes and
/// the signs apart.
fn is_two_places(instance: &Instance) -> bool {
    let mut gpx = Vec::new();
    instance.cities() == 2
        && instance.unit() == Some("km")
        && instance.write_tour(&mut gpx, TourFormat::Gpx, &[0, 1], true).is_ok()
        && [r#"lat="60" lon="-20.5""#, r#"lat="-10.25" lon="30""#]
            .iter()
            .all(|place| String::from_utf8_lossy(&gpx).contains(place))
}

/// The message for content that must be refused.
#[track_caller]
fn refusal(content: impl AsRef<[u8]>) -> String {
    try_read(content, &ReadOptions::default())
        .map(|i| i.description().to_owned())
        .unwrap_err()
        .with_flags()
}

fn ids(instance: &Instance) -> Vec<u64> {
    (0..instance.cities()).map(|city| instance.id(city)).collect()
}

/// Asserts that an error names the file, the line and the cause.
#[track_caller]
fn assert_names<T>(result: Result<T, Error>, line: usize, cause: &str) {
    let Err(error) = result else { panic!("no error, but expected {cause:?} on line {line}") };
    let message = error.with_flags();
    let place = format!("in.txt: line {line}: ");
    assert!(
        message.starts_with(&place) && message.contains(cause),
        "{message}\nlacks {place}{cause}"
    );
}

#[track_caller]
fn assert_refused(content: impl AsRef<[u8]>, line: usize, cause: &str) {
    assert_names(try_read(content, &ReadOptions::default()), line, cause);
}

#[track_caller]
fn assert_warns(instance: &Instance, text: &str) {
    let warnings = instance.warnings();
    assert!(warnings.iter().any(|warning| warning.contains(text)), "{warnings:?} lacks {text:?}");
}

#[test]
fn the_samples_have_their_lengths() {
    let samples = [
        ("stops.csv", 10889.244),
        ("places.tsv", 12915.617),
        ("roads.csv", 87.5),
        ("plate.tsp", 962.0),
        ("weights.tsp", 47.0),
    ];
    let path = |name| format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"));
    for (name, expected) in samples {
        let found: f64 = length(&Instance::read(path(name)).unwrap()).parse().unwrap();
        assert!((found - expected).abs() < 1e-3, "{name}: {found}");
    }
    let stops = Instance::read(path("stops.csv")).unwrap();
    assert_eq!(stops.read_tour(path("stops.tour")).unwrap(), [0, 2, 1, 3, 4, 5, 6, 7]);
}
