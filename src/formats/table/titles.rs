//! What the titles of columns say about them.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    X,
    Y,
    Z,
    Latitude,
    Longitude,
    Id,
    Name,
}

impl Role {
    fn words(self) -> &'static [&'static str] {
        match self {
            Self::X => &["x", "xcoord", "xpos", "posx", "coordx", "easting"],
            Self::Y => &["y", "ycoord", "ypos", "posy", "coordy", "northing"],
            Self::Z => &["z", "zcoord", "zpos", "posz", "coordz"],
            Self::Latitude => {
                &["lat", "latitude", "lattitude", "latitud", "latitudine", "breitengrad"]
            }
            Self::Longitude => {
                &["lon", "lng", "long", "longitude", "longitud", "longitudine", "längengrad"]
            }
            Self::Id => &["id", "index", "idx", "no", "nr", "node", "city", "stop", "point"],
            Self::Name => &["name", "label", "city", "town", "place", "location", "stop"],
        }
    }

    /// Whether a title has one of the role's words, as `pickupLat` and `X (mm)` do.
    pub(super) fn fits(self, title: &str) -> bool {
        let words = words(title);
        match self {
            // `city population` is no id, and `city_id` is one.
            Self::Id => words.last().is_some_and(|last| self.words().contains(&last.as_str())),
            _ => words.iter().any(|word| self.words().contains(&word.as_str())),
        }
    }

    /// The columns whose titles fit. Titles that are just the word hide the others, and then
    /// columns of numbers hide the `textual` ones, such as `long_name`.
    pub(super) fn columns(self, header: &[String], textual: &[usize]) -> Vec<usize> {
        let fitting = (0..header.len()).filter(|&column| self.fits(&header[column]));
        let rank = |column: usize| {
            (words(&header[column]).len() > 1, textual.binary_search(&column).is_ok())
        };
        let best = fitting.clone().map(rank).min();
        fitting.filter(|&column| Some(rank(column)) == best).collect()
    }
}

/// Whether a row holds the titles of two coordinates, in different cells.
pub(super) fn names_coordinates<'a>(row: impl Iterator<Item = &'a str> + Clone) -> bool {
    [[Role::X, Role::Y], [Role::Latitude, Role::Longitude]].into_iter().any(|[a, b]| {
        let only = |role: Role, other: Role| row.clone().any(|t| role.fits(t) && !other.fits(t));
        only(a, b) && only(b, a)
    })
}

/// The lower-case words of a title, split at anything but letters and digits, and at camel humps.
fn words(title: &str) -> Vec<String> {
    let (mut words, mut before) = (Vec::<String>::new(), ' ');
    for c in title.chars() {
        if c.is_alphanumeric() {
            match words.last_mut() {
                Some(word)
                    if before.is_alphanumeric() && !(before.is_lowercase() && c.is_uppercase()) =>
                {
                    word.extend(c.to_lowercase());
                }
                _ => words.push(c.to_lowercase().collect()),
            }
        }
        before = c;
    }
    words
}
