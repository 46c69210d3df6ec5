//! The record of the research settings that a search uses. Any other that was given is refused.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::error::Error;
use crate::settings::{Algorithm, Settings};

/// More tours than this in a ranking, a window or a queue can only be a slip.
pub(super) const MAX_TOURS: usize = 1_000_000;

/// Flags with their values.
#[derive(Default)]
pub(super) struct Choices(Vec<(&'static str, String)>);

impl Choices {
    pub fn pick<T: Display>(&mut self, name: &'static str, given: Option<T>, default: T) -> T {
        let value = given.unwrap_or(default);
        self.0.push((name, value.to_string()));
        value
    }

    pub fn number<T: Display + PartialOrd>(
        &mut self,
        name: &'static str,
        given: Option<T>,
        default: T,
        range: RangeInclusive<T>,
    ) -> Result<T, Error> {
        let value = self.pick(name, given, default);
        if range.contains(&value) {
            return Ok(value);
        }
        let (least, most) = range.into_inner();
        Err(Error::setting(name, format!("must be from {least} to {most}, not {value}")))
    }

    pub fn into_flags(self) -> Vec<(&'static str, String)> {
        self.0
    }

    /// Fails on a setting that was given and has no effect.
    pub fn refuse_the_rest(&self, settings: &Settings) -> Result<(), Error> {
        let Settings { algorithm, ref research, .. } = *settings;
        const CLASSIC: &str = "is for the classic algorithms, such as mmas";
        const DYNAMIC: &str = "is for the stores dpm-dynamic and dpm-improved";
        let is_focused = algorithm == Algorithm::Focused;
        let is_additive = algorithm == Algorithm::Ants;
        let lasts = is_additive || matches!(algorithm, Algorithm::PAco | Algorithm::PartialAco);
        let given = [
            (
                "preset",
                research.preset.is_some(),
                "is for the algorithms of the book, such as mmas",
            ),
            ("pheromone", research.pheromone.is_some(), CLASSIC),
            ("selection", research.selection.is_some(), CLASSIC),
            ("q0", research.q0.is_some(), CLASSIC),
            ("trails", research.trails.is_some(), CLASSIC),
            ("tours", is_focused && research.tours.is_some(), CLASSIC),
            (
                "deposit",
                research.deposit.is_some(),
                "chooses between a whole new tour and what local search makes of it, so it needs both",
            ),
            ("wake", research.wake.is_some(), "is for the local search of a classic algorithm"),
            ("elitist-weight", research.elitist_weight.is_some(), "is for eas"),
            ("ranks", research.ranks.is_some(), "is for ras"),
            ("schedule", research.schedule.is_some(), "is for mmas"),
            ("restart", research.restart.is_some(), "is for mmas"),
            ("xi", research.xi.is_some(), "is for the local update of acs and ant-q"),
            ("gamma", research.gamma.is_some(), "is for ant-q"),
            ("zeta", research.zeta.is_some(), "is for ants"),
            ("theta", research.theta.is_some(), "is for ants"),
            ("window", research.window.is_some(), "is for ants"),
            ("mutation", research.mutation.is_some(), "is for bwas"),
            ("population", research.population.is_some(), "is for p-aco"),
            ("rebuild", research.rebuild.is_some(), "is for partial-aco"),
            ("queue-length", research.queue_length.is_some(), "is for the dpm stores"),
            ("drop-limit", research.drop_limit.is_some(), DYNAMIC),
            ("max-reduction", research.max_reduction.is_some(), DYNAMIC),
            ("capacity", research.capacity.is_some(), "is for the sacs stores"),
            ("conflicts", research.conflicts.is_some(), "is for the sacs stores"),
            ("alpha", is_additive && settings.alpha.is_some(), "has no place in a sum; use --zeta"),
            ("beta", is_additive && settings.beta.is_some(), "has no place in a sum; use --zeta"),
            ("rho", lasts && settings.rho.is_some(), "is for trails that evaporate"),
        ];
        let is_used = |name| self.0.iter().find(|flag| flag.0 == name);
        let Some((name, _, reason)) =
            given.into_iter().find(|&(name, is_given, _)| is_given && is_used(name).is_none())
        else {
            return Ok(());
        };
        let store =
            is_used("pheromone").map_or(String::new(), |flag| format!(" on {} trails", flag.1));
        Err(Error::setting(name, format!("{reason}; this run is {algorithm}{store}")))
    }
}
