//! An array without titles, as a matrix or as coordinates.

use super::matrix;
use super::rows::{Rows, in_row};
use crate::error::Part;
use crate::formats::columns;
use crate::formats::fault::Fault;
use crate::formats::options::{Format, ReadOptions, describe_metric, refuse_flag};
use crate::instance::{Instance, Metric, VectorList, check_point};

/// Whether an array of this shape is read as a matrix.
pub(super) fn is_matrix([cities, width]: [usize; 2], options: &ReadOptions) -> Result<bool, Fault> {
    let kind = "an array";
    options.refuse_layout_flags(kind)?;
    refuse_flag(options.weight.is_some(), "weight", kind)?;
    refuse_flag(options.sheet.is_some(), "sheet", kind)?;
    refuse_flag(options.decimal_mark.is_some(), "decimal-mark", kind)?;
    match options.format {
        None => Ok(cities == width && options.metric.is_none() && options.columns.is_none()),
        Some(Format::Matrix) => Ok(true),
        Some(Format::Vectors | Format::Points) => Ok(false),
        Some(_) => Err(Fault::new(message!(
            Part::setting("format"),
            ": an array is a matrix, points or vectors"
        ))),
    }
}

pub(crate) fn read(rows: Rows<'_>, options: &ReadOptions) -> Result<Instance, Fault> {
    if is_matrix(rows.shape, options)? {
        return matrix::read(rows, options);
    }
    read_vectors(rows, options, |width| choose(options, &vec![String::new(); width]))
}

/// The columns of `--columns`, or else all.
pub(super) fn choose(options: &ReadOptions, titles: &[String]) -> Result<Vec<usize>, Fault> {
    match &options.columns {
        Some(keys) => columns::choose(keys, titles).map_err(|e| options.columns_fault(e, None)),
        None => Ok((0..titles.len()).collect()),
    }
}

/// `choose` gives the columns of the coordinates among so many.
pub(super) fn read_vectors(
    rows: Rows<'_>,
    options: &ReadOptions,
    choose: impl FnOnce(usize) -> Result<Vec<usize>, Fault>,
) -> Result<Instance, Fault> {
    options.refuse_edge_flags("an array of coordinates")?;
    let ([cities, width], metric) = (rows.shape, options.metric.unwrap_or(Metric::Euclidean));
    let mut row = Vec::new();
    // A row that has been read vouches for the width, which a file's header may make up.
    (rows.next)(&mut row)?;
    let chosen = choose(width)?;
    let count = chosen.len();
    if metric.is_spherical() && count != 2 {
        return Err(Fault::new(format!(
            "latitude and longitude are two columns, but there are {count}"
        )));
    }
    let list =
        (count > 3 || metric == Metric::Cosine).then(|| VectorList::new(cities, count, metric));
    let mut list = list.transpose().map_err(Fault::new)?;
    let (mut vector, mut points) = (Vec::new(), Vec::new());
    for city in 0..cities {
        if city > 0 {
            (rows.next)(&mut row)?;
        }
        vector.clear();
        vector.extend(chosen.iter().map(|&column| row[column]));
        let point = [0, 1, 2].map(|axis| vector.get(axis).copied().unwrap_or(0.0));
        match &mut list {
            Some(list) => list.push(&vector),
            None => check_point(point, metric).map(|()| points.push(point)),
        }
        .map_err(|cause| in_row(city, cause))?;
    }
    let instance =
        list.map_or_else(|| Instance::unrounded(points, count, metric), VectorList::finish);
    let mut instance = instance.map_err(Fault::new)?;
    instance.description = format!("vectors of dimension {count}, {}", describe_metric(metric));
    if (2..=3).contains(&cities) && count > 3 && metric != Metric::Cosine {
        instance.warnings.push(format!(
            "each of the {cities} rows is taken as a city; if they are the coordinates of {count} cities, transpose the array"
        ));
    }
    Ok(instance)
}
