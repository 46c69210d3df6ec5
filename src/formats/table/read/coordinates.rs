//! Tables with a point or a vector for each city.

use super::checks::{check_count, check_width};
use super::numbers::Numbers;
use crate::error::Part;
use crate::formats::cell::{Angle, Unit};
use crate::formats::degrees::degrees_warning;
use crate::formats::fault::{Fault, quoted};
use crate::formats::number::{number, whole};
use crate::formats::options::{ReadOptions, describe_metric};
use crate::formats::table::grid::Grid;
use crate::formats::table::layout::{Axis, Coordinates, Table};
use crate::instance::{CityTable, Ids, Instance, VectorList, check_point};

pub(super) fn read(
    grid: &Grid<'_>,
    table: &Table,
    roles: &Coordinates,
    options: &ReadOptions,
) -> Result<Instance, Fault> {
    let &Coordinates { ref axes, metric, are_vectors, .. } = roles;
    let (cities, is_spherical) = (table.data.len(), metric.is_spherical());
    let texts = table.data.iter().flat_map(|&row| {
        let cells: Vec<_> = grid.row(row).collect();
        axes.iter().enumerate().filter_map(move |(place, axis)| {
            let quantity = if are_vectors { 0 } else { place };
            Some(([row, axis.column], quantity, axis.text(cells.get(axis.column)?)?))
        })
    });
    let mut numbers = Numbers::new(grid, options.decimal_mark, texts, is_spherical)?;
    let list = are_vectors.then(|| VectorList::new(cities, axes.len(), metric)).transpose();
    let mut list = list.map_err(|cause| Fault::at(table.line(grid), cause))?;
    let mut points = Vec::with_capacity(if are_vectors { 0 } else { cities });
    let (mut cells, mut values, mut widest) = (Vec::new(), vec![0.0; axes.len().max(3)], 0);
    let (mut first, mut varies) = (None, false);
    for &row in &table.data {
        check_width(grid, table, row, roles.least_width)?;
        cells.clear();
        cells.extend(grid.row(row));
        widest = widest.max(cells.len());
        for (place, axis) in axes.iter().enumerate() {
            values[place] =
                coordinate(axis, row, &cells, &mut numbers, is_spherical.then_some(place))
                    .map_err(|cause| table.cell_fault(grid, [row, axis.column], &cause))?;
        }
        varies = varies || *first.get_or_insert_with(|| values.clone()) != values;
        let point = [values[0], values[1], values[2]];
        let hint = || {
            message!(
                "; ",
                Part::setting("columns"),
                " takes latitude first, and ",
                Part::set_to("metric", "euclidean"),
                " takes x and y"
            )
        };
        match &mut list {
            Some(list) => list.push(&values[..axes.len()]),
            None => check_point(point, metric).map(|()| points.push(point)),
        }
        .map_err(|cause| {
            grid.fault(row, if is_spherical { message!(cause, hint()) } else { cause.into() })
        })?;
    }
    check_count(grid, table, &[&[cities]], &format!("{cities} rows"))?;
    let may_be_degrees = (roles.may_be_degrees)(&points);
    let of_points = || Instance::unrounded(points, axes.len(), metric);
    let mut instance = list.map_or_else(of_points, VectorList::finish).map_err(Fault::new)?;
    instance.warnings.extend(may_be_degrees.then(degrees_warning));
    let same = message!(
        "all cities lie at one place; ",
        Part::setting("columns"),
        " chooses other coordinates"
    );
    instance.warnings.extend((cities > 1 && !varies).then_some(same));
    describe(&mut instance, table, roles, widest);
    match roles.id.map(|column| (column, read_ids(grid, table, column))) {
        Some((column, Ok(ids))) => {
            instance.description += &format!("ids in column {}, ", table.labels(&[column]));
            instance.ids = ids;
        }
        Some((_, Err((line, cause)))) if options.id_column.is_some() => {
            return Err(Fault::at(line, cause));
        }
        Some((column, Err((line, cause)))) if !table.title(column).is_empty() => {
            instance.warnings.push(format!("line {line}: {cause}, so ids count the rows from 1"));
        }
        _ => {}
    }
    instance.description += &describe_metric(metric);
    numbers.describe(&mut instance);
    instance.description += &format!(", from line {}", grid.line(table.data[0]));
    Ok(instance)
}

/// One coordinate of a row. On a sphere, `angle` is 0 for the latitude and 1 for the longitude.
fn coordinate(
    axis: &Axis,
    row: usize,
    cells: &[&str],
    numbers: &mut Numbers<'_>,
    angle: Option<usize>,
) -> Result<f64, String> {
    let cell = |column: usize| cells.get(column).copied().unwrap_or("");
    let whole = cell(axis.column);
    let text = axis.text(whole).ok_or_else(|| format!("{} is no position", quoted(whole)))?;
    let misplaced =
        || format!("{} is no {}", quoted(text), ["latitude", "longitude"][angle.unwrap_or(0)]);
    let mut value = match numbers.value([row, axis.column], text, axis.unit) {
        Ok(_) if angle.is_some() && Unit::split(text).is_some() => return Err(misplaced()),
        Ok(value) => value,
        Err(cause) => match Angle::parse(text).filter(|_| number(text).is_none()) {
            Some(Angle { axis: Some(own), .. }) if angle == Some(1 - own) => {
                return Err(misplaced());
            }
            Some(found) if angle.is_some() || found.is_evident => found.degrees,
            _ if angle.is_some() && Angle::is_marked_o(text) => {
                let text = quoted(text);
                return Err(format!("the O in {text} may mean east or west; write E or W"));
            }
            _ => return Err(cause),
        },
    };
    for (&column, divisor) in axis.fractions.iter().zip([60.0, 3600.0]) {
        value += (numbers.value([row, column], cell(column), None)? / divisor).copysign(value);
    }
    match axis.hemisphere.map(|column| (cell(column), Angle::hemisphere(cell(column)))) {
        None => Ok(value),
        Some((_, Some((own, sign)))) if angle != Some(1 - own) && value.max(-sign) >= 0.0 => {
            Ok(value.copysign(sign))
        }
        Some((text, _)) => Err(format!("{} is no hemisphere for {value}", quoted(text))),
    }
}

/// Starts the description, and gives the sheet a title for each of `width` columns.
fn describe(instance: &mut Instance, table: &Table, roles: &Coordinates, width: usize) {
    let mut axes: Vec<_> = roles.axes.iter().map(|axis| axis.column).collect();
    axes.dedup();
    let names = match roles.axes.len() {
        _ if roles.are_vectors => &[][..],
        _ if roles.metric.is_spherical() => &["latitude", "longitude"],
        count => &["x", "y", "z"][..count],
    };
    let (count, ends, mut labels) =
        (axes.len(), [axes[0], axes[axes.len() - 1]], table.labels(&axes));
    if count > 3 && axes.iter().copied().eq(ends[0]..=ends[1]) {
        labels = ends.map(|end| table.labels(&[end])).join(" to ");
    }
    instance.description = match (names.join(", "), count) {
        _ if roles.are_vectors => format!("vectors of dimension {count} in columns {labels}, "),
        (names, 1) => format!("point table, {names} in column {labels}, "),
        (names, _) => format!("point table, {names} in columns {labels}, "),
    };
    // The column numbers of pandas would pass for a city when the output is read.
    let mut header = if table.title(0) == "0" { Vec::new() } else { table.header.clone() };
    header.extend((header.len()..width).map(|column| {
        match axes.iter().zip(names).find(|(axis, _)| **axis == column) {
            Some(_) if count == 1 => "position".into(),
            Some((_, &name)) => name.into(),
            None => format!("column_{}", column + 1),
        }
    }));
    // The ends of a vector tell whether a route's rows are the instance's.
    let axes = if roles.are_vectors { ends.into() } else { axes };
    let sheet = CityTable { header, axes, whole_rows: true, ..CityTable::default() };
    instance.sheet = CityTable { name_column: roles.name, ..sheet };
}

/// The ids in a column, or the line and the cause of their being none.
fn read_ids(grid: &Grid<'_>, table: &Table, column: usize) -> Result<Ids, (usize, String)> {
    let ids = table.data.iter().map(|&row| whole(grid.cell(row, column)).ok_or(row));
    let (row, cause) = match ids.collect::<Result<_, _>>().map(Ids::new) {
        Ok(Ok(ids)) => return Ok(ids),
        Ok(Err([_, again])) => (table.data[again], "is used twice"),
        Err(row) => (row, "is not a whole number"),
    };
    Err((grid.line(row), format!("the id {} {cause}", quoted(grid.cell(row, column)))))
}
