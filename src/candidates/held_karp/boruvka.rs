//! Borůvka's algorithm on a part of a graph.

/// A part goes on while a round makes a join for every so many components that are left. After that,
/// most wait for an exit.
const COMPONENTS_PER_JOIN: usize = 4;

/// An edge between two components.
#[derive(Clone, Copy, serde::Serialize, serde::Deserialize)]
pub(super) struct Arc {
    pub ends: [u32; 2],
    pub cost: u32,
    /// The edge's place in the graph.
    pub edge: u32,
}

/// A float as an integer of the same order.
#[inline(always)]
pub(crate) fn ordered(cost: f32) -> u32 {
    let bits = cost.to_bits();
    bits ^ ((bits as i32 >> 31) as u32 | 1 << 31)
}

#[derive(Default)]
pub(super) struct Contraction {
    pub arcs: Vec<Arc>,
    /// For each component, the cost of its cheapest edge out of the part.
    pub exits: Vec<u32>,
    /// Each original vertex's component.
    pub labels: Vec<u32>,
    /// The `edge` of every arc in the forest.
    pub taken: Vec<u32>,
    cheapest: Vec<u64>,
    parents: Vec<u32>,
    renamed: Vec<u32>,
}

impl Contraction {
    pub fn reset(&mut self, vertices: usize) {
        self.arcs.clear();
        self.taken.clear();
        self.exits.clear();
        self.exits.resize(vertices, u32::MAX);
        self.labels.clear();
        self.labels.extend(0..vertices as u32);
    }

    /// Contracts as far as that pays without the exits; with none, to the end.
    pub fn run(&mut self, is_whole: bool) {
        if is_whole {
            while !self.arcs.is_empty() {
                self.round();
            }
        } else {
            while self.round() * COMPONENTS_PER_JOIN > self.exits.len() {}
            self.thin_out();
        }
    }

    /// Of several arcs between two components, keeps the cheapest, as far as a small cache finds them.
    fn thin_out(&mut self) {
        const BITS: u32 = 10;
        let (arcs, mut recent, mut kept) = (&mut self.arcs, [0; 1 << BITS], 0);
        for place in 0..arcs.len() {
            let [a, b] = arcs[place].ends;
            let arc = Arc { ends: [a.min(b), a.max(b)], ..arcs[place] };
            let hash = (a.min(b) << 16 ^ a.max(b)).wrapping_mul(0x9E37_79B9) >> (32 - BITS);
            let slot = &mut recent[hash as usize];
            let is_known = (*slot < kept) & (arcs[*slot].ends == arc.ends);
            *slot = if is_known { *slot } else { kept };
            let best = if is_known & (arcs[*slot].cost <= arc.cost) { arcs[*slot] } else { arc };
            arcs[*slot] = best;
            kept += usize::from(!is_known);
        }
        arcs.truncate(kept);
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
