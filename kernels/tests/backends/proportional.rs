//! The proportional rule and q₀: their law, and the same walks on every back end.

use aco_simd_kernels::*;

/// Weights over four decades, in no order.
fn weight(lane: usize) -> f32 {
    10f32.powf((lane * 37 % 101) as f32 / 25.0)
}

/// Rows whose candidates lie `stride` apart: close enough to be packed, or scattered.
fn table(cities: usize, width: usize, stride: usize) -> (CandidateRows, Vec<Block>) {
    let candidates =
        |city| (1..=width).map(move |lane| ((city as usize + lane * stride) % cities) as u32);
    let rows = CandidateRows::new(cities, width, candidates);
    let block = |at: usize| Block(std::array::from_fn(|lane| weight(at * LANES + lane)));
    let weights = (0..cities * rows.blocks_per_row()).map(block).collect();
    (rows, weights)
}

pub fn frequencies_are_in_proportion_to_the_open_weights(backend: Backend) {
    const DRAWS: usize = 100_000;
    let shapes =
        [(3, 1, 0.0), (20, 1, 0.0), (32, 1, 0.6), (32, 13, 0.0), (75, 1, 0.0), (75, 1, 0.3)];
    for (width, stride, greed) in shapes {
        let (rows, weights) = table(499, width, stride);
        let wheel = Wheel {
            backend,
            rows: &rows,
            weights: &weights,
            rule: ChoiceRule { proportional: true, greed },
        };
        let mut walker = Walker::new(499, 499);
        let is_open = |lane: &usize| lane % 5 != 1;
        walker.visit(0);
        (0..width)
            .filter(|lane| !is_open(lane))
            .for_each(|lane| walker.visit(((lane + 1) * stride) as u32));
        let mut counts = vec![0.0; width];
        for _ in 0..DRAWS {
            counts[wheel.choose(&mut walker, 0).unwrap() as usize / stride - 1] += 1.0;
        }
        let open = || (0..width).filter(is_open).map(weight);
        let (total, heaviest) = (open().sum::<f32>(), open().fold(0.0, f32::max));
        for (lane, count) in counts.into_iter().enumerate() {
            let outright = if weight(lane) == heaviest { greed } else { 0.0 };
            let expected = (outright + (1.0 - greed) * weight(lane) / total) * DRAWS as f32;
            let is_right = match is_open(&lane) {
                true => (count - expected).abs() <= 4.5 * expected.sqrt() + 1.0,
                false => count == 0.0,
            };
            assert!(is_right, "{backend:?}, lane {lane} of {width}: {count} for {expected}");
        }
    }
}

pub fn walks_by_other_rules_are_those_of_scalar(backend: Backend) {
    let rules = [(true, 0.0), (true, 0.5), (false, 0.5)];
    let shapes = [(5, 1), (32, 1), (32, 7), (32, 13), (100, 1)];
    for ((proportional, greed), (width, stride)) in
        rules.into_iter().flat_map(|r| shapes.map(|s| (r, s)))
    {
        let (rows, mut weights) = table(2003, width, stride);
        weights[7..400].fill(Block([MIN_WEIGHT; LANES]));
        weights[400..800].fill(Block([MAX_WEIGHT; LANES]));
        let walks = |backend| {
            let mut walkers = vec![Walker::new(2003, 2003); 11];
            for (seed, walker) in (0..).zip(&mut walkers) {
                walker.restart(seed);
                walker.visit(0);
            }
            let fallback = |from: u32, unvisited: &mut Unvisited| {
                assert!(unvisited.iter().all(|to| rows.find(from, to).is_none()));
                unvisited.iter().next().unwrap()
            };
            let rule = ChoiceRule { proportional, greed };
            Wheel { backend, rows: &rows, weights: &weights, rule }.walk(
                &mut walkers,
                2002,
                &fallback,
            );
            assert!(walkers.iter().all(|walker| walker.unvisited.iter().next().is_none()));
            walkers.into_iter().map(|walker| walker.path).collect::<Vec<_>>()
        };
        assert!(walks(backend) == walks(Backend::Scalar), "{width} lanes");
    }
}
