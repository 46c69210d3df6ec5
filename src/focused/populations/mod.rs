//! Populations of tours: their founders, their generations, and the waves in which they breed.

mod breeder;
pub(crate) mod breeding;
mod depths;
mod founder;
mod mating;
mod population;
mod sizing;
mod tournament;

pub(crate) use breeder::Breeder;
#[cfg(test)]
pub(crate) use founder::Founders;
pub(crate) use sizing::{BreedingPlan, MAX_MEMBERS, short_wave};
