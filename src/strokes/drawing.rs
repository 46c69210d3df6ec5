//! The strokes of a drawing, and the passes of the pen along them.

use super::options::StrokeOptions;
use crate::error::Error;
use crate::instance::{Metric, check_point};

pub(super) type Point = [f64; 2];

/// One stroke of a plot, and how to draw it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pass {
    /// The stroke's index.
    pub stroke: usize,
    /// Draw it backwards. A closed stroke never is.
    pub flipped: bool,
    /// The index of the point at which a closed stroke begins and ends; 0 for any other.
    pub seam: usize,
}

impl Pass {
    pub(super) fn forwards(stroke: usize) -> Self {
        Self { stroke, flipped: false, seam: 0 }
    }
}

/// The strokes, and what may be done with them.
pub(super) struct Drawing<'a> {
    pub strokes: Vec<&'a [Point]>,
    pub options: &'a StrokeOptions,
}

impl Drawing<'_> {
    pub(super) fn check(&self) -> Result<(), Error> {
        let check = |&[x, y]: &Point| check_point([x, y, 0.0], Metric::Euclidean);
        self.options
            .origin
            .iter()
            .try_for_each(check)
            .map_err(|cause| Error::Invalid(format!("the origin: {cause}")))?;
        self.strokes.iter().enumerate().try_for_each(|(index, points)| {
            let checked = match points {
                [] => Err("it has no point".into()),
                _ => points.iter().try_for_each(check),
            };
            checked.map_err(|cause| Error::in_item("stroke", index, cause))
        })
    }

    pub(super) fn is_closed(&self, stroke: usize) -> bool {
        self.strokes[stroke].first() == self.strokes[stroke].last()
    }

    /// The number of seams that a stroke can have.
    pub(super) fn seams(&self, stroke: usize) -> usize {
        let is_loop = self.options.reloop && self.is_closed(stroke);
        if is_loop { (self.strokes[stroke].len() - 1).max(1) } else { 1 }
    }

    /// Where the pen comes down, and where it goes up.
    pub(super) fn ends(&self, Pass { stroke, flipped, seam }: Pass) -> [Point; 2] {
        let points = self.strokes[stroke];
        match [points[0], points[points.len() - 1]] {
            [first, last] if first == last => [points[seam]; 2],
            [first, last] if flipped => [last, first],
            ends => ends,
        }
    }

    /// How far the pen travels while it is up.
    pub(super) fn travel(&self, plot: &[Pass]) -> f64 {
        let mut pen = self.options.origin;
        let step = |&pass: &Pass| {
            let [down, up] = self.ends(pass);
            pen.replace(up).map_or(0.0, |from| distance(from, down))
        };
        plot.iter().map(step).sum()
    }
}

pub(super) fn distance(a: Point, b: Point) -> f64 {
    let (dx, dy) = (a[0] - b[0], a[1] - b[1]);
    (dx * dx + dy * dy).sqrt()
}
