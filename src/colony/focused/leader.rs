//! The best tour, which ants read side by side and which takes their edits in ant order.

use aco_simd_kernels::Backend;

use crate::instance::City;
use crate::tour::{Edit, Editor, Measured, Tour};

pub(super) struct Leader {
    pub best: Measured,
    /// Each city's neighbours in `best`, as last published.
    pub neighbours: Vec<[City; 2]>,
    tour: Tour,
    editor: Editor,
}

impl Leader {
    pub fn new(backend: Backend, best: Measured) -> Self {
        Self { best, neighbours: Vec::new(), tour: Tour::new(backend), editor: Editor::default() }
    }

    /// Tells the edges of the published tour. No chain starts by breaking one, since they have been
    /// searched from before.
    pub fn edges(&self) -> impl Fn(City, City) -> bool {
        |a, b| self.neighbours[a as usize].contains(&b)
    }

    /// Applies each edit that still fits, and passes the others to `dropped`.
    pub fn merge<'e>(
        &mut self,
        edits: impl Iterator<Item = &'e Edit>,
        mut dropped: impl FnMut(&Edit),
    ) {
        self.tour.load(&self.best.order, |_, _| 0);
        for edit in edits {
            if self.editor.apply(&mut self.tour, edit) {
                self.best.length -= edit.gain;
            } else {
                dropped(edit);
            }
        }
        self.tour.store(&mut self.best.order);
    }
}
