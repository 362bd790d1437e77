//! Operations that pay only in the widest vectors, and so are no part of [`Simd`].

#![allow(
    unsafe_code,
    reason = "instructions that the target's baseline lacks are unsafe to call"
)]

mod vbmi;

use std::arch::x86_64::*;

pub(in crate::algorithms) use self::vbmi::Vbmi;
use super::x86::Avx512;
use super::{BitTable, Kernel, Level, Places, Row, Simd};

/// As [`Places`], for twice as many bits.
#[derive(Clone, Copy, Debug)]
pub(in crate::algorithms) struct WidePlaces([Places; 2]);

impl WidePlaces {
    pub(in crate::algorithms) const LANES: usize = 2 * Places::LANES;
    pub(in crate::algorithms) const UNSET: Self = Self([Places::UNSET; 2]);
}

/// A way to read a [`BitTable`]. Each encodes places in its own way, so only the reader that set
/// them can read them.
pub(in crate::algorithms) trait Reader: Copy + 'static {
    fn avx512(self) -> Avx512;

    /// Runs a kernel that uses this reader.
    fn run<K: Kernel>(self, kernel: K) -> K::Output;

    fn set(self, places: &mut Places, lane: usize, bit: usize, is_inverted: bool);

    /// Bit i is the bit of `table` that lane i of `places` names, inverted if it says so.
    fn read(self, table: &BitTable, places: &Places) -> u32;

    fn set_wide(self, places: &mut WidePlaces, lane: usize, bit: usize, is_inverted: bool);

    fn read_wide(self, table: &BitTable, places: &WidePlaces) -> u64;
}

impl Reader for Avx512 {
    #[inline(always)]
    fn avx512(self) -> Self {
        self
    }

    fn run<K: Kernel>(self, kernel: K) -> K::Output {
        Avx512::run(self, kernel)
    }

    fn set(self, places: &mut Places, lane: usize, bit: usize, is_inverted: bool) {
        places.set(Level::Avx512(self), lane, bit, is_inverted);
    }

    #[inline(always)]
    fn read(self, table: &BitTable, places: &Places) -> u32 {
        self.look_up(table, places)
    }

    fn set_wide(self, places: &mut WidePlaces, lane: usize, bit: usize, is_inverted: bool) {
        let half = &mut places.0[lane / Places::LANES];
        self.set(half, lane % Places::LANES, bit, is_inverted);
    }

    #[inline(always)]
    fn read_wide(self, table: &BitTable, WidePlaces([low, high]): &WidePlaces) -> u64 {
        u64::from(self.read(table, low)) | u64::from(self.read(table, high)) << Places::LANES
    }
}

/// Names one of 16 entries of a table for each of 64 lanes.
///
/// Byte 2i is for lane i, and byte 2i + 1 for lane 32 + i. Each holds twice the entry's number,
/// since the entries are twice as wide as the lanes.
#[derive(Clone, Copy)]
pub(in crate::algorithms) struct Picks(Row);

impl Picks {
    /// Every lane names entry 0.
    pub(in crate::algorithms) const FIRST: Self = Self(Row::ZERO);

    /// Moves each lane after `lane` on to the next entry.
    pub(in crate::algorithms) fn advance_after(&mut self, lane: u8) {
        for byte in 0..64u8 {
            let is_after = byte % 2 * 32 + byte / 2 > lane;
            self.0.0[usize::from(byte)] += 2 * u8::from(is_after);
        }
    }
}

impl Avx512 {
    /// Adds to each two-byte lane of `sums` the entry of `table` that it picks. The sums wrap.
    #[inline(always)]
    pub(in crate::algorithms) fn add_picked(
        self,
        sums: &mut [Row; 2],
        table: [u32; 16],
        picks: &Picks,
    ) {
        let (table, for_low) = (bytemuck::cast(table), self.load(&picks.0, 0));
        // SAFETY: the token proves AVX-512.
        let picked = unsafe {
            let for_high = _mm512_srli_epi16::<8>(for_low);
            [
                _mm512_permutexvar_epi16(for_low, table),
                _mm512_permutexvar_epi16(for_high, table),
            ]
        };
        for half in 0..2 {
            let sum = self.add::<2>(self.load(&sums[half], 0), picked[half]);
            self.store(&mut sums[half], 0, sum);
        }
    }

    /// Bit i says whether two-byte lane i of `rows` is at most the bound, which fills both halves of
    /// `bound_twice`. Four bytes are broadcast from memory without a shuffle, and two are not.
    #[inline(always)]
    pub(in crate::algorithms) fn at_most(self, [low, high]: &[Row; 2], bound_twice: u32) -> u64 {
        let bound = self.splat::<4>(bound_twice.into());
        // SAFETY: the token proves AVX-512.
        unsafe {
            let low = _mm512_cmple_epu16_mask(self.load(low, 0), bound);
            let high = _mm512_cmple_epu16_mask(self.load(high, 0), bound);
            _mm512_kunpackd(high.into(), low.into())
        }
    }
}
