//! The readers and writers, through the library.

mod checkpoints;
mod constructors;
mod encodings;
mod matrices;
mod points;
mod tours;
mod tsplib;
mod writers;

use aco_simd::{Error, Instance, ReadOptions};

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

fn ids(instance: &Instance) -> Vec<u64> {
    (0..instance.cities()).map(|city| instance.id(city)).collect()
}

/// Asserts that an error names the file, the line and the cause.
#[track_caller]
fn assert_names<T>(result: Result<T, Error>, line: usize, cause: &str) {
    let Err(error) = result else { panic!("no error, but expected {cause:?} on line {line}") };
    let message = error.to_string();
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
