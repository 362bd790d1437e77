//! Lookups by the byte instructions of later AVX-512 CPUs: Ice Lake, Zen 4 and their successors.
//!
//! A lookup permutes the table so that each lane has the bytes around its bit. It then reads a
//! *window* of 8 bits that ends in that bit, which so comes to the top of the lane.

use std::arch::x86_64::*;

use super::{Reader, WidePlaces};
use crate::algorithms::vector::x86::Avx512;
use crate::algorithms::vector::{BitTable, Kernel, Places, Simd};

/// A token, which only [`Vbmi::detect`] makes. It is no level, since few kernels would gain by it.
#[derive(Clone, Copy, Debug)]
pub(in crate::algorithms) struct Vbmi(Avx512);

/// Declares the test for some CPU features, and a function that compiles a kernel with them.
macro_rules! features {
    ($($feature:tt),+) => {
        fn is_available() -> bool {
            $(is_x86_feature_detected!($feature))&&+
        }

        $(#[target_feature(enable = $feature)])+
        fn enabled<K: Kernel>(simd: Avx512, kernel: K) -> K::Output {
            kernel.run(simd)
        }
    };
}

// The last one lets the compiler vectorise a kernel's `count_ones`.
features! {
    "avx512f", "avx512bw", "avx512dq", "avx512vl", "bmi1", "bmi2", "popcnt",
    "avx512vbmi", "avx512vpopcntdq"
}

impl Vbmi {
    pub(in crate::algorithms) fn detect(simd: Avx512) -> Option<Self> {
        is_available().then_some(Self(simd))
    }
}

/// Where the window that ends in a bit of a vector begins, among the 64 bits around it.
fn window(bit_of_vector: usize) -> u8 {
    ((bit_of_vector + 64 - 7) % 64) as u8
}

impl Reader for Vbmi {
    #[inline(always)]
    fn avx512(self) -> Avx512 {
        self.0
    }

    fn run<K: Kernel>(self, kernel: K) -> K::Output {
        // SAFETY: `detect` saw each of its features.
        unsafe { enabled(self.0, kernel) }
    }

    /// A lane has two bytes. The first numbers the bit's pair of bytes. The second is the window,
    /// with the inversion on top.
    fn set(self, places: &mut Places, lane: usize, bit: usize, is_inverted: bool) {
        assert!(bit < BitTable::BITS, "it exists");
        places.0.0[2 * lane] = (bit / 16) as u8;
        places.0.0[2 * lane + 1] = window(16 * lane + bit % 16) | u8::from(is_inverted) << 7;
    }

    #[inline(always)]
    fn read(self, table: &BitTable, places: &Places) -> u32 {
        let [low, high]: [__m512i; 2] = bytemuck::cast(table.0);
        let places = self.0.load(&places.0, 0);
        // SAFETY: the token proves AVX-512 with VBMI.
        unsafe {
            let pairs = _mm512_permutex2var_epi16(low, places, high);
            let on_top = _mm512_multishift_epi64_epi8(places, pairs);
            _mm512_movepi16_mask(self.0.xor(on_top, places))
        }
    }

    /// A lane has a byte in each row. The first numbers the bit's byte, with the inversion on top.
    /// The second is the window.
    fn set_wide(self, places: &mut WidePlaces, lane: usize, bit: usize, is_inverted: bool) {
        assert!(bit < BitTable::BITS, "it exists");
        let [bytes, windows] = &mut places.0;
        bytes.0.0[lane] = (bit / 8) as u8 | u8::from(is_inverted) << 7;
        windows.0.0[lane] = window(8 * lane + bit % 8);
    }

    #[inline(always)]
    fn read_wide(self, table: &BitTable, places: &WidePlaces) -> u64 {
        let [low, high]: [__m512i; 2] = bytemuck::cast(table.0);
        let [bytes, windows] = &places.0;
        let (bytes, windows) = (self.0.load(&bytes.0, 0), self.0.load(&windows.0, 0));
        // SAFETY: the token proves AVX-512 with VBMI.
        unsafe {
            let read = _mm512_permutex2var_epi8(low, bytes, high);
            let on_top = _mm512_multishift_epi64_epi8(windows, read);
            _mm512_movepi8_mask(self.0.xor(on_top, bytes))
        }
    }
}
