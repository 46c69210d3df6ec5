//! The worker threads, and the signal that stops them.

mod cgroup;
mod claims;
mod interrupt;
mod memory;
mod placement;
mod pool;
mod sharing;
#[cfg(test)]
mod tests;
mod topology;

pub use interrupt::Cancel;
pub(crate) use interrupt::Interrupt;
pub(crate) use memory::memory_limit;
pub use pool::available_cores;
pub(crate) use pool::pool;
pub(crate) use sharing::Workers;
