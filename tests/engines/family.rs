//! The classic algorithms and their stores.

use aco_simd::{
    Algorithm, Construction, Deposit, Fallback, Instance, LocalSearch, Pheromone, Preset, Restart,
    Schedule, Selection, Settings, Symmetry,
};

use crate::{classic, numbers, settings, solve, uniform};

/// A run whose tour depends on every choice, and whose ants often use the fallback.
fn bare(algorithm: Algorithm, iterations: u64) -> Settings {
    let mut settings = settings(algorithm, iterations);
    (settings.ants, settings.candidates) = (Some(9), Some(5));
    settings.local_search = Some(LocalSearch::None);
    if algorithm == Algorithm::Mmas {
        settings.rho = Some(0.3);
    }
    settings
}

fn stored(mut settings: Settings, store: Pheromone) -> Settings {
    settings.research.pheromone = Some(store);
    settings
}

/// Every algorithm and every store, with each of the other parts at least once.
pub fn variants() -> Vec<Settings> {
    let mut variants: Vec<Settings> = classic().map(|algorithm| bare(algorithm, 30)).collect();
    for &store in Pheromone::ALL {
        let is_hashed = store.name().starts_with("sacs");
        let mut settings = bare(if is_hashed { Algorithm::Acs } else { Algorithm::Mmas }, 30);
        settings.research.preset = Some(Preset::Book);
        settings.research.capacity = is_hashed.then_some(1.2);
        variants.push(stored(settings, store));
    }
    let mut mixed = bare(Algorithm::Mmas, 3);
    (mixed.local_search, mixed.candidates) = (Some(LocalSearch::TwoOpt), Some(0));
    (mixed.research.selection, mixed.research.q0) = (Some(Selection::Roulette), Some(0.3));
    mixed.research.deposit = Some(Deposit::Darwinian);
    mixed.research.trails = Some(Symmetry::Asymmetric);
    mixed.research.schedule = Some(Schedule::RestartBest);
    variants.push(mixed);
    let mut searching = bare(Algorithm::Acs, 4);
    (searching.local_search, searching.ants) = (Some(LocalSearch::TwoOpt), Some(2));
    variants.push(searching.clone());
    (searching.local_search, searching.iterations) = (Some(LocalSearch::ClassicThreeOpt), Some(2));
    variants.push(searching);
    for (algorithm, name, value) in [
        (Algorithm::Acs, "construction", "parallel"),
        (Algorithm::Acs, "construction", "sequential"),
        (Algorithm::Ras, "restart", "idle"),
        (Algorithm::Ants, "stepwise-bound", "true"),
        (Algorithm::Acs, "preset", "sacs"),
    ] {
        let mut settings = bare(algorithm, 9);
        settings.research.set(name, value).unwrap();
        settings.fallback = Some(Fallback::Roulette);
        variants.push(settings);
    }
    variants
}

fn asymmetric(cities: usize) -> Instance {
    let mut below = numbers(3);
    let row = |_| (0..cities).map(|_| below(1000)).collect::<Vec<_>>();
    Instance::from_matrix(&(0..cities).map(row).collect::<Vec<_>>()).unwrap()
}

#[test]
fn sparse_gives_the_tour_of_dense() {
    let cases = [(uniform(70, 1), false), (uniform(70, 1), true), (asymmetric(40), true)];
    for (algorithm, (instance, one_way)) in
        classic().flat_map(|a| cases.iter().map(move |c| (a, c)))
    {
        let mut settings = bare(algorithm, 40);
        settings.research.trails = one_way.then_some(Symmetry::Asymmetric);
        let [sparse, dense] = [Pheromone::Sparse, Pheromone::Dense]
            .map(|store| solve(instance, &stored(settings.clone(), store)).tour);
        assert!(sparse == dense, "{settings:?}");
    }
}

#[test]
fn restricted_gives_the_tour_of_dense_under_the_same_fallback() {
    for algorithm in classic() {
        let mut settings = bare(algorithm, 40);
        settings.fallback = Some(Fallback::Heuristic);
        let [restricted, dense] = [Pheromone::Restricted, Pheromone::Dense]
            .map(|store| solve(&uniform(70, 1), &stored(settings.clone(), store)).tour);
        assert!(restricted == dense, "{algorithm}");
    }
}

#[test]
fn the_books_fallback_on_restricted_trails_gives_the_tour_of_dense() {
    for algorithm in classic().filter(|algorithm| !algorithm.name().contains("aco")) {
        let mut settings = bare(algorithm, 25);
        settings.research.preset = Some(Preset::Book);
        let [restricted, dense] = [Pheromone::Restricted, Pheromone::Dense]
            .map(|store| solve(&uniform(70, 1), &stored(settings.clone(), store)).tour);
        assert!(restricted == dense, "{algorithm}");
    }
}

#[test]
fn the_order_of_the_steps_matters_to_all_but_a_single_ant() {
    let tours = |ants| {
        let tour = |&construction| {
            let mut settings = bare(Algorithm::Acs, 20);
            (settings.ants, settings.research.construction) = (Some(ants), Some(construction));
            solve(&uniform(70, 1), &settings).tour
        };
        Construction::ALL.iter().map(tour).collect::<std::collections::BTreeSet<_>>().len()
    };
    assert_eq!([tours(1), tours(9)], [1, 3]);
}

#[test]
fn the_fallback_rate_counts_the_steps_that_find_no_candidate() {
    // With one candidate in two far pairs of cities, only the second of three steps falls back.
    let points = [[0.0, 0.0], [1.0, 0.0], [100.0, 0.0], [101.0, 0.0]];
    let instance = Instance::from_points(&points, aco_simd::Metric::Euclidean).unwrap();
    for algorithm in [Algorithm::Mmas, Algorithm::Acs] {
        for &fallback in Fallback::ALL {
            let mut settings = bare(algorithm, 3);
            (settings.candidates, settings.fallback) = (Some(1), Some(fallback));
            assert_eq!(solve(&instance, &settings).fallback_rate, Some(1.0 / 3.0));
        }
    }
    assert_eq!(solve(&uniform(20, 1), &settings(Algorithm::Focused, 1)).fallback_rate, None);
}

#[test]
fn triplets_give_the_tour_of_dense_until_they_run_out() {
    let (instance, settings) = (uniform(70, 1), bare(Algorithm::Acs, 60));
    let dense = solve(&instance, &stored(settings.clone(), Pheromone::Dense)).tour;
    for store in [Pheromone::SacsMax, Pheromone::SacsMin, Pheromone::SacsRand] {
        for (capacity, has_room) in [(70.0, true), (0.5, false)] {
            let mut settings = stored(settings.clone(), store);
            settings.research.capacity = Some(capacity);
            assert_eq!(solve(&instance, &settings).tour == dense, has_room, "{store}");
        }
    }
}

#[test]
fn every_algorithm_and_store_learns_from_its_trails() {
    let instance = uniform(80, 2);
    for mut settings in variants().into_iter().filter(|variant| variant.iterations == Some(30)) {
        if settings.algorithm == Algorithm::Has {
            continue; // Its ants only perturb their tours, so its gains are those of local search.
        }
        // ANTS learns only from small differences between tours, and so slowly.
        let is_additive = settings.algorithm == Algorithm::Ants;
        settings.iterations = Some(if is_additive { 2500 } else { 150 });
        settings.candidates = Some(12);
        let with_trails = solve(&instance, &settings).length;
        *if is_additive { &mut settings.research.zeta } else { &mut settings.alpha } = Some(0.0);
        assert!(with_trails < solve(&instance, &settings).length, "{settings:?}");
    }
}

#[test]
fn hybrid_ants_improve_their_tours_with_local_search() {
    let lengths = [1, 60].map(|iterations| {
        let mut settings = settings(Algorithm::Has, iterations);
        (settings.ants, settings.local_search) = (Some(2), Some(LocalSearch::TwoOpt));
        solve(&uniform(150, 2), &settings).length
    });
    assert!(lengths[1] * 100 < lengths[0] * 98, "{lengths:?}");
}

#[test]
fn a_restart_levels_the_trails() {
    for restart in [Restart::Never, Restart::Branching, Restart::Idle] {
        let (instance, mut settings) = (uniform(30, 1), settings(Algorithm::Mmas, 400));
        (settings.research.preset, settings.research.restart) = (Some(Preset::Book), Some(restart));
        settings.ants = Some(2);
        let mut branching = Vec::new();
        let solver = aco_simd::Solver::new(&instance, &settings).unwrap().take_measures();
        solver.solve_with(|at| branching.extend(at.measures().map(|now| now.branching))).unwrap();
        let restarts = branching.iter().filter(|&&factor| factor == 20.0).count();
        assert_eq!(restarts, usize::from(restart != Restart::Never), "{restart}");
        assert!(branching[245] <= 2.0);
    }
}

#[test]
fn extreme_settings_and_equal_cities_still_give_tours() {
    let same =
        Instance::from_points(&[[0.0, 0.0], [5.0, 0.0]].repeat(20), aco_simd::Metric::Euclidean);
    for (algorithm, instance) in
        classic().flat_map(|a| [(a, uniform(40, 1)), (a, same.as_ref().unwrap().clone())])
    {
        let mut settings = stored(bare(algorithm, 8), Pheromone::Sparse);
        (settings.ants, settings.candidates) = (Some(1), Some(1));
        if algorithm != Algorithm::Ants {
            (settings.alpha, settings.beta) = (Some(100.0), Some(100.0));
            settings.rho =
                (!algorithm.name().contains("aco") && algorithm != Algorithm::Fant).then_some(1.0);
        }
        assert_eq!(solve(&instance, &settings).iterations, 8);
    }
}

#[test]
fn the_newer_parts_keep_one_way_edges_fixed_edges_and_the_ends_of_a_path() {
    let fixed = uniform(40, 1).with_fixed_edges(&[[3, 30], [30, 17], [5, 6]]).unwrap();
    let parts = variants().into_iter().filter(|variant| {
        variant.fallback == Some(Fallback::Roulette)
            || variant.local_search == Some(LocalSearch::ClassicThreeOpt)
            || variant.algorithm == Algorithm::Has
    });
    for mut settings in parts {
        for (instance, open) in
            [&fixed, &asymmetric(30)].map(|it| [(it, false), (it, true)]).concat()
        {
            (settings.route.open, settings.route.end) = (open, open.then_some(9));
            let solution = solve(instance, &settings);
            assert_eq!(instance.missing_fixed_edge(&solution.tour, open), None);
            assert!(!open || solution.tour.last() == Some(&9), "{settings:?}");
        }
    }
}
