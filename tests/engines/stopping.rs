//! Budgets, targets, cancellation and initial tours.

use std::time::Duration;

use aco_simd::{Algorithm, Cancel, Instance, Metric, Solver, Stop};

use crate::{ENGINES, settings, solve, uniform};

#[test]
fn a_run_with_no_time_still_returns_a_tour() {
    for algorithm in ENGINES {
        let mut settings = settings(algorithm, 5);
        settings.time_limit = Some(Duration::ZERO);
        let solution = solve(&uniform(3000, 1), &settings);
        assert_eq!((solution.stop, solution.iterations), (Stop::TimeLimit, 0));
    }
}

#[test]
fn a_time_limit_alone_lifts_the_iteration_budget() {
    for algorithm in ENGINES {
        let (instance, cancel) = (uniform(13, 1), Cancel::new());
        let mut settings = settings(algorithm, 0);
        (settings.iterations, settings.time_limit, settings.ants) =
            (None, Some(Duration::from_secs(3600)), Some(1));
        let solver = Solver::new(&instance, &settings).unwrap().cancel_with(cancel.clone());
        let solution = solver
            .solve_with(|progress| {
                if progress.iteration() == 1500 {
                    cancel.cancel();
                }
            })
            .unwrap();
        assert_eq!((solution.stop, solution.iterations), (Stop::Cancelled, 1500));
    }
}

#[test]
fn the_default_budgets_end_by_themselves() {
    let mut settings = settings(Algorithm::Focused, 0);
    settings.iterations = None;
    assert_eq!(solve(&uniform(120, 1), &settings).stop, Stop::Stagnation);
    settings.algorithm = Algorithm::Mmas;
    let solution = solve(&uniform(8, 1), &settings);
    assert_eq!((solution.iterations, solution.ants), (1000, 40_000));
}

#[test]
fn a_target_length_ends_the_run() {
    for algorithm in ENGINES {
        let (instance, mut settings) = (uniform(200, 1), settings(algorithm, 2));
        let reached = solve(&instance, &settings).length;
        (settings.iterations, settings.target_length) = (Some(1000), Some(reached));
        let solution = solve(&instance, &settings);
        assert!(solution.stop == Stop::Target && solution.iterations <= 2);
    }
}

#[test]
fn the_result_is_never_longer_than_the_initial_tour() {
    let instance = uniform(300, 1);
    let good = solve(&instance, &settings(Algorithm::Focused, 20));
    // Rounding makes it shorter to pass the middle twice than to visit its two cities together.
    let split = Instance::from_points(
        &[[-1.4, 0.0], [0.0, 0.0], [1.4, 0.0], [0.0, 0.0]],
        Metric::Euclidean,
    )
    .unwrap();
    for (algorithm, iterations) in
        ENGINES.into_iter().flat_map(|algorithm| [(algorithm, 0), (algorithm, 1)])
    {
        let mut settings = settings(algorithm, iterations);
        settings.initial_tour = Some(good.tour.clone());
        assert!(solve(&instance, &settings).length <= good.length);
        settings.initial_tour = Some(vec![0, 1, 2, 3]);
        assert_eq!(solve(&split, &settings).length, 4);
    }
}

#[test]
fn mmas_learns_from_its_trails() {
    let (instance, mut settings) = (uniform(80, 1), settings(Algorithm::Mmas, 150));
    (settings.local_search, settings.rho, settings.ants) =
        (Some(aco_simd::LocalSearch::None), Some(0.1), Some(20));
    let with_trails = solve(&instance, &settings).length;
    settings.alpha = Some(0.0);
    assert!(with_trails * 105 < solve(&instance, &settings).length * 100);
}

#[test]
fn a_greedy_tour_is_reported_during_the_set_up() {
    let (instance, mut lengths) = (uniform(2000, 1), Vec::new());
    let solver = Solver::new(&instance, &settings(Algorithm::Focused, 3)).unwrap();
    let observe = |progress: &aco_simd::Progress| {
        lengths.extend(progress.state().is_none().then_some(progress.length()));
    };
    let solution = solver.solve_with(observe).unwrap();
    // The order of the cities, the greedy tour by distances, and that by the ascent's costs.
    assert!(lengths.len() == 3 && lengths[1] * 100 < solution.length * 125, "{lengths:?}");
}

#[test]
fn a_projection_needs_a_run_on_one_thread() {
    let (instance, mut settings) = (uniform(300, 1), settings(Algorithm::Mmas, 2));
    settings.ants = Some(4);
    let project =
        |settings: &_| Solver::new(&instance, settings).unwrap().project_to(&[1, 2, 64]).solve();
    let speedups: Vec<f64> =
        project(&settings).unwrap().projected.iter().map(|one| one.speedup).collect();
    assert!(
        speedups[0] == 1.0 && speedups[1] > 1.0 && speedups[1] < 2.0 && speedups[2] >= speedups[1]
    );
    settings.threads = Some(2);
    assert!(project(&settings).unwrap_err().to_string().contains("must be 1"));
}

#[test]
fn a_limit_that_has_passed_leaves_a_matrix_its_nearest_neighbour_tour_and_a_warning() {
    let (rows, round) = crate::large_weights::mixed_circle(200, 1.0);
    let mut one_way = rows.clone();
    one_way[0][1] += 1.0;
    for (rows, open) in [(&rows, false), (&rows, true), (&one_way, false), (&one_way, true)] {
        for algorithm in ENGINES {
            let mut settings = settings(algorithm, 5);
            (settings.time_limit, settings.route.open) = (Some(std::time::Duration::ZERO), open);
            settings.route.start = Some(3);
            let solution = solve(&Instance::from_matrix(rows).unwrap(), &settings);
            assert!(solution.user_length.to_f64() < 1.25 * round, "{}", solution.user_length);
            assert_eq!((solution.stop, solution.tour[0]), (Stop::TimeLimit, 3));
            assert!(solution.warnings[0].to_string().contains("before the search began"));
        }
    }
}

#[test]
fn an_initial_tour_that_the_set_up_beats_gets_a_warning() {
    let (instance, mut settings) = (uniform(100, 1), settings(Algorithm::Focused, 3));
    settings.initial_tour = Some((0..100).collect());
    let replaced = solve(&instance, &settings);
    assert_eq!(replaced.warnings[0].setting_name(), Some("initial-tour"));
    settings.initial_tour = Some(replaced.tour);
    assert_eq!(solve(&instance, &settings).warnings, []);
}
