//! The layout of a table of distances: full or one triangle, labelled or not.

mod corner;
mod diagonal;
mod frame;
mod labelled;
mod square;
mod triangle;

use std::ops::Range;

use super::claim::{Claim, Evidence};
use crate::error::Part;
use crate::formats::cell::magnitude;
use crate::formats::choice::{list, pick};
use crate::formats::fault::Fault;
use crate::formats::options::{ReadOptions, refuse_flag};
use crate::formats::table::grid::Grid;
use crate::formats::table::layout::{Layout, Roles};
use crate::instance::Direction;
use corner::ZeroCorner;
use frame::MatrixFrame;
pub(crate) use square::match_labels;
use triangle::Triangle;

/// The most matrices that are looked for in one table.
const MAX_MATRICES: usize = 100;

/// The evidence for a matrix, and the columns whose titles are then names of cities.
pub(super) fn weigh(grid: &Grid<'_>) -> Option<(Claim, Range<usize>)> {
    if let Some(triangle) = Triangle::find(grid) {
        let row = triangle.top;
        if triangle.titled_names(grid).is_some() && triangle.cities() > 3 {
            return Some((Claim { evidence: Evidence::Titles, row }, 0..usize::MAX));
        } else if triangle.cities() > 3 || triangle.titled_names(grid).is_some() {
            return Some((Claim { evidence: Evidence::Pattern, row }, 0..0));
        }
    }
    let titles =
        |frame: MatrixFrame| frame.header(grid).map_or(0..0, |(at, all)| at..at + all.len());
    if let Some(frame) = labelled::find(grid, 0) {
        return Some((Claim { evidence: Evidence::Titles, row: frame.top }, titles(frame)));
    }
    let frame = diagonal::find(grid, 0)?;
    // So few numbers can make a diagonal by chance.
    let cities = frame.cities();
    let pairs = || (0..cities.min(4)).flat_map(|a| (0..a).map(move |b| (a, b)));
    let value = |a, b| magnitude(frame.cell(grid, a, b));
    let symmetric = pairs().all(|(a, b)| value(a, b) == value(b, a));
    let positive = pairs().all(|(a, b)| value(a, b) > Some(0.0) && value(b, a) > Some(0.0));
    let triangular = pairs().all(|(a, b)| value(a, b).is_some() != value(b, a).is_some());
    let evidence = match cities {
        4.. => Evidence::Pattern,
        3 if symmetric || positive || triangular => Evidence::Pattern,
        2 if !(symmetric && positive) => return None,
        _ => Evidence::Possible,
    };
    let is_sure = frame.is_square(grid) && cities > 3 && (symmetric || positive);
    Some((Claim { evidence, row: frame.top }, if is_sure { titles(frame) } else { 0..0 }))
}

pub(super) fn propose(grid: &Grid<'_>, options: &ReadOptions) -> Result<Layout, Fault> {
    if options.metric.is_some() {
        return Err(Fault::new(message!(
            "a distance matrix has no coordinates for ",
            Part::setting("metric")
        )));
    }
    options.refuse_columns("a distance matrix")?;
    refuse_flag(options.direction == Some(Direction::TwoWay), "direction", "a distance matrix")?;
    let top = options.header.map(|header| usize::from(header.row().is_some()));
    if let Some(found) =
        Triangle::find(grid).filter(|t| top.is_none_or(|top| top == t.first_row(grid)))
    {
        options.refuse_edge_flags("a single triangle")?;
        options.refuse_label_flags("a ragged triangle")?;
        let (table, roles) = found.propose(grid);
        return Ok(Layout { table, roles: Roles::Matrix(roles), warnings: Vec::new() });
    }
    let all = matrices(grid, top)?;
    let titles: Vec<_> = all.iter().map(|&(start, frame)| title(grid, start, frame)).collect();
    let chosen = match &options.weight {
        None if all.len() > 1 => {
            let (count, titles) = (all.len(), list(&titles));
            let cause = message!(
                "the file holds {count} matrices, {titles}; choose with ",
                Part::setting("weight")
            );
            return Err(grid.fault(all[1].0, cause));
        }
        None => 0,
        Some(key) => pick("weight", "matrix ", key, &titles).map_err(Fault::new)?,
    };
    let ((start, mut frame), mut warnings) = (all[chosen], Vec::new());
    let (line, number) = (grid.line(frame.top), grid.number(frame.top));
    let corner = format!("line {line}: the first row and column are taken as");
    match ZeroCorner::of(grid, frame).filter(|_| top.is_none()) {
        Some(ZeroCorner::Labels(inner)) => {
            frame = inner;
            warnings.push(message!(
                "{corner} labels; if they are distances, use ",
                Part::set_to("header", "none")
            ));
        }
        Some(ZeroCorner::Doubtful) => warnings.push(message!(
            "{corner} distances; if they are labels, put a word in the corner or use ",
            Part::set_to("header", number)
        )),
        None => {}
    }
    let above = frame.top.checked_sub(1).into_iter().flat_map(|row| grid.row(row));
    let titles: Vec<_> =
        above.chain(std::iter::repeat("")).take(grid.width(frame.top)).map(String::from).collect();
    let [id, name] = options.label_columns(&titles).map_err(|cause| Fault::at(line, cause))?;
    frame.label = name.or(id).or(frame.label);
    match name.or(id) {
        Some(label) if label == frame.left => frame.left += 1,
        Some(label) if label > frame.left => {
            frame.right = frame.right.into_iter().chain([label]).min()
        }
        _ => {}
    }
    let (table, mut roles) =
        square::propose(grid, start, frame, options.direction.is_none(), &mut warnings)?;
    roles.rank = [chosen + 1, all.len()];
    Ok(Layout { table, roles: Roles::Matrix(roles), warnings })
}

/// Each matrix of the table, with the first row that belongs to it. The first one's `top` may be known.
fn matrices(grid: &Grid<'_>, mut top: Option<usize>) -> Result<Vec<(usize, MatrixFrame)>, Fault> {
    let (mut all, mut start) = (Vec::new(), 0);
    loop {
        let fits = |frame: &MatrixFrame| top.is_none_or(|top| top == frame.top);
        let frame = (labelled::find(grid, start).filter(fits))
            .or_else(|| diagonal::find(grid, start).filter(fits))
            .or_else(|| diagonal::assume(grid, start, top))
            .ok_or_else(|| Fault::new("there are no distances"))?;
        all.push((start, frame));
        if !labelled::has_successor(grid, frame) {
            return Ok(all);
        } else if all.len() == MAX_MATRICES {
            return Err(grid.fault(frame.top, format!("more than {MAX_MATRICES} matrices")));
        }
        (start, top) = (labelled::after_totals(grid, frame), None);
    }
}

/// What the file calls a matrix: the line above its header, or else its corner.
fn title(grid: &Grid<'_>, start: usize, frame: MatrixFrame) -> String {
    let first_title = frame.header(grid).map(|(first, _)| first);
    let cells: Vec<_> = match frame.top - start {
        0 => Vec::new(),
        1 => grid.row(start).take(first_title.unwrap_or(usize::MAX)).collect(),
        _ => grid.row(frame.top - 1 - usize::from(first_title.is_some())).collect(),
    };
    cells.join(" ").trim().into()
}
