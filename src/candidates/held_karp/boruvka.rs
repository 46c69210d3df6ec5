//! Minimum spanning forests of one graph under changing penalties, by Borůvka's algorithm.
//!
//! Each *patch* of consecutive cities contracts by itself, in its own cache and on its own thread,
//! as far as it can without an edge that leaves it. The little that remains is contracted as one.

use rayon::prelude::*;

use super::sparse::Edge;
use crate::instance::City;

/// log₂ of the cities in a patch: enough patches to share out, each within the second-level cache.
fn patch_bits(cities: usize) -> u32 {
    (cities / 6).clamp(1024, 8192).ilog2()
}

/// An edge between two components.
#[derive(Clone, Copy)]
struct Arc {
    ends: [u32; 2],
    cost: u32,
    /// The edge's place in the list that it came from.
    edge: u32,
}

/// A float as an integer of the same order.
#[inline(always)]
pub(super) fn ordered(cost: f32) -> u32 {
    let bits = cost.to_bits();
    bits ^ ((bits as i32 >> 31) as u32 | 1 << 31)
}

#[derive(Default)]
struct Contraction {
    arcs: Vec<Arc>,
    /// For each component, the cost of its cheapest edge out of the patch.
    exits: Vec<u32>,
    /// Each original vertex's component.
    labels: Vec<u32>,
    /// The `edge` of every arc in the forest.
    taken: Vec<u32>,
    cheapest: Vec<u64>,
    parents: Vec<u32>,
    renamed: Vec<u32>,
}

impl Contraction {
    fn reset(&mut self, vertices: usize) {
        self.arcs.clear();
        self.taken.clear();
        self.exits.clear();
        self.exits.resize(vertices, u32::MAX);
        self.labels.clear();
        self.labels.extend(0..vertices as u32);
    }

    /// Joins each component along its cheapest arc, unless an exit is cheaper. Returns the number
    /// of joins.
    fn round(&mut self) -> usize {
        const NO_ARC: u32 = u32::MAX;
        let Self { arcs, exits, labels, taken, cheapest, parents, renamed } = self;
        // Keys end in the arc's place, so no two are equal and the choices cannot form a cycle.
        cheapest.clear();
        cheapest.extend(exits.iter().map(|&exit| u64::from(exit) << 32 | u64::from(NO_ARC)));
        let cheapest = cheapest.as_mut_slice();
        for (place, arc) in (0..).zip(arcs.iter()) {
            let key = u64::from(arc.cost) << 32 | place;
            arc.ends
                .into_iter()
                .for_each(|end| cheapest[end as usize] = cheapest[end as usize].min(key));
        }
        let before = taken.len();
        parents.clear();
        renamed.clear();
        let mut roots = 0;
        for (component, &key) in (0..).zip(cheapest.iter()) {
            let mut parent = component;
            if let Some(arc) = arcs.get(key as u32 as usize) {
                let other = arc.ends[0] ^ arc.ends[1] ^ component;
                // Of two components that chose each other, the lower stays the root.
                let hooks = (cheapest[other as usize] != key) | (other < component);
                parent = if hooks { other } else { component };
                taken.push(arc.edge);
                taken.truncate(taken.len() - usize::from(!hooks));
            }
            parents.push(parent);
            renamed.push(roots);
            roots += u32::from(parent == component);
        }
        let parents = parents.as_mut_slice();
        // Two jumps without a test shorten nearly every path, which spares mispredicted loops.
        for _ in 0..2 {
            (0..parents.len()).for_each(|at| parents[at] = parents[parents[at] as usize]);
        }
        for component in 0..parents.len() {
            let mut root = parents[component];
            while parents[root as usize] != root {
                parents[root as usize] = parents[parents[root as usize] as usize];
                root = parents[root as usize];
            }
            parents[component] = root;
        }
        parents.iter_mut().for_each(|parent| *parent = renamed[*parent as usize]);

        renamed.clear();
        renamed.resize(roots as usize, u32::MAX);
        for (&exit, &new) in exits.iter().zip(parents.iter()) {
            renamed[new as usize] = renamed[new as usize].min(exit);
        }
        std::mem::swap(exits, renamed);
        labels.iter_mut().for_each(|label| *label = parents[*label as usize]);
        let mut kept = 0;
        for place in 0..arcs.len() {
            let ends = arcs[place].ends.map(|end| parents[end as usize]);
            arcs[kept] = Arc { ends, ..arcs[place] };
            kept += usize::from(ends[0] != ends[1]);
        }
        arcs.truncate(kept);
        taken.len() - before
    }
}

#[derive(Default)]
struct Patch {
    first: City,
    inner: Vec<Edge>,
    /// The edges that leave the patch.
    outer: Vec<Edge>,
    labels: Vec<u32>,
    components: u32,
    /// The arcs left between its components.
    arcs: Vec<Arc>,
    taken: Vec<u32>,
}

pub(super) struct Forest {
    bits: u32,
    patches: Vec<Patch>,
    crossing: Vec<Edge>,
    rest: Contraction,
    /// The edge of each arc that `rest` began with.
    rest_edges: Vec<Edge>,
}

impl Forest {
    pub fn new(cities: usize, edges: impl Iterator<Item = Edge>) -> Self {
        let bits = patch_bits(cities);
        let patch = |first: usize| Patch { first: first as City, ..Patch::default() };
        let mut patches: Vec<Patch> = (0..cities).step_by(1 << bits).map(patch).collect();
        let mut crossing = Vec::new();
        for edge in edges {
            let [a, b] = edge.cities.map(|city| city as usize >> bits);
            if a == b {
                patches[a].inner.push(edge);
            } else {
                patches[a].outer.push(edge);
                patches[b].outer.push(edge);
                crossing.push(edge);
            }
        }
        Self { bits, patches, crossing, rest: Contraction::default(), rest_edges: Vec::new() }
    }

    /// Finds the minimum spanning forest under these penalties, and sets each city's degree in it.
    pub fn span(&mut self, penalties: &[f32], degrees: &mut [i32]) {
        thread_local!(static SCRATCH: std::cell::RefCell<Contraction> = Default::default());
        let bits = self.bits;
        self.patches.par_iter_mut().zip(degrees.par_chunks_mut(1 << bits)).for_each(
            |(patch, degrees)| {
                SCRATCH.with_borrow_mut(|scratch| patch.contract(penalties, degrees, scratch));
            },
        );

        let mut offsets = vec![0];
        for patch in &self.patches {
            offsets.push(offsets[offsets.len() - 1] + patch.components);
        }
        let Self { patches, crossing, rest, rest_edges, .. } = self;
        rest.reset(offsets[patches.len()] as usize);
        rest_edges.clear();
        let mut push = |ends, cost, edge: Edge| {
            rest.arcs.push(Arc { ends, cost, edge: rest_edges.len() as u32 });
            rest_edges.push(edge);
        };
        for (patch, offset) in patches.iter().zip(&offsets) {
            patch.arcs.iter().for_each(|arc| {
                push(arc.ends.map(|end| end + offset), arc.cost, patch.inner[arc.edge as usize])
            });
        }
        let label = |city: City| {
            let patch = &patches[city as usize >> bits];
            offsets[city as usize >> bits] + patch.labels[(city - patch.first) as usize]
        };
        crossing
            .iter()
            .for_each(|&edge| push(edge.cities.map(label), ordered(edge.cost(penalties)), edge));
        while !rest.arcs.is_empty() {
            rest.round();
        }
        rest.taken
            .iter()
            .flat_map(|&edge| rest_edges[edge as usize].cities)
            .for_each(|city| degrees[city as usize] += 1);
    }

    /// The edges that the last `span` found.
    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        let inner = self
            .patches
            .iter()
            .flat_map(|patch| patch.taken.iter().map(|&edge| patch.inner[edge as usize]));
        inner.chain(self.rest.taken.iter().map(|&edge| self.rest_edges[edge as usize]))
    }
}

impl Patch {
    fn contract(&mut self, penalties: &[f32], degrees: &mut [i32], scratch: &mut Contraction) {
        let within = |city: City| city - self.first;
        scratch.reset(degrees.len());
        let arc = |(place, edge): (usize, &Edge)| Arc {
            ends: edge.cities.map(within),
            cost: ordered(edge.cost(penalties)),
            edge: place as u32,
        };
        scratch.arcs.extend(self.inner.iter().enumerate().map(arc));
        for edge in &self.outer {
            let city = edge.cities[usize::from(edge.cities[0] < self.first)];
            let exit = &mut scratch.exits[within(city) as usize];
            *exit = ordered(edge.cost(penalties)).min(*exit);
        }
        // Once most components wait for an exit, further rounds are wasted.
        while scratch.round() * 4 > scratch.exits.len() {}
        self.labels.clone_from(&scratch.labels);
        self.arcs.clone_from(&scratch.arcs);
        self.taken.clone_from(&scratch.taken);
        self.components = scratch.exits.len() as u32;
        degrees.fill(0);
        self.taken
            .iter()
            .flat_map(|&edge| self.inner[edge as usize].cities)
            .for_each(|city| degrees[within(city) as usize] += 1);
    }
}
