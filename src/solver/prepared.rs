//! A run whose settings have been checked.

use std::time::Duration;

use aco_simd_kernels::Backend;

use crate::checkpoint::Stored;
use crate::classic::ClassicConfig;
use crate::engine::Parameters;
use crate::instance::Instance;
use crate::settings::{Settings, Simd};
use crate::workers::{Cancel, Transport};

/// One run on one instance.
pub struct Solver<'a> {
    pub(super) instance: &'a Instance,
    pub(super) settings: Settings,
    pub(super) parameters: Parameters,
    /// `None` for the focused engine.
    pub(super) config: Option<ClassicConfig>,
    pub(super) threads: usize,
    pub(super) simd: Simd,
    pub(super) backend: Backend,
    pub(super) cancel: Cancel,
    pub(super) resumed: Option<Stored>,
    pub(super) keep_state: bool,
    pub(super) keep_trails: bool,
    pub(super) take_measures: bool,
    pub(super) observer_interval: Duration,
    pub(super) project_to: Vec<usize>,
    pub(super) transport: Option<&'a dyn Transport>,
}
