//! The SIMD kernels of aco-simd, behind a safe API.
//!
//! A kernel's algorithm is written once, over a trait of vector operations that each back end
//! implements in its own instructions: `Lanes` for an ant's row, `Words` for passes over arrays,
//! and `Probes` and `Scan` for the two searches for moves. Every kernel gives the same bits on every [`Backend`].
//!
//! This crate is internal: its API may change in any release.

mod backend;
mod boruvka;
mod box_tree;
mod dense_matrix;
mod double_spin;
mod end;
mod exchanges;
mod gathers;
mod key_counts;
mod lanes;
mod link;
mod memory;
mod pieces;
pub mod platform;
mod position_table;
mod ranks;
mod roulette;
mod rows;
mod segment_ranks;
mod shifts;
mod steps;
mod three_opt;
mod trails;
mod unvisited;
mod vectors;
mod walker;
mod wheel;
mod words;

pub use backend::Backend;
pub use boruvka::{Arc, Contraction};
pub use box_tree::{BoxTree, Boxes, Norm, Probe};
pub use dense_matrix::{DenseMatrix, NOISE, Term};
pub use end::End;
pub use exchanges::{
    CandidateGroup, CityPoint, GROUP_SIZE, MAX_EDGES, MoveJudge, MoveSearch, SearchInput,
};
pub use gathers::Gather;
pub use key_counts::KeyCounts;
pub use lanes::FANOUT;
pub use link::Link;
pub use memory::huge_table;
pub use pieces::{SegmentColumn, move_pieces};
pub use platform::release_freed_memory;
pub use position_table::{BRIDGES, BridgeRow, PositionTable};
pub use ranks::rank_keys;
pub use roulette::lane_draw;
pub use rows::{Block, CandidateRows, LANES, RowBatch};
pub use segment_ranks::{RANK_BLOCK, RankMap, relabel};
pub use shifts::{PieceMove, Sixteen, shifted};
pub use steps::{pack_steps, unpack_steps};
pub use three_opt::{
    Leaf, MAX_ROOTS, NEIGHBOURS, NeighbourRow, NeighbourRows, ThreeOptTree, TourCity,
};
pub use trails::{Decay, MAX_WEIGHT, MIN_WEIGHT, blend, evaporate, weigh};
pub use unvisited::Unvisited;
pub use vectors::{CHUNK, Chunk, gap, gaps};
pub use walker::Walker;
pub use wheel::{ChoiceRule, INTERLEAVED_ANTS, Wheel};
