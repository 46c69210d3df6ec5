//! A sparse graph as the search sees it.
//!
//! A pair without an edge costs a penalty, plus an estimate of how far apart the two cities are. So
//! local search can bring the ends of a missing edge closer step by step, until a move removes it. The
//! estimate comes from each city's distances to a few *landmarks* at the rim of the graph (Goldberg and
//! Harrelson 2005). They also give each city a place in a plane, by which the cities are numbered and
//! cut into cells.
//!
//! With revisits, the edges are the shortest paths to each city's nearest cities. The penalty is then
//! a length that no shortest path exceeds, so the search never takes a tour for shorter than it is.

use rayon::prelude::*;

use super::City;
use super::numbering::spatial_order;
use crate::instance::metric::nearest;
use crate::instance::shortest_paths::{Queue, distances};
use crate::instance::{Arcs, Edge, Graph, NO_EDGE, Network, both_ways};
use crate::workers::map_tasks;

const LANDMARKS: usize = 4;

/// With revisits, the nearest cities that each city gets a path to.
const PATHS: usize = 20;

/// The cities whose paths are one task.
const BATCH: usize = 4096;

/// A graph is *local* if cells of so many cities cut less than this share of its edges. A road map has
/// about 5%, and a random graph nearly all.
const LOCAL_CELL: usize = 2048;
const LOCAL_SHARE: f64 = 0.2;

pub(crate) struct Roadmap {
    /// In integer units, and in the problem's numbers.
    pub graph: Graph,
    marks: Vec<[f32; LANDMARKS]>,
    penalty: i64,
    /// No distance exceeds this.
    pub longest: i64,
    /// The factor under which no straight line between two places exceeds their edge.
    stretch: f64,
    pub is_local: bool,
    /// With revisits, a tour that needs no pair without a path. Otherwise empty.
    pub tour: Vec<City>,
    pub has_revisits: bool,
}

impl Roadmap {
    /// Also returns the user's index of each city.
    pub fn new(network: &Network) -> (Self, Vec<u32>) {
        let Network { ref graph, factor, has_revisits, .. } = *network;
        let cities = graph.cities();
        let marks = landmark_distances(graph, factor);
        let mut indices = spatial_order(marks.iter().map(place));
        let is_local = is_local(graph, &inverse(&indices));
        let (mut paths, mut tour, mut penalty) = (Vec::new(), Vec::new(), network.penalty);
        if has_revisits {
            let reach = |forward| {
                let lengths = distances(cities, 0, |city| graph.arcs(forward).of(city));
                lengths.into_iter().fold(0.0, f64::max)
            };
            penalty = nearest((reach(true) + reach(false)) * factor) + 1;
            paths = short_paths(graph);
            if graph.is_symmetric() {
                let legs = round_the_tree(graph);
                tour = legs.iter().map(|&([from, _], _)| from).collect();
                paths.extend(legs);
                if !is_local {
                    indices.clone_from(&tour);
                }
            }
        }
        let numbers = inverse(&indices);
        let ways = if graph.is_symmetric() { 2 } else { 1 };
        let paths = paths.iter().flat_map(|&path| both_ways(path).into_iter().take(ways));
        let edges = graph.out.all().chain(paths).map(|(pair, weight)| {
            (pair.map(|index| numbers[index as usize]), nearest(weight * factor) as f64)
        });
        let graph = Graph::new(Arcs::new(cities, edges));
        let marks: Vec<_> = indices.iter().map(|&index| marks[index as usize]).collect();
        let stretch = graph.out.all().fold(1.0, |stretch: f64, (pair, weight)| {
            let [a, b] = pair.map(|city| place(&marks[city as usize]));
            let line = ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt();
            if line * stretch > weight + 0.4 { (weight + 0.4) / line } else { stretch }
        });
        let furthest = marks.as_flattened().iter().copied().fold(0.0, f32::max) as i64;
        let heaviest = graph.out.weights().iter().copied().fold(0.0, f64::max) as i64;
        let longest = heaviest.max(penalty + furthest);
        tour.iter_mut().for_each(|city| *city = numbers[*city as usize]);
        // A missing edge costs more than its estimate, which is at least this share of its line.
        let stretch = stretch.min(if penalty >= furthest { 1.0 } else { 0.7 });
        (Self { graph, marks, penalty, longest, stretch, is_local, tour, has_revisits }, indices)
    }

    pub fn cities(&self) -> usize {
        self.marks.len()
    }

    #[inline(always)]
    pub fn distance(&self, from: usize, to: usize) -> i64 {
        if let Some(weight) = self.graph.out.weight(from, to) {
            return weight as i64;
        }
        let steps = self.marks[from].iter().zip(&self.marks[to]).map(|(a, b)| (a - b).abs());
        let estimate = steps.fold(0.0, |most, step| if step > most { step } else { most });
        if from == to { 0 } else { self.penalty + estimate as i64 }
    }

    /// A city's place in a plane where no straight line exceeds the distance by more than a half.
    pub fn place(&self, city: usize) -> [f64; 2] {
        place(&self.marks[city]).map(|x| x * self.stretch)
    }

    /// A city's place at any scale, which edges of no length do not shrink to a point.
    pub fn point(&self, city: usize) -> [f64; 3] {
        let [x, y] = place(&self.marks[city]);
        [x, y, 0.0]
    }
}

/// The landmarks come in pairs that lie far apart, and each pair gives an axis.
fn place(marks: &[f32; LANDMARKS]) -> [f64; 2] {
    [0, 2].map(|first| (f64::from(marks[first]) - f64::from(marks[first + 1])) / 2.0)
}

/// Each landmark is the city furthest from the earlier ones, whatever the direction of the edges.
fn landmark_distances(graph: &Graph, factor: f64) -> Vec<[f32; LANDMARKS]> {
    let cities = graph.cities();
    let from = |city: usize| {
        let mut lengths = distances(cities, city, |city| graph.around(city));
        lengths.iter_mut().filter(|length| **length == NO_EDGE).for_each(|length| *length = 0.0);
        lengths
    };
    let (mut marks, mut apart) = (vec![[0.0; LANDMARKS]; cities], from(0));
    for landmark in 0..LANDMARKS {
        let furthest = (0..cities).max_by(|&a, &b| apart[a].total_cmp(&apart[b])).unwrap_or(0);
        for ((marks, apart), length) in marks.iter_mut().zip(&mut apart).zip(from(furthest)) {
            marks[landmark] = (length * factor) as f32;
            // A sum of roots favours the corners of a map, where the least distance favours its middle.
            *apart = length.sqrt() + if landmark == 0 { 0.0 } else { *apart };
        }
    }
    marks
}

fn inverse(indices: &[u32]) -> Vec<City> {
    let mut numbers = vec![0; indices.len()];
    (0..).zip(indices).for_each(|(city, &index)| numbers[index as usize] = city);
    numbers
}

fn is_local(graph: &Graph, numbers: &[City]) -> bool {
    let size = LOCAL_CELL.min((numbers.len() / 8).next_power_of_two());
    let cell = |index: u32| numbers[index as usize] as usize / size;
    let cut = graph.out.all().filter(|&([from, to], _)| cell(from) != cell(to)).count();
    (cut as f64) < LOCAL_SHARE * graph.out.len() as f64
}

/// The shortest paths from each city to its nearest ones.
fn short_paths(graph: &Graph) -> Vec<Edge> {
    let cities = graph.cities();
    // Such a path leaves each city by one of its lightest edges, which spares the scan of a hub.
    let lightest = |from: usize| {
        let mut edges: Vec<Edge> =
            graph.out.of(from).map(|(to, weight)| ([from as u32, to], weight)).collect();
        edges.sort_by(|a, b| a.1.total_cmp(&b.1));
        edges.into_iter().take(PATHS + 1)
    };
    let arcs = Arcs::new(cities, (0..cities).flat_map(lightest));
    let batches = map_tasks((0..cities).into_par_iter().step_by(BATCH), |first| {
        // For each city, the last search that reached it, and at what distance.
        let (mut paths, mut reached) = (Vec::new(), vec![(0, 0.0); cities]);
        for from in first as u32..cities.min(first + BATCH) as u32 {
            let (mut queue, mut found) = (Queue::default(), 0);
            reached[from as usize] = (from + 1, 0.0);
            queue.push(0.0, from);
            while let Some((distance, city)) = queue.pop().filter(|_| found <= PATHS) {
                if distance > reached[city as usize].1 {
                    continue;
                }
                paths.extend((city != from).then_some(([from, city], distance)));
                found += 1;
                for (to, weight) in arcs.of(city as usize) {
                    let (search, known) = reached[to as usize];
                    if search != from + 1 || distance + weight < known {
                        reached[to as usize] = (from + 1, distance + weight);
                        queue.push(distance + weight, to);
                    }
                }
            }
        }
        paths
    });
    batches.into_iter().flatten().collect()
}

/// The legs of the tour that walks round the minimum spanning tree of a connected, symmetric graph,
/// with their lengths in the tree. Prim's algorithm finds the tree.
fn round_the_tree(graph: &Graph) -> Vec<Edge> {
    let cities = graph.cities();
    let (mut links, mut is_in) = (vec![(NO_EDGE, 0); cities], vec![false; cities]);
    let mut queue = Queue::default();
    queue.push(0.0, 0);
    while let Some((_, city)) = queue.pop() {
        if std::mem::replace(&mut is_in[city as usize], true) {
            continue;
        }
        for (to, weight) in graph.out.of(city as usize) {
            if !is_in[to as usize] && weight < links[to as usize].0 {
                links[to as usize] = (weight, city);
                queue.push(weight, to);
            }
        }
    }
    let edges = (0..).zip(&links).map(|(child, &(weight, parent))| ([parent, child], weight));
    let tree = Arcs::new(cities, edges);
    let (mut legs, mut last, mut walked) = (Vec::new(), 0, 0.0);
    let mut stack = vec![(tree.of(0), 0.0)];
    while let Some((children, way_up)) = stack.last_mut() {
        match children.next() {
            Some((child, weight)) => {
                legs.push(([last, child], walked + weight));
                (last, walked) = (child, 0.0);
                stack.push((tree.of(child as usize), weight));
            }
            None => {
                walked += *way_up;
                stack.pop();
            }
        }
    }
    legs.push(([last, 0], walked));
    legs
}
