//! The batched search for 3-opt moves against the plain depth-first one, and the passes over ranks.

use super::*;

struct Plane {
    points: Vec<[f32; 2]>,
    neighbours: Vec<Vec<(u32, f32)>>,
    tour: Vec<TourCity>,
}

impl Plane {
    /// A random tour with some fixed edges. City 0 has no point, and rows have any length.
    fn new(random: &mut Random, cities: usize) -> Self {
        let mut points: Vec<[f32; 2]> =
            (0..cities).map(|_| [random.below(40) as f32, random.below(40) as f32]).collect();
        points[0] = [f32::NAN; 2];
        let distance = |a: usize, b: usize| {
            (points[a][0] - points[b][0]).hypot(points[a][1] - points[b][1]).round().max(0.0)
        };
        let mut row = |from: usize| {
            let others = (0..cities).filter(|&to| to != from);
            let mut row: Vec<_> = others.map(|to| (to as u32, distance(from, to))).collect();
            row.sort_by(|a, b| a.1.total_cmp(&b.1));
            row.truncate(random.below(2 * NEIGHBOURS).min(NEIGHBOURS));
            row
        };
        let neighbours = (0..cities).map(&mut row).collect();
        let mut ends: Vec<End> =
            (0..cities as u32).map(|city| End::new(city, random.below(2) as u32)).collect();
        (1..cities).for_each(|last| ends.swap(last, random.below(last + 1)));
        let mut tour = vec![TourCity::default(); cities];
        for (at, &a) in ends.iter().enumerate() {
            let b = ends[(at + 1) % cities].opposite();
            let length = match random.below(8) {
                0 => f32::NEG_INFINITY,
                _ => distance(a.city() as usize, b.city() as usize),
            };
            for (end, partner) in [(a, b), (b, a)] {
                let (record, side) = (&mut tour[end.city() as usize], end.side() as usize);
                [record.far_x[side], record.far_y[side]] = points[partner.city() as usize];
                (record.lengths[side], record.partners[side]) = (length, partner);
            }
        }
        Self { points, neighbours, tour }
    }

    fn partner(&self, end: End) -> End {
        self.tour[end.city() as usize].partners[end.side() as usize]
    }

    fn length(&self, end: End) -> f32 {
        self.tour[end.city() as usize].lengths[end.side() as usize]
    }

    /// The ends that a loose `city` may be joined to, each with the gain once its edge is cut.
    fn cuts(&self, city: u32, gain: f32, t1: u32) -> Vec<(End, f32)> {
        let next = End::both(city).map(|end| self.partner(end).city());
        let row = self.neighbours[city as usize].iter();
        row.filter(|&&(to, distance)| distance < gain && to != t1 && !next.contains(&to))
            .flat_map(|&(to, distance)| {
                End::both(to).map(|end| (end, gain - distance + self.length(end)))
            })
            .collect()
    }

    fn is_near(&self, (end, gain): (End, f32), t1: u32, margin: f32) -> bool {
        let far = self.partner(end).city();
        let [a, b] = [far, t1].map(|city| self.points[city as usize].map(f64::from));
        let line = (a[0] - b[0]).hypot(a[1] - b[1]);
        far != t1 && (line.is_nan() || line < f64::from(gain - margin))
    }
}

pub fn leaves_are_those_of_a_depth_first_search(backend: Backend) {
    const MARGIN: f32 = -0.25;
    let (mut random, mut tree, mut seen) = (Random::new(5), ThreeOptTree::new(backend), [0; 2]);
    for cities in [200, 3, 4, 9, 22, 60] {
        let plane = Plane::new(&mut random, cities);
        let rows = plane.neighbours.iter().map(|row| NeighbourRow::new(row.iter().copied()));
        let rows = NeighbourRows::new(rows.collect());
        for count in [MAX_ROOTS, 0, 1, 7] {
            let starts: Vec<End> =
                (0..count).map(|_| End::from_number(random.below(2 * cities) as u32)).collect();
            let (mut found, mut expected) = ([Vec::new(), Vec::new()], [Vec::new(), Vec::new()]);
            tree.two_opt_leaves(&plane.tour, &rows, &starts, MARGIN, |leaf| found[0].push(leaf));
            for (root, &start) in starts.iter().enumerate() {
                let (margin, floor) = (MARGIN + random.below(9) as f32, random.below(20) as f32);
                tree.set_margin(root, margin);
                tree.set_floor(root, floor);
                let t1 = plane.partner(start).city();
                for (second, gain) in plane.cuts(start.city(), plane.length(start) - 0.5, t1) {
                    if plane.is_near((second, gain), t1, MARGIN) {
                        expected[0].push(Leaf { root, second, last: second, gain });
                    }
                    let cuts = plane.cuts(plane.partner(second).city(), gain, t1).into_iter();
                    let near = cuts.filter(|&cut| gain >= floor && plane.is_near(cut, t1, margin));
                    expected[1].extend(near.map(|(last, gain)| Leaf { root, second, last, gain }));
                }
            }
            tree.three_opt_leaves(&plane.tour, &rows, |leaf| found[1].push(leaf));
            assert_eq!(found, expected);
            seen = [0, 1].map(|level| seen[level] + found[level].len());
        }
    }
    assert!(seen[0] > 100 && seen[1] > 1000, "{seen:?}");
}

pub fn ranks_move_with_their_range_and_labels_are_replaced(backend: Backend) {
    let numbers: [[i16; RANK_BLOCK]; 3] = std::array::from_fn(|block| {
        std::array::from_fn(|lane| (340 * (RANK_BLOCK * block + lane)) as i16)
    });
    let mut ranks = numbers;
    // The second range is reflected about a number beyond 16 bits with a sign.
    RankMap { lasts: [10_000, 30_000, 31_000], offsets: [-40_000i32 as i16, -700, 6] }
        .apply(backend, &mut ranks);
    for (&old, &new) in numbers.as_flattened().iter().zip(ranks.as_flattened()) {
        let expected = match i32::from(old) {
            old @ ..=10_000 => old,
            old @ ..=30_000 => 40_000 - old,
            old @ ..=31_000 => old - 700,
            old => old + 6,
        };
        assert_eq!(i32::from(new), expected);
    }
    let mut labels = [std::array::from_fn(|lane| lane as u16 % 3); 3];
    relabel(backend, &mut labels, 1, 60_000);
    assert_eq!(labels, [std::array::from_fn(|lane| [0, 60_000, 2][lane % 3]); 3]);
}
