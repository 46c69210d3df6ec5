//! Evaporation, clamping and weights, in one pass over the trails.

use crate::backend::{Backend, dispatch};
use crate::rows::{Block, LANES};

/// The least weight: a normal float, so that every open lane has a positive key.
pub const MIN_WEIGHT: f32 = 1e-36;

/// The greatest weight: times a 31-bit draw, it is still finite.
pub const MAX_WEIGHT: f32 = 1e28;

/// One iteration's change to every trail.
#[derive(Clone, Copy, Debug)]
pub struct Decay {
    /// The share of a trail that stays: 1 − ρ.
    pub keep: f32,
    /// The lower trail limit.
    pub min: f32,
    /// The upper trail limit.
    pub max: f32,
    /// The exponent of the trail in a weight.
    pub alpha: f32,
}

impl Decay {
    /// A trail after evaporation and clamping.
    #[inline(always)]
    pub fn apply(self, trail: f32) -> f32 {
        clamp(trail * self.keep, self.min, self.max)
    }
}

/// Two compare-and-selects, which become one instruction each.
#[inline(always)]
fn clamp(value: f32, min: f32, max: f32) -> f32 {
    let raised = if value > min { value } else { min };
    if raised < max { raised } else { max }
}

/// Decays `trails`, and sets each weight to `trail^α × heuristic`.
///
/// The lanes are independent, so the compiler vectorises this for each back end by itself.
pub fn evaporate(
    backend: Backend,
    decay: Decay,
    trails: &mut [Block],
    heuristics: &[Block],
    weights: &mut [Block],
) {
    dispatch!(backend, |_lanes| {
        for ((trail, heuristic), weight) in trails.iter_mut().zip(heuristics).zip(weights) {
            let mut powers = trail.0;
            for power in &mut powers {
                *power = decay.apply(*power);
            }
            trail.0 = powers;
            if decay.alpha == 0.0 {
                powers = [1.0; LANES];
            } else if decay.alpha != 1.0 {
                powers = powers.map(|trail| trail.powf(decay.alpha));
            }
            for (power, heuristic) in powers.iter_mut().zip(heuristic.0) {
                *power = clamp(*power * heuristic, MIN_WEIGHT, MAX_WEIGHT);
            }
            weight.0 = powers;
        }
    });
}

/// The weight that [`evaporate`] gives one lane.
#[inline]
pub fn weigh(trail: f32, heuristic: f32, alpha: f32) -> f32 {
    let power = if alpha == 1.0 { trail } else { trail.powf(alpha) };
    clamp(power * heuristic, MIN_WEIGHT, MAX_WEIGHT)
}

/// Sets each weight to `share × trail + (1 − share) × heuristic`.
pub fn blend(
    backend: Backend,
    share: f32,
    trails: &[Block],
    heuristics: &[Block],
    weights: &mut [Block],
) {
    dispatch!(backend, |_lanes| {
        for ((trails, heuristics), weights) in trails.iter().zip(heuristics).zip(weights) {
            for ((trail, heuristic), weight) in
                trails.0.iter().zip(heuristics.0).zip(&mut weights.0)
            {
                *weight = clamp(share * trail + (1.0 - share) * heuristic, MIN_WEIGHT, MAX_WEIGHT);
            }
        }
    });
}
