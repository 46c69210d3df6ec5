//! The plan as the named notes of a checkpoint.
//!
//! No notes are refused. What is missing, unknown or out of range becomes the nearest thing that this
//! plan has, so the actions and the constants can change without harm to stored files.

use super::gains::Gain;
use super::rounds::Measure;
use super::sweep::{Action, Refiner, Sweep};
use super::{ASCENT_ROUNDS, Plan};
use crate::checkpoint::Notes;
use crate::focused::populations::MAX_MEMBERS;
use crate::tuning::tuning;

/// A saved sweep keeps its cells if each has at least this many cities.
const SMALLEST_CELL: usize = 64;

/// The names of the ticks and the usual ticks, of a round's founders and of its matings. Files without the
/// second pair have one measure for both.
const MEASURES: [[&str; 2]; 2] =
    [["round.ticks", "round.usual-ticks"], ["matings.ticks", "matings.usual-ticks"]];

/// The names of a refiner's rate, its worth, and whether it is rested.
fn gain_names(refiner: Refiner) -> [String; 3] {
    ["rate", "worth", "rested"].map(|fact| format!("{fact}.{}", Action::Refine(refiner).name()))
}

impl Plan {
    pub fn notes(&self) -> Notes {
        let Sweep { number, action, cells, waves, wave } = self.sweep;
        let mut notes = Notes::default();
        notes.put_word("stage", action.name());
        match action {
            Action::Refine(_) => {}
            Action::Ascend { rounds } => notes.put_count("rounds", rounds as u64),
            Action::Breed { members, is_last } => {
                notes.put_count("members", members as u64);
                notes.put_count("last", is_last.into());
            }
        }
        let counts = [
            ("sweep", number),
            ("cells", cells as u64),
            ("waves", waves as u64),
            ("wave", wave as u64),
            ("largest-round", self.rounds.members as u64),
            ("ticks", self.ticks),
            ("ticks.sweep-began", self.sweep_began),
            ("ticks.wave-began", self.wave_began),
            ("ticks.wave-matings", self.wave_matings),
            ("ticks.ascent", self.ascent.unwrap_or(0)),
            ("ascent-pays", self.ascent.is_some().into()),
            ("sweep-length", self.length as u64),
        ];
        counts.into_iter().for_each(|(name, count)| notes.put_count(name, count));
        notes.put_real("rate.breed", self.rounds.latest_rate);
        notes.put_real("cut-share", self.rounds.sizes.cut_share);
        for ([ticks, usual], measure) in MEASURES.into_iter().zip(self.rounds.measured) {
            notes.put_real(ticks, measure.ticks);
            notes.put_real(usual, measure.usual);
        }
        for refiner in Refiner::ALL {
            let (gain, [rate, worth, rested]) = (self.gains.of(refiner), gain_names(refiner));
            for (name, real) in [(rate, gain.rate), (worth, gain.worth)] {
                if let Some(real) = real {
                    notes.put_real(&name, real);
                }
            }
            notes.put_count(&rested, gain.is_rested.into());
        }
        notes
    }

    /// Moves a new plan to the place that is nearest to the saved `notes`. If populations are under way, the
    /// largest has this many `members`, and the plan breeds.
    pub fn resume(&mut self, notes: &Notes, members: Option<usize>) {
        self.read_gains(notes);
        let cut_share = self.rounds.sizes.cut_share;
        self.sweep.number = notes.count("sweep").unwrap_or(0);
        let saved = Action::read(notes).filter(|it| members.is_none() || it.members().is_some());
        let saved = saved.filter(|it| self.has_coordinates || !matches!(it, Action::Ascend { .. }));
        if members.is_none() && self.is_out_of_reach(saved, notes) {
            return self.lay_out(self.next_action(), || cut_share);
        }
        let nearest = match members {
            Some(members) => {
                Action::Breed { members: members.clamp(1, MAX_MEMBERS), is_last: false }
            }
            None if self.rounds.members > 0 => Action::Refine(Refiner::Foragers),
            None => self.sweep.action,
        };
        self.lay_out(saved.unwrap_or(nearest), || cut_share);
        let has_cells = self.has_coordinates && !matches!(saved, Some(Action::Ascend { .. }));
        let most = if has_cells { self.cities / SMALLEST_CELL } else { 1 };
        if let Some(cells) = notes.count_up_to("cells", most).filter(|_| saved.is_some()) {
            let cells = cells.max(1);
            let waves = notes.count_up_to("waves", cells).unwrap_or(1).max(1);
            let wave = notes.count_up_to("wave", waves - 1).unwrap_or(0);
            self.sweep = Sweep { cells, waves, wave, ..self.sweep };
        }
    }

    /// Whether the `saved` action is a round whose next wave would outlast the budget, and so gain nothing.
    fn is_out_of_reach(&self, saved: Option<Action>, notes: &Notes) -> bool {
        let waves = notes.count("waves").unwrap_or(1).max(1) as f64;
        let planned = saved.and_then(Action::members).zip(self.budget);
        planned
            .is_some_and(|(members, budget)| self.rounds.cost(members) / waves > budget.left as f64)
    }

    /// Reads what the sweeps so far have cost and gained.
    fn read_gains(&mut self, notes: &Notes) {
        self.ticks = notes.count("ticks").unwrap_or(0);
        let before = |name: &str| notes.count(name).unwrap_or(0).min(self.ticks);
        (self.sweep_began, self.wave_began) =
            (before("ticks.sweep-began"), before("ticks.wave-began"));
        self.wave_matings = before("ticks.wave-matings");
        self.length = notes.count("sweep-length").map_or(self.length, |length| length as i64);
        let pays = self.has_coordinates && notes.count("ascent-pays") != Some(0);
        self.ascent = pays.then(|| notes.count("ticks.ascent").unwrap_or(0));
        for refiner in Refiner::ALL {
            let [rate, worth, rested] = gain_names(refiner);
            let is_rested = notes.count(&rested) == Some(1);
            *self.gains.of_mut(refiner) =
                Gain { rate: notes.real(&rate), worth: notes.real(&worth), is_rested };
        }
        self.rounds.members = notes.count_up_to("largest-round", MAX_MEMBERS).unwrap_or(0);
        self.rounds.latest_rate = notes.real("rate.breed").unwrap_or(0.0).max(0.0);
        self.rounds.sizes.cut_share = notes.real("cut-share").unwrap_or(0.0);
        for (part, names) in MEASURES.into_iter().enumerate() {
            if let [Some(ticks @ 1.0..), Some(usual @ 1.0..)] = names.map(|name| notes.real(name)) {
                self.rounds.measured[part..].fill(Measure { ticks, usual });
            }
        }
    }
}

impl Action {
    /// `None` if this plan has nothing like the saved stage. Some of the names are those of earlier releases.
    fn read(notes: &Notes) -> Option<Self> {
        Some(match notes.word("stage")? {
            "rough" => Self::Refine(Refiner::Descent),
            "deep" => Self::Refine(Refiner::DeepDescent),
            "forage" | "scout" | "first-forage" | "pilot-forage" => Self::Refine(Refiner::Foragers),
            "ascend" => {
                let [fewest, most] = ASCENT_ROUNDS.map(|rounds| rounds as usize);
                Self::Ascend { rounds: notes.count_up_to("rounds", most).unwrap_or(2 * fewest) }
            }
            "breed" | "pilot" => {
                let members = notes.count_up_to("members", MAX_MEMBERS);
                let members = members.unwrap_or(tuning().min_members).max(1);
                Self::Breed { members, is_last: notes.count("last") == Some(1) }
            }
            _ => return None,
        })
    }
}
