//! One pass over all cities, and what it does.

use super::sizes::PILOT_MEMBERS;

/// A cell with a margin on all sides has about this share of cities more.
const MARGINS: f64 = 0.4;

/// What a sweep does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    /// Local search with short chains. `done` such sweeps came before.
    Rough { done: u32 },
    /// The second part of the Held-Karp ascent, which gives better candidates.
    Ascend,
    /// Local search with the full chains.
    Deep,
    /// Foragers that start at long edges. `done` such sweeps came before, and the tour had this
    /// `length` when this one began.
    Scout { done: u32, length: i64 },
    /// The foragers of a round. `left` more such sweeps follow.
    Forage { left: u32 },
    /// A population of `members` in each cell. The last round of a time limit (`is_last`) sizes
    /// each wave anew, and its earlier waves had at least `fewest` members.
    Breed { members: usize, fewest: usize, is_last: bool },
    /// The foragers of the opening. The fields are those of `Scout`.
    FirstForage { done: u32, length: i64 },
    /// The pilot round's small population in each cell. Later rounds do not reuse its founders, since
    /// the archive names edges by their lanes, which the second ascent sorts anew.
    Pilot,
    /// The foragers of the pilot round.
    PilotForage,
}

impl Stage {
    /// The members of each cell's population. `None` unless this stage breeds.
    pub fn members(self) -> Option<usize> {
        match self {
            Self::Breed { members, .. } => Some(members),
            Self::Pilot => Some(PILOT_MEMBERS),
            _ => None,
        }
    }

    /// Whether this stage breeds for the last time before a time limit.
    pub fn is_last_round(self) -> bool {
        matches!(self, Self::Breed { is_last: true, .. })
    }
}

/// One pass over all cities. Wave `w` has the cells `w`, `w + waves`, `w + 2 × waves` and so on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sweep {
    pub number: u64,
    pub stage: Stage,
    pub cells: usize,
    pub waves: usize,
    /// The present wave.
    pub wave: usize,
}

impl Sweep {
    /// The cells of the present wave. They lie apart, so that their edits seldom clash.
    pub fn wave_cells(self) -> impl ExactSizeIterator<Item = usize> {
        (self.wave..self.cells).step_by(self.waves)
    }

    /// The cells of the earlier waves.
    pub fn done_cells(self) -> impl Iterator<Item = usize> {
        (0..self.cells).filter(move |cell| cell % self.waves < self.wave)
    }

    /// The work of the present wave, and of all waves that are left including it. The unit is the
    /// work of a whole sweep without margins.
    pub fn shares(self) -> [f64; 2] {
        let share = |wave: usize| {
            let margins = 1.0 + MARGINS * wave as f64 / self.waves as f64;
            margins * Self { wave, ..self }.wave_cells().len() as f64 / self.cells as f64
        };
        [share(self.wave), (self.wave..self.waves).map(share).sum()]
    }
}
