//! Which columns of a point table are the coordinates, and how to measure between them.

use super::grid::Grid;
use super::outline::Outline;
use super::titles::Role;
use crate::formats::fault::{Fault, quoted};
use crate::formats::options::ReadOptions;
use crate::instance::Metric;

pub(super) struct Columns {
    /// Two or three columns: x, y and z, or latitude and longitude.
    pub(super) axes: Vec<usize>,
    pub(super) metric: Metric,
    /// Nothing but their being the only numbers says what the columns are.
    pub(super) guessed: bool,
}

impl Columns {
    pub(super) fn choose(
        grid: &Grid<'_>,
        outline: &Outline,
        options: &ReadOptions,
    ) -> Result<Self, Fault> {
        let spherical = options.metric.map(Metric::is_spherical);
        let chosen = match &options.columns {
            Some(keys) => by_keys(outline, keys).map(Some),
            None => by_titles(outline, spherical),
        };
        let top = outline.preamble.saturating_sub(usize::from(!outline.header.is_empty()));
        let refuse = |cause| grid.fault(top.min(grid.len() - 1), cause);
        let chosen = chosen.map_err(refuse)?;
        let guessed = chosen.is_none();
        let mut axes = chosen.map_or_else(|| by_numbers(grid, outline), Ok).map_err(refuse)?;

        let titled = |roles: [Role; 2]| {
            let title = |axis: usize| outline.header.get(axes[axis]).map_or("", String::as_str);
            axes.len() == 2 && roles[0].fits(title(0)) && roles[1].fits(title(1))
        };
        let latitude_first = titled([Role::Latitude, Role::Longitude]);
        let longitude_first = titled([Role::Longitude, Role::Latitude]) && !latitude_first;
        let geographic = latitude_first || longitude_first;
        let metric = options.metric.unwrap_or(if geographic {
            Metric::Haversine
        } else {
            Metric::Euclidean
        });
        if metric.is_spherical() && axes.len() == 3 {
            return Err(refuse(
                "latitude and longitude are two columns, but --columns has three".into(),
            ));
        }
        // On a map x runs east and y north.
        let x_first = options.columns.is_none() && titled([Role::X, Role::Y]) && !geographic;
        let is_swapped =
            if metric.is_spherical() { longitude_first || x_first } else { latitude_first };
        if is_swapped {
            axes.swap(0, 1);
        }
        Ok(Self { axes, metric, guessed })
    }
}

impl Outline {
    /// A column as messages name it: by title, or else by number.
    pub(super) fn label(&self, column: usize) -> String {
        match self.header.get(column).filter(|title| !title.is_empty()) {
            Some(title) => quoted(title),
            None => (column + 1).to_string(),
        }
    }

    pub(super) fn labels(&self, columns: &[usize]) -> String {
        let labels: Vec<_> = columns.iter().take(12).map(|&column| self.label(column)).collect();
        labels.join(", ") + if columns.len() > labels.len() { ", ..." } else { "" }
    }

    /// Whether a column's title, or else its content, marks it as the ids.
    pub(super) fn is_id_column(&self, grid: &Grid<'_>, column: usize) -> bool {
        let title = self.header.get(column);
        title.is_some_and(|title| Role::Id.fits(title))
            || (self.numeric.first() == Some(&column)
                && (title.is_some_and(String::is_empty) || self.counts_rows(grid, column)))
    }
}

fn by_keys(outline: &Outline, keys: &[String]) -> Result<Vec<usize>, String> {
    let find = |key: &String| {
        let (key, header) = (key.trim(), &outline.header);
        let all: Vec<_> = (0..outline.width).collect();
        let titled = |&column: &usize| header[column].to_lowercase() == key.to_lowercase();
        let matches = match key.parse::<usize>() {
            Ok(number) => all.get(number.wrapping_sub(1)).copied().into_iter().collect(),
            Err(_) => (0..header.len()).filter(titled).collect::<Vec<_>>(),
        };
        match matches[..] {
            [column] => Ok(column),
            [] => Err(format!(
                "--columns: there is no column {}; there are {}",
                quoted(key),
                outline.labels(&all)
            )),
            _ => Err(format!("--columns: several columns are titled {}; use numbers", quoted(key))),
        }
    };
    match keys.iter().map(find).collect::<Result<Vec<_>, _>>()?[..] {
        [a, b] if a != b => Ok(vec![a, b]),
        [a, b, c] if a != b && b != c && a != c => Ok(vec![a, b, c]),
        _ => Err("--columns takes two or three different columns".into()),
    }
}

/// `spherical` says which kind of metric the user chose, if any.
fn by_titles(outline: &Outline, spherical: Option<bool>) -> Result<Option<Vec<usize>>, String> {
    let pair = |roles: [Role; 2]| {
        let [a, b] = roles.map(|role| role.columns(&outline.header, &outline.textual));
        (!a.is_empty() && !b.is_empty() && a != b).then(|| [a, b].concat())
    };
    let mut plane = pair([Role::X, Role::Y]);
    let sphere = pair([Role::Latitude, Role::Longitude]);
    let mut most = 2;
    if let Some(axes @ [_, _]) = plane.as_deref()
        && let [z] = Role::Z.columns(&outline.header, &outline.textual)[..]
        && spherical != Some(true)
        && outline.numeric.contains(&z)
        && !axes.contains(&z)
        && sphere.is_none()
    {
        (plane, most) = (Some([axes, &[z]].concat()), 3);
    }
    let mut axes = match (plane, sphere, spherical) {
        (Some(plane), Some(sphere), None) if plane.iter().any(|c| !sphere.contains(c)) => {
            [plane, sphere].concat()
        }
        (Some(axes), None, _) | (Some(axes), Some(_), Some(false)) | (_, Some(axes), _) => axes,
        (None, None, _) => return Ok(None),
    };
    if axes.len() > most {
        axes.sort_unstable();
        axes.dedup();
        return Err(ambiguity(outline, &axes));
    }
    Ok(Some(axes))
}

/// The only two columns of numbers, apart from the ids.
fn by_numbers(grid: &Grid<'_>, outline: &Outline) -> Result<Vec<usize>, String> {
    let mut axes = outline.numeric.clone();
    let titled_as_id = |&c: &usize| outline.header.get(c).is_some_and(|t| Role::Id.fits(t));
    if axes.len() > 2 {
        axes.retain(|&column| !outline.is_id_column(grid, column));
    } else {
        axes.retain(|column| !titled_as_id(column));
    }
    match axes.len() {
        0 | 1 => Err("found no two columns of coordinates; name them with --columns A,B".into()),
        2 => Ok(axes),
        3 => Err(ambiguity(outline, &axes) + ", or A,B,C for three dimensions"),
        _ => Err(ambiguity(outline, &axes) + ", or use --format matrix for a table of distances"),
    }
}

fn ambiguity(outline: &Outline, columns: &[usize]) -> String {
    let labels = outline.labels(columns);
    format!("any of the columns {labels} could be the coordinates; choose with --columns A,B")
}
