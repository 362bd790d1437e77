//! What a kernel is written against: rows of lanes, and the operations that every level has.

use super::bits::{BitTable, Places};

/// A computation that is compiled for each level.
pub(in crate::algorithms) trait Kernel {
    type Output;

    /// Only code that is inlined into this function gets the level's instructions, so it and all
    /// that is hot beneath it are `#[inline(always)]`, closures included.
    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// A cache line of lanes, each 1, 2, 4 or 8 bytes wide.
#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub(in crate::algorithms) struct Row(pub(in crate::algorithms) [u8; 64]);

impl Row {
    pub(in crate::algorithms) const ZERO: Self = Self([0; 64]);

    /// The lanes, read as `W` bytes wide.
    #[inline(always)]
    pub(in crate::algorithms) fn lanes<const W: usize>(&self) -> impl Iterator<Item = u64> {
        self.0.as_chunks::<W>().0.iter().map(|lane| match W {
            1 => lane[0].into(),
            2 => bytemuck::pod_read_unaligned::<u16>(lane).into(),
            4 => bytemuck::pod_read_unaligned::<u32>(lane).into(),
            _ => bytemuck::pod_read_unaligned(lane),
        })
    }

    /// A lane of 2 or 4 bytes, counted on through `rows`.
    #[inline(always)]
    pub(in crate::algorithms) fn lane<const W: usize>(rows: &[Self], lane: usize) -> u32 {
        match W {
            2 => bytemuck::cast_slice::<_, u16>(rows)[lane].into(),
            _ => bytemuck::cast_slice(rows)[lane],
        }
    }

    /// Sets such a lane to the low `W` bytes of `value`.
    #[inline(always)]
    pub(in crate::algorithms) fn set_lane<const W: usize>(
        rows: &mut [Self],
        lane: usize,
        value: u32,
    ) {
        match W {
            2 => bytemuck::cast_slice_mut(rows)[lane] = value as u16,
            _ => bytemuck::cast_slice_mut(rows)[lane] = value,
        }
    }
}

/// The operations of one level, on unsigned lanes of `W` bytes. A value of the type proves that the
/// CPU has the level.
pub(in crate::algorithms) trait Simd: Copy {
    type Vector: bytemuck::Pod;
    /// The vectors in a row.
    const PARTS: usize = size_of::<Row>() / size_of::<Self::Vector>();

    /// The low `W` bytes of `value` in every lane.
    fn splat<const W: usize>(self, value: u64) -> Self::Vector;
    /// The sum, which wraps.
    fn add<const W: usize>(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The difference, which wraps.
    fn subtract<const W: usize>(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The top bit of each lane, as 0 or 1. Lanes are 2 or 4 bytes wide.
    fn top_bits<const W: usize>(self, a: Self::Vector) -> Self::Vector;
    /// The lesser. Lanes of 8 bytes must be below 2⁶³.
    fn min<const W: usize>(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// How many lanes of `a` and `b` are equal.
    fn count_equal<const W: usize>(self, a: Self::Vector, b: Self::Vector) -> u32;
    /// All ones in the bytes where `a` and `b` are equal, and zero in the others.
    fn equal_bytes(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Bit i says whether byte i of `row` is zero.
    #[inline(always)]
    fn zero_bytes(self, row: &Row) -> u64 {
        let mut zeros = 0;
        for (part, &bytes) in row.0.as_chunks::<16>().0.iter().enumerate() {
            let is_zero = wide::u8x16::new(bytes).cmp_eq(wide::u8x16::splat(0));
            zeros |= u64::from(is_zero.move_mask() as u16) << (16 * part);
        }
        zeros
    }

    /// Bit i says whether lane i is zero.
    #[inline(always)]
    fn zero_lanes(self, lanes: [u32; 16]) -> u16 {
        let mut zeros = 0;
        for (at, lane) in lanes.into_iter().enumerate() {
            zeros |= u16::from(lane == 0) << at;
        }
        zeros
    }

    /// Writes the `values` whose bit is set in `kept` to the front of `packed`, in order and with
    /// `offset` added. What follows them is arbitrary.
    #[inline(always)]
    fn pack(self, values: [u32; 16], kept: u16, offset: u32, packed: &mut [u32; 16]) {
        let mut count = 0;
        for (lane, value) in values.into_iter().enumerate() {
            packed[count] = value.wrapping_add(offset);
            count += usize::from(kept >> lane & 1);
        }
    }

    /// Bit i is the bit of `table` that lane i of `places` names, inverted if it says so. The
    /// places must have been set for this level.
    #[inline(always)]
    fn look_up(self, table: &BitTable, places: &Places) -> u32 {
        let (bytes, masks) = places.0.0.split_at(Places::LANES);
        let (mut numbers, mut row) = ([0; Places::LANES], Row::ZERO);
        let (bits, inversions) = row.0.split_at_mut(Places::LANES);
        for lane in 0..Places::LANES {
            numbers[lane] = (bytes[lane] & 0x6f) | ((bytes[lane] >> 3) & 16);
            inversions[lane] = bytes[lane] & 16;
        }
        for lane in 0..Places::LANES {
            bits[lane] = table.0[usize::from(numbers[lane])] & masks[lane];
        }
        let zeros = self.zero_bytes(&row);
        (zeros ^ (zeros >> Places::LANES)) as u32
    }

    /// Starts to bring `item` into the cache, if the level can ask for that.
    #[inline(always)]
    fn prefetch<T>(self, _item: &T) {}

    /// The place of the one bit of `word` that has `rank` ones below it, or 64 if there is none.
    /// `rank` is below 64.
    #[inline(always)]
    fn select_bit(self, word: u64, rank: u32) -> u32 {
        let mut rest = word;
        for _ in 0..rank {
            rest &= rest.wrapping_sub(1);
        }
        rest.trailing_zeros()
    }

    #[inline(always)]
    fn load(self, row: &Row, part: usize) -> Self::Vector {
        let size = size_of::<Self::Vector>();
        bytemuck::pod_read_unaligned(&row.0[part * size..][..size])
    }

    #[inline(always)]
    fn store(self, row: &mut Row, part: usize, vector: Self::Vector) {
        let size = size_of::<Self::Vector>();
        row.0[part * size..][..size].copy_from_slice(bytemuck::bytes_of(&vector));
    }

    /// How many lanes of `a` are at most those of `bound`.
    #[inline(always)]
    fn count_at_most<const W: usize>(self, a: Self::Vector, bound: Self::Vector) -> u32 {
        self.count_equal::<W>(self.min::<W>(a, bound), a)
    }
}
