//! Each kernel on each back end of this CPU. Every benchmark first checks its answer against the
//! scalar back end's.

use std::hint::black_box;

use aco_simd_kernels::{
    Backend, Block, BoxTree, BridgeRow, CandidateGroup, CandidateRows, ChoiceRule, Chunk,
    CityPoint, Contraction, Decay, End, GROUP_SIZE, LANES, Link, MAX_ROOTS, MoveJudge, MoveSearch,
    NEIGHBOURS, NeighbourRow, NeighbourRows, Norm, PieceMove, PositionTable, RANK_BLOCK, RankMap,
    SearchInput, ThreeOptTree, TourCity, Unvisited, Walker, Wheel, evaporate, gap, gaps,
    move_pieces, pack_steps, rank_keys, unpack_steps,
};
use criterion::{Criterion, Throughput};

/// The cities are a square lattice, numbered along a Z curve.
const SIDE: u32 = 128;
const CITIES: usize = (SIDE * SIDE) as usize;

fn point(city: u32) -> [f64; 3] {
    let coordinate =
        |axis: u32| (0..SIDE.ilog2()).map(|bit| (city >> (2 * bit + axis) & 1) << bit).sum::<u32>();
    [coordinate(0).into(), coordinate(1).into(), 0.0]
}

fn compare<R: PartialEq>(
    criterion: &mut Criterion,
    kernel: &str,
    items: usize,
    mut run: impl FnMut(Backend) -> R,
) {
    let expected = run(Backend::Scalar);
    let mut group = criterion.benchmark_group(kernel);
    group.throughput(Throughput::Elements(items as u64));
    for name in Backend::NAMES {
        let Some(backend) = Backend::named(name) else {
            eprintln!("{kernel}/{name}: skipped, this CPU lacks it");
            continue;
        };
        assert!(run(backend) == expected, "{kernel}/{name} differs from scalar");
        group.bench_function(name, |bencher| bencher.iter(|| black_box(run(backend))));
    }
    group.finish();
}

/// The `count` cities nearest to `from`, nearest first.
fn nearest(backend: Backend, tree: &BoxTree, from: u32, count: usize) -> Vec<u32> {
    let mut unvisited = Unvisited::new(CITIES);
    unvisited.visit(from);
    let mut next = || unvisited.nearest(backend, tree, from).inspect(|&city| unvisited.visit(city));
    (0..count).map_while(|_| next()).collect()
}

/// Searches from every edge of the Z curve, and maps the ranks of a tour's segments.
fn three_opt(criterion: &mut Criterion, tree: &BoxTree) {
    let place = |city: u32| [0, 1].map(|axis| 100.0 * point(city)[axis] as f32);
    let distance =
        |a: u32, b: u32| (place(a)[0] - place(b)[0]).hypot(place(a)[1] - place(b)[1]).round();
    let row = |from: u32| {
        let cities = nearest(Backend::best(), tree, from, NEIGHBOURS).into_iter();
        NeighbourRow::new(cities.map(|to| (to, distance(from, to))))
    };
    let record = |city: u32| {
        let [before, after] = [CITIES as u32 - 1, 1].map(|step| (city + step) % CITIES as u32);
        TourCity {
            far_x: [place(before)[0], place(after)[0]],
            far_y: [place(before)[1], place(after)[1]],
            lengths: [distance(city, before), distance(city, after)],
            partners: [End::new(before, 1), End::new(after, 0)],
        }
    };
    let rows = NeighbourRows::new((0..CITIES as u32).map(row).collect());
    let tour: Vec<TourCity> = (0..CITIES as u32).map(record).collect();
    let starts: Vec<End> = (0..CITIES as u32).map(|city| End::new(city, 1)).collect();
    compare(criterion, "3-opt", CITIES, |backend| {
        let (mut search, mut leaves) = (ThreeOptTree::new(backend), 0);
        for starts in starts.chunks(MAX_ROOTS) {
            search.two_opt_leaves(&tour, &rows, starts, 0.0, |_| leaves += 1);
            search.three_opt_leaves(&tour, &rows, |_| leaves += 1);
        }
        leaves
    });
    compare(criterion, "map ranks", 64 * RANK_BLOCK, |backend| {
        let mut ranks = [std::array::from_fn(|lane| 2 * lane as i16); 64];
        black_box(RankMap { lasts: [9, 21, 41], offsets: [-35, 4, 6] }).apply(backend, &mut ranks);
        ranks[10]
    });
}

/// Refuses every move, and sums the gains of the promises that it is shown.
struct Refuser(i64);

impl MoveJudge for Refuser {
    fn improves<const JOINS: usize>(&mut self, _: [End; JOINS], _: i64) -> bool {
        false
    }

    fn promises<const JOINS: usize>(&mut self, _: [End; JOINS], gain: i64) -> bool {
        self.0 += gain;
        true
    }
}

/// A search of four edges from each city of the tour that follows the Z curve.
fn exchanges(criterion: &mut Criterion, tree: &BoxTree) {
    const WIDTH: usize = 5;
    const SCALE: f64 = 100.0;
    let cities = 0..CITIES as u32;
    let link = |from: u32, to: u32, target: u32| {
        let ([x, y, _], [u, v, _]) = (point(from), point(to));
        Link::new((SCALE * (x - u).hypot(y - v)) as i64, target)
    };
    let group = |from| {
        let near = nearest(Backend::best(), tree, from, GROUP_SIZE);
        CandidateGroup(std::array::from_fn(|lane| link(from, near[lane], near[lane])))
    };
    let groups: Vec<_> = cities.clone().map(group).collect();
    let links = |city: u32| {
        let [before, after] = [cities.end - 1, 1].map(|step| (city + step) % cities.end);
        [link(city, before, 2 * before + 1), link(city, after, 2 * after)]
    };
    let tour: Vec<_> = cities.clone().map(links).collect();
    let point = |city| CityPoint {
        place: [0, 1].map(|axis| (SCALE * point(city)[axis]) as f32),
        penalty: 0.0,
        cheapest: 0.0,
    };
    let points: Vec<_> = cities.clone().map(point).collect();
    let map = SearchInput {
        groups: &groups,
        width: WIDTH,
        tour: &tour,
        points: &points,
        allowance: 2.0,
        pull: 0.03,
    };
    compare(criterion, "exchanges", CITIES, |backend| {
        let (mut exchanges, mut judge) = (MoveSearch::new(backend), Refuser(0));
        for (city, [_, ahead]) in (0..).zip(&tour) {
            exchanges.search(&map, 4, true, End::new(city, 1), ahead.cost(), &mut judge);
        }
        judge.0
    });
}

/// The passes of edge assembly, for the Z curve and a tour that differs from it at every tenth city.
fn edge_assembly(criterion: &mut Criterion, tree: &BoxTree) {
    let order: Vec<u32> = (0..CITIES as u32).collect();
    let mut other = order.clone();
    (0..CITIES - 200).step_by(40).for_each(|at| other.swap(at, at + 190));
    compare(criterion, "pack steps", CITIES, |backend| pack_steps(backend, &other));
    let ((steps, jumps), mut numbers) = (pack_steps(Backend::Scalar, &other), Vec::new());
    compare(criterion, "unpack steps", CITIES, |backend| {
        unpack_steps(backend, &steps, &jumps, &mut numbers);
        numbers[CITIES - 400]
    });

    let (mut table, mut breaks, mut pairs) = (PositionTable::default(), Vec::new(), Vec::new());
    table.load(&order, &vec![PositionTable::code(CITIES, 100); CITIES]);
    compare(criterion, "compare tours", CITIES, |backend| {
        numbers.clone_from(&other);
        table.compare(backend, &mut numbers, &mut breaks);
        breaks.len()
    });
    let row = |&from: &u32| {
        let near = nearest(Backend::best(), tree, from, 8).into_iter();
        BridgeRow::new(near.zip([100, 100, 100, 100, 141, 141, 141, 141]))
    };
    let rows: Vec<_> = order.iter().map(row).collect();
    compare(criterion, "rim of a subtour", 120, |backend| {
        pairs.clear();
        table.bridge_candidates(backend, &rows, &order[5000..5120], 5000..5120, 10.0, &mut pairs);
        pairs.len()
    });
    let (mut keys, mut ranks): (Vec<u32>, _) =
        ((0..24).map(|at| at * 7 % 24).collect(), Vec::new());
    compare(criterion, "rank keys", 24, |backend| {
        rank_keys(backend, &mut keys, &mut ranks);
        ranks[5]
    });
}

/// The minimum spanning forest of a patch of the lattice, with scrambled costs.
fn spanning_forest(criterion: &mut Criterion, tree: &BoxTree) {
    const PATCH: u32 = 2048;
    let later = |from: u32| {
        let near = nearest(Backend::best(), tree, from, 6).into_iter();
        near.filter(move |to| (from..PATCH).contains(to)).map(move |to| [from, to])
    };
    let arc = |([a, b], name): ([u32; 2], u32)| [a, b, name.wrapping_mul(0x9E37_79B9) >> 1, name];
    let arcs: Vec<_> = (0..PATCH).flat_map(later).zip(0..).map(arc).collect();
    let mut contraction = Contraction::default();
    compare(criterion, "spanning forest", PATCH as usize, |backend| {
        contraction.reset(PATCH as usize);
        contraction.add(arcs.iter().copied());
        contraction.run(backend, true);
        contraction.taken().iter().sum::<u32>()
    });
}

/// The gaps from one vector to a block of others: each by itself, as local search asks, and all at once.
fn vector_gaps(criterion: &mut Criterion) {
    const VECTORS: usize = 64;
    for dimensions in [64, 1536] {
        let stride = dimensions / size_of::<Chunk>() * size_of::<f32>();
        let chunk =
            |at: usize| Chunk(std::array::from_fn(|lane| ((at * 31 + lane * 7) % 97) as f32 / 3.0));
        let block: Vec<_> = (0..VECTORS * stride).map(chunk).collect();
        let from = &block[..stride];
        compare(criterion, &format!("gap/{dimensions} dimensions"), VECTORS, |backend| {
            block.chunks(stride).map(|to| gap(backend, Norm::Squared, from, to)).fold(0.0, f32::max)
        });
        compare(criterion, &format!("gaps/{dimensions} dimensions"), VECTORS, |backend| {
            let mut found = [0.0; VECTORS];
            gaps(backend, Norm::Squared, from, &block, &mut found);
            found
        });
    }
}

fn main() {
    let criterion = &mut Criterion::default().configure_from_args();
    let tree = BoxTree::new(&(0..CITIES as u32).map(point).collect::<Vec<_>>(), 2, Norm::Squared);
    let rows = CandidateRows::new(CITIES, LANES, |city| {
        nearest(Backend::best(), &tree, city, LANES).into_iter()
    });
    let heuristics = vec![Block(std::array::from_fn(|lane| 1.0 / (1 + lane) as f32)); CITIES];

    let walks =
        [("walk/1 ant", 1, false), ("walk/8 ants", 8, false), ("walk/8 ants, roulette", 8, true)];
    for (kernel, team, proportional) in walks {
        let rule = ChoiceRule { proportional, greed: 0.0 };
        let mut walkers = vec![Walker::new(CITIES, CITIES); team];
        compare(criterion, kernel, team * CITIES, |backend| {
            for (seed, walker) in (0..).zip(&mut walkers) {
                walker.restart(seed);
                walker.visit(0);
            }
            let fallback = |from, unvisited: &mut Unvisited| {
                unvisited.nearest(backend, &tree, from).expect("a city is left")
            };
            Wheel { backend, rows: &rows, weights: &heuristics, rule }.walk(
                &mut walkers,
                CITIES - 1,
                &fallback,
            );
            walkers[0].path[CITIES - 8..].to_vec()
        });
    }

    compare(criterion, "nearest unvisited", 100, |backend| nearest(backend, &tree, 5000, 100));

    let (mut trails, mut weights) = (heuristics.clone(), heuristics.clone());
    compare(criterion, "evaporate", CITIES, |backend| {
        trails[0] = heuristics[0];
        evaporate(
            backend,
            Decay { keep: 0.98, min: 0.1, max: 0.9, alpha: 1.0 },
            &mut trails,
            &heuristics,
            &mut weights,
        );
        weights[0]
    });

    let firsts: [[i32; 16]; 32] =
        std::array::from_fn(|row| std::array::from_fn(|lane| 8 * (16 * row + lane) as i32));
    let reversal = [
        PieceMove { start: 800, flip: -1, offset: 3200 },
        PieceMove { start: 2400, flip: 0, offset: 0 },
    ];
    compare(criterion, "move pieces", 512, |backend| {
        let mut shifts = [[0; 16]; 32];
        move_pieces(backend, &mut shifts, &firsts, black_box(&reversal));
        shifts[10]
    });
    exchanges(criterion, &tree);
    three_opt(criterion, &tree);
    vector_gaps(criterion);
    edge_assembly(criterion, &tree);
    spanning_forest(criterion, &tree);
    criterion.final_summary();
}
