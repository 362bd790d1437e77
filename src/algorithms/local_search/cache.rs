//! Values that are computed once per process.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// A map from keys to values that are built on first use.
///
/// It is a sorted list, which is small enough to insert into and quicker to compile than a tree.
pub(super) struct Cache<K, V>(Mutex<Vec<(K, Arc<OnceLock<V>>)>>);

impl<K: Ord, V: Clone> Cache<K, V> {
    pub(super) const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// The map is not locked while `build` runs, so it may ask for other keys, and only threads
    /// that want this very key wait for it.
    pub(super) fn get(&self, key: K, build: impl FnOnce() -> V) -> V {
        self.cell(key).get_or_init(build).clone()
    }

    fn cell(&self, key: K) -> Arc<OnceLock<V>> {
        let mut cells = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let place = cells.partition_point(|(other, _)| *other < key);
        if cells.get(place).is_none_or(|(other, _)| *other > key) {
            cells.insert(place, (key, Arc::default()));
        }
        Arc::clone(&cells[place].1)
    }
}
