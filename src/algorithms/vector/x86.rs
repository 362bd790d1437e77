//! AVX2 and AVX-512.
//!
//! Invariant: a value of [`Avx2`] or [`Avx512`], called a token, is made only by its `detect`,
//! which asks the CPU. So whoever holds one may use its instructions.

#![allow(
    unsafe_code,
    reason = "instructions that the target's baseline lacks are unsafe to call"
)]

use std::arch::x86_64::*;

use super::simd::{BitTable, Kernel, Row, Simd};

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
static PLACES_OF_ONES: [[u8; 8]; 256] = {
    let mut places = [[0; 8]; 256];
    let mut byte = 0;
    while byte < places.len() {
        let (mut rest, mut rank) = (byte, 0);
        while rest != 0 {
            places[byte][rank] = rest.trailing_zeros() as u8;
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
    fn or(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: the token proves AVX2.
        unsafe { _mm256_or_si256(a, b) }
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
    fn pack_where_zero(self, values: [u32; 16], keys: [u32; 16], packed: &mut [u32; 16]) -> usize {
        let [values, keys]: [[__m256i; 2]; 2] = bytemuck::cast([values, keys]);
        let mut count = 0;
        for (values, keys) in values.into_iter().zip(keys) {
            // SAFETY: the token proves AVX2.
            unsafe {
                let is_zero = _mm256_cmpeq_epi32(keys, _mm256_setzero_si256());
                let kept = _mm256_movemask_ps(_mm256_castsi256_ps(is_zero)) as u8;
                let lanes = i64::from_le_bytes(PLACES_OF_ONES[usize::from(kept)]);
                let lanes = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(lanes));
                let front: [u32; 8] = bytemuck::cast(_mm256_permutevar8x32_epi32(values, lanes));
                packed[count..count + 8].copy_from_slice(&front);
                count += kept.count_ones() as usize;
            }
        }
        count
    }

    #[inline(always)]
    fn look_up<const FROM: u32>(self, table: &BitTable, lanes: __m256i) -> __m256i {
        let [first, second, third, fourth]: [__m256; 4] = bytemuck::cast(table.0);
        // SAFETY: the token proves AVX2.
        unsafe {
            let lanes = _mm256_srlv_epi32(lanes, self.splat::<4>(FROM.into()));
            let word = _mm256_srli_epi32::<5>(lanes);
            // A blend goes by the top bit, so the word's two high bits are moved there.
            let is_odd = _mm256_castsi256_ps(_mm256_slli_epi32::<28>(word));
            let is_high = _mm256_castsi256_ps(_mm256_slli_epi32::<27>(word));
            let low = _mm256_blendv_ps(
                _mm256_permutevar8x32_ps(first, word),
                _mm256_permutevar8x32_ps(second, word),
                is_odd,
            );
            let high = _mm256_blendv_ps(
                _mm256_permutevar8x32_ps(third, word),
                _mm256_permutevar8x32_ps(fourth, word),
                is_odd,
            );
            let words = _mm256_castps_si256(_mm256_blendv_ps(low, high, is_high));
            _mm256_sllv_epi32(words, _mm256_and_si256(lanes, _mm256_set1_epi32(31)))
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
    fn or(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: the token proves AVX-512.
        unsafe { _mm512_or_si512(a, b) }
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
    fn pack_where_zero(self, values: [u32; 16], keys: [u32; 16], packed: &mut [u32; 16]) -> usize {
        // SAFETY: the token proves AVX-512.
        unsafe {
            let is_zero = _mm512_cmpeq_epi32_mask(bytemuck::cast(keys), _mm512_setzero_si512());
            *packed = bytemuck::cast(_mm512_maskz_compress_epi32(is_zero, bytemuck::cast(values)));
            is_zero.count_ones() as usize
        }
    }

    #[inline(always)]
    fn look_up<const FROM: u32>(self, table: &BitTable, lanes: __m512i) -> __m512i {
        let [low, high]: [__m512i; 2] = bytemuck::cast(table.0);
        // SAFETY: the token proves AVX-512.
        unsafe {
            let lanes = _mm512_srli_epi32::<FROM>(lanes);
            let words = _mm512_permutex2var_epi32(low, _mm512_srli_epi32::<5>(lanes), high);
            _mm512_rolv_epi32(words, lanes)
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
