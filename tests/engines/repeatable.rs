//! The same seed gives the same tour.

use aco_simd::{Algorithm, Cancel, Fallback, LocalSearch, Settings, Simd, Solver};

use crate::{settings, solve, uniform};

/// Short runs, whose tours still depend on every choice.
fn variants() -> Vec<(usize, Settings)> {
    let with = |algorithm, iterations, change: fn(&mut Settings)| {
        let mut settings = settings(algorithm, iterations);
        change(&mut settings);
        settings
    };
    let family = crate::family::variants().into_iter().map(|settings| (90, settings));
    let others = [
        (400, with(Algorithm::Mmas, 4, |settings| settings.ants = Some(11))),
        (
            400,
            with(Algorithm::Mmas, 8, |settings| {
                (settings.fallback, settings.candidates) = (Some(Fallback::PheromoneMap), Some(5));
                (settings.local_search, settings.alpha, settings.rho) =
                    (Some(LocalSearch::None), Some(1.5), Some(0.5));
            }),
        ),
        (
            100,
            with(Algorithm::Mmas, 4, |settings| {
                (settings.candidates, settings.local_search) = (Some(0), Some(LocalSearch::None))
            }),
        ),
        (
            1500,
            with(Algorithm::Focused, 30, |settings| {
                settings.local_search = Some(LocalSearch::ThreeOpt)
            }),
        ),
        (9000, with(Algorithm::Focused, 2, |settings| settings.ants = Some(8))),
    ];
    family.chain(others).collect()
}

#[test]
fn threads_and_back_ends_do_not_change_the_tour_but_the_seed_does() {
    for (cities, mut settings) in variants() {
        let instance = uniform(cities, 1);
        let expected = solve(&instance, &settings).tour;
        for (threads, simd) in [(2, Simd::Scalar), (7, Simd::Portable), (2, Simd::Avx2)] {
            settings.threads = Some(threads);
            settings.simd = if simd.is_available() { simd } else { Simd::Auto };
            assert!(solve(&instance, &settings).tour == expected, "{settings:?}");
        }
        settings.seed += 1;
        assert!(solve(&instance, &settings).tour != expected, "{settings:?}");
    }
}

#[test]
fn a_search_resumed_again_and_again_ends_in_the_state_of_an_unbroken_one() {
    for (cities, settings) in variants().into_iter().filter(|variant| variant.0 < 2000) {
        let instance = uniform(cities, 2);
        let solver = || Solver::new(&instance, &settings).unwrap().keep_state();
        let unbroken = solver().solve().unwrap();
        let mut state = None;
        for stop in (0..unbroken.iterations).step_by(3).chain([unbroken.iterations]) {
            let cancel = Cancel::new();
            let mut solver = solver().cancel_with(cancel.clone());
            if let Some(state) = state {
                solver = solver.resume(state).unwrap();
            }
            // The first report comes before the set-up, and has no state.
            let observe = |progress: &aco_simd::Progress| {
                if progress.iteration() == stop && progress.state().is_some() {
                    cancel.cancel();
                }
            };
            let part = solver.solve_with(observe).unwrap();
            assert_eq!(part.iterations, stop);
            state = part.state;
        }
        assert!(state.is_some() && state == unbroken.state, "{settings:?}");
    }
}
