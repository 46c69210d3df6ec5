//! Proposing a layout for a grid, in all that the flags leave open.
//!
//! A table has three readings: points, a matrix and pairs. Each says how strong its evidence is. The
//! strongest is proposed, and a tie is refused. Any table of numbers could be vectors, so those need a flag.

mod block;
mod claim;
mod matrix;
mod pairs;
mod points;

use super::grid::Grid;
use super::layout::{Layout, Roles};
use crate::error::{Message, Part};
use crate::formats::fault::Fault;
use crate::formats::options::{Format, ReadOptions};
use crate::instance::Metric;
pub(super) use block::{first_block, in_seconds};
use claim::Claim;
pub(crate) use claim::Evidence;
pub(crate) use matrix::match_labels;

pub(super) fn propose(grid: &Grid<'_>, options: &ReadOptions) -> Result<Layout, Fault> {
    if grid.len() == 0 {
        return Err(Fault::new("there are no cities"));
    }
    let mut layout = match options.format.map_or_else(|| decide(grid, options), Ok)? {
        Format::Points => points::propose(grid, options, false),
        Format::Vectors => points::propose(grid, options, true),
        Format::Matrix => matrix::propose(grid, options),
        Format::Pairs => pairs::propose(grid, options),
        Format::Tsplib => {
            Err(Fault::new(message!(Part::set_to("format", "tsplib"), ": this is a table")))
        }
    }?;
    let table = &mut layout.table;
    table.header_row = options.header.map_or(table.header_row, |header| header.row().map(|_| 0));
    if options.all_rows {
        let top = table.header_row.max(table.count_row).map_or(0, |row| row + 1);
        table.data = (top..grid.len()).collect();
    }
    Ok(layout)
}

/// The plain columns of the coordinates in a table of points, in the order of the axes, with any warnings.
pub(crate) fn coordinate_columns(
    grid: &Grid<'_>,
    options: &ReadOptions,
) -> Option<(Vec<usize>, Vec<Message>)> {
    let Layout { roles: Roles::Coordinates(roles), warnings, .. } =
        points::propose(grid, options, false).ok()?
    else {
        return None;
    };
    let columns = roles.axes.iter().map(|axis| axis.fractions.is_empty().then_some(axis.column));
    Some((columns.collect::<Option<_>>()?, warnings))
}

/// A table's likeliest reading with its evidence, or `None` if it has no row of data.
pub(crate) fn weigh(grid: &Grid<'_>) -> Option<(Format, Evidence)> {
    let claims = claims(grid, &ReadOptions::default());
    let (format, claim) = claims.into_iter().max_by_key(|(_, claim)| claim.evidence)?;
    let has_data = claim.evidence > Evidence::Possible || grid.has_point();
    has_data.then_some((format, claim.evidence))
}

fn claims(grid: &Grid<'_>, options: &ReadOptions) -> Vec<(Format, Claim)> {
    let matrix = matrix::weigh(grid);
    // Cities may be called X and Y, or Long Beach.
    let cities = matrix.as_ref().map_or(0..0, |(_, titles)| titles.clone());
    let claims = [
        (Format::Points, Some(points::weigh(grid, cities))),
        (Format::Matrix, matrix.map(|(claim, _)| claim)),
        (Format::Pairs, pairs::weigh(grid, options)),
    ];
    claims.into_iter().filter_map(|(format, claim)| Some((format, claim?))).collect()
}

fn decide(grid: &Grid<'_>, options: &ReadOptions) -> Result<Format, Fault> {
    if options.metric == Some(Metric::Cosine) {
        return Ok(Format::Vectors);
    }
    let mut claims = claims(grid, options);
    // Flags are evidence too: each is for some readings only.
    let wants_edges = options.weight.is_some() || options.direction.is_some();
    let wants_points = options.metric.is_some() || options.columns.is_some();
    claims.retain(|&(format, Claim { evidence, .. })| match format {
        Format::Points => !wants_edges,
        _ if wants_edges => true,
        Format::Pairs if options.columns.is_some() => evidence == Evidence::Titles,
        _ => options.columns.is_none() && (!wants_points || evidence > Evidence::Possible),
    });
    let best = claims.iter().map(|(_, claim)| claim.evidence).max();
    claims.retain(|(_, claim)| Some(claim.evidence) == best);
    match claims[..] {
        [] => Ok(Format::Pairs),
        [(format, _)] => Ok(format),
        [.., (_, last)] => {
            let (kinds, flags): (Vec<_>, Vec<_>) = (claims.iter())
                .map(|(format, _)| {
                    let kind = match format {
                        Format::Points => "points",
                        Format::Matrix => "a distance matrix",
                        _ => "a list of pairs",
                    };
                    (kind, Message::from(Part::set_to("format", format)))
                })
                .unzip();
            let kinds = kinds.join(" or ");
            let flags =
                flags.into_iter().reduce(|all, flag| all + " or " + flag).unwrap_or_default();
            Err(grid.fault(last.row, message!("this could be {kinds}; say which with ", flags)))
        }
    }
}
