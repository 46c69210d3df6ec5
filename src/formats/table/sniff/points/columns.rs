//! Which columns of a point table are the coordinates.

use std::collections::HashSet;

use super::outline::{SAMPLE_COLUMNS, TableOutline};
use crate::error::{Message, Part};
use crate::formats::cell::{Angle, Position, is_position};
use crate::formats::columns::expand;
use crate::formats::degrees::are_within_degrees;
use crate::formats::fault::quoted;
use crate::formats::number::{number, whole};
use crate::formats::options::ReadOptions;
use crate::formats::table::Grid;
use crate::formats::table::titles::{Role, has_word, is_height, possible_angle_axis};
use crate::instance::Metric;

/// Fewer whole numbers than this rise from row to row too easily by chance.
const MIN_RISING_IDS: usize = 5;

const STREETS: &str = "st street rd road ave avenue blvd lane ln dr drive way str straße strasse weg \
    platz rue via calle avenida rua";

#[derive(Default)]
pub(super) struct Columns {
    /// Two or three columns of one coordinate each, or one of whole positions.
    pub chosen: Vec<usize>,
    /// Columns of minutes, and perhaps of seconds, for each of two columns of degrees.
    pub fractions: [Vec<usize>; 2],
    /// Nothing but their being the only numbers says what the columns are.
    pub guessed: bool,
    pub warnings: Vec<Message>,
}

impl Columns {
    pub fn choose(
        grid: &Grid<'_>,
        outline: &TableOutline,
        options: &ReadOptions,
    ) -> Result<Self, Message> {
        if let Some(keys) = &options.columns {
            return by_keys(grid, outline, keys).map(Self::of);
        }
        match by_titles(grid, outline, options.metric.map(Metric::is_spherical))? {
            Some(columns) => Ok(columns),
            None => match by_notation(grid, outline)? {
                Some(chosen) => Ok(Self::of(chosen)),
                None => by_numbers(grid, outline),
            },
        }
    }

    fn of(chosen: Vec<usize>) -> Self {
        Self { chosen, ..Self::default() }
    }
}

impl TableOutline {
    /// Whether a column's title, or else its content, marks it as the ids.
    pub fn is_id_column(&self, grid: &Grid<'_>, column: usize) -> bool {
        let title = self.header.get(column);
        title.is_some_and(|title| Role::Id.fits(title))
            || (self.numeric.first() == Some(&column)
                && (title.is_some_and(String::is_empty) || self.counts_rows(grid, column)))
    }
}

fn by_keys(
    grid: &Grid<'_>,
    outline: &TableOutline,
    keys: &[String],
) -> Result<Vec<usize>, Message> {
    let titles = outline.titles_of_all();
    match keys.iter().map(|key| expand(key, &titles)).collect::<Result<Vec<_>, _>>()?.concat()[..] {
        [a] if outline.positions.contains(&a)
            || outline.sample(grid, a).into_iter().any(is_position) =>
        {
            Ok(vec![a])
        }
        [a, b] if a != b => Ok(vec![a, b]),
        [a, b, c] if a != b && b != c && a != c => Ok(vec![a, b, c]),
        _ => Err(message!(
            Part::setting("columns"),
            " takes two or three different columns, or one of whole positions; ",
            Part::set_to("format", "vectors"),
            " takes any number"
        )),
    }
}

/// `spherical` says which kind of metric the user chose, if any.
fn by_titles(
    grid: &Grid<'_>,
    outline: &TableOutline,
    spherical: Option<bool>,
) -> Result<Option<Columns>, Message> {
    let titled = |role: Role| role.columns(&outline.header, &outline.textual);
    let pair = |roles: [Role; 2]| {
        Some(roles.map(titled)).filter(|[a, b]| !a.is_empty() && !b.is_empty() && a != b)
    };
    let mut pairs = [[Role::X, Role::Y], [Role::Latitude, Role::Longitude]].map(pair);
    let varies = |pair: &[Vec<_>; 2]| pair.concat().iter().any(|&c| outline.varies(grid, c));
    if pairs.iter().flatten().any(varies) {
        pairs = pairs.map(|pair| pair.filter(varies));
    }
    let [plane, sphere] = pairs;
    let mut chosen = match (&plane, &sphere, spherical) {
        (Some(plane), Some(sphere), None)
            if plane.concat().iter().any(|c| !sphere.concat().contains(c)) =>
        {
            [plane.concat(), sphere.concat()].concat()
        }
        (Some(axes), None, _) | (Some(axes), Some(_), Some(false)) => axes.concat(),
        (_, Some(axes), _) => match axes.each_ref().map(|columns| in_parts(outline, columns)) {
            [Some(a), Some(b)] => {
                let fractions = [a[1..].to_vec(), b[1..].to_vec()];
                return Ok(Some(Columns { fractions, ..Columns::of(vec![a[0], b[0]]) }));
            }
            _ => axes.concat(),
        },
        (None, None, _) => return Ok(None),
    };
    if chosen.len() > 2 {
        chosen.sort_unstable();
        chosen.dedup();
        return Err(ambiguity(outline, &chosen));
    }
    let mut columns = Columns::of(chosen);
    if sphere.is_none() && spherical != Some(true) {
        let mut third = titled(Role::Z);
        third.retain(|&z| outline.is_numeric(z) && !columns.chosen.contains(&z));
        match third[..] {
            [] => {}
            [z] if is_height(outline.title(z), outline.title(columns.chosen[0])) => {
                columns.chosen.push(z)
            }
            _ => columns.warnings.push(message!(
                "the column ",
                outline.labels(&third),
                " is not taken as a height; ",
                Part::set_to("columns", "A,B,C"),
                " takes three dimensions"
            )),
        }
    }
    Ok(Some(columns))
}

/// The columns of one angle, if they are titled as its degrees, minutes and perhaps seconds.
fn in_parts(outline: &TableOutline, columns: &[usize]) -> Option<Vec<usize>> {
    const PARTS: [&str; 3] =
        ["d deg degree degrees", "m min minute minutes", "s sec second seconds"];
    let find = |words| columns.iter().copied().find(|&c| has_word(outline.title(c), words));
    let parts: Vec<_> = PARTS.into_iter().map_while(find).collect();
    (parts.len() > 1 && parts.len() == columns.len()).then_some(parts)
}

/// Columns whose cells are written as only coordinates are: as angles, or as whole positions.
fn by_notation(grid: &Grid<'_>, outline: &TableOutline) -> Result<Option<Vec<usize>>, Message> {
    let cells: Vec<_> = outline.data.iter().take(1).flat_map(|&row| grid.row(row)).collect();
    let first = |column: usize| cells.get(column).copied().unwrap_or("");
    let mut angles = outline.numeric.clone();
    angles.retain(|&column| Angle::parse(first(column)).is_some_and(|angle| angle.is_evident));
    let mut named = outline.numeric.clone();
    named.retain(|&column| possible_angle_axis(outline.title(column)).is_some());
    // Opening hours or sizes may stand in brackets too, so whole numbers prove nothing.
    let has_fraction = |&column: &usize| {
        let parts = outline.sample(grid, column).into_iter().filter_map(Position::parse);
        parts.flat_map(|position| position.parts).any(|part| part.parse::<i64>().is_err())
            || has_word(outline.title(column), "wkt geometry geom location position coordinates xy")
    };
    let mut positions = outline.positions.clone();
    positions.truncate(SAMPLE_COLUMNS);
    if outline.numeric.iter().filter(|&&column| !outline.is_id_column(grid, column)).count() > 1 {
        positions.retain(has_fraction);
    }
    match (&angles[..], &positions[..]) {
        ([_, _], _) => Ok(Some(angles)),
        (_, [_]) => Ok(Some(positions)),
        (_, [_, _, ..]) => Err(message!(
            "any of the columns ",
            outline.labels(&positions),
            " could hold the positions; choose with ",
            Part::set_to("columns", "A")
        )),
        _ => Ok(Some(named).filter(|named| are_named_degrees(grid, outline, named))),
    }
}

/// Whether two columns have titles that can mean latitude and longitude, and values that agree.
pub(super) fn are_named_degrees(
    grid: &Grid<'_>,
    outline: &TableOutline,
    columns: &[usize],
) -> bool {
    let axes: Vec<_> = columns.iter().map(|&c| possible_angle_axis(outline.title(c))).collect();
    let order = match axes[..] {
        [Some(0), Some(1)] => [0, 1],
        [Some(1), Some(0)] => [1, 0],
        _ => return false,
    };
    let [a, b] = order.map(|place| outline.sample(grid, columns[place]));
    let points = || a.iter().zip(&b).filter_map(|(a, b)| Some([number(a)?, number(b)?]));
    match is_ascension(outline.title(columns[order[1]])) {
        true => are_within_degrees(points().map(|[north, east]| [north, east / 2.0])),
        false => are_within_degrees(points()) && points().any(|[a, _]| a.fract() != 0.0),
    }
}

/// Whether a title is that of the sky's longitude, which runs to 360 degrees.
pub(super) fn is_ascension(title: &str) -> bool {
    has_word(title, "ra ascension raj2000 radeg")
}

/// The only two columns of numbers, apart from ids and from what is titled as something else.
fn by_numbers(grid: &Grid<'_>, outline: &TableOutline) -> Result<Columns, Message> {
    let mut columns = Columns { guessed: true, ..Columns::of(outline.numeric.clone()) };
    let axes = &mut columns.chosen;
    if axes.len() > 2 {
        axes.retain(|&column| !outline.is_id_column(grid, column));
    }
    let is_other = |title| [Role::Id, Role::Address, Role::Attribute].iter().any(|r| r.fits(title));
    axes.retain(|&column| !is_other(outline.title(column)));
    let (plain, measures): (Vec<_>, Vec<_>) =
        axes.iter().partition(|column| outline.plain.binary_search(column).is_ok());
    match (plain.len(), measures.len()) {
        (2, 1) => *axes = plain,
        (1, 2) => *axes = measures,
        _ => {}
    }
    if axes.len() == 3 && outline.header.is_empty() && are_loose_ids(grid, outline, axes) {
        columns.warnings.push(message!(
            "column ",
            (axes.remove(0) + 1).to_string(),
            " is taken as ids; if it is a coordinate, use ",
            Part::set_to("columns", "A,B,C")
        ));
    }
    let (varying, fixed): (Vec<_>, Vec<_>) = axes.iter().partition(|&&c| outline.varies(grid, c));
    let fixed = message!("every row has the same in column ", outline.labels(&fixed));
    if axes.len() > 2 && varying.len() == 2 && outline.data.len() > 2 {
        *axes = varying;
        columns.warnings.push(fixed + ", so that is no coordinate");
    } else if axes.len() > 1
        && varying.is_empty()
        && outline.data.len() > 1
        && outline.header.len() > 2
    {
        return Err(
            fixed + message!("; name the coordinates with ", Part::set_to("columns", "A,B"))
        );
    }
    if axes.len() <= 2 && holds_addresses(grid, outline, axes) {
        return Err(message!(
            "this is a table of addresses; coordinates are needed, since addresses are not \
                 looked up: add latitude and longitude, or name the columns with ",
            Part::set_to("columns", "A,B")
        ));
    }
    if let [a, b] = axes[..]
        && let Some(&weight) = [a, b].iter().find(|&&c| Role::Weight.fits(outline.title(c)))
    {
        return Err(message!(
            quoted(outline.title(weight)),
            " is no title of a coordinate; name the coordinates with ",
            Part::set_to("columns", "A,B"),
            ", or use ",
            Part::set_to("format", "pairs"),
            " for a list of distances"
        ));
    }
    match axes.len() {
        0 | 1 => Err(message!(
            "found no two columns of coordinates; name them with ",
            Part::set_to("columns", "A,B")
        )),
        2 => Ok(columns),
        3 => Err(ambiguity(outline, axes)
            + message!(
                ", or A,B,C for three dimensions, or use ",
                Part::set_to("format", "pairs")
            )),
        _ => Err(ambiguity(outline, axes)
            + message!(
                ", or use ",
                Part::set_to("format", "matrix"),
                " for a table of distances or ",
                Part::set_to("format", "vectors"),
                " for all columns"
            )),
    }
}

/// Whether the first of three columns is ids with gaps: whole numbers that rise from row to row, or
/// distinct ones beside two columns of fractions.
fn are_loose_ids(grid: &Grid<'_>, outline: &TableOutline, columns: &[usize]) -> bool {
    let ids = outline.data.iter().map(|&row| whole(grid.cell(row, columns[0])));
    let Some(ids) = ids.collect::<Option<Vec<_>>>() else { return false };
    let is_fractional = |&column: &usize| {
        outline.sample(grid, column).into_iter().filter_map(number).any(|v| v.fract() != 0.0)
    };
    (ids.len() >= MIN_RISING_IDS && ids.is_sorted_by(|a, b| a < b))
        || (columns[1..].iter().all(is_fractional)
            && ids.iter().collect::<HashSet<_>>().len() == ids.len())
}

/// Whether the numbers in `columns` are likelier house numbers and postcodes than coordinates.
fn holds_addresses(grid: &Grid<'_>, outline: &TableOutline, columns: &[usize]) -> bool {
    let is_titled = (0..outline.preamble).any(|row| grid.row(row).any(|t| Role::Address.fits(t)));
    let has_streets = |&column: &usize| {
        let cells = outline.sample(grid, column);
        2 * cells.iter().filter(|cell| has_word(cell, STREETS)).count() > cells.len()
    };
    let is_whole = |&column: &usize| {
        let cells = outline.sample(grid, column).into_iter();
        cells.map(|cell| cell.trim_end_matches(',')).all(|cell| !cell.contains(['.', ',', '-']))
    };
    (is_titled || outline.textual.iter().take(SAMPLE_COLUMNS).any(has_streets))
        && (columns.len() < 2 || columns.iter().all(is_whole))
}

fn ambiguity(outline: &TableOutline, columns: &[usize]) -> Message {
    let labels = outline.labels(columns);
    message!(
        "any of the columns {labels} could be the coordinates; choose with ",
        Part::set_to("columns", "A,B")
    )
}
