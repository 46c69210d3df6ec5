//! One pass over all cities, and what it does.

/// A cell with a margin on all sides has about this share of cities more.
const MARGINS: f64 = 0.4;

/// What a sweep does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Refine(Refiner),
    /// A slice of the Held-Karp ascent, which gives better candidates.
    Ascend {
        rounds: usize,
    },
    /// A round: a population of about this many `members` in each cell. The last round of a budget
    /// breeds for longer. Under a time limit it also sizes each wave anew.
    Breed {
        members: usize,
        is_last: bool,
    },
}

/// A way to improve the best tour without new founders.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refiner {
    /// Local search with short chains.
    Descent,
    /// Local search with the full chains.
    DeepDescent,
    Foragers,
}

impl Refiner {
    /// In the order in which they are first tried.
    pub const ALL: [Self; 3] = [Self::Descent, Self::DeepDescent, Self::Foragers];
}

impl Action {
    /// `None` unless this is a round.
    pub fn members(self) -> Option<usize> {
        if let Self::Breed { members, .. } = self { Some(members) } else { None }
    }

    /// Its name in traces and in checkpoints.
    pub fn name(self) -> &'static str {
        match self {
            Self::Refine(Refiner::Descent) => "rough",
            Self::Refine(Refiner::DeepDescent) => "deep",
            Self::Refine(Refiner::Foragers) => "forage",
            Self::Ascend { .. } => "ascend",
            Self::Breed { .. } => "breed",
        }
    }
}

/// One pass over all cities. Wave `w` has the cells `w`, `w + waves`, `w + 2 × waves` and so on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sweep {
    pub number: u64,
    pub action: Action,
    pub cells: usize,
    pub waves: usize,
    /// The present wave.
    pub wave: usize,
}

impl Sweep {
    pub const FIRST: Self =
        Self { number: 0, action: Action::Refine(Refiner::Descent), cells: 1, waves: 1, wave: 0 };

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
