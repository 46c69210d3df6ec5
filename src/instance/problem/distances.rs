//! Distances between renumbered cities.

use std::sync::{Arc, OnceLock};

use super::numbering::Numbering;
use super::{City, Space};
use crate::instance::geometry::MAX_DISTANCE;
use crate::instance::metric::{ceiling, nearest};
use crate::instance::{Geometry, Metric};

/// The distance between two arrivals or two departures: more than any move can gain.
const FORBIDDEN: i64 = 1 << 48;

/// Up to this many cities, trigonometric distances are tabulated: the table takes under 0.1 s.
const MAX_TABULATED: usize = 1200;

/// A city number beyond the stored ones is the gate.
pub(super) struct Distances {
    /// The points of the two common plane metrics, which are inlined. Empty for all others.
    plane: Vec<[f64; 2]>,
    round_up: bool,
    /// The points of all other metrics.
    points: Vec<[f64; 3]>,
    metric: Option<Metric>,
    matrix: Option<Matrix>,
}

#[derive(Clone)]
struct Matrix {
    side: usize,
    cells: Arc<Vec<i64>>,
    directed: bool,
    /// The largest cell, once it has been asked for.
    longest: Arc<OnceLock<i64>>,
}

impl Matrix {
    fn new(side: usize, cells: Arc<Vec<i64>>, directed: bool) -> Self {
        Self { side, cells, directed, longest: Arc::default() }
    }
}

impl Distances {
    pub fn new(geometry: &Geometry, numbering: &Numbering) -> Self {
        let mut this = Self {
            plane: Vec::new(),
            round_up: false,
            points: Vec::new(),
            metric: None,
            matrix: None,
        };
        match geometry {
            Geometry::Matrix { cities, cells, symmetric } => {
                this.matrix = Some(Matrix::new(*cities, cells.clone(), !symmetric));
            }
            &Geometry::Points { metric, ref points } => {
                let flat = points.iter().all(|point| point[2] == points[0][2]);
                let points = numbering.indices().map(|index| points[index]);
                if flat && matches!(metric, Metric::Euclidean | Metric::Ceiling) {
                    this.plane = points.map(|[x, y, _]| [x, y]).collect();
                } else {
                    this.points = points.collect();
                }
                this.round_up = metric == Metric::Ceiling;
                this.metric = Some(metric);
                if metric.is_spherical() && this.points.len() <= MAX_TABULATED {
                    this.matrix = Some(tabulate(metric, &this.points));
                }
            }
        }
        this
    }

    /// The distances between some sorted `cities`, which in a matrix must be all.
    pub fn part(&self, cities: &[City]) -> Self {
        fn pick<T: Copy>(all: &[T], cities: &[City]) -> Vec<T> {
            cities.iter().filter_map(|&city| all.get(city as usize).copied()).collect()
        }
        let matrix = self.matrix.as_ref().map(|matrix| {
            if !self.has_coordinates() || cities.len() == matrix.side {
                return matrix.clone();
            }
            let rows = cities.iter().map(|&city| &matrix.cells[city as usize * matrix.side..]);
            let cells = rows.flat_map(|row| pick(row, cities)).collect();
            Matrix::new(cities.len(), Arc::new(cells), false)
        });
        Self {
            plane: pick(&self.plane, cities),
            points: pick(&self.points, cities),
            matrix,
            ..*self
        }
    }

    pub fn has_coordinates(&self) -> bool {
        self.metric.is_some()
    }

    #[inline(always)]
    pub fn between(&self, a: City, b: City) -> i64 {
        let (Some(p), Some(q)) = (self.plane.get(a as usize), self.plane.get(b as usize)) else {
            return self.off_plane(a as usize, b as usize);
        };
        let (dx, dy) = (p[0] - q[0], p[1] - q[1]);
        let length = (dx * dx + dy * dy).sqrt();
        if self.round_up { ceiling(length) } else { nearest(length) }
    }

    #[inline(never)]
    fn off_plane(&self, a: usize, b: usize) -> i64 {
        if let Some(matrix) = &self.matrix {
            let (from, to) = match (matrix.directed, a % 2, b % 2) {
                (false, ..) => (a, b),
                (true, 1, 0) => (a / 2, b / 2),
                (true, 0, 1) => (b / 2, a / 2),
                _ => return FORBIDDEN,
            };
            return if from.max(to) < matrix.side {
                matrix.cells[from * matrix.side + to]
            } else {
                0
            };
        }
        match (self.metric, self.points.get(a), self.points.get(b)) {
            (Some(metric), Some(&p), Some(&q)) => metric.distance(p, q),
            _ => 0,
        }
    }

    pub fn longest(&self) -> i64 {
        if let Some(matrix) = &self.matrix {
            return *matrix.longest.get_or_init(|| matrix.cells.iter().copied().max().unwrap_or(0));
        }
        // By the triangle inequality, which rounding breaks by at most 2.
        let others = 1..(self.plane.len() + self.points.len()) as City;
        (2 * others.map(|city| self.between(0, city)).max().unwrap_or(0) + 2).min(MAX_DISTANCE)
    }

    pub fn is_directed(&self) -> bool {
        self.matrix.as_ref().is_some_and(|matrix| matrix.directed)
    }

    pub fn space(&self) -> Option<Space> {
        let plane = self.plane.iter().map(|&[x, y]| [x, y, 0.0]);
        Some(Space::new(self.metric?, plane.chain(self.points.iter().copied())))
    }
}

fn tabulate(metric: Metric, points: &[[f64; 3]]) -> Matrix {
    let side = points.len();
    let mut cells = vec![0; side * side];
    for a in 0..side {
        for b in 0..a {
            cells[a * side + b] = metric.distance(points[a], points[b]);
            cells[b * side + a] = cells[a * side + b];
        }
    }
    Matrix::new(side, Arc::new(cells), false)
}
