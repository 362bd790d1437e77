//! What a kernel is written against: rows of lanes, and the operations that every level has.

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

/// As many bits as two of the widest vectors hold, from the lowest bit of the first word.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub(in crate::algorithms) struct BitTable(pub(super) [u32; 32]);

impl BitTable {
    pub(in crate::algorithms) const BITS: usize = 8 * size_of::<Self>();
    pub(in crate::algorithms) const ZERO: Self = Self([0; 32]);

    /// The bits of `words`, and then zeros.
    pub(in crate::algorithms) fn of(words: &[u64]) -> Self {
        let mut table = Self::ZERO;
        for (halves, &word) in table.0.as_chunks_mut().0.iter_mut().zip(words) {
            *halves = [word as u32, (word >> 32) as u32];
        }
        table
    }

    #[inline(always)]
    pub(in crate::algorithms) fn toggle(&mut self, bit: usize) {
        self.0[bit / 32 % 32] ^= 1 << (bit % 32);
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
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Bit i says whether byte i of `row` is zero.
    #[inline(always)]
    fn zero_bytes(self, row: &Row) -> u64 {
        let mut zeros = 0;
        for (part, &bytes) in row.0.as_chunks::<16>().0.iter().enumerate() {
            let is_zero = wide::u8x16::new(bytes).simd_eq(wide::u8x16::splat(0));
            zeros |= u64::from(is_zero.to_bitmask()) << (16 * part);
        }
        zeros
    }

    /// Writes the `values` whose key is zero to the front of `packed`, in order, and returns their
    /// number. What follows them is arbitrary.
    #[inline(always)]
    fn pack_where_zero(self, values: [u32; 16], keys: [u32; 16], packed: &mut [u32; 16]) -> usize {
        let mut count = 0;
        for lane in 0..16 {
            packed[count] = values[lane];
            count += usize::from(keys[lane] == 0);
        }
        count
    }

    /// Each lane of 4 bytes names a bit b of `table` by ten bits from bit `FROM`, which are `b ^
    /// 31`. That bit becomes the lane's top bit, and its other bits are arbitrary.
    #[inline(always)]
    fn look_up<const FROM: u32>(self, table: &BitTable, mut lanes: Self::Vector) -> Self::Vector {
        for lane in bytemuck::cast_slice_mut::<_, u32>(std::slice::from_mut(&mut lanes)) {
            let place = *lane >> FROM;
            *lane = table.0[place as usize / 32 % 32] << (place % 32);
        }
        lanes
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
