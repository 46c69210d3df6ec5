use aco_simd_kernels::{Backend, Walker};

use super::Classic;
use super::ant::AntWorker;
use super::config::ClassicConfig;
use crate::candidates::Index;
use crate::engine::{Engine, IterationEnd, Parameters, Start};
use crate::instance::{Metric, edges_of};
use crate::settings::{
    Algorithm, Construction, Deposit, Exchange, Fallback, LocalSearch, Pheromone, Settings, Wake,
};
use crate::state::encode;
use crate::testing::{Random, edge_set};
use crate::tour::ArrayTour;
use crate::workers::{Interrupt, Ranks};

const CITIES: usize = 300;

/// Runs `test` on an engine after its first iteration.
fn with_engine(settings: &Settings, test: impl FnOnce(Classic, ArrayTour, &Interrupt)) {
    let problem = Random::new(1).problem(CITIES, 100_000, Metric::Euclidean);
    let (index, interrupt) = (&Index::new(&problem, Backend::best()), &Interrupt::default());
    let parameters = Parameters::new(settings).unwrap();
    let config = ClassicConfig::new(settings, &parameters, CITIES, false).unwrap().unwrap();
    let ranks = &crate::workers::Ranks::new(None);
    let start = Start { index, parameters, initial: None, interrupt, pacing_deadline: None, ranks };
    let mut best = ArrayTour { order: Vec::new(), length: i64::MAX };
    let mut engine = Classic::new(start, &config, true, &mut best).unwrap();
    assert_eq!(engine.iterate(0, &mut best), IterationEnd::Done);
    test(engine, best, interrupt);
}

fn settings(algorithm: Algorithm) -> Settings {
    Settings { algorithm, ..Settings::default() }
}

#[test]
fn an_interrupted_iteration_takes_its_local_updates_back() {
    let stores = [Pheromone::Restricted, Pheromone::Dense, Pheromone::Sparse];
    let cases =
        stores.into_iter().flat_map(|store| [(Algorithm::Acs, store), (Algorithm::AntQ, store)]);
    for (algorithm, store) in cases.chain([(Algorithm::Acs, Pheromone::SacsRand)]) {
        let mut settings = settings(algorithm);
        settings.research.pheromone = Some(store);
        with_engine(&settings, |mut engine, mut best, interrupt| {
            let before = encode(&engine.save());
            interrupt.cancel.cancel();
            engine.send_ants(1);
            assert!(encode(&engine.save()) != before);
            engine.local_update.undo(&mut engine.colony.trails);
            assert_eq!(engine.iterate(1, &mut best), IterationEnd::Interrupted);
            assert!(encode(&engine.save()) == before, "{algorithm} on {store}");
        });
    }
}

#[test]
fn an_adopted_tour_leads_the_colony_only_if_it_is_shorter() {
    with_engine(&settings(Algorithm::Acs), |_, good, _| {
        let mut greedy =
            Settings { local_search: Some(LocalSearch::None), ..settings(Algorithm::Acs) };
        (greedy.research.q0, greedy.rho, greedy.beta) = (Some(1.0), Some(1.0), Some(0.0));
        (greedy.research.xi, greedy.candidates) = (Some(0.0), Some(0));
        with_engine(&greedy, |mut engine, mut best, _| {
            let before = encode(&engine.save());
            engine.adopt(&ArrayTour { length: i64::MAX - 1, order: good.order.clone() });
            assert!(encode(&engine.save()) == before && best.length > good.length);
            engine.adopt(&good);
            (1..3).for_each(|iteration| _ = engine.iterate(iteration, &mut best));
            assert_eq!(edge_set(&best.order), edge_set(&good.order));
        });
    });
}

#[test]
fn the_darwinian_deposit_is_on_the_built_tour_with_the_improved_length() {
    for deposit in [Deposit::Lamarckian, Deposit::Darwinian] {
        let mut settings = settings(Algorithm::Mmas);
        settings.research.deposit = Some(deposit);
        with_engine(&settings, |engine, best, _| {
            let (tour, problem) = (&engine.tours[0], engine.colony.index.problem);
            let marked: i64 = tour.edges().map(|[a, b]| problem.distance(a, b)).sum();
            assert_eq!(tour.length, best.length);
            assert_eq!(marked > best.length, deposit == Deposit::Darwinian);
        });
    }
}

#[test]
fn the_measures_of_a_blind_colony_are_those_of_a_uniform_choice() {
    let blind = Settings { alpha: Some(0.0), beta: Some(0.0), ..settings(Algorithm::As) };
    with_engine(&Settings { ants: Some(2), ..blind }, |engine, _, _| {
        let (measures, [a, b]) = (engine.measures().unwrap(), &engine.tours[..]) else { panic!() };
        let shared =
            a.edges().filter(|&[from, to]| b.next(from) == to || b.next(to) == from).count();
        assert_eq!(measures.tour_distance, (CITIES - shared) as f64);
        let variation = (b.length - a.length) as f64 / (a.length + b.length) as f64;
        assert!((measures.variation - variation).abs() < 1e-12 && variation > 0.0);
        assert!((measures.entropy - 20f64.ln()).abs() < 1e-9);
        assert_eq!((measures.store_entries, measures.store_bytes), (32 * CITIES, 448 * CITIES));
    });
}

#[test]
fn triplets_have_no_copy_in_the_rows() {
    let mut settings = settings(Algorithm::Acs);
    settings.research.pheromone = Some(Pheromone::SacsMin);
    with_engine(&settings, |engine, _, _| {
        // The candidates with their heuristics and weights, two triplets a city, and a few other edges.
        let bytes = engine.measures().unwrap().store_bytes;
        assert!((344 * CITIES..346 * CITIES).contains(&bytes), "{bytes}");
    });
}

/// The trails after a second iteration of ACS with blind ants, whose walks do not depend on them.
fn worn_trails(construction: Construction, store: Pheromone) -> Vec<u32> {
    let blind = Settings { alpha: Some(0.0), ants: Some(4), ..settings(Algorithm::Acs) };
    let mut settings = Settings { fallback: Some(Fallback::Heuristic), ..blind };
    (settings.research.construction, settings.research.pheromone) =
        (Some(construction), Some(store));
    let mut trails = Vec::new();
    with_engine(&settings, |mut engine, mut best, _| {
        engine.iterate(1, &mut best);
        let lanes = (0..CITIES as u32).flat_map(|city| engine.colony.trails.lanes(city));
        trails.extend(lanes.map(|lane| lane.trail.to_bits()));
    });
    trails
}

#[test]
fn the_same_walks_wear_the_trails_alike_in_every_order() {
    for store in [Pheromone::Restricted, Pheromone::Dense, Pheromone::Sparse, Pheromone::SacsMax] {
        let lockstep = worn_trails(Construction::Lockstep, store);
        assert!(lockstep.iter().collect::<std::collections::BTreeSet<_>>().len() >= 6);
        for other in [Construction::Sequential, Construction::Parallel] {
            assert!(worn_trails(other, store) == lockstep, "{other} on {store}");
        }
    }
}

#[test]
fn only_a_search_that_wakes_all_cities_mends_the_settled_tour() {
    for wake in [Wake::All, Wake::Changed] {
        let mut settings = settings(Algorithm::As);
        settings.research.wake = Some(wake);
        with_engine(&settings, |mut engine, best, _| {
            let (problem, poor) = (engine.colony.index.problem, Random::new(2).order(CITIES));
            if wake == Wake::Changed {
                let settled = &mut engine.colony.settled;
                assert!(edges_of(&best.order).all(|[a, b]| settled.holds(b, a)));
                settled.set_order(problem, &poor, false);
            }
            let (mut ant, mut walker) =
                (AntWorker::new(engine.colony.index), Walker::new(CITIES, CITIES));
            poor.iter().for_each(|&city| walker.visit(city));
            ant.improve(&engine.colony, &[walker], 0..1);
            assert_eq!(ant.ant_tours()[0].length < problem.length(&poor), wake == Wake::All);
        });
    }
}

/// The colony before this one in a ring, whose trails are all 3.
struct Neighbour;

impl crate::workers::Transport for Neighbour {
    fn rank(&self) -> usize {
        0
    }

    fn ranks(&self) -> usize {
        2
    }

    fn host(&self) -> String {
        String::new()
    }

    fn exchange(&self, message: Option<&[u8]>) -> Option<Vec<Vec<u8>>> {
        Some(vec![message?.to_vec(); 2])
    }

    fn pass_on(&self, _: &[u8]) -> Vec<u8> {
        encode(&vec![[3f32; 32]; CITIES])
    }
}

#[test]
fn colonies_average_their_trails_at_each_interval() {
    let mut settings = settings(Algorithm::Ras);
    (settings.exchange, settings.exchange_interval) = (Some(Exchange::Trails), Some(2));
    with_engine(&settings, |mut engine, best, _| {
        let ranks = Ranks::new(Some(&Neighbour));
        let mut migration = crate::cluster::Migration::new(&ranks, &settings);
        let before = engine.colony.trails.store.trails().concat();
        let mut meet = |iterations| {
            assert_eq!(migration.meet(iterations, &best, &mut engine), Ok(None));
            engine.colony.trails.store.trails().concat()
        };
        assert!(meet(1) == before);
        assert!(meet(2).into_iter().eq(before.iter().map(|trail| (trail + 3.0) / 2.0)));
    });
}
