//! NumPy's `.npy` files, as a matrix or as vectors. They are read a row at a time, so a file never takes
//! more memory than its instance does.

mod array;

use std::io::Read;

use array::Array;

use super::columns;
use super::fault::Fault;
use super::options::{Format, ReadOptions, describe_metric, refuse_flag};
use crate::instance::{Instance, Metric, NO_EDGE, Square, VectorList, check_point, check_weight};

pub(super) const MAGIC: &[u8; 6] = b"\x93NUMPY";

/// Reads what follows the magic.
pub(super) fn read(reader: &mut dyn Read, options: &ReadOptions) -> Result<Instance, Fault> {
    let kind = "a NumPy array";
    options.refuse_edge_flags(kind)?;
    refuse_flag(options.sheet.is_some(), "sheet", kind)?;
    refuse_flag(options.decimal_mark.is_some(), "decimal-mark", kind)?;
    let mut array = Array::open(reader)?;
    let [rows, width] = array.shape;
    let has_vector_flags = options.metric.is_some() || options.columns.is_some();
    let mut instance = match options.format {
        Some(Format::Matrix) => read_matrix(&mut array, options)?,
        None if rows == width && !has_vector_flags => read_matrix(&mut array, options)?,
        None | Some(Format::Vectors | Format::Points) => read_vectors(&mut array, options)?,
        Some(_) => {
            return Err(Fault::new("--format: a NumPy array is a matrix, points or vectors"));
        }
    };
    array.check_end()?;
    instance.description =
        format!("NumPy array of {}, {}", array.kind.name(), instance.description);
    Ok(instance)
}

fn in_row(row: usize, cause: impl std::fmt::Display) -> Fault {
    Fault::new(format!("the row at index {row}: {cause}"))
}

fn read_matrix(array: &mut Array, options: &ReadOptions) -> Result<Instance, Fault> {
    refuse_flag(options.metric.is_some(), "metric", "a distance matrix")?;
    options.refuse_columns("a distance matrix")?;
    let [cities, width] = array.shape;
    if cities != width {
        return Err(Fault::new(format!(
            "a matrix of {cities} rows and {width} columns is not square"
        )));
    }
    let is_guess = options.format.is_none();
    let doubt = |row, cause: &str| {
        let choice = "; say what this square array is with --format matrix or --format vectors";
        in_row(row, format_args!("{cause}{}", if is_guess { choice } else { "" }))
    };
    let (mut square, mut row) = (Square::new(cities).map_err(Fault::new)?, Vec::new());
    let mut barrier = None;
    for from in 0..cities {
        array.next_row(&mut row)?;
        let own = std::mem::take(&mut row[from]);
        for weight in row.iter_mut().filter(|weight| **weight != NO_EDGE) {
            *weight = match *weight {
                _ if weight.is_nan() || *weight == -1.0 => NO_EDGE,
                weight => check_weight(weight).map_err(|cause| doubt(from, &cause))?,
            };
        }
        if is_guess && !is_diagonal(own, &row, &mut barrier) {
            return Err(doubt(from, &format!("the diagonal holds {own}, not 0")));
        }
        square.push_row(&row).map_err(Fault::new)?;
    }
    let mut instance = Instance::weighted(square).map_err(Fault::new)?;
    instance.description = "distance matrix".into();
    Ok(instance)
}

/// Whether a row's `own` cell is what a matrix of distances has there: zero but for rounding, a mark for
/// no edge, or one number that dwarfs the others. The 1 of a matrix of similarities is none of those.
fn is_diagonal(own: f64, row: &[f64], barrier: &mut Option<f64>) -> bool {
    let longest = || row.iter().copied().filter(|w| w.is_finite()).fold(0.0, f64::max);
    [0.0, -1.0].contains(&own)
        || !own.is_finite()
        || own.abs() <= 1e-3 * longest()
        || (own > 1.0 && own >= longest() && own == *barrier.get_or_insert(own))
}

fn read_vectors(array: &mut Array, options: &ReadOptions) -> Result<Instance, Fault> {
    let ([cities, width], metric) = (array.shape, options.metric.unwrap_or(Metric::Euclidean));
    let mut row = Vec::new();
    // A row that has been read vouches for the width, which the header may make up.
    array.next_row(&mut row)?;
    let chosen = match &options.columns {
        Some(keys) => columns::choose(keys, &vec![String::new(); width])
            .map_err(|cause| options.columns_fault(cause, None))?,
        None => (0..width).collect(),
    };
    let is_map = metric.is_spherical() && chosen.len() == 2;
    let mut list =
        VectorList::new(cities, chosen.len(), if is_map { Metric::Euclidean } else { metric })
            .map_err(Fault::new)?;
    let (mut vector, mut places) = (Vec::new(), Vec::new());
    for city in 0..cities {
        if city > 0 {
            array.next_row(&mut row)?;
        }
        vector.clear();
        vector.extend(chosen.iter().map(|&column| row[column]));
        if is_map {
            places.push([vector[0], vector[1], 0.0]);
            check_point(places[city], metric)
        } else {
            list.push(&vector)
        }
        .map_err(|cause| in_row(city, cause))?;
    }
    let instance = if is_map { Instance::unrounded(places, metric) } else { list.finish() };
    let mut instance = instance.map_err(Fault::new)?;
    instance.description =
        format!("vectors of dimension {}, {}", chosen.len(), describe_metric(metric));
    Ok(instance)
}
