//! Ordering a pen plotter's strokes, so that the pen travels little while it is up.
//!
//! Strokes that may be reversed are a path through their ends, with a fixed edge for each (`path`).
//! Those that may not are an asymmetric path (`directed`). Closed loops can begin at any of their
//! points, so their order and their seams are improved in turn (`seams`).

mod directed;
mod nearest;
mod path;
mod seams;

use crate::error::Error;
use crate::instance::{Metric, check_point};
use crate::settings::Settings;
use crate::workers::Cancel;

type Point = [f64; 2];

/// The iterations of a search for which the settings give no budget. They end with the engine's first
/// descents, which take about as long as a nearest-neighbour sort in Python does. From some size on, the
/// descents are cut into more iterations.
fn default_iterations(cities: usize) -> u64 {
    if cities < 5000 { 2 } else { 7 }
}

/// What [`order_strokes`] may change. Start from [`StrokeOptions::default`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StrokeOptions {
    /// A stroke may be drawn from its last point to its first. The default is true.
    pub flip: bool,
    /// A stroke that ends on its first point may begin at any of its points. The default is true.
    pub reloop: bool,
    /// Where the pen starts. By default that is wherever suits best.
    pub origin: Option<[f64; 2]>,
    /// Stops the search, which then gives its best order so far.
    pub cancel: Cancel,
}

impl Default for StrokeOptions {
    fn default() -> Self {
        Self { flip: true, reloop: true, origin: None, cancel: Cancel::new() }
    }
}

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

/// Finds the order and the directions in which to draw strokes, each given by its points.
///
/// The pen never travels further than in the given order. The `settings` give the budget, the threads
/// and the seed; their route and initial tour are not used. Without a budget the search is short, and
/// repeats its result.
///
/// ```
/// use aco_simd::{Settings, StrokeOptions, order_strokes};
///
/// let hatching = [0.0, 2.0, 1.0].map(|y| [[0.0, y], [50.0, y]]);
/// let mut options = StrokeOptions::default();
/// options.origin = Some([0.0, 0.0]);
/// let passes = order_strokes(&hatching, &options, &Settings::default())?;
/// let plot: Vec<_> = passes.iter().map(|pass| (pass.stroke, pass.flipped)).collect();
/// assert_eq!(plot, [(0, false), (2, true), (1, false)]);
/// # Ok::<(), aco_simd::Error>(())
/// ```
///
/// # Errors
/// If a stroke has no point, a coordinate is not finite, or a setting is out of range.
pub fn order_strokes(
    strokes: &[impl AsRef<[[f64; 2]]>],
    options: &StrokeOptions,
    settings: &Settings,
) -> Result<Vec<Pass>, Error> {
    let drawing = Drawing { strokes: strokes.iter().map(AsRef::as_ref).collect(), options };
    drawing.check()?;
    let given: Vec<_> = (0..strokes.len()).map(Pass::forwards).collect();
    if given.is_empty() {
        return Ok(given);
    }
    let found = if (0..strokes.len()).any(|stroke| drawing.seams(stroke) > 1) {
        let time_limit = settings.time_limit.map(|limit| limit / 2);
        let settings = Settings { time_limit, ..settings.clone() };
        let mut plot = nearest::nearest_first(&drawing)?;
        for _ in 0..2 {
            plot = drawing.reorder(plot, &settings)?;
            seams::choose(&drawing, &mut plot);
        }
        plot
    } else if options.flip {
        drawing.reorder(given.clone(), settings)?
    } else {
        drawing.reorder(nearest::nearest_first(&drawing)?, settings)?
    };
    Ok(if drawing.travel(&found) < drawing.travel(&given) { found } else { given })
}

impl Pass {
    fn forwards(stroke: usize) -> Self {
        Self { stroke, flipped: false, seam: 0 }
    }
}

/// The strokes, and what may be done with them.
struct Drawing<'a> {
    strokes: Vec<&'a [Point]>,
    options: &'a StrokeOptions,
}

impl Drawing<'_> {
    fn check(&self) -> Result<(), Error> {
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
            checked.map_err(|cause| Error::Invalid(format!("the stroke at index {index}: {cause}")))
        })
    }

    fn is_closed(&self, stroke: usize) -> bool {
        self.strokes[stroke].first() == self.strokes[stroke].last()
    }

    /// The number of seams that a stroke can have.
    fn seams(&self, stroke: usize) -> usize {
        let is_loop = self.options.reloop && self.is_closed(stroke);
        if is_loop { (self.strokes[stroke].len() - 1).max(1) } else { 1 }
    }

    /// Where the pen comes down, and where it goes up.
    fn ends(&self, Pass { stroke, flipped, seam }: Pass) -> [Point; 2] {
        let points = self.strokes[stroke];
        match [points[0], points[points.len() - 1]] {
            [first, last] if first == last => [points[seam]; 2],
            [first, last] if flipped => [last, first],
            ends => ends,
        }
    }

    /// How far the pen travels while it is up.
    fn travel(&self, plot: &[Pass]) -> f64 {
        let mut pen = self.options.origin;
        let step = |&pass: &Pass| {
            let [down, up] = self.ends(pass);
            pen.replace(up).map_or(0.0, |from| distance(from, down))
        };
        plot.iter().map(step).sum()
    }

    /// A better order of a plot's passes, which keep their seams.
    fn reorder(&self, plot: Vec<Pass>, settings: &Settings) -> Result<Vec<Pass>, Error> {
        if self.options.flip {
            path::shortest(self, &plot, settings)
        } else {
            directed::shortest(self, plot, settings)
        }
    }
}

fn distance(a: Point, b: Point) -> f64 {
    let (dx, dy) = (a[0] - b[0], a[1] - b[1]);
    (dx * dx + dy * dy).sqrt()
}

fn has_budget(settings: &Settings) -> bool {
    settings.time_limit.is_some() || settings.iterations.or(settings.stagnation).is_some()
}

/// The settings of a search for an open path that improves on `tour`. If there is an origin, it is
/// the tour's first city.
fn path_settings(drawing: &Drawing, tour: Vec<usize>, settings: &Settings) -> Settings {
    let mut path = settings.clone();
    path.route.open = true;
    (path.route.start, path.route.end) = (drawing.options.origin.map(|_| tour[0]), None);
    if !has_budget(settings) {
        path.iterations = Some(default_iterations(tour.len()));
    }
    path.initial_tour = Some(tour);
    path
}
