//! Reading tours: TSPLIB's, plain lists of ids, and this crate's own CSV.

use super::fault::{Fault, quoted};
use super::number::whole;
use super::table::Grid;
use super::text::Lines;
use super::tsplib::Document;
use crate::instance::Instance;

/// The title of the ids in a tour written as CSV.
pub(super) const ID_COLUMN: &str = "city_id";

/// A word and the number of its line.
type Word<'a> = (usize, &'a str);

pub(super) fn read(lines: Lines<'_>, instance: &Instance) -> Result<Vec<usize>, Fault> {
    let mut plain = lines.clone().filter(|line| !line.is_remark());
    if Document::recognises(lines.clone()) {
        read_tsplib(lines, instance)
    } else if plain.next().is_some_and(|header| header.text.contains(ID_COLUMN)) {
        read_csv(lines, instance)
    } else {
        read_list(lines, instance)
    }
}

fn read_tsplib(lines: Lines<'_>, instance: &Instance) -> Result<Vec<usize>, Fault> {
    let document = Document::parse(lines)?;
    let missing = || Fault::at(document.last_line, "the file ends with no TOUR_SECTION");
    let section = document.section("TOUR_SECTION").ok_or_else(missing)?;
    let cities = instance.cities();
    if let Some((claimed, line)) = document.dimension()?.filter(|&(claimed, _)| claimed != cities) {
        let cause = format!("DIMENSION is {claimed}, but the instance has {cities} cities");
        return Err(Fault::at(line, cause));
    }
    // The section may hold several tours, each ended by -1. The first counts.
    let words = section.words().take_while(|&(_, word)| word != "-1" && word != "EOF");
    resolve(words, instance, |id| instance.ids.city(id, cities))
}

fn read_csv(lines: Lines<'_>, instance: &Instance) -> Result<Vec<usize>, Fault> {
    let grid = Grid::read(lines)?;
    let titled = grid.row(0).enumerate().filter(|&(_, title)| title == ID_COLUMN);
    // The user's own columns come first, and may hold that title too.
    let (column, _) =
        titled.last().ok_or_else(|| Fault::at(1, format!("no column is titled {ID_COLUMN}")))?;
    let words = (1..grid.len()).map(|row| (grid.line(row), grid.cell(row, column)));
    resolve(words, instance, |id| instance.ids.city(id, instance.cities()))
}

fn read_list(lines: Lines<'_>, instance: &Instance) -> Result<Vec<usize>, Fault> {
    let cities = instance.cities();
    let words = lines.filter(|line| !line.is_remark()).flat_map(|line| {
        let words = line.text.split(|c: char| c.is_whitespace() || ",;[]\"".contains(c));
        words.filter(|word| !word.is_empty()).map(move |word| (line.number, word))
    });
    let words = words.take_while(|&(_, word)| word != "-1" && word != "EOF");
    let by_id = |id| instance.ids.city(id, cities);
    let by_index = |index| usize::try_from(index).ok().filter(|&index| index < cities);
    // Concorde writes the count and then indices from 0, as do most scripts without the count.
    // A list is taken so only if it is no tour of the instance's ids.
    let counted = words.clone().next().is_some_and(|(_, word)| whole(word) == Some(cities as u64));
    let after_count = words.clone().skip(usize::from(counted));
    resolve(words, instance, by_id).or_else(|fault| {
        resolve(after_count.clone(), instance, by_id)
            .or_else(|_| resolve(after_count, instance, by_index))
            .map_err(|_| fault)
    })
}

/// The cities that the words stand for, if they are each city once. The first may recur at the end.
fn resolve<'a>(
    words: impl Iterator<Item = Word<'a>>,
    instance: &Instance,
    city_of: impl Fn(u64) -> Option<usize>,
) -> Result<Vec<usize>, Fault> {
    let cities = instance.cities();
    let (mut tour, mut seen_at, mut last_line) = (Vec::new(), vec![0; cities], 1);
    for (place, (line, word)) in words.enumerate() {
        let unknown =
            || Fault::at(line, format!("the instance has no city with the id {}", quoted(word)));
        let city = whole(word).and_then(&city_of).ok_or_else(unknown)?;
        match std::mem::replace(&mut seen_at[city], line) {
            0 => tour.push(city),
            _ if place == cities && city == tour[0] => {}
            first => {
                return Err(Fault::at(
                    line,
                    format!("city {word} was already visited on line {first}"),
                ));
            }
        }
        last_line = line;
    }
    match seen_at.iter().position(|&line| line == 0) {
        None => Ok(tour),
        Some(city) => {
            let (found, id) = (tour.len(), instance.id(city));
            let cause =
                format!("the tour ends after {found} of {cities} cities, without city {id}");
            Err(Fault::at(last_line, cause))
        }
    }
}
