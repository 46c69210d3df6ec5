//! Compiles the command as a crate of its own, which fails if it uses more than the library's public API.
#![allow(unused)]

#[path = "../src/cli/mod.rs"]
mod cli;

fn main() {}
