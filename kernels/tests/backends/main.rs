//! One suite for every back end, against slow and obvious references. All back ends must equal the
//! reference bit for bit, and so each other.
//!
//! A back end that the CPU lacks shows as ignored. The built-in harness cannot decide that at run time,
//! so `#[test]` does nothing in this folder: add a new check to the list in `main`.

mod dense_matrix;
mod edge_assembly;
mod exchanges;
mod forests;
mod proportional;
mod three_opt;
mod vectors;

use std::process::ExitCode;

use aco_simd_kernels::*;
use dense_matrix::*;
use edge_assembly::*;
use exchanges::{exchanges_are_those_of_a_depth_first_search, the_example_of_the_header};
use forests::a_contracted_part_keeps_the_minimum_forest;
use libtest_mimic::{Arguments, Trial};
use proportional::*;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rand_xoshiro::{Xoshiro128PlusPlus, Xoshiro256PlusPlus};
use three_opt::*;
use vectors::gaps_match_the_reference;

struct Random(Xoshiro256PlusPlus);

impl Random {
    fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    /// Weights over many decades, with ties and both extremes.
    fn block(&mut self) -> Block {
        Block(std::array::from_fn(|_| match self.below(40) {
            0 => MIN_WEIGHT,
            1 if self.below(10) == 0 => MAX_WEIGHT,
            2..10 => 1.0,
            _ => (self.below(1000) as f32 / 100.0 - 5.0).exp(),
        }))
    }
}

fn reference_choice(
    row: &[u32],
    weights: &[Block],
    open: &[bool],
    random: &mut Xoshiro128PlusPlus,
) -> Option<u32> {
    let mut best = (0, None);
    for (block, weights) in weights.iter().enumerate() {
        let draw = random.next_u32();
        for (lane, &city) in row.iter().skip(block * LANES).take(LANES).enumerate() {
            let key =
                (weights.0[lane] * lane_draw(draw, lane) as f32).to_bits() & !31 | lane as u32;
            if open[city as usize] && key > best.0 {
                best = (key, Some(city));
            }
        }
    }
    best.1
}

fn walks_match_the_reference(backend: Backend) {
    let mut random = Random::new(1);
    // Small reaches give packed rows, large ones scattered rows.
    let shapes = [
        (2, 1, 1),
        (17, 16, 16),
        (33, 31, 32),
        (33, 32, 32),
        (70, 33, 69),
        (70, 69, 69),
        (900, 32, 200),
        (900, 32, 899),
    ];
    for (cities, width, reach) in shapes {
        let mut row = |city: usize| {
            let mut others: Vec<u32> =
                (1..=reach).map(|step| ((city + step) % cities) as u32).collect();
            (0..width).map(|_| others.swap_remove(random.below(others.len()))).collect()
        };
        let lists: Vec<Vec<u32>> = (0..cities).map(&mut row).collect();
        let rows = CandidateRows::new(cities, width, |city| lists[city as usize].iter().copied());
        let blocks = rows.blocks_per_row();
        for (from, list) in lists.iter().enumerate() {
            for to in (0..cities as u32).filter(|&to| to != from as u32) {
                let place = list.iter().position(|&city| city == to);
                assert_eq!(
                    rows.find(from as u32, to),
                    place.map(|at| (from * blocks + at / LANES, at % LANES))
                );
            }
        }
        let weights: Vec<Block> = (0..cities * blocks).map(|_| random.block()).collect();
        let mut walkers = vec![Walker::new(cities, cities); 3];
        for (seed, walker) in (0..).zip(&mut walkers) {
            walker.restart(seed);
            walker.visit(1);
        }
        let wheel = Wheel { backend, rows: &rows, weights: &weights, rule: ChoiceRule::default() };
        wheel.walk(&mut walkers, cities - 1, &|_, unvisited| unvisited.iter().next().unwrap());

        for (seed, walker) in (0..).zip(&walkers) {
            let (mut open, mut draws) =
                (vec![true; cities], Xoshiro128PlusPlus::seed_from_u64(seed));
            assert_eq!(walker.path.len(), cities);
            for &[from, to] in walker.path.array_windows() {
                let from = from as usize;
                open[from] = false;
                let choice = reference_choice(
                    &lists[from],
                    &weights[from * blocks..][..blocks],
                    &open,
                    &mut draws,
                );
                assert_eq!(
                    to,
                    choice.unwrap_or_else(|| open.iter().position(|&open| open).unwrap() as u32)
                );
            }
        }
    }
}

/// P(i) = ∫₀¹ Π_{j≠i} min(1, u·wᵢ/wⱼ) du, which is greedier than wᵢ/Σw.
fn frequencies_follow_the_law(backend: Backend) {
    const DRAWS: usize = 200_000;
    let falling = (1..=32).map(|rank| 1.0 / f64::from(rank).sqrt()).collect();
    let two_blocks = (0..50).map(|lane| 1.0 + f64::from(lane % 7) / 20.0).collect();
    for weights in [vec![1.0, 2.0, 3.0], vec![1.0; 32], falling, two_blocks] {
        let width = weights.len();
        let rows = CandidateRows::new(width + 1, width, |_| 0..width as u32);
        let block = |at: usize| {
            let first = at % rows.blocks_per_row() * LANES;
            Block(std::array::from_fn(|lane| *weights.get(first + lane).unwrap_or(&1.0) as f32))
        };
        let blocks: Vec<Block> = (0..(width + 1) * rows.blocks_per_row()).map(block).collect();
        let mut walker = Walker::new(width + 1, 1);
        walker.visit(width as u32);
        let mut counts = vec![0.0; width];
        for _ in 0..DRAWS {
            let wheel =
                Wheel { backend, rows: &rows, weights: &blocks, rule: ChoiceRule::default() };
            counts[wheel.choose(&mut walker, width as u32).unwrap() as usize] += 1.0;
        }
        for (lane, count) in counts.iter().enumerate() {
            let beats_all = |u: f64| -> f64 {
                (0..width)
                    .filter(|&other| other != lane)
                    .map(|other| (u * weights[lane] / weights[other]).min(1.0))
                    .product()
            };
            let chance =
                (0..4000).map(|step| beats_all((f64::from(step) + 0.5) / 4000.0)).sum::<f64>()
                    / 4000.0;
            let expected = chance * DRAWS as f64;
            assert!(
                (count - expected).abs() <= 4.5 * expected.sqrt() + 2.0,
                "lane {lane}: {count} for {expected}"
            );
        }
    }
}

fn nearest_is_that_of_a_full_scan(backend: Backend) {
    let mut random = Random::new(2);
    // Small spans make duplicates and ties; no shape is sorted in space.
    let shapes = [
        (1, [9, 9, 1]),
        (16, [9, 9, 1]),
        (17, [1, 1, 1]),
        (257, [50, 1, 1]),
        (300, [6, 6, 6]),
        (4200, [999, 999, 1]),
    ];
    for ((cities, spans), norm) in shapes
        .into_iter()
        .flat_map(|shape| [Norm::Squared, Norm::Sum, Norm::Largest].map(|norm| (shape, norm)))
    {
        let points: Vec<[f64; 3]> =
            (0..cities).map(|_| spans.map(|span| 1e10 + random.below(span) as f64)).collect();
        let tree = BoxTree::new(&points, if spans[2] > 1 { 3 } else { 2 }, norm);
        let mut unvisited = Unvisited::new(cities);
        // The second pass finds out whether `reset` clears the used-up flags.
        for _ in 0..2 {
            let mut from = 0;
            for step in 0..cities {
                let gap = |city: u32| {
                    let [x, y, z] = [0, 1, 2].map(|axis| {
                        (points[city as usize][axis] - points[from as usize][axis]).abs() as u64
                    });
                    match norm {
                        Norm::Squared => x * x + y * y + z * z,
                        Norm::Sum => x + y + z,
                        Norm::Largest => x.max(y).max(z),
                    }
                };
                let found = unvisited.nearest(backend, &tree, from).unwrap();
                if cities - step < 400 || step % 50 == 0 {
                    assert_eq!(Some(found), unvisited.iter().min_by_key(|&city| gap(city)));
                }
                unvisited.visit(found);
                from = found;
            }
            assert_eq!(unvisited.nearest(backend, &tree, from), None);
            unvisited.reset();
        }
    }
}

fn evaporation_matches_the_reference(backend: Backend) {
    let mut random = Random::new(3);
    for alpha in [0.0, 1.0, 2.5] {
        let decay = Decay { keep: 0.98, min: 0.02, max: 50.0, alpha };
        let [before, heuristics, mut weights] = [(); 3].map(|()| [(); 5].map(|()| random.block()));
        let mut trails = before;
        evaporate(backend, decay, &mut trails, &heuristics, &mut weights);
        for (block, lane) in (0..5).flat_map(|block| (0..LANES).map(move |lane| (block, lane))) {
            let trail = (before[block].0[lane] * 0.98).clamp(0.02, 50.0);
            let weight =
                (trail.powf(alpha) * heuristics[block].0[lane]).clamp(MIN_WEIGHT, MAX_WEIGHT);
            assert_eq!((trails[block].0[lane], weights[block].0[lane]), (trail, weight));
        }
    }
}

fn pieces_move_their_segments(backend: Backend) {
    let mut random = Random::new(4);
    for count in 1..9 {
        let mut piece = |at: i32| PieceMove {
            start: 10 + 12 * at,
            flip: -(random.below(2) as i32),
            offset: 200 + 2 * random.below(99) as i32,
        };
        let pieces: Vec<PieceMove> = (0..count).map(&mut piece).collect();
        let firsts: [Sixteen; 4] =
            std::array::from_fn(|row| std::array::from_fn(|lane| 2 * (16 * row + lane) as i32));
        // Some segments run backwards from the start.
        let before = firsts
            .map(|row| row.map(|first| if first % 3 == 0 { !(first + 1) - first } else { 0 }));
        let mut shifts = before;
        move_pieces(backend, &mut shifts, &firsts, &pieces);
        for (at, &first) in firsts.as_flattened().iter().enumerate() {
            for base in [first, first + 1] {
                let old = shifted(base, before.as_flattened()[at]);
                let piece = pieces.iter().rfind(|piece| piece.start <= old);
                let expected = piece.map_or(old, |piece| (old ^ piece.flip) + piece.offset);
                assert_eq!(shifted(base, shifts.as_flattened()[at]), expected);
            }
        }
    }
}

/// Runs a check of a kernel that gathers in both ways. The way is the whole process's, so such checks
/// take turns.
fn in_both_ways(backend: Backend, check: fn(Backend)) {
    static TURN: std::sync::Mutex<()> = std::sync::Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
    for way in [Gather::Instruction, Gather::Loads] {
        way.impose();
        assert!(std::panic::catch_unwind(|| check(backend)).is_ok(), "when gathering by {way:?}");
    }
}

fn forests_are_minimal_in_both_ways_to_gather(backend: Backend) {
    in_both_ways(backend, a_contracted_part_keeps_the_minimum_forest);
}

fn sites_are_found_in_both_ways_to_gather(backend: Backend) {
    in_both_ways(backend, sites_find_the_breaks_and_the_rim);
}

/// Pairs each function with its name.
macro_rules! named {
    ($($check:ident),+ $(,)?) => { [$((stringify!($check), $check as fn(Backend))),+] };
}

fn main() -> ExitCode {
    let checks = named![
        walks_match_the_reference,
        walks_by_other_rules_are_those_of_scalar,
        gaps_match_the_reference,
        a_dense_matrix_gives_the_bits_of_plain_loops,
        frequencies_follow_the_law,
        frequencies_are_in_proportion_to_the_open_weights,
        nearest_is_that_of_a_full_scan,
        evaporation_matches_the_reference,
        pieces_move_their_segments,
        exchanges_are_those_of_a_depth_first_search,
        the_example_of_the_header,
        steps_are_the_differences_and_unpack_to_the_numbers,
        ranks_count_the_smaller_keys,
        leaves_are_those_of_a_depth_first_search,
        ranks_move_with_their_range_and_labels_are_replaced,
        forests_are_minimal_in_both_ways_to_gather,
        sites_are_found_in_both_ways_to_gather,
    ];
    let mut trials = Vec::new();
    for backend_name in Backend::NAMES {
        let backend = Backend::named(backend_name);
        for (check_name, check) in checks {
            let trial = Trial::test(format!("{backend_name}::{check_name}"), move || {
                check(backend.ok_or(format!("this CPU lacks {backend_name}"))?);
                Ok(())
            });
            trials.push(trial.with_ignored_flag(backend.is_none()));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
