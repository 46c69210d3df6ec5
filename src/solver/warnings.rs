//! What a run may have to tell about its result.

use crate::error::{Message, Part};

/// A warning, with the setting that it is about.
#[derive(Clone, Copy)]
pub(super) struct Warning {
    setting: Option<&'static str>,
    text: &'static str,
}

impl From<Warning> for Message {
    fn from(Warning { setting, text }: Warning) -> Self {
        setting.map_or_else(|| text.into(), |name| message!(Part::setting(name), ": {text}"))
    }
}

pub(super) const LIMIT_PASSED: Warning = Warning {
    setting: Some("time-limit"),
    text: "it passed before the search began, so the tour is only a first guess; a longer limit gives \
           a shorter one",
};

pub(super) const INITIAL_TOUR_REPLACED: Warning = Warning {
    setting: Some("initial-tour"),
    text: "the set-up built a shorter tour, and the search began from that one",
};

pub(super) const LARGE_WEIGHT_USED: Warning = Warning {
    setting: None,
    text: "the tour needs a distance that dwarfs the others, and the search tells such distances apart \
           only roughly",
};

pub(super) const PATHS_UNKNOWN: Warning = Warning {
    setting: Some("revisit"),
    text: "the graph is too large for the search to know all shortest paths, and the route may be much \
           longer than the best",
};

pub(super) const LONG_PROOF: Warning = Warning {
    setting: Some("exact"),
    text: "a proof for this many cities may take days; a time limit or an interrupt ends it with the best \
           tour and the best bound",
};

pub(super) const NO_PROOF: Warning = Warning {
    setting: Some("exact"),
    text: "the instance is too large for a proof, so the run ends with its budget and gives a lower bound",
};
