//! The contents of a [`SearchState`].

use serde::{Deserialize, Serialize};

use crate::colony::Parameters;
use crate::error::Error;
use crate::instance::City;
use crate::settings::Settings;
use crate::state::SearchState;

#[derive(Serialize, Deserialize)]
pub(super) struct Saved {
    /// The flags that shape the search, with their values.
    pub flags: Vec<(String, String)>,
    pub iterations: u64,
    pub best: Vec<City>,
    pub engine: Vec<u8>,
}

pub(super) fn flags(settings: &Settings, parameters: &Parameters) -> Vec<(String, String)> {
    let optional =
        |value: Option<usize>| value.map_or("the default".into(), |value| value.to_string());
    let city = |index: Option<usize>| {
        index.map_or("none".into(), |index| format!("the city in place {}", index + 1))
    };
    let flags = [
        ("algorithm", settings.algorithm.to_string()),
        ("seed", parameters.seed.to_string()),
        ("ants", optional(parameters.ants)),
        ("alpha", parameters.alpha.to_string()),
        ("beta", parameters.beta.to_string()),
        ("rho", parameters.rho.to_string()),
        ("candidates", parameters.candidates.to_string()),
        ("fallback", parameters.fallback.to_string()),
        ("local-search", parameters.local_search.to_string()),
        ("open", settings.route.open.to_string()),
        ("start", city(settings.route.start.filter(|_| settings.route.open))),
        ("end", city(settings.route.end)),
    ];
    flags.into_iter().map(|(name, value)| (name.into(), value)).collect()
}

pub(super) fn unusable() -> Error {
    Error::setting("resume", "the saved search does not fit this instance")
}

impl Saved {
    pub fn seal(&self) -> SearchState {
        SearchState::from_bytes(postcard::to_stdvec(self).expect("plain data serialises"))
    }

    pub fn open(
        state: &SearchState,
        settings: &Settings,
        parameters: &Parameters,
    ) -> Result<Self, Error> {
        let saved: Self = postcard::from_bytes(state.as_bytes()).map_err(|_| unusable())?;
        let ours = flags(settings, parameters);
        for (name, value) in &saved.flags {
            let (_, now) = ours.iter().find(|flag| flag.0 == *name).ok_or_else(unusable)?;
            if now != value {
                let cause = format!(
                    "the search was saved with --{name} as {value}, and this run has {now}"
                );
                return Err(Error::setting("resume", cause));
            }
        }
        Ok(saved)
    }
}
