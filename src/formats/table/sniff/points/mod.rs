//! The layout of a table with a row of coordinates for each city.

mod axes;
mod columns;
mod extra_rows;
mod outline;
mod vectors;

use std::ops::Range;

use super::claim::{Claim, Evidence};
use crate::formats::cell::{Unit, has_numbers};
use crate::formats::columns::choose;
use crate::formats::degrees::{could_be_degrees, look_like_degrees};
use crate::formats::fault::Fault;
use crate::formats::number::is_number;
use crate::formats::options::ReadOptions;
use crate::formats::table::grid::{Grid, MAX_PREAMBLE};
use crate::formats::table::layout::{Axis, Coordinates, Layout, Roles};
use crate::formats::table::titles::{Role, angle_axis, name_column, names_coordinates};
use crate::instance::Metric;
use axes::Axes;
use columns::Columns;
use outline::TableOutline;

/// Almost any table could be points. The titles in the columns `cities` are names, and say nothing.
pub(super) fn weigh(grid: &Grid<'_>, cities: Range<usize>) -> Claim {
    let cities = &cities;
    let titles =
        |row| grid.row(row).enumerate().filter(move |(c, _)| !cities.contains(c)).map(|(_, t)| t);
    let rows = 0..grid.len().min(MAX_PREAMBLE);
    let mut above_data = rows.take_while(|&row| row < 3 || !has_numbers(grid.row(row - 1)));
    match above_data.find(|&row| !grid.row(row).any(is_number) && names_coordinates(titles(row))) {
        None => Claim { evidence: Evidence::Possible, row: 0 },
        Some(row) => {
            // Two positions in a row are rather the ends of a pair.
            let is_north = |title: &&str| Role::Y.fits(title) || angle_axis(title) == Some(0);
            let is_single = titles(row).filter(is_north).count() == 1;
            Claim { evidence: if is_single { Evidence::Titles } else { Evidence::Pattern }, row }
        }
    }
}

pub(super) fn propose(
    grid: &Grid<'_>,
    options: &ReadOptions,
    are_vectors: bool,
) -> Result<Layout, Fault> {
    options.refuse_edge_flags(if are_vectors {
        "a table of vectors"
    } else {
        "a table of points"
    })?;
    let keys = options.columns.iter().flatten().map(|key| key.trim());
    let wanted: Vec<_> = keys.filter(|key| !are_vectors && key.parse::<usize>().is_err()).collect();
    let mut outline = TableOutline::find(grid, &wanted, options.header)?;
    if are_vectors {
        vectors::check_preamble(grid, &mut outline)?;
    }
    let (mut units, mut warnings) = (None, Vec::new());
    if !options.all_rows {
        units = extra_rows::remove(grid, &mut outline);
        warnings.extend(extra_rows::doubt(grid, &outline));
    }
    if options.header.is_none() && grid.numbers_columns() && !grid.cell(0, 0).is_empty() {
        outline.table.left_out.push((0, "a header"));
    }
    let (line, titles) = (outline.line(grid), outline.titles_of_all());
    let refuse = |cause| options.columns_fault(cause, Some(line));
    let [id, name] = options.label_columns(&titles).map_err(|cause| Fault::at(line, cause))?;
    for kind in [&mut outline.numeric, &mut outline.plain] {
        kind.retain(|&column| ![id, name].contains(&Some(column)));
    }
    let mut may_be_degrees: fn(&[[f64; 3]]) -> bool = |_| false;
    let (mut axes, metric, last_needed) = if are_vectors {
        let chosen = match &options.columns {
            Some(keys) => choose(keys, &titles).map_err(refuse)?,
            None => vectors::coordinates(grid, &outline, &mut warnings),
        };
        let axes = chosen.into_iter().map(|column| Axis { column, ..Axis::default() }).collect();
        let last = outline.numeric.last().filter(|_| grid.is_spaced() || options.columns.is_none());
        (axes, options.metric.unwrap_or(Metric::Euclidean), last)
    } else {
        let columns = Columns::choose(grid, &outline, options).map_err(refuse)?;
        let found = Axes::new(grid, &outline, &columns, options).map_err(|e| Fault::at(line, e))?;
        if options.metric.is_none() && !found.metric.is_spherical() {
            let are_places = columns.guessed && !outline.textual.is_empty();
            may_be_degrees = if are_places { could_be_degrees } else { look_like_degrees };
        }
        warnings.extend([columns.warnings, found.warnings].concat());
        (found.axes, found.metric, outline.plain.last().filter(|_| grid.is_spaced()))
    };
    axes.iter_mut().for_each(|axis| {
        axis.unit = units.and_then(|row| Unit::named(grid.cell(row, axis.column)))
    });
    let id = id.or_else(|| id_column(grid, &outline, &axes));
    let name = name.or_else(|| name_column(outline.textual.iter().map(|&c| (c, outline.title(c)))));
    let least_width = last_needed.map_or(0, |last| last + 1);
    let roles = Coordinates { axes, metric, are_vectors, id, name, least_width, may_be_degrees };
    Ok(Layout { table: outline.table, roles: Roles::Coordinates(roles), warnings })
}

/// The first column of numbers that is meant as ids.
fn id_column(grid: &Grid<'_>, outline: &TableOutline, axes: &[Axis]) -> Option<usize> {
    let mut used: Vec<_> = axes.iter().map(|axis| axis.column).collect();
    used.sort_unstable();
    let untitled_first = outline.numeric.first().filter(|&&column| {
        outline.header.is_empty() && (column == 0 || Some(&column) < used.first())
    });
    let others = outline.numeric.iter().filter(|column| used.binary_search(column).is_err());
    let ids = others.filter(|&c| Some(c) == untitled_first || outline.is_id_column(grid, *c));
    // The user's own ids come before the unnamed index that pandas adds.
    ids.min_by_key(|&&c| ["", "Unnamed: 0"].contains(&outline.title(c))).copied()
}
