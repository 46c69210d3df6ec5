//! A linear program that changes a little between solves, and the dual simplex method for it.
//!
//! Each constraint reads `a · x − s = 0`, and its *slack* `s` carries its bounds. Every variable has two
//! finite bounds, so any basis becomes dual feasible once each other variable is at the bound that its
//! reduced cost prefers. The dual method therefore goes on after any change: new constraints, new
//! columns or other bounds.
//!
//! Nothing here needs to be exact. Callers check in integers whatever they take from a solution.

mod basis;
mod dual;
mod editing;
mod inverse;
mod program;

pub(crate) use dual::Status;
pub(crate) use editing::{Column, Row};
pub(crate) use program::Program;
