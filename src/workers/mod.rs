//! The worker threads, and the signal that stops them.

mod balance;
mod cgroup;
mod claims;
mod interrupt;
mod memory;
mod placement;
mod pool;
mod projection;
mod ranks;
mod sharing;
mod tasks;
#[cfg(test)]
mod tests;
mod timeline;
mod topology;

pub use balance::Balance;
pub(crate) use balance::in_parallel;
pub use interrupt::Cancel;
pub(crate) use interrupt::Interrupt;
pub(crate) use memory::memory_limit;
pub use pool::available_cores;
pub(crate) use pool::pool;
pub(crate) use ranks::{Network, Ranks};
pub(crate) use sharing::Workers;
pub(crate) use tasks::{both, for_each_task, map_tasks, queue_tasks};
pub(crate) use timeline::record;
