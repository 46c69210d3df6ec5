//! The SIMD kernels of aco-simd, behind a safe API.
//!
//! Each kernel is written once, over the few operations of the `Lanes` trait, and gives the same
//! bits on every [`Backend`]. This crate is internal: its API may change in any release.

mod backend;
mod box_tree;
mod double_spin;
mod exchanges;
mod lanes;
mod link;
mod memory;
mod pieces;
pub mod platform;
mod ranks;
mod roulette;
mod rows;
mod sites;
mod steps;
mod tally;
mod trails;
mod unvisited;
mod vectors;
mod walker;
mod wheel;
mod words;

pub use backend::Backend;
pub use box_tree::{BoxTree, Boxes, FANOUT, Norm, Probe};
pub use exchanges::{Exchanges, FAN, Fan, Judge, MAX_EDGES, Map, Spot};
pub use link::Link;
pub use memory::huge_vec;
pub use pieces::{Column, Piece, Sixteen, move_pieces, shifted};
pub use platform::release_freed_memory;
pub use ranks::rank_keys;
pub use roulette::lane_draw;
pub use rows::{Block, LANES, RowBatch, Rows};
pub use sites::{BRIDGES, BridgeRow, Sites};
pub use steps::{pack_steps, unpack_steps};
pub use tally::Tally;
pub use trails::{Decay, MAX_WEIGHT, MIN_WEIGHT, blend, evaporate, weigh};
pub use unvisited::Unvisited;
pub use vectors::{CHUNK, Chunk, gap, gaps};
pub use walker::Walker;
pub use wheel::{Rule, TEAM, Wheel};
