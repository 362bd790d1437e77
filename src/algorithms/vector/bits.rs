//! A table of bits that fits in vector registers, and the places at which
//! [`Simd::look_up`](super::Simd::look_up) reads it.

use super::{Level, Row};

/// As many bits as two of the widest vectors hold, from the lowest bit of the first byte.
#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub(in crate::algorithms) struct BitTable(pub(super) [u8; 128]);

impl BitTable {
    pub(in crate::algorithms) const BITS: usize = 8 * size_of::<Self>();
    pub(in crate::algorithms) const ZERO: Self = Self([0; _]);

    /// The bits of `words`, and then zeros.
    pub(in crate::algorithms) fn of(words: &[u64]) -> Self {
        let mut table = Self::ZERO;
        for (bytes, word) in table.0.as_chunks_mut().0.iter_mut().zip(words) {
            *bytes = word.to_le_bytes();
        }
        table
    }

    #[inline(always)]
    pub(in crate::algorithms) fn word(&self, index: usize) -> u64 {
        u64::from_le_bytes(self.0.as_chunks().0[index])
    }

    #[inline(always)]
    pub(in crate::algorithms) fn toggle(&mut self, bit: usize) {
        let word = &mut self.0.as_chunks_mut().0[bit % Self::BITS / 64];
        *word = (u64::from_le_bytes(*word) ^ 1 << (bit % 64)).to_le_bytes();
    }
}

/// Names 32 bits of a [`BitTable`], each of which may be read inverted. The encoding depends on who
/// set them, a level or an AVX-512 reader, and only that one can read them.
#[derive(Clone, Copy, Debug)]
pub(in crate::algorithms) struct Places(pub(super) Row);

impl Places {
    pub(in crate::algorithms) const LANES: usize = 32;
    /// A lane that has not been set reads an arbitrary value.
    pub(in crate::algorithms) const UNSET: Self = Self(Row::ZERO);

    pub(in crate::algorithms) fn set(
        &mut self,
        level: Level,
        lane: usize,
        bit: usize,
        is_inverted: bool,
    ) {
        assert!(lane < Self::LANES && bit < BitTable::BITS, "both exist");
        match level {
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(_) => self.set_pair(lane, bit, is_inverted),
            _ => self.set_bytes(lane, bit, is_inverted),
        }
    }

    /// A lane has a byte in each half of the row. The first is the number of the bit's byte, whose
    /// bit 4 has moved to bit 7 and left its place to the inversion. The second masks the bit.
    fn set_bytes(&mut self, lane: usize, bit: usize, is_inverted: bool) {
        let byte = (bit / 8) as u8;
        self.0.0[lane] = (byte & !16) | ((byte & 16) << 3) | (u8::from(is_inverted) << 4);
        self.0.0[Self::LANES + lane] = 1 << (bit % 8);
    }

    /// A lane has two bytes. Bits 0 to 5 number the bit's pair of bytes, bits 8 to 11 say how far it
    /// lies below that pair's top, and bit 15 is the inversion.
    #[cfg(target_arch = "x86_64")]
    fn set_pair(&mut self, lane: usize, bit: usize, is_inverted: bool) {
        let place = (bit / 16) | ((15 - bit % 16) << 8) | (usize::from(is_inverted) << 15);
        Row::set_lane::<2>(std::slice::from_mut(&mut self.0), lane, place as u32);
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Kernel, Simd};
    use super::*;

    struct LookUp<'a>(&'a BitTable, &'a Places);

    impl Kernel for LookUp<'_> {
        type Output = u32;

        fn run<S: Simd>(self, simd: S) -> u32 {
            simd.look_up(self.0, self.1)
        }
    }

    #[test]
    fn every_lane_reads_the_bit_that_it_names_and_no_other() {
        let inversions = 0x5a3c_96e1_u32;
        for level in Level::available() {
            for first in 0..BitTable::BITS {
                let bit_of = |lane: usize| (first + 33 * lane) % BitTable::BITS;
                let mut places = Places::UNSET;
                for lane in 0..Places::LANES {
                    places.set(level, lane, bit_of(lane), inversions >> lane & 1 == 1);
                }
                for lane in 0..Places::LANES {
                    let mut table = BitTable::ZERO;
                    table.toggle(bit_of(lane));
                    let values = level.run(LookUp(&table, &places));
                    assert_eq!(values, inversions ^ 1 << lane, "{level:?} from bit {first}");
                }
            }
        }
    }
}
