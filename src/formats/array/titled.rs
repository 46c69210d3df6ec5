//! An array in memory, with what its titles and labels say about it.

use std::collections::HashSet;

use super::matrix;
use super::rows::Rows;
use super::untitled::{choose, is_matrix, read_vectors};
use crate::error::{Message, Part};
use crate::formats::cell::is_value;
use crate::formats::choice::list_labels;
use crate::formats::degrees::degrees_warning;
use crate::formats::fault::{Fault, quoted};
use crate::formats::number::{is_number, whole};
use crate::formats::options::{Format, ReadOptions};
use crate::formats::placement::Header;
use crate::formats::table;
use crate::formats::table::{Cell, Grid, Role};
use crate::instance::{CityTable, Ids, Instance, Metric, TextRows};

/// How many rows the sniffer of tables is shown.
const SAMPLE_ROWS: usize = 100;

#[derive(Clone, Copy)]
pub(super) struct Frame<'a> {
    pub values: &'a [f64],
    pub width: usize,
    pub titles: &'a [String],
    pub labels: &'a [(String, Vec<String>)],
}

impl Frame<'_> {
    fn cities(self) -> usize {
        self.values.len() / self.width
    }

    pub fn read(self, options: &ReadOptions) -> Result<Instance, Fault> {
        let (shape, mut warnings) = ([self.cities(), self.width], Vec::new());
        let is_matrix = is_matrix(shape, options)?;
        let order = if is_matrix { self.order_of_columns(&mut warnings)? } else { None };
        let mut source = self.values.chunks(self.width);
        let next = &mut |row: &mut Vec<f64>| {
            let cells = source.next().unwrap_or_default();
            cells.clone_into(row);
            order.iter().flatten().zip(cells).for_each(|(&to, &cell)| row[to] = cell);
            Ok(())
        };
        let (rows, mut labels) = (Rows { shape, next, has_marks: false }, self.labels.to_vec());
        let mut instance;
        if is_matrix {
            let plain = order.is_none().then(|| self.plain_matrix(options)).flatten();
            instance = plain.map_or_else(|| matrix::read(rows, options), Ok)?;
            if labels.is_empty() && !self.titles.iter().all(|title| is_number(title)) {
                labels.push((String::new(), self.titles.to_vec()));
            }
            let ids = labels
                .first()
                .and_then(|(_, all)| all.iter().map(|id| whole(id)).collect::<Option<Vec<_>>>());
            // Labels that count from 0 are the rows' own numbers.
            let ids = ids.filter(|ids| !ids.iter().copied().eq(0..ids.len() as u64));
            instance.ids = ids.and_then(|ids| Ids::new(ids).ok()).unwrap_or_default();
        } else {
            let (chosen, ids) = self.coordinates(options, &mut warnings)?;
            instance = read_vectors(rows, options, |_| Ok(chosen))?;
            instance.ids = ids.unwrap_or_default();
            let doubt = message!(
                "this looks like a distance matrix; if it is one, use ",
                Part::set_to("format", "matrix")
            );
            warnings.extend(self.has_diagonal().then_some(doubt));
        }
        instance.warnings.extend(warnings);
        labels.retain(|(_, cells)| !cells.iter().all(|cell| is_number(cell)));
        if !labels.is_empty() {
            let title = |(title, _): &(String, _)| {
                if title.is_empty() { "name".into() } else { title.clone() }
            };
            let (header, mut rows) =
                (Vec::from_iter(labels.iter().map(title)), TextRows::default());
            for city in 0..self.cities() {
                labels
                    .iter()
                    .for_each(|(_, cells)| rows.push_cell(cells[city].replace('\0', " ").trim()));
                rows.end_row();
            }
            let name_column = table::name_column(header.iter().map(String::as_str).enumerate());
            instance.sheet = CityTable { header, rows, name_column, ..CityTable::default() };
        }
        Ok(instance)
    }

    /// The matrix by the quicker way of [`Instance::from_matrix`], if its first row and column show that it
    /// is no padded triangle, and all its cells are distances.
    fn plain_matrix(self, options: &ReadOptions) -> Option<Instance> {
        let is_distance = |&value: &f64| value > 0.0;
        let rows: Vec<_> = self.values.chunks(self.width).collect();
        let is_plain = *options
            == ReadOptions { format: Some(Format::Matrix), ..ReadOptions::default() }
            && rows[0][1..].iter().any(is_distance)
            && rows[1..].iter().any(|row| is_distance(&row[0]));
        is_plain.then(|| Instance::from_matrix(&rows).ok()).flatten()
    }

    /// The row that each column of a matrix stands for, unless that is the one in its place.
    fn order_of_columns(self, warnings: &mut Vec<Message>) -> Result<Option<Vec<usize>>, Fault> {
        if self.titles.len() != self.cities() {
            return Ok(None);
        }
        let numbers: Vec<_> = (0..self.width).map(|row| row.to_string()).collect();
        let rows = self.labels.first().map_or(&numbers, |(_, cells)| cells);
        // The number 7 may be a float on one side and an integer on the other.
        let key = |label: &String| whole(label).map_or_else(|| label.clone(), |id| id.to_string());
        let keys = [rows, self.titles].map(|all| Vec::from_iter(all.iter().map(key)));
        let [rows, columns] =
            keys.each_ref().map(|all| Vec::from_iter(all.iter().map(String::as_str)));
        let order = table::match_labels(&rows, &columns).map_err(Fault::new)?;
        if self.labels.is_empty() && !order.is_sorted() {
            warnings.push(
                "the rows have no labels, so the titles of the columns are taken as row numbers"
                    .into(),
            );
        }
        Ok(Some(order).filter(|order| !order.is_sorted()))
    }

    /// The columns of the coordinates, and the ids if a column holds those.
    fn coordinates(
        self,
        options: &ReadOptions,
        warnings: &mut Vec<Message>,
    ) -> Result<(Vec<usize>, Option<Ids>), Fault> {
        let is_unparsed = |(title, cells): &&(String, Vec<String>)| {
            !title.is_empty() && is_value(&cells[0]) && whole(&cells[0]).is_none()
        };
        if let Some((title, _)) = self.labels.iter().find(is_unparsed) {
            return Err(Fault::new(format!("the column {} holds numbers as text", quoted(title))));
        }
        let titles: Vec<_> =
            (0..self.width).map(|at| self.titles.get(at).cloned().unwrap_or_default()).collect();
        let mut chosen = choose(options, &titles)?;
        if options.columns.is_some() || self.titles.iter().all(|title| is_number(title)) {
            return Ok((chosen, None));
        }
        let ids_in = |column: usize| {
            let ids = self.values.chunks(self.width).map(|row| row[column]);
            let ids = ids.map(|id| (id.fract() == 0.0 && id >= 0.0).then_some(id as u64));
            Ids::new(ids.collect::<Option<_>>()?).ok()
        };
        let is_id = |&column: &usize| self.width > 2 && Role::Id.fits(&titles[column]);
        let mut ids: Vec<_> =
            (0..self.width).filter(is_id).filter_map(|c| Some((c, ids_in(c)?))).collect();
        let id_columns: HashSet<_> = ids.iter().map(|(column, _)| *column).collect();
        let list = |columns: &mut dyn Iterator<Item = &usize>| {
            list_labels(columns.map(|&c| quoted(&titles[c])))
        };
        let is_spherical = options.metric.is_some_and(Metric::is_spherical);
        let is_titled = table::names_coordinates(titles.iter().map(String::as_str));
        match (is_titled || is_spherical).then(|| self.sniff(options)).flatten() {
            Some((axes, doubts)) if is_spherical => {
                warnings.extend(doubts.iter().map(first_clause));
                chosen = axes;
            }
            Some((axes, _)) => {
                // An array's columns are coordinates unless their titles say what else they are.
                let others = [Role::Id, Role::Address, Role::Attribute];
                chosen.retain(|c| {
                    axes.contains(c) || !others.iter().any(|role| role.fits(&titles[*c]))
                });
                let more = list(&mut chosen.iter().filter(|column| !axes.contains(column)));
                let has = |role: Role| axes.iter().any(|&axis| role.fits(&titles[axis]));
                if !more.is_empty() {
                    warnings.push(message!("these columns are taken as coordinates too: {more}"));
                } else if options.metric.is_none() && has(Role::Latitude) && has(Role::Longitude) {
                    warnings.push(degrees_warning());
                }
            }
            None if id_columns.len() < self.width => {
                chosen.retain(|column| !id_columns.contains(column))
            }
            None => {}
        }
        ids.retain(|(column, _)| !chosen.contains(column));
        if !is_titled && !ids.is_empty() {
            warnings.push(message!(
                "these columns are taken as ids: ",
                list(&mut ids.iter().map(|id| &id.0))
            ));
        }
        Ok((chosen, ids.into_iter().min_by_key(|id| titles[id.0] == "Unnamed: 0").map(|id| id.1)))
    }

    /// The columns that a table with these titles and first rows would take for coordinates.
    fn sniff(self, options: &ReadOptions) -> Option<(Vec<usize>, Vec<Message>)> {
        let mut grid = Grid::default();
        grid.push(1, self.titles).ok()?;
        for (row, line) in self.values.chunks(self.width).take(SAMPLE_ROWS).zip(2..) {
            let cell = |value: &f64| Cell { text: value.to_string().into(), is_typed: true };
            grid.push(line, row.iter().map(cell)).ok()?;
        }
        let (metric, header) = (options.metric, Some(Header::Row(1)));
        table::coordinate_columns(
            &grid,
            &ReadOptions { metric, header, all_rows: true, ..ReadOptions::default() },
        )
    }

    /// Whether the array is square, with the diagonal of a matrix of distances.
    fn has_diagonal(self) -> bool {
        let mut barrier = None;
        let mut rows = self.values.chunks(self.width).enumerate();
        self.cities() == self.width
            && self.width > 3
            && rows.all(|(at, row)| matrix::is_diagonal(row[at], row, &mut barrier))
    }
}

/// A warning without the advice after its semicolon, which names options that are for files.
fn first_clause(warning: &Message) -> Message {
    if let [Part::Text(text), ..] = warning.parts()
        && let Some((clause, _)) = text.split_once(';')
    {
        return clause.into();
    }
    warning.clone()
}
