use aco_simd::{Length, Metric};

use crate::*;

#[test]
fn points_are_rounded_or_not_as_asked() {
    let points = [[0.0, 0.0], [2.5, 0.0]];
    let measure = |instance: Instance| instance.measure(&[0, 1], false).unwrap();
    assert_eq!(
        measure(Instance::from_points(&points, Metric::Euclidean).unwrap()),
        Length::Whole(6)
    );
    let unrounded = Instance::from_points_unrounded(&points, Metric::Euclidean).unwrap();
    assert_eq!(unrounded.tour_length(&[0, 1]).unwrap(), 500_000_000);
    assert_eq!(unrounded.to_user_units(500_000_000), Length::Real(5.0));
    assert!(unrounded.bound_to_user_units(500_000_000).to_f64() < 5.0);
    assert!((500_000_000..500_000_003).contains(&unrounded.target_from_user_units(5.0)));
    assert_eq!(measure(unrounded), Length::Real(5.0));
}

#[test]
fn what_makes_no_problem_is_refused() {
    let triangle =
        || Instance::from_matrix(&[[0.0, 1.0, 2.0], [3.0, 0.0, 4.0], [5.0, 6.0, 0.0]]).unwrap();
    let cases = [
        (Instance::from_points::<2>(&[], Metric::Euclidean), "no cities"),
        (Instance::from_points(&[[0.0, 0.0], [f64::NAN, 0.0]], Metric::Euclidean), "index 1"),
        (Instance::from_points(&[[0.0; 4]], Metric::Euclidean), "4 coordinates"),
        (Instance::from_points(&[[0.0; 3]], Metric::Haversine), "3 coordinates"),
        (Instance::from_points(&[[91.0, 0.0]], Metric::Haversine), "latitude"),
        (Instance::from_points(&[[0.0, 0.0], [6e10, 6e10]], Metric::Manhattan), "limited"),
        (Instance::from_matrix(&[vec![0.0, 1.0], vec![1.0]]), "index 1"),
        (Instance::from_matrix(&[[0.0, -1.0], [1.0, 0.0]]), "negative"),
        (Instance::from_matrix(&[[0.0, f64::NAN], [1.0, 0.0]]), "not a number"),
        (triangle().with_fixed_edges(&[[0, 3]]), "index 3"),
        (triangle().with_fixed_edges(&[[0, 1], [2, 1]]), "one too many"),
        (triangle().with_fixed_edges(&[[0, 1], [1, 0]]), "cycle"),
    ];
    for (result, cause) in cases {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(cause), "{message} lacks {cause}");
    }
    for tour in [&[0, 1][..], &[0, 1, 1], &[0, 1, 3]] {
        assert!(triangle().tour_length(tour).is_err(), "{tour:?}");
    }
}

#[test]
fn distances_are_the_legs_that_a_tour_is_measured_by() {
    let none = f64::INFINITY;
    let road = [[7.0, 1.5, none], [1.25, 0.0, 2.0], [none, 1e15, 0.0]];
    let road = Instance::from_matrix(&road).unwrap();
    let row = |from| [0, 1, 2].map(|to| road.distance(from, to).map_or(none, Length::to_f64));
    assert_eq!([0, 1, 2].map(row), [[0.0, 1.5, none], [1.25, 0.0, 2.0], [none, 1e15, 0.0]]);
    assert_eq!(road.with_revisits().unwrap().distance(0, 2), Some(Length::Real(3.5)));

    let points = [[0.0, 0.0], [1.5, 2.0]];
    let distance = |instance: Result<Instance, Error>| instance.unwrap().distance(1, 0).unwrap();
    assert_eq!(distance(Instance::from_points(&points, Metric::Euclidean)), Length::Whole(3));
    assert_eq!(
        distance(Instance::from_points_unrounded(&points, Metric::Euclidean)),
        Length::Real(2.5)
    );
    let vectors = Instance::from_vectors(&[[0.0; 4], [0.25; 4]], Metric::Euclidean);
    assert_eq!(distance(vectors), Length::Real(0.5));
}

#[test]
fn coordinates_come_back_as_they_were_given() {
    for dimensions in 1..=5 {
        let rows =
            [&[0.1, 0.0, 0.0, 0.0, 9.0][..dimensions], &[-3.0, 4.5, 0.0, 7.0, 1e-3][..dimensions]];
        for metric in [Metric::Euclidean, Metric::Cosine] {
            assert_eq!(
                Instance::from_vectors(&rows, metric).unwrap().coordinates(1).unwrap(),
                rows[1]
            );
        }
    }
    let nodes = |kind, nodes| {
        format!("DIMENSION: 2\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n{nodes}")
    };
    for (text, second) in [
        ("name,lon,lat\nA,10.5,59.25\nB,12.5,41.75\n".into(), &[41.75, 12.5][..]),
        ("x,y,z\n0,0,1\n0.5,2,3\n".into(), &[0.5, 2.0, 3.0]),
        (nodes("EUC_3D", "1 0 0 0\n2 30 40 0\n"), &[30.0, 40.0, 0.0]),
        (nodes("GEO", "1 0 0\n2 38.24 20.42\n"), &[38.24, 20.42]),
    ] {
        assert_eq!(read(text).coordinates(1).unwrap(), second);
    }
    assert_eq!(Instance::from_matrix(&[[0.0]]).unwrap().coordinates(0), None);
}
