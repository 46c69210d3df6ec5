//! The linear relaxation of a subproblem: a column for each promising edge, a row for each city, and a row
//! for each cut.

use std::sync::Arc;

use aco_simd_kernels::{Backend, Term};

use super::bound::{Bound, ONE};
use super::cuts::{Cut, Labels, Support};
use super::graph::{Adjacency, Edge, EdgeState, Tour};
use super::split::{Constraint, Side, Split};
use crate::instance::City;
use crate::lp::{Column, Program, Row, Status};
use crate::workers::Interrupt;

/// One pricing adds at most this many columns at a city. They change its dual so much that its
/// other edges seldom stay cheap.
const ENTERING_PER_CITY: u32 = 3;

/// A reduced cost is negative if it is below zero by this share of an average edge.
const LEAST_GAIN: f64 = 1e-9;

/// How costs become the numbers of the linear program.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    /// The cost that counts as 1.
    pub unit: f64,
    /// Each edge is made cheaper by a random part of this, which keeps ties from stalling the simplex method.
    pub noise: f64,
}

impl Scale {
    fn cost(self, &Edge { ends: [a, b], cost, .. }: &Edge) -> f64 {
        let hash = (u64::from(a) << 32 | u64::from(b)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let hash = (hash ^ hash >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        (cost as f64 - self.noise * (hash >> 40) as f64 / f64::from(1 << 24)) / self.unit
    }

    /// The objective above which the duals should show that no tour costs `goal` or less.
    pub fn cutoff(self, goal: i64) -> f64 {
        (goal as f64 * (1.0 + 1e-10) + 0.01) / self.unit
    }
}

/// A relaxation without its linear program: enough to build that again.
pub(super) struct Snapshot {
    /// All edges that a tour may still have. The first `columns` are in the program.
    pub edges: Vec<Edge>,
    pub columns: usize,
    pub cuts: Vec<Constraint>,
    /// For each column and then each row, whether it is in the basis. Empty at the start.
    pub is_basic: Vec<bool>,
}

pub(super) struct Relaxation {
    cities: usize,
    scale: Scale,
    /// As in a [`Snapshot`].
    edges: Vec<Edge>,
    columns: usize,
    cuts: Vec<Constraint>,
    /// For each cut, the solves since its row was last tight.
    ages: Vec<u32>,
    program: Program,
    of_columns: Adjacency,
    labels: Labels,
    work: u64,
}

fn bounds(edge: &Edge) -> [f64; 2] {
    [edge.state == EdgeState::Required, edge.state != EdgeState::Excluded].map(f64::from)
}

/// The bounds of a cut's row. The program needs a finite upper bound, so one is made up if the cut
/// has none. No proof uses a made-up bound.
fn row_bounds(constraint: &Constraint, cities: usize) -> [f64; 2] {
    let (least, most) = constraint.range();
    [least, most.unwrap_or(least + 4 * cities as u32)].map(f64::from)
}

impl Relaxation {
    pub fn new(backend: Backend, cities: usize, scale: Scale, snapshot: &Snapshot) -> Self {
        let mut relaxation = Self {
            cities,
            scale,
            edges: snapshot.edges.clone(),
            columns: 0,
            cuts: Vec::new(),
            ages: Vec::new(),
            program: Program::new(backend),
            of_columns: Adjacency::of(cities, &[]),
            labels: Labels::new(cities),
            work: 0,
        };
        relaxation
            .program
            .add_rows((0..cities).map(|_| Row { terms: Vec::new(), bounds: [2.0; 2] }).collect());
        relaxation.add_columns(snapshot.columns);
        relaxation.add_rows(snapshot.cuts.clone());
        if !snapshot.is_basic.is_empty() {
            relaxation.program.set_basis(&snapshot.is_basic);
        }
        relaxation
    }

    pub fn snapshot(&self) -> Snapshot {
        let variables = 0..self.columns + self.cities + self.cuts.len();
        let is_basic = variables.map(|variable| self.program.is_basic(variable)).collect();
        Snapshot {
            edges: self.edges.clone(),
            columns: self.columns,
            cuts: self.cuts.clone(),
            is_basic,
        }
    }

    /// The edges that are columns, with their values.
    pub fn solution(&self) -> impl Iterator<Item = (&Edge, f64)> {
        self.edges[..self.columns]
            .iter()
            .enumerate()
            .map(|(column, edge)| (edge, self.program.value(column)))
    }

    pub fn support(&self) -> Support {
        Support::new(self.cities, self.solution().map(|(edge, value)| (edge.ends, value)))
    }

    /// The tour that the solution rounds to, if it does.
    pub fn tour(&self) -> Option<Tour> {
        let is_in = |&(edge, value): &(&Edge, f64)| match edge.state {
            EdgeState::Free => value > 0.5,
            state => state == EdgeState::Required,
        };
        let edges: Vec<Edge> = self.solution().filter(is_in).map(|pair| *pair.0).collect();
        Tour::along(self.cities, &edges)
    }

    /// The solution's cost.
    pub fn objective(&self) -> f64 {
        self.program.objective() * self.scale.unit
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work) + self.program.take_work()
    }

    pub fn solve(&mut self, goal: i64, interrupt: &Interrupt) -> Status {
        let status = self.program.solve(self.scale.cutoff(goal), interrupt);
        for (row, age) in (self.cities..).zip(&mut self.ages) {
            *age = if self.program.is_basic(self.program.slack(row)) { *age + 1 } else { 0 };
        }
        status
    }

    /// Adds cuts as rows, and returns the numbers that they get.
    pub fn add_cuts(&mut self, cuts: impl IntoIterator<Item = Arc<Cut>>) -> std::ops::Range<usize> {
        let first = self.cuts.len();
        self.add_rows(cuts.into_iter().map(|cut| Constraint { cut, side: None }).collect());
        first..self.cuts.len()
    }

    fn add_rows(&mut self, cuts: Vec<Constraint>) {
        let row = |constraint: &Constraint| {
            let mut terms = Vec::new();
            constraint.cut.for_each_term(&self.of_columns, &mut self.labels, |column, by| {
                terms.push((column, by.into()))
            });
            Row { terms, bounds: row_bounds(constraint, self.cities) }
        };
        self.program.add_rows(cuts.iter().map(row).collect());
        self.cuts.extend(cuts);
        self.ages.resize(self.cuts.len(), 0);
    }

    /// Removes the cuts that have not been tight for this many solves.
    pub fn drop_cuts(&mut self, age: u32) -> Vec<Arc<Cut>> {
        let is_old = |&cut: &usize| {
            self.ages[cut] >= age
                && self.cuts[cut].side.is_none()
                && self.program.is_basic(self.program.slack(self.cities + cut))
        };
        let old: Vec<usize> = (0..self.cuts.len()).rev().filter(is_old).collect();
        if !old.is_empty() {
            self.program.remove_rows(&old.iter().map(|cut| self.cities + cut).collect::<Vec<_>>());
        }
        let remove = |cut: usize| {
            self.ages.swap_remove(cut);
            self.cuts.swap_remove(cut).cut
        };
        old.into_iter().map(remove).collect()
    }

    /// Makes columns of the next `count` edges.
    fn add_columns(&mut self, count: usize) {
        let new = &self.edges[self.columns..][..count];
        let column = |edge: &Edge| {
            let terms: Vec<Term> = edge.ends.map(|city: City| (city, 1.0)).into();
            Column { terms, bounds: bounds(edge), cost: self.scale.cost(edge) }
        };
        let (mut columns, adjacency): (Vec<Column>, _) =
            (new.iter().map(column).collect(), Adjacency::of(self.cities, new));
        for (row, Constraint { cut, .. }) in (self.cities as u32..).zip(&self.cuts) {
            cut.for_each_term(&adjacency, &mut self.labels, |edge, by| {
                columns[edge as usize].terms.push((row, by.into()))
            });
        }
        self.program.add_columns(columns);
        self.columns += count;
        self.of_columns = Adjacency::of(self.cities, &self.edges[..self.columns]);
    }

    /// The lower bound that the last duals prove.
    pub fn bound(&mut self) -> Bound {
        let all =
            (self.edges.len() > self.columns).then(|| Adjacency::of(self.cities, &self.edges));
        let members: usize = self.cuts.iter().map(|row| row.cut.size()).sum();
        self.work += (self.edges.len() * (20 + 4 * members / self.cities)) as u64;
        Bound::new(
            &self.edges,
            all.as_ref().unwrap_or(&self.of_columns),
            &self.cuts,
            self.program.duals(),
            self.scale.unit,
        )
    }

    /// Requires or excludes the edges that the last `bound` decides for tours up to `goal`. Other
    /// edges whose reduced cost is negative become columns. Returns whether any column was added.
    pub fn price(&mut self, bound: &Bound, goal: i64) -> bool {
        let mut fixed = Vec::new();
        for (number, edge) in
            self.edges.iter_mut().enumerate().filter(|pair| pair.1.state == EdgeState::Free)
        {
            edge.state = bound.state(number, goal);
            if edge.state != EdgeState::Free && number < self.columns {
                fixed.push((number, bounds(edge)));
            }
        }
        self.program.set_bounds(&fixed);
        // A column whose reduced cost is that of a whole average edge only slows the program down.
        let dear = (self.scale.unit * ONE as f64) as i128;
        let is_kept = |column: usize| match self.edges[column].state {
            _ if self.program.is_basic(column) || self.program.value(column) != 0.0 => true,
            state => state != EdgeState::Excluded && bound.reduced[column] < dear,
        };
        let is_kept: Vec<bool> = (0..self.columns).map(is_kept).collect();
        let cheap = -(LEAST_GAIN * self.scale.unit * ONE as f64) as i128;
        let mut entering: Vec<usize> = (self.columns..self.edges.len())
            .filter(|&edge| {
                bound.reduced[edge] < cheap && self.edges[edge].state != EdgeState::Excluded
            })
            .collect();
        entering.sort_by_key(|&edge| bound.reduced[edge]);
        let mut counts = vec![0; self.cities];
        entering.retain(|&edge| {
            let Edge { ends: [a, b], state, .. } = self.edges[edge];
            let is_taken = counts[a as usize].max(counts[b as usize]) < ENTERING_PER_CITY
                || state == EdgeState::Required;
            [a, b].iter().for_each(|&city| counts[city as usize] += u32::from(is_taken));
            is_taken
        });
        let mut order: Vec<usize> = (0..self.columns).filter(|&column| is_kept[column]).collect();
        self.columns = order.len();
        order.extend(&entering);
        let mut is_placed = vec![false; self.edges.len()];
        order.iter().for_each(|&edge| is_placed[edge] = true);
        order.extend(
            (0..self.edges.len())
                .filter(|&edge| !is_placed[edge] && self.edges[edge].state != EdgeState::Excluded),
        );
        self.edges = order.into_iter().map(|edge| self.edges[edge]).collect();
        self.program.retain_columns(&is_kept);
        self.add_columns(entering.len());
        !entering.is_empty()
    }

    /// Records a `side` of a split, or that none is taken. Returns the program's variable, and its bounds then.
    fn record(&mut self, split: Split, side: Option<Side>) -> (usize, [f64; 2]) {
        match split {
            Split::Edge(column) => {
                self.edges[column].state = match side {
                    None => EdgeState::Free,
                    Some(Side::Low) => EdgeState::Excluded,
                    Some(Side::High) => EdgeState::Required,
                };
                (column, bounds(&self.edges[column]))
            }
            Split::Set(cut) => {
                self.cuts[cut].side = side;
                (self.program.slack(self.cities + cut), row_bounds(&self.cuts[cut], self.cities))
            }
        }
    }

    /// Takes one side of a split.
    pub fn take(&mut self, split: Split, side: Side) {
        let change = self.record(split, Some(side));
        self.program.set_bounds(&[change]);
    }

    /// The cost on one side of a split, after a few `pivots`. `None` if it is proved that no tour up to `goal`
    /// lies there.
    pub fn probe(&mut self, split: Split, side: Side, goal: i64, pivots: usize) -> Option<f64> {
        let (cutoff, (variable, bounds)) =
            (self.scale.cutoff(goal), self.record(split, Some(side)));
        let objective = self.program.probe(variable, bounds, cutoff, pivots);
        let is_ruled_out = objective >= cutoff && self.bound().least_cost() > goal;
        self.record(split, None);
        (!is_ruled_out).then_some(objective * self.scale.unit)
    }

    pub fn cities(&self) -> usize {
        self.cities
    }

    /// A column whose edge is free, for a split where the solution suggests none. `None` if all edges are settled.
    pub fn any_free_column(&mut self) -> Option<usize> {
        let free = self.edges.iter().position(|edge| edge.state == EdgeState::Free)?;
        if free >= self.columns {
            self.edges.swap(free, self.columns);
            self.add_columns(1);
        }
        Some(free.min(self.columns - 1))
    }
}
