//! Finding the nearest cities: through a box tree for points, by a scan for a matrix.

use aco_simd_kernels::{Backend, BoxTree, Probe, Unvisited};

use super::Lists;
use crate::instance::{City, Link, Metric, Problem};
use crate::workers::Interrupt;

/// No search finds the gate, and it has no neighbours of its own.
pub(crate) struct Index<'a> {
    pub problem: &'a Problem,
    pub backend: Backend,
    pub(super) tree: Option<BoxTree>,
    pub(super) metric: Option<Metric>,
}

impl<'a> Index<'a> {
    pub fn new(problem: &'a Problem, backend: Backend) -> Self {
        let space = problem.space();
        let metric = space.as_ref().map(|space| space.metric);
        let tree = space.map(|space| BoxTree::new(&space.points, space.axes(), space.norm()));
        Self { problem, backend, tree, metric }
    }

    /// A city's place in space: the origin for the gate, and in a matrix.
    pub fn point(&self, city: City) -> [f64; 3] {
        let tree = self.tree.as_ref().filter(|_| Some(city) != self.problem.gate());
        tree.map_or([0.0; 3], |tree| tree.point(city))
    }

    /// The unvisited city nearest to `from` by unrounded distance; of equals, the lowest numbered.
    pub fn nearest_unvisited(&self, from: City, unvisited: &mut Unvisited) -> Option<City> {
        match &self.tree {
            Some(tree) if Some(from) != self.problem.gate() => {
                unvisited.nearest(self.backend, tree, from)
            }
            _ => unvisited.iter().min_by_key(|&to| self.problem.distance(from, to)),
        }
    }

    /// Each city's `count` nearest cities with their distances, nearest first, fixed edges aside.
    /// `None` if interrupted.
    pub fn nearest_lists(&self, count: usize, interrupt: &Interrupt) -> Option<Lists> {
        Lists::new(self.problem.cities(), count, interrupt, |city, list| {
            self.nearest(city, count, list)
        })
    }

    /// Pushes one city's list of [`Self::nearest_lists`] onto an empty `list`.
    pub fn nearest(&self, from: City, count: usize, list: &mut Vec<Link>) {
        /// Keeping a longer list sorted during a tree search costs more than a scan.
        const MAX_SEARCHED: usize = 128;
        let problem = self.problem;
        if Some(from) == problem.gate() {
            return;
        }
        let usable = |&to: &City| {
            to != from && Some(to) != problem.gate() && !problem.fixed.contains(from, to)
        };
        let link = |to: City| Link::new(problem.distance(from, to), to);
        match &self.tree {
            Some(tree) if count <= MAX_SEARCHED => {
                let wanted = count + 1 + problem.fixed.partners(from).count();
                let mut found = [(f64::INFINITY, 0); MAX_SEARCHED + 3];
                let mut probe = Closest { found: &mut found[..wanted], len: 0 };
                tree.search(self.backend, from, &mut probe);
                list.extend(probe.cities().filter(usable).take(count).map(link));
                list.sort_by_key(|link| link.cost());
            }
            _ => {
                let allowed = |&to: &City| problem.allows(from, to);
                list.extend((0..problem.cities() as City).filter(usable).filter(allowed).map(link));
                // Ties go to the next numbers after `from`, so that equally distant cities do not
                // all get the same few candidates.
                let key = |link: &Link| (link.cost(), link.target().wrapping_sub(from));
                if count < list.len() {
                    list.select_nth_unstable_by_key(count, key);
                    list.truncate(count);
                }
                list.sort_unstable_by_key(key);
            }
        }
    }
}

/// Collects the closest points, sorted by gap, into a slice that starts with infinite gaps.
pub(super) struct Closest<'a> {
    pub found: &'a mut [(f64, City)],
    pub len: usize,
}

impl Closest<'_> {
    pub fn cities(&self) -> impl Iterator<Item = City> {
        self.found[..self.len].iter().map(|found| found.1)
    }
}

impl Probe for Closest<'_> {
    #[inline(always)]
    fn wants(&self, gap: f64, _first: City) -> bool {
        gap < self.found[self.found.len() - 1].0
    }

    #[inline(always)]
    fn take(&mut self, gap: f64, city: City) {
        self.len = self.found.len().min(self.len + 1);
        let mut at = self.len - 1;
        while at > 0 && self.found[at - 1].0 > gap {
            self.found[at] = self.found[at - 1];
            at -= 1;
        }
        self.found[at] = (gap, city);
    }
}
