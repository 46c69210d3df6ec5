//! Small instances: exact tours, and many at once.

use aco_simd::{Instance, Settings, Solver, Stop, solve_many, solve_many_with};

use crate::{numbers, uniform};

fn solve(instance: &Instance, settings: &Settings) -> aco_simd::Solution {
    Solver::new(instance, settings).unwrap().solve().unwrap()
}

#[test]
fn twelve_cities_are_solved_exactly_under_any_budget_and_thirteen_are_searched() {
    let mut below = numbers(5);
    for (cities, open) in [(12, false), (12, true), (11, false), (13, false)] {
        // Every step costs 10 or more, but for those of one hidden tour.
        let mut rows: Vec<Vec<f64>> =
            (0..cities).map(|_| (0..cities).map(|_| 10.0 + below(90)).collect()).collect();
        let hidden: Vec<usize> = (0..cities).map(|step| step * 7 % cities).collect();
        (0..cities).for_each(|at| rows[hidden[at]][hidden[(at + 1) % cities]] = 1.0);
        let settings =
            Settings::builder().open(open).start(0).iterations(9).lower_bound(true).build();
        let solution = solve(&Instance::from_matrix(&rows).unwrap(), &settings);
        assert_eq!((&solution.tour, solution.length), (&hidden, cities as i64 - i64::from(open)));
        assert_eq!(solution.stop == Stop::Optimal, cities <= 12);
        assert!(cities > 12 || solution.lower_bound == Some(solution.length));
    }
}

#[test]
fn an_exact_run_saves_a_state_and_resumes_from_it() {
    let (instance, settings) = (uniform(10, 1), Settings::default());
    let solver = || Solver::new(&instance, &settings).unwrap();
    let first = solver().keep_state().solve().unwrap();
    let second = solver().resume(first.state.unwrap()).unwrap().solve().unwrap();
    assert_eq!((first.stop, second.length), (Stop::Optimal, first.length));
}

#[test]
fn an_exact_run_tells_that_no_route_exists() {
    // Two cities are joined to three others and not to each other, so no tour can alternate.
    let weight = |a: usize, b: usize| if (a < 2) != (b < 2) { 1.0 } else { f64::INFINITY };
    let rows: Vec<Vec<f64>> = (0..5).map(|a| (0..5).map(|b| weight(a, b)).collect()).collect();
    let instance = Instance::from_matrix(&rows).unwrap();
    let error = Solver::new(&instance, &Settings::default()).and_then(Solver::solve).unwrap_err();
    assert!(error.to_string().starts_with("there is no route along the given edges"), "{error}");
}

#[test]
fn a_batch_gives_the_tours_of_single_calls_and_each_its_own_error() {
    let batch = [40, 3, 150, 9, 1100, 60].map(|cities| uniform(cities, 7));
    let settings = Settings::builder().iterations(2).start(5).threads(3).build();
    let outcomes = solve_many(&batch, &settings);
    assert_eq!(outcomes.iter().position(Result::is_err), Some(1));
    for (instance, outcome) in batch.iter().zip(outcomes).filter(|pair| pair.0.cities() > 5) {
        let (outcome, single) = (outcome.unwrap(), solve(instance, &settings));
        assert_eq!((outcome.tour, outcome.threads, single.threads), (single.tour, 1, 3));
        assert_eq!(outcome.user_length.to_f64(), single.length as f64);
    }
    assert!(solve_many(&batch[..1], &Settings::builder().threads(0).build())[0].is_err());
    assert!(solve_many(&batch[..0], &settings).is_empty());
}

#[test]
fn a_batch_hands_out_every_thread_and_the_spare_ones_to_the_largest() {
    let large = (0..21).map(|number| uniform(1100 + number, 7));
    let batch: Vec<_> = large.chain((0..30).map(|_| uniform(8, 7))).collect();
    let shares = std::sync::Mutex::new(vec![0; batch.len()]);
    solve_many_with(&batch, &Settings::builder().threads(40).build(), |index, solver| {
        shares.lock().unwrap()[index] = solver.threads();
        Err(aco_simd::Error::Invalid("only the shares matter".into()))
    });
    assert_eq!(shares.into_inner().unwrap(), [&[1; 2][..], &[2; 19], &[1; 30]].concat());
}
