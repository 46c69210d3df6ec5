//! How much a store holds.

/// What a store holds: cells, tours or triplets. The bytes include its spare capacity.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct StoreSize {
    pub entries: usize,
    pub bytes: usize,
}

impl StoreSize {
    pub fn of<T>(entries: usize) -> Self {
        Self { entries, bytes: entries * size_of::<T>() }
    }
}
