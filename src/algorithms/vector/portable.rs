//! The level that every machine has: 128-bit vectors where the target's baseline includes them, and
//! scalars elsewhere.

use bytemuck::cast;
use wide::{u8x16, u16x8, u32x4, u64x2};

use super::simd::Simd;

#[derive(Clone, Copy)]
pub(super) struct Portable;

/// Evaluates `$body` with `$a` and `$b` read as lanes of `$width` bytes.
macro_rules! lanewise {
    ($width:expr, |$a:ident, $b:ident| $body:expr) => {
        match $width {
            1 => lanewise!(u8x16: $a, $b, $body),
            2 => lanewise!(u16x8: $a, $b, $body),
            4 => lanewise!(u32x4: $a, $b, $body),
            _ => lanewise!(u64x2: $a, $b, $body),
        }
    };
    ($lanes:ty: $a:ident, $b:ident, $body:expr) => {{
        let ($a, $b): ($lanes, $lanes) = (cast($a), cast($b));
        cast($body)
    }};
}

impl Simd for Portable {
    type Vector = u8x16;

    #[inline(always)]
    fn splat<const W: usize>(self, value: u64) -> u8x16 {
        match W {
            1 => u8x16::splat(value as u8),
            2 => cast(u16x8::splat(value as u16)),
            4 => cast(u32x4::splat(value as u32)),
            _ => cast(u64x2::splat(value)),
        }
    }

    #[inline(always)]
    fn add<const W: usize>(self, a: u8x16, b: u8x16) -> u8x16 {
        lanewise!(W, |a, b| a + b)
    }

    #[inline(always)]
    fn subtract<const W: usize>(self, a: u8x16, b: u8x16) -> u8x16 {
        lanewise!(W, |a, b| a - b)
    }

    #[inline(always)]
    fn top_bits<const W: usize>(self, a: u8x16) -> u8x16 {
        match W {
            2 => cast(cast::<_, u16x8>(a) >> 15),
            _ => cast(cast::<_, u32x4>(a) >> 31),
        }
    }

    #[inline(always)]
    fn min<const W: usize>(self, a: u8x16, b: u8x16) -> u8x16 {
        match W {
            1 => a.min(b),
            2 => cast(u16x8::min(cast(a), cast(b))),
            4 => cast(u32x4::min(cast(a), cast(b))),
            _ => {
                let (a, b): ([u64; 2], [u64; 2]) = (cast(a), cast(b));
                cast([a[0].min(b[0]), a[1].min(b[1])])
            }
        }
    }

    #[inline(always)]
    fn count_equal<const W: usize>(self, a: u8x16, b: u8x16) -> u32 {
        let equal: u8x16 = lanewise!(W, |a, b| a.cmp_eq(b));
        equal.move_mask().count_ones() / W as u32
    }

    #[inline(always)]
    fn equal_bytes(self, a: u8x16, b: u8x16) -> u8x16 {
        a.cmp_eq(b)
    }

    #[inline(always)]
    fn and(self, a: u8x16, b: u8x16) -> u8x16 {
        a & b
    }

    #[inline(always)]
    fn xor(self, a: u8x16, b: u8x16) -> u8x16 {
        a ^ b
    }
}
