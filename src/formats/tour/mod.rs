//! Reading tours: TSPLIB's, plain lists of ids, and this crate's own CSV.

use super::fault::{Fault, quoted};
use super::number::whole;
use super::text::Lines;
use super::tsplib::Document;
use crate::instance::Instance;

/// The title of the ids in a tour written as CSV.
pub(super) const ID_COLUMN: &str = "city_id";

pub(super) fn read(text: &str, instance: &Instance) -> Result<Vec<usize>, Fault> {
    let lines = Lines::new(text);
    // The user's text can make either of the two written forms look like the other.
    match b",;\t".iter().find_map(|&delimiter| read_csv(text, delimiter, instance)) {
        Some(Ok(tour)) => Ok(tour),
        _ if Document::recognises(lines.clone()) => read_tsplib(lines, instance),
        Some(fault) => fault,
        None => read_list(lines, instance),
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

/// Reads strict CSV, in which no row is a comment. `None` if the header has no column of ids.
fn read_csv(text: &str, delimiter: u8, instance: &Instance) -> Option<Result<Vec<usize>, Fault>> {
    let mut table =
        csv::ReaderBuilder::new().delimiter(delimiter).flexible(true).from_reader(text.as_bytes());
    let titles = table.headers().ok()?.iter().enumerate();
    // The user's own columns come first, and may hold that title too.
    let (column, _) =
        titles.filter(|&(_, title)| title.trim().eq_ignore_ascii_case(ID_COLUMN)).last()?;
    let (mut counted, mut line) = (0, 1);
    let rows = table.into_records().map_while(Result::ok);
    let words = rows.filter(|row| !row.as_slice().trim().is_empty()).map(|row| {
        // A row's position lies before the line ends that lead up to it.
        let position = row.position().map_or(counted, |position| position.byte() as usize);
        let line_ends = text.as_bytes()[position..].iter().take_while(|b| b"\r\n".contains(b));
        let start = position + line_ends.count();
        line += memchr::memchr_iter(b'\n', &text.as_bytes()[counted..start]).count();
        counted = start;
        (line, row.get(column).unwrap_or("").trim().to_owned())
    });
    Some(resolve(words, instance, |id| instance.ids.city(id, instance.cities())))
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
/// Each word comes with the number of its line.
fn resolve(
    words: impl Iterator<Item = (usize, impl AsRef<str>)>,
    instance: &Instance,
    city_of: impl Fn(u64) -> Option<usize>,
) -> Result<Vec<usize>, Fault> {
    let cities = instance.cities();
    let (mut tour, mut seen_at, mut last_line) = (Vec::new(), vec![0; cities], 1);
    for (place, (line, word)) in words.enumerate() {
        let word = word.as_ref();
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
