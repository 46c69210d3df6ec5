//! The edge costs that local search minimises.

use crate::instance::{City, Link, Problem};

/// An edge costs `scale × distance` plus a penalty for each of its cities. Every tour pays each
/// penalty twice, so costs rank tours exactly as distances do.
pub(crate) struct Costs<'a> {
    pub problem: &'a Problem,
    pub scale: i64,
    sites: Vec<Site>,
}

/// A city's penalty, and its place in a plane whose straight lines are, up to rounding, no longer
/// than `scale × distance`.
#[derive(Clone, Copy)]
struct Site {
    x: f64,
    y: f64,
    penalty: i64,
}

/// A quick test of the edges at one city, free of square roots.
#[derive(Clone, Copy)]
pub(crate) struct Reach<'a> {
    sites: &'a [Site],
    /// Its penalty is lowered by the allowance for rounding.
    from: Site,
}

impl Reach<'_> {
    /// False only if the edge to `to` costs `limit` or more.
    #[inline(always)]
    pub fn may_cost_less(&self, to: City, limit: i64) -> bool {
        let to = self.sites[to as usize];
        let (dx, dy) = (to.x - self.from.x, to.y - self.from.y);
        let room = (limit - self.from.penalty - to.penalty) as f64;
        // The gate's coordinates are NaN, which passes.
        let is_too_far = dx * dx + dy * dy >= room * room.abs();
        !is_too_far
    }
}

impl<'a> Costs<'a> {
    pub fn plain(problem: &'a Problem) -> Self {
        Self::new(problem, 1, |_| 0)
    }

    /// Costs with these penalties, in hundredths of a distance unit where links can hold that.
    pub fn penalised(problem: &'a Problem, penalties: &[f32]) -> Self {
        let longest = problem.longest_distance().max(1);
        let scale = (Link::MAX_COST / (4 * longest)).clamp(1, 100);
        let limit = ((Link::MAX_COST - scale * longest) / 2 - 1).max(0);
        let scaled = |city: City| (f64::from(penalties[city as usize]) * scale as f64) as i64;
        Self::new(problem, scale, |city| scaled(city).clamp(-limit, limit))
    }

    fn new(problem: &'a Problem, scale: i64, penalty: impl Fn(City) -> i64) -> Self {
        let shadow = problem.space().map(|space| space.shadow()).unwrap_or_default();
        let site = |city: City| {
            let missing = if Some(city) == problem.gate() { f64::NAN } else { 0.0 };
            let [x, y] =
                shadow.get(city as usize).unwrap_or(&[missing; 2]).map(|x| x * scale as f64);
            Site { x, y, penalty: penalty(city) }
        };
        Self { problem, scale, sites: (0..problem.cities() as City).map(site).collect() }
    }

    #[inline(always)]
    pub fn penalty(&self, city: City) -> i64 {
        self.sites[city as usize].penalty
    }

    #[inline(always)]
    pub fn between(&self, a: City, b: City) -> i64 {
        self.scale * self.problem.distance(a, b) + self.penalty(a) + self.penalty(b)
    }

    /// What a tour stores with an edge: its cost, or the mark of a fixed edge.
    #[inline(always)]
    pub fn in_tour(&self, a: City, b: City) -> i64 {
        if self.problem.fixed.contains(a, b) { Link::FIXED } else { self.between(a, b) }
    }

    #[inline(always)]
    pub fn reach(&self, from: City) -> Reach<'_> {
        let site = self.sites[from as usize];
        Reach {
            sites: &self.sites,
            from: Site { penalty: site.penalty - self.scale / 2 - 1, ..site },
        }
    }
}
