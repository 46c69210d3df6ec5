//! The worker threads, and the signal that stops them.

mod interrupt;
mod memory;
mod pool;

pub use interrupt::Cancel;
pub(crate) use interrupt::Interrupt;
pub(crate) use memory::memory_limit;
pub use pool::available_cores;
pub(crate) use pool::{Workers, pool};
