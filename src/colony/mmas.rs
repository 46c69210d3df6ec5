//! The trail rules of MAX-MIN Ant System, as Peake et al. (2019) state them.

use aco_simd_kernels::Decay;

/// The chance that a converged colony builds its best tour again.
const P_BEST: f64 = 0.05;

/// Trails are in units of the first upper limit `1 / (ρ × reference)`, so that they are near 1 on
/// any instance. Only their ratios matter to an ant.
pub(super) struct Mmas {
    alpha: f64,
    rho: f64,
    /// The nearest-neighbour tour's length.
    reference: f64,
    /// τmin / τmax.
    spread: f64,
}

impl Mmas {
    pub fn new(alpha: f64, rho: f64, reference: i64, cities: usize, candidates: usize) -> Self {
        // With a = P_BEST^(1/n), this is (1 − a) / a without cancellation.
        let odds = (-P_BEST.ln() / cities as f64).exp_m1();
        let spread = (2.0 * odds / (candidates + 1) as f64).min(1.0);
        Self { alpha, rho, reference: reference.max(1) as f64, spread }
    }

    /// What a tour of this length lays on each of its edges: 1 / length.
    pub fn deposit(&self, length: i64) -> f32 {
        (self.rho * self.reference / length.max(1) as f64) as f32
    }

    /// Evaporation and limits, given the best length so far: τmax = 1 / (ρ × length).
    pub fn decay(&self, best_length: i64) -> Decay {
        let max = self.reference / best_length.max(1) as f64;
        let [keep, min, max, alpha] =
            [1.0 - self.rho, max * self.spread, max, self.alpha].map(|x| x as f32);
        Decay { keep, min, max, alpha }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn limits_follow_equation_5() {
        let (rho, reference, best) = (0.02, 7_000_000, 5_800_000);
        let rules = Mmas::new(1.0, rho, reference, 100_000, 32);
        let unit = 1.0 / (rho * reference as f64);
        let close = |ours: f32, paper: f64| (f64::from(ours) * unit / paper - 1.0).abs() < 1e-5;
        let decay = rules.decay(best);
        assert!(close(decay.max, 8.620_69e-6));
        assert!(close(decay.min, 1.565_19e-11));
        assert!(close(rules.deposit(6_000_000), 1.666_667e-7));
        assert_eq!(decay.keep, 0.98);
    }
}
