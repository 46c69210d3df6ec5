//! Which rows and columns of a table would make it a list of pairs.

use std::collections::{HashMap, HashSet};

use super::claim::{Claim, Evidence};
use crate::error::{Message, Part};
use crate::formats::cell::{has_numbers, is_value, is_void, is_word, means_no_edge};
use crate::formats::choice::pick;
use crate::formats::columns::expand;
use crate::formats::fault::Fault;
use crate::formats::number::{is_number, whole};
use crate::formats::options::{Format, ReadOptions};
use crate::formats::table::grid::{Grid, MAX_PREAMBLE};
use crate::formats::table::layout::{Layout, Roles, Table};
use crate::formats::table::titles::{Role, has_word, is_coordinate, is_total};

/// How many rows show whether a table is a list of pairs, and what its columns hold.
const SAMPLE_ROWS: usize = 20_000;

/// The most columns that are looked at for weights.
const MAX_COLUMNS: usize = 100;

pub(super) fn weigh(grid: &Grid<'_>, options: &ReadOptions) -> Option<Claim> {
    let outline = PairOutline::find(grid, options).ok()?;
    let row = outline.table.header_row.unwrap_or(outline.top);
    Some(Claim { evidence: outline.evidence(grid)?, row })
}

pub(super) fn propose(grid: &Grid<'_>, options: &ReadOptions) -> Result<Layout, Fault> {
    if options.metric.is_some() {
        let cause = message!(
            "a list of pairs has no coordinates for ",
            Part::setting("metric"),
            "; if it is none, use ",
            Part::set_to("format", "points")
        );
        return Err(Fault::new(cause));
    }
    options.refuse_label_flags("a list of pairs")?;
    let outline = PairOutline::find(grid, options)
        .map_err(|cause| options.columns_fault(cause, Some(grid.line(0))))?;
    let weight = outline.choose_weight(grid, options);
    let PairOutline { mut table, top, ends, .. } = outline;
    let weight = weight.map_err(|cause| grid.fault(table.header_row.unwrap_or(top), cause))?;
    // Units under the header, repeats of it, and the sums and notes at the end are no pairs.
    let is_footer = |row: usize| {
        let is_note = grid.is_set_off(row) && !grid.row(row).any(is_value);
        ends.iter().any(|&column| grid.cell(row, column).is_empty())
            && (is_note || grid.row(row).any(is_total))
    };
    let last = (top + 1..grid.len()).rfind(|&row| !is_footer(row)).unwrap_or(top);
    let has_units = table.header_row.is_some() && last > top && grid.holds_only_units(top);
    let rows = top + usize::from(has_units)..=last;
    table.data = rows.filter(|&row| !table.repeats_header(grid, row)).collect();
    let is_counts = |row| grid.width(row) <= 2 && grid.row(row).all(|cell| whole(cell).is_some());
    table.count_row = (0..top).rfind(|&row| Some(row) != table.header_row && is_counts(row));
    Ok(Layout { table, roles: Roles::Pairs(ends, weight), warnings: Vec::new() })
}

struct PairOutline {
    /// It has a title for each column, and no rows of data yet.
    table: Table,
    /// The first row of pairs.
    top: usize,
    /// The columns of the two cities.
    ends: [usize; 2],
    /// Whether the titles of those say from and to.
    is_titled: bool,
}

impl PairOutline {
    fn find(grid: &Grid<'_>, options: &ReadOptions) -> Result<Self, Message> {
        let is_weight = |cell: &str| is_value(cell) || (cell.len() > 1 && means_no_edge(cell));
        let preamble = || 0..grid.len().min(MAX_PREAMBLE);
        let width = grid.width(grid.len().saturating_sub(1));
        let is_pair = |&row: &usize| {
            grid.width(row) >= 3
                && grid.row(row).any(is_weight)
                && !(row == 0 && grid.numbers_columns())
                && !(grid.is_spaced() && grid.width(row) != width && grid.row(row).any(is_word))
        };
        let is_bare = options.format == Some(Format::Pairs) && options.weight.is_none();
        let first = preamble().find(is_pair).filter(|_| !is_bare || width > 2);
        let first = first.or_else(|| is_bare.then(|| first_bare_pair(grid))?);
        let is_header = |&row: &usize| {
            let cells: Vec<_> = grid.row(row).collect();
            !cells.iter().any(|cell| is_number(cell)) && titled_ends(&cells).is_some()
        };
        let titled = preamble().take(first.unwrap_or(MAX_PREAMBLE)).find(is_header);
        let above = first.and_then(|first| first.checked_sub(1)).filter(|&row| {
            grid.width(row) >= width.clamp(2, 3)
                && (grid.numbers_columns() || !has_numbers(grid.row(row)))
        });
        let (header_row, first) = match options.header {
            Some(header) => (header.row().map(|_| 0), Some(0)),
            None => (titled.or(above), first),
        };
        let top = header_row.map(|row| row + 1).or(first).filter(|&top| top < grid.len());
        let top = top.ok_or("no row holds two cities and a weight")?;
        let mut titles = match header_row {
            Some(row) => grid.row(row).map(String::from).collect(),
            None => {
                Some(grid.commented_header()).filter(|all| all.len() == width).unwrap_or_default()
            }
        };
        let sample = || top..grid.len().min(top + MAX_PREAMBLE);
        let is_index = |column| {
            let first = whole(grid.cell(top, column)).filter(|&first| first <= 1);
            first.is_some_and(|first| {
                sample().zip(first..).all(|(r, n)| whole(grid.cell(r, column)) == Some(n))
            })
        };
        // R writes no title over its row numbers.
        if titles.len() >= 3 && titles.len() + 1 == width && is_index(0) {
            titles.insert(0, String::new());
        }
        titles.resize(titles.len().max(grid.width(top)), String::new());
        let is_blank = |column| sample().all(|row| grid.cell(row, column).is_empty());
        let left =
            (0..titles.len().min(MAX_COLUMNS)).find(|&column| !is_blank(column)).unwrap_or(0);
        let left = left + usize::from(titles.len() > left + 3 && is_index(left));
        let named = titled_ends(&titles.iter().map(String::as_str).collect::<Vec<_>>());
        let find = |key: &String| pick("columns", "column ", key, &titles);
        let ends = match options.columns.as_deref() {
            None => named.unwrap_or([left, left + 1]),
            Some([from, to]) if find(from)? != find(to)? => [find(from)?, find(to)?],
            Some([range]) if let Ok(&[from, to]) = expand(range, &titles).as_deref() => [from, to],
            Some(_) => {
                return Err(message!(
                    Part::setting("columns"),
                    " takes the two columns of a pair's cities"
                ));
            }
        };
        let table = Table { width: titles.len(), header: titles, header_row, ..Table::default() };
        Ok(Self { table, top, ends, is_titled: named == Some(ends) })
    }

    /// `None` if the list has no weights. Only the user can say that it needs none.
    fn choose_weight(
        &self,
        grid: &Grid<'_>,
        options: &ReadOptions,
    ) -> Result<Option<usize>, Message> {
        if let Some(key) = &options.weight {
            let column = pick("weight", "column ", key, &self.table.header)?;
            let cause = || {
                message!(
                    Part::setting("weight"),
                    ": the column ",
                    self.table.labels(&[column]),
                    " holds cities"
                )
            };
            return if self.ends.contains(&column) { Err(cause()) } else { Ok(Some(column)) };
        }
        match self.weight_columns(grid)[..] {
            [column] => Ok(Some(column)),
            [] if options.format == Some(Format::Pairs) => Ok(None),
            [] => Err(message!(
                "this list of pairs has no column of weights; add one, name it with ",
                Part::setting("weight"),
                ", or use ",
                Part::set_to("format", "pairs"),
                " to count each pair as 1"
            )),
            ref columns => Err(message!(
                "any of the columns ",
                self.table.labels(columns),
                " could be the weights of the pairs; choose with ",
                Part::set_to("weight", "COLUMN")
            )),
        }
    }

    /// The columns of numbers that could be the weights.
    fn weight_columns(&self, grid: &Grid<'_>) -> Vec<usize> {
        let rows = self.top..grid.len().min(self.top + MAX_PREAMBLE);
        let is_next = |(a, b)| whole(a).is_some_and(|a| a.checked_add(1) == whole(b));
        let is_weight = |&column: &usize| {
            let cells = || rows.clone().map(|row| grid.cell(row, column));
            let title = self.table.title(column);
            let is_label = [Role::Id, Role::From, Role::To].iter().any(|role| role.fits(title))
                || is_coordinate(title)
                || (title.is_empty()
                    && column < self.ends[0]
                    && cells().zip(cells().skip(1)).all(is_next));
            !self.ends.contains(&column)
                && (!is_label || Role::Weight.fits(title))
                && cells().filter(|c| is_value(c)).count()
                    > cells().filter(|c| is_word(c) && !is_value(c)).count()
        };
        (0..self.table.width.min(MAX_COLUMNS)).filter(is_weight).collect()
    }

    /// How strongly the table looks like a list of pairs.
    fn evidence(&self, grid: &Grid<'_>) -> Option<Evidence> {
        let weights = self.weight_columns(grid);
        let has_weight_title = weights.iter().any(|&c| Role::Weight.fits(self.table.title(c)));
        let says_from =
            has_word(self.table.title(self.ends[0]), "from source src origin von desde");
        if self.is_titled && says_from {
            // A table of places may also say where its data or its goods come from.
            let has_places = self.table.header.iter().any(|title| is_coordinate(title));
            if has_weight_title || !has_places {
                return Some(Evidence::Titles);
            }
        }
        let links = SampleGraph::count(grid, self, *weights.first()?)?;
        let is_counted = self.top > 0
            && self.table.header_row.is_none()
            && grid
                .row(self.top - 1)
                .map(whole)
                .eq([links.cities, links.rows].map(|n| Some(n as u64)));
        let is_complete = links.cities > 3 && 2 * links.pairs == links.cities * (links.cities - 1);
        if links.are_named || self.is_titled || has_weight_title || is_counted {
            Some(Evidence::Pattern)
        } else if !links.repeats_first || links.rows <= self.table.width {
            None
        } else {
            Some(if is_complete { Evidence::Pattern } else { Evidence::Possible })
        }
    }
}

/// The first pair of a list without weights, below any header or line of counts.
fn first_bare_pair(grid: &Grid<'_>) -> Option<usize> {
    let first = (0..grid.len().min(MAX_PREAMBLE)).find(|&row| grid.width(row) >= 2)?;
    let (cells, below): (Vec<_>, _) = (grid.row(first).collect(), first + 1..grid.len());
    let is_city = |label: &str| below.clone().any(|row| grid.row(row).take(2).any(|c| c == label));
    let is_header = titled_ends(&cells).is_some()
        || (!cells.iter().any(|cell| is_number(cell) || is_city(cell)) && below.len() > 1)
        || (grid.numbers_columns() && cells[0].is_empty());
    // The counts of the cities and the pairs look like a pair themselves.
    let is_counts = || {
        let cities: HashSet<_> = below.clone().flat_map(|row| grid.row(row).take(2)).collect();
        whole(cells[0]) == Some(cities.len() as u64) && (cells[0] == cells[1] || !is_city(cells[1]))
    };
    Some(
        first
            + usize::from(
                is_header || (whole(cells[1]) == Some(below.len() as u64) && is_counts()),
            ),
    )
}

/// The columns titled from and to, where those are no coordinates or weights.
fn titled_ends(titles: &[&str]) -> Option<[usize; 2]> {
    let find = |role: Role, other: Role| {
        titles.iter().position(|title| {
            role.fits(title)
                && !other.fits(title)
                && !is_coordinate(title)
                && !Role::Weight.fits(title)
        })
    };
    Some([find(Role::From, Role::To)?, find(Role::To, Role::From)?])
}

/// The graph that the first rows make.
struct SampleGraph {
    rows: usize,
    cities: usize,
    /// The distinct pairs, in either direction.
    pairs: usize,
    are_named: bool,
    /// Whether a city comes twice in the first column, which an id would not.
    repeats_first: bool,
}

impl SampleGraph {
    /// `None` unless the two columns hold labels of one kind, share some, and make enough pairs to
    /// connect them.
    fn count(grid: &Grid<'_>, outline: &PairOutline, weight: usize) -> Option<Self> {
        let rows = outline.top..grid.len().min(outline.top + SAMPLE_ROWS);
        // For each label, its number and the columns that it stands in.
        let mut cities: HashMap<&str, (usize, [bool; 2])> = HashMap::new();
        let (mut pairs, mut named, mut odd) = (HashSet::new(), [false; 2], 0);
        for row in rows.clone() {
            let labels = outline.ends.map(|column| grid.cell(row, column));
            let is_loop = labels[0] == labels[1];
            if labels
                .iter()
                .any(|label| label.is_empty() || (is_value(label) && whole(label).is_none()))
                || (is_loop && !is_void(grid.cell(row, weight)))
            {
                odd += 1;
                continue;
            }
            let [a, b] = [0, 1].map(|side| {
                let number = cities.len();
                let city = cities.entry(labels[side]).or_insert((number, [false; 2]));
                (city.1[side], named[side]) = (true, named[side] || !is_number(labels[side]));
                city.0
            });
            pairs.extend((!is_loop).then_some([a.min(b), a.max(b)]));
        }
        let firsts = cities.values().filter(|(_, sides)| sides[0]).count();
        let shared = cities.values().filter(|(_, sides)| sides[0] && sides[1]).count();
        let is_connected = pairs.len() + 1 >= cities.len() && shared > 0;
        let is_graph =
            odd <= rows.len() / 8 && named[0] == named[1] && pairs.len() > 1 && is_connected;
        is_graph.then_some(Self {
            rows: rows.len(),
            cities: cities.len(),
            pairs: pairs.len(),
            are_named: named[0],
            repeats_first: firsts + odd < rows.len(),
        })
    }
}
