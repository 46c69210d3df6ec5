//! Ant-Q: Ant Colony System, whose local update aims at γ times the strongest trail that is open
//! from the city just reached, in place of τ₀ (section 3.4.1 of the book).

use super::acs::{Acs, towards};
use super::{City, LEAST_TRAIL, LocalRule, Round, Rules, Trails, Walker};

pub(super) struct AntQ {
    pub acs: Acs,
    pub gamma: f32,
}

impl Rules for AntQ {
    fn tours(&self) -> usize {
        self.acs.tours()
    }

    fn start(&self) -> f32 {
        self.acs.start()
    }

    fn floor(&self) -> f32 {
        self.acs.floor()
    }

    fn update(&mut self, round: Round, trails: &mut Trails) {
        self.acs.update(round, trails);
    }

    fn local(&self) -> Option<&dyn LocalRule> {
        Some(self)
    }
}

impl LocalRule for AntQ {
    /// Only candidates count as open. Where none is left, the first trail stands in.
    fn cross(&self, edge: [City; 2], walker: &mut Walker, trails: &mut Trails) -> Option<f32> {
        let &city = walker.path.last()?;
        let ahead = trails.store.strongest(city, walker).unwrap_or(self.acs.start());
        trails.adjust(edge, towards((self.gamma * ahead).max(LEAST_TRAIL), self.acs.xi))
    }
}
