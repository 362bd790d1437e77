//! What keeps the *stages* of a flip cheap, each of which is a short loop over all the walks.

use std::ops::{Deref, DerefMut};

use crate::algorithms::walks::progress::MOST_WALKS;

/// A value for each walk, from the beginning of a cache line. One stage writes these in vectors and
/// the next reads them singly, or the reverse. That stalls if a vector straddles two lines.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Each<T>(pub(super) [T; MOST_WALKS]);

impl<T: Copy + Default> Each<T> {
    #[inline(always)]
    pub(super) fn zeros() -> Self {
        Self([T::default(); _])
    }
}

impl<T> Deref for Each<T> {
    type Target = [T; MOST_WALKS];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T> DerefMut for Each<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

/// Calls `step` for every walk, four to a turn of the loop. A turn for each would add a fifth to
/// the work of these short steps.
#[inline(always)]
pub(super) fn for_each_walk(mut step: impl FnMut(usize)) {
    const { assert!(MOST_WALKS.is_multiple_of(4)) };
    for four in 0..MOST_WALKS / 4 {
        step(4 * four);
        step(4 * four + 1);
        step(4 * four + 2);
        step(4 * four + 3);
    }
}
