//! Moving the pieces of a tour that a k-opt move has cut.

use crate::backend::{Backend, dispatch};
use crate::lanes::Lanes;

/// The tour coordinates of 16 segments.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
pub struct Anchors(pub [i32; 16]);

/// The coordinates from `start` up to the next piece's, which become `(old ^ flip) + shift`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Piece {
    /// The piece's lowest coordinate.
    pub start: i32,
    /// -1 to reverse the piece, otherwise 0.
    pub flip: i32,
    /// Added after the flip.
    pub shift: i32,
}

/// Moves each anchor with the last piece that starts at or before it. `pieces` are sorted by
/// start; anchors before the first one stay.
pub fn move_pieces(backend: Backend, anchors: &mut [Anchors], pieces: &[Piece]) {
    dispatch!(backend, |lanes| for block in anchors {
        *block = lanes.moved(block, pieces);
    });
}
