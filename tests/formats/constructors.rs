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
