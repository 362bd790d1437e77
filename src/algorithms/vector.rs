//! The vector instruction sets, chosen at run time so that one binary runs on every node of a
//! cluster.
//!
//! A [`Kernel`] is written once against [`Simd`] and compiled once for each [`Level`]. Data lies in
//! 64-byte [`Row`]s at every level, and a narrower level takes a row in several parts, so no result
//! depends on the level. Only the places of bits, as in [`Places`], are encoded by level.

#[cfg(target_arch = "x86_64")]
pub(super) mod avx512;
mod bits;
mod portable;
mod simd;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(super) use bits::{BitTable, Places};
pub(super) use simd::{Kernel, Row, Simd};

use crate::input::options::{OptionSpec, Options};

/// An instruction set. A value can be made only for one that this machine has.
#[derive(Clone, Copy, Debug)]
pub(super) enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::Avx512),
}

impl Level {
    /// The levels of this machine, from the narrowest to the widest.
    pub(super) fn available() -> impl Iterator<Item = Self> {
        let levels = [
            Some(Self::Portable),
            #[cfg(target_arch = "x86_64")]
            x86::Avx2::detect().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            x86::Avx512::detect().map(Self::Avx512),
        ];
        levels.into_iter().flatten()
    }

    pub(super) fn best() -> Self {
        Self::available().last().unwrap_or(Self::Portable)
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
        }
    }

    /// The bits of one vector.
    pub(super) fn vector_bits(self) -> usize {
        match self {
            Self::Portable => 128,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => 256,
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => 512,
        }
    }

    /// The option that [`Level::chosen`] reads.
    pub(super) fn option() -> OptionSpec {
        let help = "The instruction set, which changes only the speed; auto takes the widest \
                    that the CPU has";
        OptionSpec::choice("vector", &["auto", "portable", "avx2", "avx512"], help)
    }

    pub(super) fn chosen(options: &Options) -> Result<Self, String> {
        let name = options.choice("vector");
        if name == "auto" {
            return Ok(Self::best());
        }
        for level in Self::available() {
            if level.name() == name {
                return Ok(level);
            }
        }
        Err(format!(
            "this CPU lacks {name}; its widest vector level is {}",
            best_level_name()
        ))
    }

    pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self {
            Self::Portable => kernel.run(portable::Portable),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => simd.run(kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(simd) => simd.run(kernel),
        }
    }
}

/// The name of the widest level that this machine has.
pub(crate) fn best_level_name() -> &'static str {
    Level::best().name()
}
