//! Ordering a plotter's strokes.

use std::f64::consts::TAU;

use aco_simd::{Pass, Settings, StrokeOptions, order_strokes};

use crate::numbers;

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
    let passes = order_strokes(strokes, options, &Settings::default()).unwrap();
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
    let dashes = 700;
    let on_circle = |turn: f64| [100.0 * (turn * TAU).cos(), 100.0 * (turn * TAU).sin()];
    let dash = |at: usize| [0.0, 0.5].map(|part| on_circle((at as f64 + part) / dashes as f64));
    let strokes: Vec<Stroke> = (0..dashes).map(|at| dash(at * 331 % dashes).into()).collect();
    for flip in [true, false] {
        assert!(plot(&strokes, &options(flip, None)) < 50.0 * TAU);
    }
}

#[test]
fn directed_strokes_end_well_below_the_nearest_neighbour_order() {
    let mut below = numbers(2);
    let mut dash = |_| {
        let (x, y) = (below(10_000), below(10_000));
        [[x, y], [x + below(400) - 200.0, y + below(400) - 200.0]]
    };
    let mut left: Vec<_> = (0..1000).map(&mut dash).collect();
    let found =
        plot(&left.iter().map(|ends| ends.to_vec()).collect::<Vec<_>>(), &options(false, None));
    let mut greedy = vec![left.swap_remove(0)];
    while !left.is_empty() {
        let step = |at: &usize| travel(&[greedy[greedy.len() - 1], left[*at]], None);
        let nearest = (0..left.len()).min_by(|a, b| step(a).total_cmp(&step(b))).unwrap();
        greedy.push(left.swap_remove(nearest));
    }
    assert!(found < 0.92 * travel(&greedy, None), "{found} {}", travel(&greedy, None));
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
