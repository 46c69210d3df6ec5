//! A square array as a matrix of distances.

use super::rows::{Rows, in_row};
use crate::error::Part;
use crate::formats::fault::Fault;
use crate::formats::options::{ReadOptions, refuse_flag};
use crate::instance::{Direction, Instance, NO_EDGE, Square, check_weight};

/// A distance of 0 that was computed in single floats, as 1 − cos is, may fall this far below.
const ROUNDING_NOISE: f64 = 1e-6;

pub(super) fn read(rows: Rows<'_>, options: &ReadOptions) -> Result<Instance, Fault> {
    let kind = "a distance matrix";
    refuse_flag(options.metric.is_some(), "metric", kind)?;
    refuse_flag(options.direction == Some(Direction::TwoWay), "direction", kind)?;
    options.refuse_columns(kind)?;
    let [cities, width] = rows.shape;
    if cities != width {
        return Err(Fault::new(format!(
            "a matrix of {cities} rows and {width} columns is not square"
        )));
    }
    let is_guess = options.format.is_none();
    let doubt = |row, cause: &str| {
        let choice = message!(
            "; say what this square array is with ",
            Part::set_to("format", "matrix"),
            " or ",
            Part::set_to("format", "vectors")
        );
        in_row(row, if is_guess { message!(cause, choice) } else { cause.into() })
    };
    let (mut square, mut row) = (Square::new(cities).map_err(Fault::new)?, Vec::new());
    // Whether the lower and the upper triangle hold only padding, and the first row with a NaN in each.
    let (mut is_padding, mut first_nan) = ([true; 2], [None; 2]);
    let (mut barrier, mut warning) = (None, None);
    for from in 0..cities {
        (rows.next)(&mut row)?;
        let own = std::mem::take(&mut row[from]);
        let (lower, upper) = row.split_at_mut(from);
        for (side, cells) in [lower, &mut upper[1..]].into_iter().enumerate() {
            is_padding[side] = is_padding[side] && cells.iter().all(|&w| w == 0.0 || w.is_nan());
            for weight in cells.iter_mut().filter(|weight| **weight != NO_EDGE) {
                *weight = match *weight {
                    weight if (-ROUNDING_NOISE..=0.0).contains(&weight) => 0.0,
                    -1.0 if rows.has_marks => NO_EDGE,
                    weight if weight.is_nan() => {
                        first_nan[side].get_or_insert(from);
                        NO_EDGE
                    }
                    weight => check_weight(weight).map_err(|cause| doubt(from, &cause))?,
                };
            }
        }
        if is_guess && !is_diagonal(own, &row, &mut barrier) {
            return Err(doubt(from, &format!("the diagonal holds {own}, not 0")));
        }
        square.push_row(&row).map_err(Fault::new)?;
    }
    if cities > 2 && is_padding[0] != is_padding[1] && options.direction.is_none() {
        let cell =
            |low, high| if is_padding[0] { square.get(low, high) } else { square.get(high, low) };
        square = Square::symmetric(cities, cell).map_err(Fault::new)?;
        first_nan[usize::from(is_padding[1])] = None;
        let side = if is_padding[0] { "lower" } else { "upper" };
        warning = Some(message!(
            "the {side} triangle holds no distances, so it mirrors the other; ",
            Part::set_to("direction", "one-way"),
            " takes it as it is"
        ));
    }
    if let Some(row) = first_nan.into_iter().flatten().min().filter(|_| !rows.has_marks) {
        return Err(in_row(row, "NaN is no distance; write inf for no edge"));
    }
    let mut instance = Instance::weighted(square).map_err(Fault::new)?;
    instance.description = "distance matrix".into();
    instance.warnings.extend(warning);
    Ok(instance)
}

/// Whether a row's `own` cell is what a matrix of distances has there: zero but for rounding, a mark for
/// no edge, or one number that dwarfs the others. The 1 of a matrix of similarities is none of those.
pub(super) fn is_diagonal(own: f64, row: &[f64], barrier: &mut Option<f64>) -> bool {
    let longest = || row.iter().copied().filter(|w| w.is_finite()).fold(0.0, f64::max);
    [0.0, -1.0].contains(&own)
        || !own.is_finite()
        || own.abs() <= 1e-3 * longest()
        || (own > 1.0 && own >= longest() && own == *barrier.get_or_insert(own))
}
