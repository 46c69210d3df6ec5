//! The settings of the parts that every classic colony has.

use super::setting::{SHARE, Setting};
use super::storage::PHEROMONE;
use crate::settings::{Deposit, Preset, Selection, Symmetry, Wake};

pub(crate) const PRESET: Setting = Setting::word::<Preset>(
    "preset",
    "The settings of Dorigo and Stützle's book, or of one paper, whose algorithm it also chooses",
);

pub(crate) const SELECTION: Setting =
    Setting::word::<Selection>("selection", "How an ant chooses among its candidates");

pub(crate) const Q0: Setting =
    Setting::real("q0", SHARE, "The chance that an ant takes its heaviest candidate outright");

pub(crate) const DEPOSIT: Setting =
    Setting::word::<Deposit>("deposit", "Deposit on the tour after local search, or before it");

pub(crate) const TRAILS: Setting =
    Setting::word::<Symmetry>("trails", "Whether an edge's two directions share a trail");

pub(crate) const WAKE: Setting = Setting::word::<Wake>(
    "wake",
    "Begin local search at all cities, as the papers do, or only where a tour differs from the last \
     iteration's best, which is faster and ends at longer tours",
);

pub(crate) const LAMBDA: Setting =
    Setting::real("lambda", SHARE, "The λ of the branching factor, in traces and restarts")
        .or(0.05);

/// The settings of the parts that every classic colony has.
pub(crate) const SHARED: &[&Setting] =
    &[&PRESET, &PHEROMONE, &SELECTION, &Q0, &DEPOSIT, &TRAILS, &WAKE, &LAMBDA];

pub(crate) const TOURS: Setting =
    Setting::count("tours", 0..=u64::MAX, "Stop once this many tours are built");
