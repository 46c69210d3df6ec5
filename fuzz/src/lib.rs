//! What must hold of anything that a reader accepts.

use aco_simd::{DecimalMark, Direction, Format, Instance, Metric, ReadOptions, TourFormat};

/// Reads `data` as an instance, with options taken from its last byte. What is accepted must have a
/// finite length or lack an edge, and its tours must read back as they were written.
pub fn read_instance(data: &[u8], format: Option<Format>) {
    let Some((&choices, content)) = data.split_last() else { return };
    let mut options = ReadOptions::default();
    options.format = format;
    // A final newline, as in the seeds, chooses nothing.
    let choice = |shift: u8| usize::from((choices ^ b'\n') >> shift & 3);
    let plain = if choice(6) == 3 { Metric::Cosine } else { Metric::Euclidean };
    options.metric = [None, None, Some(plain), Some(Metric::Haversine)][choice(0)];
    options.decimal_mark =
        [None, None, Some(DecimalMark::Point), Some(DecimalMark::Comma)][choice(2)];
    let columns: [&[&str]; 4] = [&[], &["2", "1"], &["x", "y"], &["1", "lat", "4"]];
    options.columns =
        (choice(4) > 0).then(|| columns[choice(4)].iter().map(|&key| key.into()).collect());
    options.weight = (choice(0) == 1).then(|| "2".into());
    options.direction = (choice(2) == 1).then_some(Direction::OneWay);
    let Ok(mut instance) = Instance::read_from(content, "fuzz", &options) else { return };
    if choice(6) == 2 && instance.cities() < 100 {
        let Ok(revisiting) = instance.with_revisits() else { return };
        instance = revisiting;
    }

    let (tour, open): (Vec<_>, _) = ((0..instance.cities()).rev().collect(), choice(6) == 1);
    match instance.tour_length(&tour) {
        Ok(length) => assert!(length >= 0 && !instance.needs_missing_edge(length)),
        Err(error) => return assert!(error.with_flags().contains("--revisit"), "{error}"),
    }
    assert!(instance.measure(&tour, open).unwrap().to_f64().is_finite());
    assert_eq!(instance.find_city(&instance.id(tour[0]).to_string()).unwrap(), tour[0]);
    // A picture takes milliseconds, so few inputs get one.
    let wanted = |format| format != TourFormat::Png || choices == u8::MAX - 1;
    for &format in TourFormat::ALL.iter().filter(|&&f| wanted(f) && f.check(&instance).is_ok()) {
        let mut bytes = Vec::new();
        instance.write_tour(&mut bytes, format, &tour, open).unwrap();
        match format {
            TourFormat::Tour | TourFormat::Csv => {
                assert_eq!(instance.read_tour_from(&bytes[..], "written").unwrap(), tour);
            }
            TourFormat::GeoJson => {
                drop(serde_json::from_slice::<serde_json::Value>(&bytes).unwrap())
            }
            TourFormat::Gpx | TourFormat::Kml => {
                let again = Instance::read_from(&bytes[..], "written", &ReadOptions::default());
                assert_eq!(again.unwrap().cities(), tour.len());
            }
            _ => {}
        }
    }
}

/// The instance that fuzzed tours and checkpoints belong to.
pub fn small_instance() -> Instance {
    let table = &include_bytes!("../../tests/fixtures/stops.csv")[..];
    Instance::read_from(table, "stops", &ReadOptions::default()).unwrap()
}
