//! The search for exchanges against the plain depth-first one.

use super::*;

#[derive(Debug, PartialEq)]
enum Verdict {
    Improves(Vec<u32>, i64),
    Promises(Vec<u32>, i64),
}

/// Takes a move that gains, or any as a promise, but only one in `strictness`.
struct SelectiveJudge<'a> {
    input: SearchInput<'a>,
    closing: u32,
    strictness: u32,
    verdict: Option<Verdict>,
}

fn cost(points: &[CityPoint], a: u32, b: u32) -> i64 {
    let [a, b] = [a, b].map(|city| points[city as usize]);
    let [dx, dy] = [0, 1].map(|axis| f64::from(a.place[axis] - b.place[axis]));
    dx.hypot(dy).round() as i64 + (a.penalty + b.penalty) as i64
}

impl SelectiveJudge<'_> {
    fn likes(&self, ends: &[u32]) -> bool {
        ends.iter().fold(0, |hash, end| hash * 31 + end).is_multiple_of(self.strictness)
    }

    fn gains(&self, ends: &[u32], gain: i64) -> bool {
        let loose = self.input.tour.as_flattened()[ends[ends.len() - 1] as usize].target();
        self.likes(ends) && gain > cost(self.input.points, loose / 2, self.closing / 2)
    }

    /// A move's promise without the bits that the search drops. `None` if no chain goes on from it.
    fn promise(&self, ends: &[u32], gain: i64) -> Option<f32> {
        let loose = self.input.tour.as_flattened()[ends[ends.len() - 1] as usize].target();
        let [a, b] = [loose, self.closing].map(|end| self.input.points[end as usize / 2]);
        let [dx, dy] = [0, 1].map(|axis| a.place[axis] - b.place[axis]);
        let promise = gain as f32 - self.input.pull * (dx * dx + dy * dy).sqrt();
        let dropped = if self.input.width <= 6 { 11 } else { 16 };
        (gain as f32 > a.cheapest).then(|| f32::from_bits(promise.to_bits() >> dropped << dropped))
    }

    /// Every move that goes on from `ends`, depth first.
    fn moves(&self, ends: &[u32], loose: u32, gain: i64, left: usize) -> Vec<(Vec<u32>, i64)> {
        let SearchInput { groups, width, tour, .. } = self.input;
        let (city, mut moves) = (loose as usize / 2, Vec::new());
        let candidates =
            groups[city..].iter().step_by(tour.len()).flat_map(|group| group.0).take(width);
        for candidate in candidates.filter(|_| left > 0) {
            let to = candidate.target();
            let is_barred =
                to == loose / 2 || tour[city].iter().any(|link| link.target() / 2 == to);
            for end in [2 * to, 2 * to + 1] {
                let link = tour.as_flattened()[end as usize];
                let is_first_cut = end == self.closing || link.target() == self.closing;
                if candidate.cost() < gain && !is_barred && !link.is_fixed() && !is_first_cut {
                    let (ends, gain) =
                        ([ends, &[end]].concat(), gain - candidate.cost() + link.cost());
                    moves.push((ends.clone(), gain));
                    moves.extend(self.moves(&ends, link.target(), gain, left - 1));
                }
            }
        }
        moves
    }
}

impl MoveJudge for SelectiveJudge<'_> {
    fn improves<const JOINS: usize>(&mut self, ends: [End; JOINS], gain: i64) -> bool {
        let ends = ends.map(End::number);
        let verdict = self.gains(&ends, gain).then(|| Verdict::Improves(ends.into(), gain));
        verdict.map(|verdict| self.verdict = Some(verdict)).is_some()
    }

    fn promises<const JOINS: usize>(&mut self, ends: [End; JOINS], gain: i64) -> bool {
        let ends = ends.map(End::number);
        let verdict = self.likes(&ends).then(|| Verdict::Promises(ends.into(), gain));
        verdict.map(|verdict| self.verdict = Some(verdict)).is_some()
    }
}

pub fn exchanges_are_those_of_a_depth_first_search(backend: Backend) {
    let (mut random, mut exchanges) = (Random::new(6), MoveSearch::new(backend));
    // How often nothing, an improvement and a promise were found.
    let mut counts = [0; 3];
    for round in 0..60 {
        // One search tree serves maps of any size in turn.
        let cities: u32 = if round % 5 == 0 { 200 } else { 40 };
        let (width, edges) = ([1, 4, 5, 8, 9, 17][round % 6], 2 + round / 6 % 3);
        let (edges, span) = (if width > 9 { edges.min(3) } else { edges }, [6, 1000][round / 30]);
        let mut point = |_| CityPoint {
            place: [(); 2].map(|()| random.below(span) as f32),
            penalty: random.below(span / 2) as f32 - (span / 4) as f32,
            cheapest: random.below(span / 2) as f32,
        };
        let points: Vec<CityPoint> = (0..cities).map(&mut point).collect();
        let mut candidates = Vec::new();
        for from in 0..cities {
            let mut list: Vec<_> =
                (0..cities).map(|to| Link::new(cost(&points, from, to), to)).collect();
            list.sort_unstable();
            candidates.push(list);
        }
        let plane = |first: usize| {
            candidates.iter().map(move |list| CandidateGroup(*list[first..].first_chunk().unwrap()))
        };
        let groups: Vec<CandidateGroup> = (0..width).step_by(GROUP_SIZE).flat_map(plane).collect();
        let edge = |a: u32, b: u32| if a % 7 == 3 { Link::FIXED } else { cost(&points, a, b) };
        let links = |city: u32| {
            let (before, after) = ((city + cities - 1) % cities, (city + 1) % cities);
            [Link::new(edge(before, city), 2 * before + 1), Link::new(edge(city, after), 2 * after)]
        };
        let tour: Vec<_> = (0..cities).map(links).collect();
        let input = SearchInput {
            groups: &groups,
            width,
            tour: &tour,
            points: &points,
            allowance: 2.0,
            pull: 0.125,
        };
        for (loose, link) in (0..).zip(tour.as_flattened()).filter(|(_, link)| !link.is_fixed()) {
            let (strictness, is_chained) = ([1, 5, 40][random.below(3)], random.below(2) == 1);
            let mut judge =
                SelectiveJudge { input, closing: link.target(), strictness, verdict: None };
            let mut moves = judge.moves(&[], loose, link.cost(), edges - 1);
            let first = moves.iter().find(|(ends, gain)| judge.gains(ends, *gain)).cloned();
            moves.retain(|(ends, gain)| {
                is_chained
                    && ends.len() == edges - 1
                    && judge.promise(ends, *gain).is_some()
                    && judge.likes(ends)
            });
            let promise = |(ends, gain): &(Vec<u32>, i64)| judge.promise(ends, *gain).unwrap();
            let best = moves.into_iter().min_by(|a, b| promise(b).total_cmp(&promise(a)));
            counts[if first.is_some() { 1 } else { 2 * usize::from(best.is_some()) }] += 1;
            let expected = first.map(|(ends, gain)| Verdict::Improves(ends, gain));
            let expected = expected.or(best.map(|(ends, gain)| Verdict::Promises(ends, gain)));
            exchanges.search(
                &input,
                edges,
                is_chained,
                End::from_number(loose),
                link.cost(),
                &mut judge,
            );
            assert_eq!(judge.verdict, expected, "round {round}, end {loose}");
        }
    }
    assert!(counts.iter().all(|&count| count > 30), "{counts:?}");
}

/// Notes the last end and the gain of each move that it is shown, and takes none.
struct Recorder(Vec<(End, i64)>);

impl MoveJudge for Recorder {
    fn improves<const JOINS: usize>(&mut self, ends: [End; JOINS], gain: i64) -> bool {
        self.0.push((ends[JOINS - 1], gain));
        false
    }

    fn promises<const JOINS: usize>(&mut self, _: [End; JOINS], _: i64) -> bool {
        false
    }
}

pub fn the_example_of_the_header(backend: Backend) {
    let places = [[0., 0.], [40., 0.], [80., 30.], [80., 0.], [40., 30.], [0., 30.]];
    let points = places.map(|place| CityPoint { place, penalty: 0.0, cheapest: 0.0 });
    let cities = [0, 1, 2, 3, 4, 5];
    let groups = cities.map(|from| {
        let mut links = [Link::new(Link::MAX_COST, from); GROUP_SIZE];
        for to in cities.into_iter().filter(|&to| to != from) {
            links[to as usize] = Link::new(cost(&points, from, to), to);
        }
        links.sort_unstable();
        CandidateGroup(links)
    });
    let tour = cities.map(|city| {
        let ends = [End::new((city + 5) % 6, 1), End::new((city + 1) % 6, 0)];
        ends.map(|end| Link::new(cost(&points, city, end.city()), end.number()))
    });
    let input = SearchInput {
        groups: &groups,
        width: 5,
        tour: &tour,
        points: &points,
        allowance: 2.0,
        pull: 0.0,
    };
    let ([_, b, _, d, e, _], mut judge) = (cities, Recorder(Vec::new()));
    MoveSearch::new(backend).search(&input, 2, false, End::new(b, 1), 50, &mut judge);
    assert_eq!(judge.0, [(End::new(e, 0), 70), (End::new(d, 0), 40), (End::new(d, 1), 60)]);
}
