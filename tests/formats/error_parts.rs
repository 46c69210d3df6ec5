//! What a caller can match on in errors and warnings.

use std::path::Path;

use aco_simd::{Direction, Metric, Part, Settings, Solver};

use crate::*;

fn settings_in(parts: &[Part]) -> Vec<(&str, Option<&str>)> {
    let settings = parts.iter().filter_map(|part| match part {
        Part::Setting { name, value, .. } => Some((name.as_str(), value.as_deref())),
        _ => None,
    });
    settings.collect()
}

#[test]
fn a_fault_in_a_file_has_its_place_and_the_settings_that_mend_it() {
    let error = try_read("lat,lon\n1,1\n95,2\n3,3\n", &ReadOptions::default()).unwrap_err();
    assert_eq!((error.path(), error.line()), (Some(Path::new("in.txt")), Some(3)));
    let message = error.message();
    assert_eq!(settings_in(message.parts()), [("columns", None), ("metric", Some("euclidean"))]);
    assert_eq!(error.to_string(), format!("in.txt: line 3: {message}"));
    assert!(message.to_string().ends_with("and `metric` euclidean takes x and y"), "{message}");
}

#[test]
fn the_text_of_a_file_and_its_name_are_never_taken_for_settings() {
    let content = "x,y\n0,0\n1,1\n2,--open\n3,3\n".as_bytes();
    let error = Instance::read_from(content, "a --open", &columns(&["x"])).unwrap_err();
    assert_eq!(error.setting_name(), Some("columns"));
    assert!(error.to_string().starts_with("columns: a --open: takes two"), "{error}");
}

#[test]
fn a_warning_has_its_settings() {
    let instance = read("0,1,2,3\n0,0,4,5\n0,0,0,6\n0,0,0,0\n");
    let [message] = instance.warning_messages() else { panic!("{:?}", instance.warnings()) };
    assert_eq!(settings_in(message.parts()), [("direction", Some("one-way"))]);
    assert_eq!(instance.warnings(), [message.with_flags()]);
}

#[test]
fn errors_that_read_alike_keep_their_own_cities() {
    let dead_end = |rows: &str| {
        let instance = read(format!("from,to,km\n{rows}"));
        let error = Solver::new(&instance, &Settings::default()).err().unwrap();
        (error, ["D", "C"].map(|name| instance.find_city(name).unwrap()))
    };
    let errors = ["A,B,1\nB,C,2\nC,A,3\nC,D,4\n", "D,C,4\nA,B,1\nB,C,2\nC,A,3\n"].map(dead_end);
    assert_eq!(errors[0].0.to_string(), errors[1].0.to_string());
    assert_ne!(errors[0].1, errors[1].1);
    for (error, cities) in errors {
        let message = std::thread::scope(|scope| scope.spawn(|| error.message()).join().unwrap());
        assert_eq!(
            (message.cities(), settings_in(message.parts())),
            (cities.into(), vec![("revisit", None)])
        );
        assert!(error.to_string().contains("; `with_revisits` lets"), "{error}");
        assert!(matches!(error, Error::NoTour(text) if text.contains("; --revisit lets")));
    }
}

#[test]
fn a_bad_point_row_or_edge_is_named_by_its_index() {
    let road = || Instance::from_edges(3, &[(0, 1, 1.0), (1, 2, 2.0)], Direction::TwoWay).unwrap();
    let cases: [(_, &[usize]); 5] = [
        (Instance::from_points(&[[0.0, 0.0], [f64::NAN, 0.0]], Metric::Euclidean).err(), &[1]),
        (Instance::from_vectors(&[[1.0], [2.0], [0.0]], Metric::Cosine).err(), &[2]),
        (Instance::from_matrix(&[[0.0, -1.0], [1.0, 0.0]]).err(), &[0]),
        (road().with_fixed_edges(&[[1, 1]]).err(), &[1, 1]),
        (road().measure(&[0, 1, 2], false).err(), &[2, 0]),
    ];
    for (error, cities) in cases {
        assert_eq!(error.unwrap().message().cities(), cities);
    }
}

#[test]
fn a_text_that_the_caller_has_changed_is_shown_as_it_is() {
    let mut error = Instance::from_matrix(&[[0.0, -1.0], [1.0, 0.0]]).unwrap_err();
    let Error::Invalid(text) = &mut error else { panic!("{error}") };
    text.truncate(7);
    assert_eq!((error.to_string(), error.message().cities()), ("the row".into(), vec![]));
}
