//! Work outside the timed runs, spread over all cores.
//!
//! Every caller goes through one function that is not generic, so that rayon's scheduler is
//! compiled once.

use std::sync::Mutex;

use rayon::prelude::*;

/// `make(0)` to `make(count - 1)`, in that order.
pub(crate) fn map<T: Send>(count: usize, make: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let mut slots = Vec::new();
    slots.resize_with(count, || Mutex::new(None));
    for_each(count, &|index| {
        let made = make(index);
        *slots[index].lock().expect("only this call locks it") = Some(made);
    });
    let mut all = Vec::with_capacity(count);
    for slot in slots {
        all.extend(slot.into_inner().expect("no call has panicked"));
    }
    all
}

/// Appends the same to `items`, where they are many and each is quick to make.
pub(crate) fn extend<T: Send>(items: &mut Vec<T>, count: usize, make: impl Fn(usize) -> T + Sync) {
    const PART: usize = 1 << 12;
    // No more than this many items are held twice.
    const BATCH: usize = 64 * PART;
    items.reserve(count);
    for first in (0..count).step_by(BATCH) {
        let end = count.min(first + BATCH);
        let parts: Vec<Vec<T>> = map((end - first).div_ceil(PART), |part| {
            let start = first + part * PART;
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
