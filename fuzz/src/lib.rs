//! What must hold of anything that a reader accepts.

use aco_simd::{DecimalMark, Format, Instance, Metric, ReadOptions, TourFormat};

/// Reads `data` as an instance, with options taken from its last byte. What is accepted must have a
/// finite length, and its tours must read back as they were written.
pub fn read_instance(data: &[u8], format: Option<Format>) {
    let Some((&choices, content)) = data.split_last() else { return };
    let mut options = ReadOptions::default();
    options.format = format;
    // A final newline, as in the seeds, chooses nothing.
    let choice = |shift: u8| usize::from((choices ^ b'\n') >> shift & 3);
    options.metric = [None, None, Some(Metric::Euclidean), Some(Metric::Haversine)][choice(0)];
    options.decimal_mark =
        [None, None, Some(DecimalMark::Point), Some(DecimalMark::Comma)][choice(2)];
    let columns: [&[&str]; 4] = [&[], &["2", "1"], &["x", "y"], &["1", "lat", "4"]];
    options.columns =
        (choice(4) > 0).then(|| columns[choice(4)].iter().map(|&key| key.into()).collect());
    let Ok(instance) = Instance::read_from(content, "fuzz", &options) else { return };

    let (tour, open): (Vec<_>, _) = ((0..instance.cities()).rev().collect(), choice(6) == 1);
    assert!(instance.tour_length(&tour).unwrap() >= 0);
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
            _ => {}
        }
    }
}

/// The instance that fuzzed tours and checkpoints belong to.
pub fn small_instance() -> Instance {
    let table = &include_bytes!("../../tests/fixtures/stops.csv")[..];
    Instance::read_from(table, "stops", &ReadOptions::default()).unwrap()
}
