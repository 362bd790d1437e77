//! Work outside the timed runs, spread over all cores.
//!
//! Every caller goes through one function that is not generic, so that rayon's scheduler is
//! compiled once.

use std::sync::Mutex;

use rayon::prelude::*;

/// What `make` makes of each item, in their order.
pub(crate) fn map<T: Send, U: Send>(
    items: impl IntoIterator<Item = T>,
    make: impl Fn(T) -> U + Sync,
) -> Vec<U> {
    // Each slot holds an item, and later what was made of it.
    let mut slots = Vec::new();
    for item in items {
        slots.push(Mutex::new((Some(item), None)));
    }
    for_each(slots.len(), &|index| {
        let (item, made) = &mut *slots[index].lock().expect("only this call locks it");
        *made = item.take().map(&make);
    });
    let mut all = Vec::with_capacity(slots.len());
    for slot in slots {
        let (_, made) = slot.into_inner().expect("no call has panicked");
        all.extend(made);
    }
    all
}

/// Appends `make(0)` to `make(count - 1)`, where these are many and each is quick to make.
pub(crate) fn extend<T: Send>(items: &mut Vec<T>, count: usize, make: impl Fn(usize) -> T + Sync) {
    const PART: usize = 1 << 12;
    // No more than this many items are held twice.
    const BATCH: usize = 64 * PART;
    items.reserve(count);
    for first in (0..count).step_by(BATCH) {
        let end = count.min(first + BATCH);
        let parts: Vec<Vec<T>> = map((first..end).step_by(PART), |start| {
            (start..end.min(start + PART)).map(&make).collect()
        });
        for mut part in parts {
            items.append(&mut part);
        }
    }
}

#[inline(never)]
fn for_each(count: usize, task: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().for_each(task);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_items_keep_their_order_across_parts_and_batches() {
        for count in [0, 1, 4096, 4097, 300_000] {
            let mut items = vec![0];
            extend(&mut items, count, |index| index + 1);
            assert!(items.into_iter().eq(0..=count), "{count}");
        }
    }
}
