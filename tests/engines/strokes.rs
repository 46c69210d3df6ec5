//! Ordering a plotter's strokes.

use std::f64::consts::TAU;
use std::time::Duration;

use aco_simd::{Instance, Pass, Settings, StrokeOptions, order_strokes};

use crate::{numbers, solve};

type Stroke = Vec<[f64; 2]>;

fn options(flip: bool, origin: Option<[f64; 2]>) -> StrokeOptions {
    let mut options = StrokeOptions::default();
    (options.flip, options.origin) = (flip, origin);
    options
}

/// The pen's travel over strokes that are drawn from their first point to their last.
fn travel(ends: &[[[f64; 2]; 2]], origin: Option<[f64; 2]>) -> f64 {
    let ups = origin.into_iter().chain(ends.iter().map(|ends| ends[1]));
    let downs = ends.iter().skip(usize::from(origin.is_none())).map(|ends| ends[0]);
    ups.zip(downs).map(|(a, b)| (a[0] - b[0]).hypot(a[1] - b[1])).sum()
}

/// Orders the strokes, checks that each is drawn once as the options allow, and measures the travel.
#[track_caller]
fn plot(strokes: &[Stroke], options: &StrokeOptions) -> f64 {
    plot_with(strokes, options, &Settings::default())
}

#[track_caller]
fn plot_with(strokes: &[Stroke], options: &StrokeOptions, settings: &Settings) -> f64 {
    let passes = order_strokes(strokes, options, settings).unwrap();
    let mut drawn: Vec<_> = passes.iter().map(|pass| pass.stroke).collect();
    drawn.sort_unstable();
    assert!(drawn.into_iter().eq(0..strokes.len()));
    let ends = |&Pass { stroke, flipped, seam, .. }: &Pass| {
        let (first, last) = (strokes[stroke][0], *strokes[stroke].last().unwrap());
        assert!(!flipped || (options.flip && first != last));
        assert!(seam == 0 || (options.reloop && first == last));
        match flipped {
            _ if first == last => [strokes[stroke][seam]; 2],
            true => [last, first],
            false => [first, last],
        }
    };
    travel(&passes.iter().map(ends).collect::<Vec<_>>(), options.origin)
}

fn least_travel(ends: &mut [[[f64; 2]; 2]], placed: usize, options: &StrokeOptions) -> f64 {
    if placed == ends.len() {
        return travel(ends, options.origin);
    }
    let mut least = f64::INFINITY;
    for next in placed..ends.len() {
        ends.swap(placed, next);
        least = least.min(least_travel(ends, placed + 1, options));
        if options.flip {
            ends[placed].reverse();
            least = least.min(least_travel(ends, placed + 1, options));
            ends[placed].reverse();
        }
        ends.swap(placed, next);
    }
    least
}

#[test]
fn a_few_strokes_get_the_best_order() {
    let mut below = numbers(1);
    for round in 0..120 {
        // A small grid makes dots, and strokes that share their ends.
        let span = if round % 5 == 0 { 3 } else { 100 };
        let mut point = || [below(span), below(span)];
        let mut ends: Vec<_> = (0..round / 4 % 6).map(|_| [point(), point()]).collect();
        let options = options(round % 2 == 0, (round % 4 < 2).then(point));
        let found = plot(&ends.iter().map(|ends| ends.to_vec()).collect::<Vec<_>>(), &options);
        assert!((found - least_travel(&mut ends, 0, &options)).abs() < 1e-5, "round {round}");
    }
}

#[test]
fn shuffled_dashes_of_a_circle_are_drawn_around_it() {
    let dashes = 300;
    let on_circle = |turn: f64| [100.0 * (turn * TAU).cos(), 100.0 * (turn * TAU).sin()];
    let dash = |at: usize| [0.0, 0.5].map(|part| on_circle((at as f64 + part) / dashes as f64));
    let strokes: Vec<Stroke> = (0..dashes).map(|at| dash(at * 131 % dashes).into()).collect();
    for flip in [true, false] {
        assert!(plot(&strokes, &options(flip, None)) < 50.0 * TAU);
    }
}

/// Short dashes that are scattered over a square.
fn dashes(count: usize, seed: u64) -> Vec<Stroke> {
    let mut below = numbers(seed);
    let dash = |_| {
        let (x, y) = (below(10_000), below(10_000));
        vec![[x, y], [x + below(400) - 200.0, y + below(400) - 200.0]]
    };
    (0..count).map(dash).collect()
}

#[test]
fn directed_strokes_end_as_short_as_their_matrix() {
    let strokes = dashes(150, 1);
    let step = |from: &Stroke, to: &Stroke| (from[1][0] - to[0][0]).hypot(from[1][1] - to[0][1]);
    let row = |from| Vec::from_iter(strokes.iter().map(|to| step(from, to)));
    let matrix = Instance::from_matrix(&Vec::from_iter(strokes.iter().map(row))).unwrap();
    let mut settings = Settings::default();
    settings.route.open = true;
    let good = solve(&matrix, &settings).user_length.to_f64();
    let found = plot(&strokes, &options(false, None));
    assert!(found < 1.01 * good, "{found} {good}");
}

/// They are too many for one matrix. The search ends at about 0.76 of that order.
#[test]
fn many_directed_strokes_end_well_below_the_nearest_neighbour_order() {
    let strokes = dashes(1100, 2);
    let found = plot(&strokes, &options(false, None));
    let mut left = Vec::from_iter(strokes.iter().map(|ends| [ends[0], ends[1]]));
    let mut greedy = vec![left.swap_remove(0)];
    while !left.is_empty() {
        let step = |at: &usize| travel(&[greedy[greedy.len() - 1], left[*at]], None);
        let nearest = (0..left.len()).min_by(|a, b| step(a).total_cmp(&step(b))).unwrap();
        greedy.push(left.swap_remove(nearest));
    }
    assert!(found < 0.79 * travel(&greedy, None), "{found} {}", travel(&greedy, None));
}

/// A descent is dear on hatching. A default budget that ends with it leaves about 13,900.
#[test]
fn hatching_ends_near_the_travel_of_a_long_search() {
    const LONG_SEARCH: f64 = 12_621.0;
    let mut strokes = Vec::new();
    for disc in 0..150 {
        let [x, y, size, turn] =
            [2f64, 3.0, 5.0, 7.0].map(|it| (f64::from(disc * disc) * it.sqrt()).fract());
        let (side, radius, (sin, cos)) =
            (50.0 * 150f64.sqrt(), 10.0 + 40.0 * size, (TAU * turn).sin_cos());
        let heights = (0..).map(|line| 1.0 - radius + 2.5 * f64::from(line));
        for up in heights.take_while(|&up| up < radius) {
            let end =
                |along: f64| [side * x + cos * along - sin * up, side * y + sin * along + cos * up];
            let half = (radius * radius - up * up).sqrt();
            strokes.push(vec![end(-half), end(half)]);
        }
    }
    let found = plot(&strokes, &options(true, None));
    assert!(found < 1.07 * LONG_SEARCH, "{found}");
}

#[test]
fn many_directed_strokes_are_all_drawn_when_the_time_is_up_at_once() {
    let mut settings = Settings::default();
    settings.time_limit = Some(Duration::from_nanos(1));
    let strokes = dashes(3100, 3);
    let given = Vec::from_iter(strokes.iter().map(|ends| [ends[0], ends[1]]));
    let origin = Some([0.0, 0.0]);
    assert!(
        plot_with(&strokes, &options(false, origin), &settings) < travel(&given, origin) / 10.0
    );
}

#[test]
fn the_seams_of_nested_rings_line_up() {
    let ring = |at: usize| -> Stroke {
        let (radius, shift) = (100.0 + (at * 7 % 20) as f64, at * 131);
        let angle = |point: usize| ((point + shift) % 360) as f64 / 360.0 * TAU;
        (0..=360).map(|point| [radius * angle(point).cos(), radius * angle(point).sin()]).collect()
    };
    let rings: Vec<Stroke> = (0..20).map(ring).collect();
    for flip in [true, false] {
        let mut options = options(flip, None);
        // The best is a straight line across the 19 gaps.
        let lined_up = plot(&rings, &options);
        assert!(lined_up < 19.0 * 1.5, "{lined_up}");
        options.reloop = false;
        assert!(plot(&rings, &options) > 200.0);
    }
}

#[test]
fn a_bad_stroke_is_named() {
    let refusal = |strokes: &[Stroke], origin| {
        order_strokes(strokes, &options(true, origin), &Settings::default())
            .unwrap_err()
            .to_string()
    };
    let dot = vec![[0.0, 0.0]];
    assert_eq!(refusal(&[dot.clone(), vec![]], None), "the stroke at index 1: it has no point");
    assert!(
        refusal(&[vec![[0.0, f64::NAN]]], None).starts_with("the stroke at index 0: the coord")
    );
    assert!(refusal(&[dot], Some([f64::INFINITY, 0.0])).starts_with("the origin"));
}
