//! The plan as the named notes of a checkpoint.
//!
//! No notes are refused. What is missing, unknown or out of range becomes the nearest thing that this
//! plan has, so the stages and the constants can change without harm to stored files.

use super::Plan;
use super::sizes::{MIN_MEMBERS, ROUNDS};
use super::sweep::{Stage, Sweep};
use crate::checkpoint::Notes;
use crate::focused::populations::MAX_MEMBERS;
use crate::instance::Problem;

/// A saved sweep keeps its cells if each has at least this many cities.
const SMALLEST_CELL: usize = 64;

impl Plan {
    pub fn notes(&self) -> Notes {
        let Sweep { number, stage, cells, waves, wave } = self.sweep;
        let mut notes = Notes::default();
        stage.write(&mut notes);
        notes.put_count("sweep", number);
        notes.put_count("cells", cells as u64);
        notes.put_count("waves", waves as u64);
        notes.put_count("wave", wave as u64);
        notes.put_count("largest-round", self.members as u64);
        notes.put_count("archived", self.archived as u64);
        if let Some(clock) = &self.clock {
            clock.write(&mut notes);
        }
        notes
    }

    /// The plan nearest to the saved `notes`. If populations are under way, the largest has this many
    /// `members`, and the plan breeds.
    pub fn resumed(problem: &Problem, notes: &Notes, members: Option<usize>) -> Self {
        let mut plan = Self::new(problem);
        plan.sweep.number = notes.count("sweep").unwrap_or(0);
        plan.members = notes.count_up_to("largest-round", MAX_MEMBERS).unwrap_or(0);
        plan.archived = notes.count_up_to("archived", MAX_MEMBERS).unwrap_or(0);
        let stage = Stage::read(notes).filter(|it| members.is_none() || it.members().is_some());
        let nearest = match members.map(|members| members.clamp(MIN_MEMBERS, MAX_MEMBERS)) {
            Some(members) => Stage::Breed { members, fewest: members, is_last: false },
            None if plan.members > 0 => Stage::Forage { left: 0 },
            None => plan.sweep.stage,
        };
        plan.start(stage.unwrap_or(nearest), false);
        let most = if plan.has_coordinates { plan.cities / SMALLEST_CELL } else { 1 };
        if let Some(cells) = notes.count_up_to("cells", most).filter(|_| stage.is_some()) {
            let cells = cells.max(1);
            let waves = notes.count_up_to("waves", cells).unwrap_or(1).max(1);
            let wave = notes.count_up_to("wave", waves - 1).unwrap_or(0);
            plan.sweep = Sweep { cells, waves, wave, ..plan.sweep };
        }
        plan
    }

    /// Has the clock, if there is one, go on from the saved one, if there was one.
    pub fn resume_clock(&mut self, notes: &Notes) {
        let [share, share_left] = self.sweep.shares();
        if let Some(clock) = &mut self.clock {
            clock.resume(notes, share / share_left);
        }
    }
}

impl Stage {
    fn write(self, notes: &mut Notes) {
        let name = match self {
            Self::Rough { .. } => "rough",
            Self::Scout { .. } => "scout",
            Self::Deep => "deep",
            Self::FirstForage { .. } => "first-forage",
            Self::Pilot => "pilot",
            Self::PilotForage => "pilot-forage",
            Self::Ascend => "ascend",
            Self::Breed { .. } => "breed",
            Self::Forage { .. } => "forage",
        };
        notes.put_word("stage", name);
        match self {
            Self::Rough { done } => notes.put_count("done", done.into()),
            Self::Scout { done, length } | Self::FirstForage { done, length } => {
                notes.put_count("done", done.into());
                notes.put_count("length", length as u64);
            }
            Self::Breed { members, fewest, is_last } => {
                notes.put_count("members", members as u64);
                notes.put_count("fewest", fewest as u64);
                notes.put_count("last", is_last.into());
            }
            Self::Forage { left } => notes.put_count("left", left.into()),
            Self::Deep | Self::Pilot | Self::PilotForage | Self::Ascend => {}
        }
    }

    /// `None` if this plan has no such stage.
    fn read(notes: &Notes) -> Option<Self> {
        let sweeps = |name| notes.count_up_to(name, u32::MAX as usize).unwrap_or(0) as u32;
        let (done, length) = (sweeps("done"), notes.count("length").unwrap_or(0) as i64);
        Some(match notes.word("stage")? {
            "rough" => Self::Rough { done },
            "scout" => Self::Scout { done, length },
            "deep" => Self::Deep,
            "first-forage" => Self::FirstForage { done, length },
            "pilot" => Self::Pilot,
            "pilot-forage" => Self::PilotForage,
            "ascend" => Self::Ascend,
            "breed" => {
                let members = notes.count_up_to("members", MAX_MEMBERS).unwrap_or(ROUNDS[0]).max(1);
                let fewest = notes.count_up_to("fewest", MAX_MEMBERS).unwrap_or(members);
                Self::Breed { members, fewest, is_last: notes.count("last") == Some(1) }
            }
            "forage" => Self::Forage { left: sweeps("left") },
            _ => return None,
        })
    }
}
