//! The two ways to gather.

/// A way to load the words at a vector of indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gather {
    /// One gather instruction.
    Instruction = 1,
    /// One load for each lane.
    Loads = 2,
}
