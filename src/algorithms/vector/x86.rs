//! AVX2 and AVX-512.
//!
//! Invariant: a value of [`Avx2`] or [`Avx512`], called a token, is made only by its `detect`,
//! which asks the CPU. So whoever holds one may use its instructions.

#![allow(
    unsafe_code,
    reason = "instructions that the target's baseline lacks are unsafe to call"
)]

use std::arch::x86_64::*;

use super::bits::{BitTable, Places};
use super::simd::{Kernel, Row, Simd};

/// Declares the token type for some CPU features, with a `run` that compiles a kernel with them.
macro_rules! token {
    ($name:ident: $($feature:tt),+) => {
        #[derive(Clone, Copy, Debug)]
        pub(in crate::algorithms) struct $name(());

        impl $name {
            pub(super) fn detect() -> Option<Self> {
                ($(is_x86_feature_detected!($feature))&&+).then_some(Self(()))
            }

            pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
                $(#[target_feature(enable = $feature)])+
                fn enabled<K: Kernel>(simd: $name, kernel: K) -> K::Output {
                    kernel.run(simd)
                }
                // SAFETY: `detect` saw each of these features.
                unsafe { enabled(self, kernel) }
            }
        }
    };
}

token!(Avx2: "avx2", "bmi1", "bmi2", "popcnt");
token!(Avx512: "avx512f", "avx512bw", "avx512dq", "avx512vl", "bmi1", "bmi2", "popcnt");

/// The one of four expressions that is for lanes of `$width` bytes.
macro_rules! by_width {
    ($width:expr, $one:expr, $two:expr, $four:expr, $eight:expr $(,)?) => {
        // SAFETY: the token proves the instructions, and they touch no memory.
        unsafe {
            match $width {
                1 => $one,
                2 => $two,
                4 => $four,
                _ => $eight,
            }
        }
    };
}

#[inline(always)]
fn prefetch<T>(item: &T) {
    // SAFETY: SSE is part of x86-64, and a prefetch changes no memory.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(item).cast()) }
}

/// For each byte, the places of its one bits, from the lowest.
static PLACES_OF_ONES: [[u32; 8]; 256] = {
    let mut places = [[0; 8]; 256];
    let mut byte = 0;
    while byte < places.len() {
        let (mut rest, mut rank) = (byte, 0);
        while rest != 0 {
            places[byte][rank] = rest.trailing_zeros();
            rest &= rest - 1;
            rank += 1;
        }
        byte += 1;
    }
    places
};

impl Simd for Avx2 {
    type Vector = __m256i;

    #[inline(always)]
    fn splat<const W: usize>(self, value: u64) -> __m256i {
        by_width!(
            W,
            _mm256_set1_epi8(value as i8),
            _mm256_set1_epi16(value as i16),
            _mm256_set1_epi32(value as i32),
            _mm256_set1_epi64x(value as i64),
        )
    }

    #[inline(always)]
    fn add<const W: usize>(self, a: __m256i, b: __m256i) -> __m256i {
        by_width!(
            W,
            _mm256_add_epi8(a, b),
            _mm256_add_epi16(a, b),
            _mm256_add_epi32(a, b),
            _mm256_add_epi64(a, b)
        )
    }

    #[inline(always)]
    fn subtract<const W: usize>(self, a: __m256i, b: __m256i) -> __m256i {
        by_width!(
            W,
            _mm256_sub_epi8(a, b),
            _mm256_sub_epi16(a, b),
            _mm256_sub_epi32(a, b),
            _mm256_sub_epi64(a, b)
        )
    }

    #[inline(always)]
    fn top_bits<const W: usize>(self, a: __m256i) -> __m256i {
        // SAFETY: the token proves AVX2.
        unsafe {
            match W {
                2 => _mm256_srli_epi16::<15>(a),
                _ => _mm256_srli_epi32::<31>(a),
            }
        }
    }

    #[inline(always)]
    fn min<const W: usize>(self, a: __m256i, b: __m256i) -> __m256i {
        by_width!(
            W,
            _mm256_min_epu8(a, b),
            _mm256_min_epu16(a, b),
            _mm256_min_epu32(a, b),
            _mm256_blendv_epi8(a, b, _mm256_cmpgt_epi64(a, b)),
        )
    }

    #[inline(always)]
    fn count_equal<const W: usize>(self, a: __m256i, b: __m256i) -> u32 {
        let equal_bytes = by_width!(
            W,
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(a, b)),
            _mm256_movemask_epi8(_mm256_cmpeq_epi16(a, b)),
            _mm256_movemask_epi8(_mm256_cmpeq_epi32(a, b)),
            _mm256_movemask_epi8(_mm256_cmpeq_epi64(a, b)),
        );
        equal_bytes.count_ones() / W as u32
    }

    #[inline(always)]
    fn equal_bytes(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: the token proves AVX2.
        unsafe { _mm256_cmpeq_epi8(a, b) }
    }

    #[inline(always)]
    fn and(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: the token proves AVX2.
        unsafe { _mm256_and_si256(a, b) }
    }

    #[inline(always)]
    fn xor(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: the token proves AVX2.
        unsafe { _mm256_xor_si256(a, b) }
    }

    #[inline(always)]
    fn zero_bytes(self, row: &Row) -> u64 {
        let mut zeros = 0;
        for part in 0..Self::PARTS {
            let is_zero = self.equal_bytes(self.load(row, part), self.splat::<1>(0));
            // SAFETY: the token proves AVX2.
            let bits = unsafe { _mm256_movemask_epi8(is_zero) };
            zeros |= u64::from(bits as u32) << (32 * part);
        }
        zeros
    }

    #[inline(always)]
    fn zero_lanes(self, lanes: [u32; 16]) -> u16 {
        let halves: [__m256i; 2] = bytemuck::cast(lanes);
        let mut zeros = 0;
        for (half, lanes) in halves.into_iter().enumerate() {
            // SAFETY: the token proves AVX2.
            let bits = unsafe {
                let is_zero = _mm256_cmpeq_epi32(lanes, _mm256_setzero_si256());
                _mm256_movemask_ps(_mm256_castsi256_ps(is_zero))
            };
            zeros |= (bits as u16) << (8 * half);
        }
        zeros
    }

    #[inline(always)]
    fn pack(self, values: [u32; 16], kept: u16, offset: u32, packed: &mut [u32; 16]) {
        let halves: [__m256i; 2] = bytemuck::cast(values);
        let mut count = 0;
        for (values, kept) in halves.into_iter().zip(kept.to_le_bytes()) {
            let lanes = bytemuck::cast(PLACES_OF_ONES[usize::from(kept)]);
            // SAFETY: the token proves AVX2.
            let front = unsafe { _mm256_permutevar8x32_epi32(values, lanes) };
            let front: [u32; 8] =
                bytemuck::cast(self.add::<4>(front, self.splat::<4>(offset.into())));
            packed[count..count + 8].copy_from_slice(&front);
            count += kept.count_ones() as usize;
        }
    }

    #[inline(always)]
    fn look_up(self, table: &BitTable, places: &Places) -> u32 {
        let eighths: &[[__m128i; 2]; 4] = bytemuck::cast_ref(table);
        let [bytes, masks]: [__m256i; 2] = bytemuck::cast(places.0);
        // SAFETY: the token proves AVX2.
        unsafe {
            // A shuffle reads 16 bytes, and gives zero in a lane whose top bit is set. So that bit
            // chooses between the two eighths of a quarter.
            let inverted = _mm256_xor_si256(bytes, _mm256_set1_epi8(i8::MIN));
            let mut quarters = [_mm256_setzero_si256(); 4];
            for (quarter, &[even, odd]) in quarters.iter_mut().zip(eighths) {
                *quarter = _mm256_or_si256(
                    _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(even), bytes),
                    _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(odd), inverted),
                );
            }
            // A blend goes by the top bit too, so bits 6 and 5 are moved there. What a shift
            // carries into the next byte stays below its top bit.
            let is_high = _mm256_slli_epi16::<1>(bytes);
            let is_odd = _mm256_slli_epi16::<2>(bytes);
            let low = _mm256_blendv_epi8(quarters[0], quarters[1], is_odd);
            let high = _mm256_blendv_epi8(quarters[2], quarters[3], is_odd);
            let bits = _mm256_and_si256(_mm256_blendv_epi8(low, high, is_high), masks);
            let is_inverted = _mm256_slli_epi16::<3>(bytes);
            let values = _mm256_xor_si256(_mm256_cmpeq_epi8(bits, masks), is_inverted);
            _mm256_movemask_epi8(values) as u32
        }
    }

    #[inline(always)]
    fn prefetch<T>(self, item: &T) {
        prefetch(item);
    }

    #[inline(always)]
    fn select_bit(self, word: u64, rank: u32) -> u32 {
        // SAFETY: the token proves BMI2.
        unsafe { _pdep_u64(1 << rank, word) }.trailing_zeros()
    }
}

impl Simd for Avx512 {
    type Vector = __m512i;

    #[inline(always)]
    fn splat<const W: usize>(self, value: u64) -> __m512i {
        by_width!(
            W,
            _mm512_set1_epi8(value as i8),
            _mm512_set1_epi16(value as i16),
            _mm512_set1_epi32(value as i32),
            _mm512_set1_epi64(value as i64),
        )
    }

    #[inline(always)]
    fn add<const W: usize>(self, a: __m512i, b: __m512i) -> __m512i {
        by_width!(
            W,
            _mm512_add_epi8(a, b),
            _mm512_add_epi16(a, b),
            _mm512_add_epi32(a, b),
            _mm512_add_epi64(a, b)
        )
    }

    #[inline(always)]
    fn subtract<const W: usize>(self, a: __m512i, b: __m512i) -> __m512i {
        by_width!(
            W,
            _mm512_sub_epi8(a, b),
            _mm512_sub_epi16(a, b),
            _mm512_sub_epi32(a, b),
            _mm512_sub_epi64(a, b)
        )
    }

    #[inline(always)]
    fn top_bits<const W: usize>(self, a: __m512i) -> __m512i {
        // SAFETY: the token proves AVX-512.
        unsafe {
            match W {
                2 => _mm512_srli_epi16::<15>(a),
                _ => _mm512_srli_epi32::<31>(a),
            }
        }
    }

    #[inline(always)]
    fn min<const W: usize>(self, a: __m512i, b: __m512i) -> __m512i {
        by_width!(
            W,
            _mm512_min_epu8(a, b),
            _mm512_min_epu16(a, b),
            _mm512_min_epu32(a, b),
            _mm512_min_epu64(a, b)
        )
    }

    #[inline(always)]
    fn count_equal<const W: usize>(self, a: __m512i, b: __m512i) -> u32 {
        by_width!(
            W,
            _mm512_cmpeq_epi8_mask(a, b).count_ones(),
            _mm512_cmpeq_epi16_mask(a, b).count_ones(),
            _mm512_cmpeq_epi32_mask(a, b).count_ones(),
            _mm512_cmpeq_epi64_mask(a, b).count_ones(),
        )
    }

    #[inline(always)]
    fn equal_bytes(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: the token proves AVX-512.
        unsafe { _mm512_movm_epi8(_mm512_cmpeq_epi8_mask(a, b)) }
    }

    #[inline(always)]
    fn and(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: the token proves AVX-512.
        unsafe { _mm512_and_si512(a, b) }
    }

    #[inline(always)]
    fn xor(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: the token proves AVX-512.
        unsafe { _mm512_xor_si512(a, b) }
    }

    #[inline(always)]
    fn zero_bytes(self, row: &Row) -> u64 {
        // SAFETY: the token proves AVX-512.
        unsafe { _mm512_cmpeq_epi8_mask(self.load(row, 0), _mm512_setzero_si512()) }
    }

    #[inline(always)]
    fn zero_lanes(self, lanes: [u32; 16]) -> u16 {
        // SAFETY: the token proves AVX-512.
        unsafe { _mm512_cmpeq_epi32_mask(bytemuck::cast(lanes), _mm512_setzero_si512()) }
    }

    #[inline(always)]
    fn pack(self, values: [u32; 16], kept: u16, offset: u32, packed: &mut [u32; 16]) {
        // SAFETY: the token proves AVX-512.
        let front = unsafe { _mm512_maskz_compress_epi32(kept, bytemuck::cast(values)) };
        *packed = bytemuck::cast(self.add::<4>(front, self.splat::<4>(offset.into())));
    }

    #[inline(always)]
    fn look_up(self, table: &BitTable, places: &Places) -> u32 {
        let [low, high]: [__m512i; 2] = bytemuck::cast(table.0);
        let places = self.load(&places.0, 0);
        // SAFETY: the token proves AVX-512.
        unsafe {
            let pairs = _mm512_permutex2var_epi16(low, places, high);
            let distances = self.and(_mm512_srli_epi16::<8>(places), self.splat::<2>(15));
            _mm512_movepi16_mask(self.xor(_mm512_sllv_epi16(pairs, distances), places))
        }
    }

    #[inline(always)]
    fn prefetch<T>(self, item: &T) {
        prefetch(item);
    }

    #[inline(always)]
    fn select_bit(self, word: u64, rank: u32) -> u32 {
        // SAFETY: the token proves BMI2.
        unsafe { _pdep_u64(1 << rank, word) }.trailing_zeros()
    }
}
