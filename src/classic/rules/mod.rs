//! The classic algorithms, one a file. Each declares a `METHOD`: its settings, its defaults, and the
//! `Rules` by which it changes the trails. "The book" is Dorigo and Stützle (2004).
//!
//! Only the ratios of trails matter to an ant, so each algorithm counts them in a unit that keeps
//! them near 1 on any instance: mostly the first trail, τ₀.

mod acs;
mod ant_density;
mod ant_q;
mod ant_quantity;
mod ant_system;
mod best_worst;
mod constants;
mod elitist;
mod fast;
mod hybrid;
mod hyper_cube;
mod memories;
mod method;
mod mmas;
mod partial;
mod population;
mod ranked;
mod schedule;
mod stepwise_bound;
mod traits;
mod tree_search;

use crate::settings::{Algorithm, with_classic_algorithms};
pub(crate) use constants::ColonyConstants;
use method::Method;
pub(crate) use method::{Case, ColonySize, Defaults, RulesFactory};
pub(crate) use traits::{IterationTours, Rules};

macro_rules! find_methods {
    ($($(#[$doc:meta])* $variant:ident = $name:literal => $file:ident,)+) => {
        /// `None` for the focused engine.
        pub(crate) fn method(algorithm: Algorithm) -> Option<&'static Method> {
            match algorithm {
                Algorithm::Focused => None,
                $(Algorithm::$variant => Some(&$file::METHOD),)+
            }
        }
    };
}

with_classic_algorithms!(find_methods);

#[cfg(test)]
mod tests;
