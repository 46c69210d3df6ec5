//! What each Cargo feature adds. These tests run under any set of features.

use aco_simd::{Error, Instance, ReadOptions, Settings, Solver, TourFormat};

const TSPLIB: &[u8] =
    b"NAME: K\xf6ln\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n\
                        1 0 0\n2 30 0\n3 30 40\n";

fn read(content: &[u8]) -> Result<Instance, Error> {
    Instance::read_from(content, "in.txt", &ReadOptions::default())
}

/// The outcome must be a success if the feature is on, and otherwise a refusal that names it.
#[track_caller]
fn assert_needs<T>(outcome: Result<T, Error>, feature: &str, is_on: bool) {
    match outcome {
        Ok(_) => assert!(is_on, "it works without {feature}"),
        Err(error) => {
            assert!(
                !is_on && error.to_string().contains(&format!("feature \"{feature}\"")),
                "{error}"
            )
        }
    }
}

#[test]
fn tsplib_needs_no_feature() {
    let instance = read(TSPLIB).unwrap();
    let solution = Solver::new(&instance, &Settings::default()).unwrap().solve().unwrap();
    assert_eq!((instance.name(), solution.length), ("Köln", 120));
    let mut file = Vec::new();
    instance.write_tour(&mut file, TourFormat::Tour, &solution.tour, false).unwrap();
    assert_eq!(instance.read_tour_from(&file[..], "out.tour").unwrap(), solution.tour);
}

#[test]
fn other_files_need_the_feature_formats() {
    let is_on = cfg!(feature = "formats");
    for name in ["units.csv", "stops.xlsx", "two-rows.npy", "points.geojson", "waypoints.gpx"] {
        let path = format!("{}/tests/cases/{name}", env!("CARGO_MANIFEST_DIR"));
        assert_needs(Instance::read(path), "formats", is_on);
    }
    let table = "city_id,leg_to_next\n1,30\n2,40\n3,50\n".as_bytes();
    assert_needs(read(TSPLIB).unwrap().read_tour_from(table, "tour.csv"), "formats", is_on);
}

#[test]
#[cfg(not(feature = "formats"))]
fn so_does_gzip() {
    assert_needs(read(b"\x1f\x8b\x08\0"), "formats", false);
}

#[test]
fn each_writer_needs_its_feature() {
    let places = b"DIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 10 10\n2 20 20\n";
    let places = read(places).unwrap();
    let write = |format| places.write_tour(Vec::new(), format, &[0, 1], false);
    for format in [TourFormat::Csv, TourFormat::GeoJson, TourFormat::Gpx, TourFormat::Kml] {
        assert_needs(write(format), "formats", cfg!(feature = "formats"));
    }
    for format in [TourFormat::Svg, TourFormat::Png] {
        assert_needs(write(format), "pictures", cfg!(feature = "pictures"));
    }
}
