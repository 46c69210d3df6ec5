//! The power of ten that makes integers of the weights of a matrix or a graph.

use super::NO_EDGE;
use super::geometry::MAX_DISTANCE;
use super::metric::nearest;
use super::units::{SCALED_DISTANCE, Units};

/// A typical short edge should be at least this many integer units, so that it keeps three digits.
const FINE_EDGE: f64 = 1e3;

/// What the choice of a scale needs to know of the weights.
pub(super) struct Extremes {
    /// Of the edges out of each city, the longest, and the shortest that has a length.
    longest: Vec<f64>,
    shortest: Vec<f64>,
    pub is_complete: bool,
}

impl Extremes {
    pub fn new(cities: usize) -> Self {
        Self { longest: vec![0.0; cities], shortest: vec![f64::MAX; cities], is_complete: true }
    }

    #[inline(always)]
    pub fn add(&mut self, from: usize, weight: f64) {
        if weight == NO_EDGE {
            self.is_complete = false;
            return;
        }
        if weight > self.longest[from] {
            self.longest[from] = weight;
        }
        if weight < self.shortest[from] && weight > 0.0 {
            self.shortest[from] = weight;
        }
    }
}

pub(super) struct Scale {
    pub decimals: i32,
    factor: f64,
    /// Whether the integers lose nothing.
    pub is_exact: bool,
    /// More than any tour along the edges is long, if an edge is missing.
    pub penalty: Option<i64>,
    pub warning: Option<String>,
}

impl Scale {
    /// The least scale by which `are_whole` finds all weights whole, or else the finest that there is
    /// room for. The penalty is at most `max_penalty`.
    pub fn choose(extremes: Extremes, max_penalty: i64, are_whole: impl Fn(f64) -> bool) -> Self {
        let Extremes { longest: longest_edges, mut shortest, is_complete } = extremes;
        let cities = shortest.len();
        let longest = longest_edges.iter().copied().fold(0.0, f64::max);
        let short = *shortest.select_nth_unstable_by(cities / 2, f64::total_cmp).1;
        // Huge weights often stand for forbidden edges, and must not flatten the real ones.
        let mut most = Units::decimals_within(longest, SCALED_DISTANCE);
        if most < 0 || short * 10f64.powi(most) < FINE_EDGE {
            most = Units::decimals_within(longest, MAX_DISTANCE as f64);
        }
        if !is_complete {
            // Each term of the penalty may be rounded up.
            let room = (max_penalty - 1 - cities as i64) as f64;
            most = most.min(Units::decimals_within(longest_edges.iter().sum(), room));
        }
        let exact = (0..=most).find(|&decimals| are_whole(10f64.powi(decimals)));
        let decimals = exact.unwrap_or(most);
        let (factor, is_exact) = (10f64.powi(decimals), exact.is_some());
        let warning = (!is_exact && short * factor < FINE_EDGE / 100.0).then(|| {
            format!(
                "the longest distance, {longest:e}, dwarfs the short ones so that the search \
                 cannot tell them apart; mark forbidden edges with inf"
            )
        });
        let scale = Self { decimals, factor, is_exact, penalty: None, warning };
        // No tour is longer than the longest edges out of all cities together.
        let total =
            || longest_edges.iter().map(|&weight| scale.integer(weight) as i64).sum::<i64>();
        Self { penalty: (!is_complete).then(|| 1 + total()), ..scale }
    }

    /// A weight in integer units. [`NO_EDGE`] stays what it is.
    pub fn integer(&self, weight: f64) -> f64 {
        match weight {
            NO_EDGE => NO_EDGE,
            _ => nearest(weight * self.factor).min(MAX_DISTANCE) as f64,
        }
    }
}

/// Whether a scaled weight is an integer, up to the error of binary fractions.
pub(super) fn is_whole(scaled: f64) -> bool {
    scaled == NO_EDGE || (scaled - nearest(scaled) as f64).abs() <= scaled * 1e-15
}
