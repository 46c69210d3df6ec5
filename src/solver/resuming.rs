//! Checking that a saved search belongs to the run that resumes it.

use super::prepared::Solver;
use super::saved::{SavedRun, unusable};
use crate::error::Error;
use crate::instance::{City, Duplicates, Geometry, Problem};
use crate::state::{SearchState, encode};

/// An entry among the flags, which tells a search on revised distances from
/// one that an earlier release saved.
const REVISED: (&str, &str) = ("distances", "revised");

pub(super) fn flags(
    Solver { instance, settings, parameters, config, .. }: &Solver,
) -> Vec<(String, String)> {
    let optional =
        |value: Option<usize>| value.map_or("the default".into(), |value| value.to_string());
    let city = |index: Option<usize>| {
        index.map_or("none".into(), |index| format!("the city in place {}", index + 1))
    };
    // The research flags come early, since the defaults of the others follow them.
    let research = config.iter().flat_map(|config| config.flags.clone());
    let flags = [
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
    let algorithm = ("algorithm", settings.algorithm.to_string());
    [algorithm]
        .into_iter()
        .chain(research)
        .chain(flags)
        .chain(instance.has_revised_distances().then(|| (REVISED.0, REVISED.1.into())))
        .map(|(name, value)| (name.into(), value))
        .collect()
}

impl SavedRun {
    pub fn seal(&self) -> SearchState {
        SearchState { version: self.version, bytes: encode(self) }
    }

    /// Whether it was saved under other integer distances than the run's, so that only its tour is of use.
    pub fn is_outdated(&self, solver: &Solver) -> bool {
        solver.instance.has_revised_distances() && self.flags.iter().all(|flag| flag.0 != REVISED.0)
    }

    /// The best tour, as one of `problem`.
    pub fn best_in(&self, solver: &Solver, problem: &Problem) -> Option<Vec<City>> {
        if !self.is_outdated(solver) {
            return problem.admits(&self.best).then(|| self.best.clone());
        }
        let plain = solver.instance.on_one_scale();
        let instance = plain.as_ref().unwrap_or(solver.instance);
        let merges =
            solver.config.is_none() && matches!(instance.geometry, Geometry::Points { .. });
        let duplicates = if merges { Duplicates::Merge } else { Duplicates::Keep };
        let earlier = Problem::new(instance, solver.settings.route, duplicates).ok()?;
        problem.order_of(&earlier.admits(&self.best).then(|| earlier.user_tour(&self.best))?)
    }

    pub fn open(state: &SearchState, solver: &mut Solver) -> Result<Self, Error> {
        let saved: Self = postcard::from_bytes(&state.bytes).map_err(|_| unusable())?;
        solver.parameters.inherit(&solver.settings, &saved.flags);
        let ours = flags(solver);
        // A preset chooses the algorithm and more, so it is the cause of whatever else differs.
        let preset = |flags: &[(String, String)]| {
            let preset = flags.iter().find(|flag| flag.0 == "preset" && flag.1 != "none");
            preset.map(|flag| format!("--preset {}", flag.1))
        };
        if let Some(theirs) =
            preset(&saved.flags).filter(|theirs| preset(&ours).as_ref() != Some(theirs))
        {
            let now = preset(&ours).unwrap_or("no preset".into());
            let cause = format!("the search was saved with {theirs}, and this run has {now}");
            return Err(Error::setting("resume", cause));
        }
        for (name, value) in &saved.flags {
            // A flag that this run has no use for follows from another, which differs too.
            let Some((_, now)) = ours.iter().find(|flag| flag.0 == *name) else { continue };
            if now != value {
                // One algorithm is called "as".
                let link = if name == "algorithm" { "" } else { " as" };
                let cause = format!(
                    "the search was saved with --{name}{link} {value}, and this run has {now}"
                );
                return Err(Error::setting("resume", cause));
            }
        }
        Ok(Self { version: state.version, ..saved })
    }
}
