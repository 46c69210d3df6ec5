//! What the chosen columns of a point table measure, and in which order.

use super::columns::{Columns, are_named_degrees, is_ascension};
use super::outline::{SAMPLE_COLUMNS, TableOutline};
use crate::error::{Message, Part};
use crate::formats::cell::{Angle, Notation, Position};
use crate::formats::degrees::{are_within_degrees, could_be_degrees, look_like_degrees};
use crate::formats::number::number;
use crate::formats::options::ReadOptions;
use crate::formats::table::Grid;
use crate::formats::table::layout::Axis;
use crate::formats::table::titles::{
    Role, angle_axes, angle_axis, compass_axis, has_word, possible_angle_axis,
};
use crate::instance::Metric;

const PLACES: &str = "location coordinates coords coordinate gps geo geolocation place koordinaten";

pub(super) struct Axes {
    /// x, y and perhaps z, or latitude and longitude.
    pub axes: Vec<Axis>,
    pub metric: Metric,
    pub warnings: Vec<Message>,
}

/// What titles and notation say about a table's first two coordinates.
#[derive(Default)]
struct Hints {
    are_degrees: bool,
    /// The place of the latitude, if they are degrees.
    latitude: Option<usize>,
    /// The user should hear that the order or the metric was assumed.
    is_doubtful: bool,
}

impl Axes {
    pub fn new(
        grid: &Grid<'_>,
        outline: &TableOutline,
        columns: &Columns,
        options: &ReadOptions,
    ) -> Result<Self, Message> {
        let (mut axes, hints) = match columns.chosen[..] {
            [column] => of_positions(grid, outline, column),
            _ => of_columns(grid, outline, columns, options.columns.is_some()),
        };
        let evident = if hints.are_degrees { Metric::Haversine } else { Metric::Euclidean };
        let (metric, mut warnings) = (options.metric.unwrap_or(evident), Vec::new());
        if !metric.is_spherical() {
            // On a map x runs east and y north.
            let titled = |axis: usize, role: Role| role.fits(outline.title(axes[axis].column));
            if columns.chosen.len() == 2 && titled(0, Role::Latitude) && titled(1, Role::Longitude)
            {
                axes.swap(0, 1);
            }
            return Ok(Self { axes, metric, warnings });
        }
        if columns.chosen.len() == 3 {
            return Err(message!(
                "latitude and longitude are two columns, but ",
                Part::setting("columns"),
                " has three"
            ));
        }
        if axes.len() == 3 {
            axes.pop();
            warnings.push("the third coordinate of each position is ignored".into());
        }
        let first_is_beyond_the_poles = || {
            let points = |first: usize| {
                let value = |row, axis: &Axis| number(axis.text(grid.cell(row, axis.column))?);
                let [a, b] = [&axes[first], &axes[1 - first]];
                outline.data.iter().filter_map(move |&row| Some([value(row, a)?, value(row, b)?]))
            };
            !are_within_degrees(points(0)) && are_within_degrees(points(1))
        };
        let latitude = hints.latitude.unwrap_or_else(|| {
            if first_is_beyond_the_poles() {
                warnings.push("the first coordinate passes ±90, so it is the longitude".into());
                return 1;
            }
            warnings.extend(hints.is_doubtful.then(|| {
                let remedy = match columns.chosen.len() {
                    1 => message!(
                        "title the column lon_lat, and for x and y use ",
                        Part::set_to("metric", "euclidean")
                    ),
                    _ => message!("use ", Part::set_to("columns", "B,A")),
                };
                message!(
                    "the coordinates are taken as latitude, then longitude; for the other order ",
                    remedy
                )
            }));
            0
        });
        axes.swap(0, latitude);
        let within_a_day = |cell| number(cell).is_some_and(|value| (0.0..=24.0).contains(&value));
        if is_ascension(outline.title(axes[1].column))
            && outline.sample(grid, axes[1].column).into_iter().all(within_a_day)
        {
            warnings.push("right ascension is taken in degrees; multiply hours by 15".into());
        }
        Ok(Self { axes, metric, warnings })
    }
}

/// The place of the latitude by the hemisphere letters in the first city's cells.
fn by_letters(grid: &Grid<'_>, outline: &TableOutline, axes: &[Axis]) -> Option<usize> {
    let lettered = |axis: &Axis| {
        let cell = |column| Some(grid.cell(*outline.data.first()?, column));
        match axis.hemisphere {
            Some(column) => Some(Angle::hemisphere(cell(column)?)?.0),
            None => Angle::parse(axis.text(cell(axis.column)?)?)?.axis,
        }
    };
    lettered(&axes[0]).or_else(|| Some(1 - lettered(&axes[1])?))
}

/// Whether the first city's two coordinates are written as angles.
fn are_angles(grid: &Grid<'_>, outline: &TableOutline, axes: &[Axis]) -> bool {
    let angle =
        |axis: &Axis| Angle::parse(axis.text(grid.cell(*outline.data.first()?, axis.column))?);
    let is_angle =
        |axis: &Axis| axis.hemisphere.is_some() || angle(axis).is_some_and(|a| a.is_evident);
    axes.len() == 2 && axes.iter().all(is_angle)
}

fn of_columns(
    grid: &Grid<'_>,
    outline: &TableOutline,
    columns: &Columns,
    is_user_order: bool,
) -> (Vec<Axis>, Hints) {
    let axis = |(place, &column): (usize, &usize)| {
        let fractions = columns.fractions.get(place).cloned().unwrap_or_default();
        Axis { column, fractions, ..Axis::default() }
    };
    let mut axes: Vec<_> = columns.chosen.iter().enumerate().map(axis).collect();
    if axes.len() == 3 {
        return (axes, Hints::default());
    }
    let titles = [0, 1].map(|place| outline.title(axes[place].column));
    let named = match are_named_degrees(grid, outline, &columns.chosen) {
        true => titles.map(possible_angle_axis),
        false => titles.map(angle_axis),
    };
    let titled = named[0].filter(|&first| named[1] == Some(1 - first));
    // Beside x and y, such letters are rather sides or directions.
    if titled.is_some() || !titles.iter().any(|title| Role::X.fits(title)) {
        attach_hemispheres(grid, outline, &mut axes, titled);
    }
    let implied = |axis_of: &dyn Fn(&str) -> Option<usize>| match titles.map(axis_of) {
        [Some(a), Some(b)] if a == b => None,
        [first, second] => first.or(second.map(|axis| 1 - axis)),
    };
    let on_map = |title: &str| [Role::Y, Role::X].iter().position(|role| role.fits(title));
    let latitude = by_letters(grid, outline, &axes).or(titled).or_else(|| match is_user_order {
        true => Some(0),
        false => implied(&angle_axis).or(implied(&on_map)).or(implied(&compass_axis)),
    });
    let are_degrees = titled.is_some() || are_angles(grid, outline, &axes);
    (axes, Hints { are_degrees, latitude, is_doubtful: !outline.header.is_empty() })
}

/// Gives two axes the columns of N or S and of E or W, if the table has one of each. Without
/// titles that give the place of the `latitude`, the columns are in the order of the axes.
fn attach_hemispheres(
    grid: &Grid<'_>,
    outline: &TableOutline,
    axes: &mut [Axis],
    latitude: Option<usize>,
) {
    let holds = |column: usize, axis: usize| {
        let cells = outline.sample(grid, column);
        let fits = |cell: &&&str| Angle::hemisphere(cell).is_some_and(|found| found.0 == axis);
        2 * cells.iter().filter(fits).count() > cells.len()
    };
    let find = |axis| {
        outline.textual.iter().copied().take(SAMPLE_COLUMNS).find(|&column| holds(column, axis))
    };
    if let (Some(north), Some(east)) = (find(0), find(1)) {
        let is_crossed = (north < east) != (axes[0].column < axes[1].column);
        let latitude = latitude.unwrap_or(usize::from(is_crossed));
        (axes[latitude].hemisphere, axes[1 - latitude].hemisphere) = (Some(north), Some(east));
    }
}

fn of_positions(grid: &Grid<'_>, outline: &TableOutline, column: usize) -> (Vec<Axis>, Hints) {
    let sample: Vec<_> =
        outline.sample(grid, column).into_iter().filter_map(Position::parse).collect();
    let parts = sample.iter().map(|position| position.parts.len()).max().unwrap_or(2);
    let axes: Vec<_> =
        (0..parts).map(|part| Axis { column, part: Some(part), ..Axis::default() }).collect();
    let point = |position: &Position<'_>| {
        Some([number(position.parts[0])?, number(position.parts[1])?, 0.0])
    };
    let points: Vec<_> = sample.iter().filter_map(point).collect();
    let (title, notation) = (outline.title(column), sample.first().map(|first| first.notation));
    let sure = |are_degrees, latitude| Hints { are_degrees, latitude, is_doubtful: false };
    let hints = match (notation, &angle_axes(title)[..]) {
        (Some(Notation::Wkt { is_geographic }), _) => sure(is_geographic, Some(1)),
        _ if are_angles(grid, outline, &axes) => sure(true, by_letters(grid, outline, &axes)),
        (_, &[first, _]) => sure(true, Some(first)),
        _ if has_word(title, "xy x") => sure(false, Some(1)),
        _ => {
            let is_place = has_word(title, PLACES);
            let are_degrees = look_like_degrees(&points)
                || (is_place && notation == Some(Notation::Bare) && could_be_degrees(&points));
            let is_doubtful = !is_place || notation == Some(Notation::List);
            Hints { are_degrees, latitude: None, is_doubtful }
        }
    };
    (axes, hints)
}
