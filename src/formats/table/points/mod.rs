//! Tables with a row of coordinates for each city.

use super::columns::Columns;
use super::grid::Grid;
use super::outline::Outline;
use super::split::Separator;
use super::titles::Role;
use crate::formats::fault::{Fault, quoted};
use crate::formats::number::{DecimalMark, is_number, whole};
use crate::formats::options::{ReadOptions, describe_metric};
use crate::instance::{Ids, Instance, Sheet, check_point};

pub(super) fn read(
    grid: &Grid<'_>,
    outline: &Outline,
    options: &ReadOptions,
) -> Result<Instance, Fault> {
    let columns = Columns::choose(grid, outline, options)?;
    let axes = &columns.axes;
    let cells = outline.data.iter().flat_map(|&r| axes.iter().map(move |&c| (r, grid.cell(r, c))));
    let mark = grid.decimal_mark(options.decimal_mark, cells)?;
    let (points, widest) = read_points(grid, outline, &columns, mark)?;
    grid.check_count(outline.preamble, points.len())?;
    let mut warnings = doubts(grid, outline, &points);
    if columns.guessed && options.metric.is_none() && look_geographic(outline, &points) {
        warnings.push(
            "the coordinates are taken as x and y; if they are latitude and longitude, use \
             --metric haversine"
                .into(),
        );
    }

    let mut instance = Instance::unrounded(points, columns.metric).map_err(Fault::new)?;
    instance.warnings.append(&mut warnings);
    let roles = match axes.len() {
        _ if columns.metric.is_spherical() => &["latitude", "longitude"][..],
        count => &["x", "y", "z"][..count],
    };
    let (labels, metric) = (outline.labels(axes), describe_metric(columns.metric));
    instance.description = format!("point table, {} in columns {labels}, ", roles.join(", "));
    if let Some((column, ids)) = read_ids(grid, outline, axes, &mut instance.warnings) {
        instance.description += &format!("ids in column {}, ", outline.label(column));
        instance.ids = ids;
    }
    instance.description += &metric;

    let mut header = outline.header.clone();
    for column in header.len()..widest {
        let axis = axes.iter().position(|&axis| axis == column);
        header
            .push(axis.map_or_else(|| format!("column_{}", column + 1), |axis| roles[axis].into()));
    }
    let is_name = |&column: &usize| Role::Name.fits(&header[column]);
    let texts = || outline.textual.iter().copied().filter(|&column| column < header.len());
    instance.sheet = Sheet {
        name_column: texts().find(is_name).or_else(|| texts().next()),
        header,
        rows: grid.rows.select(&outline.data),
        whole_rows: true,
        decimal_comma: mark == DecimalMark::Comma,
        ..Sheet::default()
    };
    Ok(instance)
}

/// The points, and the most cells in any of their rows.
fn read_points(
    grid: &Grid<'_>,
    outline: &Outline,
    columns: &Columns,
    mark: DecimalMark,
) -> Result<(Vec<[f64; 3]>, usize), Fault> {
    let (mut points, mut cells, mut widest) =
        (Vec::with_capacity(outline.data.len()), Vec::new(), 0);
    for &row in &outline.data {
        cells.clear();
        cells.extend(grid.row(row));
        widest = widest.max(cells.len());
        let mut point = [0.0; 3];
        for (coordinate, &column) in point.iter_mut().zip(&columns.axes) {
            let refuse =
                |cause| grid.fault(row, format!("column {}: {cause}", outline.label(column)));
            *coordinate = mark.finite(cells.get(column).unwrap_or(&"")).map_err(refuse)?;
        }
        // A separator inside a cell, or a cell left out between spaces, shifts the numbers after it.
        let too_long = cells.iter().skip(outline.width).any(|cell| is_number(cell));
        let too_short = grid.separator == Separator::Spaces
            && outline.numeric.last().is_some_and(|&last| last >= cells.len());
        if too_long || too_short {
            let (found, width) = (cells.len(), outline.width);
            let hint =
                if too_long { "; put quotes around a cell that holds the separator" } else { "" };
            return Err(
                grid.fault(row, format!("{found} cells in a table of {width} columns{hint}"))
            );
        }
        check_point(point, columns.metric).map_err(|cause| {
            let hint = "; --columns takes latitude first, and --metric euclidean takes x and y";
            grid.fault(row, cause + if columns.metric.is_spherical() { hint } else { "" })
        })?;
        points.push(point);
    }
    Ok((points, widest))
}

/// The first column that gives each city a whole number of its own, if it is meant as an id.
fn read_ids(
    grid: &Grid<'_>,
    outline: &Outline,
    axes: &[usize],
    warnings: &mut Vec<String>,
) -> Option<(usize, Ids)> {
    let title = |column: usize| outline.header.get(column).map_or("", String::as_str);
    let mut candidates: Vec<_> = (outline.numeric.iter().copied())
        .filter(|column| !axes.contains(column))
        .filter(|&c| (c == 0 && outline.header.is_empty()) || outline.is_id_column(grid, c))
        .collect();
    // The user's own ids come before the unnamed index that pandas adds.
    candidates.sort_by_key(|&column| title(column).is_empty());
    let &column = candidates.first()?;
    let ids = outline.data.iter().map(|&row| whole(grid.cell(row, column)).ok_or(row));
    let (row, cause) = match ids.collect::<Result<_, _>>().map(Ids::new) {
        Ok(Ok(ids)) => return Some((column, ids)),
        Ok(Err([_, again])) => (outline.data[again], "is used twice"),
        Err(row) => (row, "is not a whole number"),
    };
    if !title(column).is_empty() {
        let (line, id) = (grid.line(row), quoted(grid.cell(row, column)));
        warnings.push(format!("line {line}: the id {id} {cause}, so ids count the rows from 1"));
    }
    None
}

/// Warnings for rows that were taken as cities but may be something else.
fn doubts(grid: &Grid<'_>, outline: &Outline, points: &[[f64; 3]]) -> Vec<String> {
    let (Some(&first), Some(&last)) = (outline.data.first(), outline.data.last()) else {
        return Vec::new();
    };
    let is_sum = |cell: &str| ["total", "sum", "average"].contains(&cell.to_lowercase().as_str());
    let numbers_columns = outline.header.is_empty()
        && grid.row(first).eq(["0", "1"])
        && points.len() > 4
        && points[1..].iter().all(|point| point[0].fract() != 0.0);
    let doubts =
        [(numbers_columns, first, "a header"), (grid.row(last).any(is_sum), last, "a sum")];
    let warning = |(_, row, what)| {
        format!("line {}: the row is taken as a city; delete it if it is {what}", grid.line(row))
    };
    doubts.into_iter().filter(|&(holds, ..)| holds).map(warning).collect()
}

/// Whether named places have fractional coordinates in the range of degrees.
fn look_geographic(outline: &Outline, points: &[[f64; 3]]) -> bool {
    let within = |limits: [f64; 2]| {
        points.iter().all(|p| p[0].abs() <= limits[0] && p[1].abs() <= limits[1])
    };
    !outline.textual.is_empty()
        && (within([90.0, 180.0]) || within([180.0, 90.0]))
        && !within([1.0, 1.0])
        && points.iter().any(|point| point[0].fract() != 0.0)
}
