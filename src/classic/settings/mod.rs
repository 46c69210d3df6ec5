//! How the parts of a classic colony declare their settings, and take their values.

mod choices;
pub(crate) mod presets;
mod setting;
mod shared;
pub(crate) mod storage;

pub(crate) use choices::{Choices, listed};
pub(crate) use setting::{Kind, MAX_TOURS, SHARE, Setting};
pub(crate) use shared::{DEPOSIT, LAMBDA, PRESET, Q0, SELECTION, SHARED, TOURS, TRAILS, WAKE};
pub(crate) use storage::Storage;
