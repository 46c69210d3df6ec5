//! The ids in a tour file, as cities.

use crate::formats::fault::{Fault, quoted};
use crate::formats::number::whole;
use crate::instance::Instance;

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(|c: char| c.is_whitespace() || ",;[]\"".contains(c)).filter(|word| !word.is_empty())
}

/// The cities that the words stand for, if they are each city once. The first may recur at the end.
/// Each word comes with the number of its line.
pub(super) fn resolve(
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
            let (found, city) = (tour.len(), instance.label_by_id(city));
            let cause = message!("the tour ends after {found} of {cities} cities, without ", city);
            Err(Fault::at(last_line, cause))
        }
    }
}
