//! Numbers and texts in few bytes, without loss.
//!
//! Values stand one after another, each as its length and then its bytes. An absent value takes
//! none: a mask at the start says which places are filled.

use crate::experiment::key::RunKey;
use crate::text::Text;

/// In place of a length of one byte, this says that a full `usize` follows.
const LONG: u8 = u8::MAX;
const MASK_BYTES: usize = size_of::<u32>();
/// Most floats are counts, or times in whole nanoseconds. They are held as a number of ones or of
/// billionths, whose lowest bit is a position in this list.
const PARTS: [f64; 2] = [1.0, 1e9];
/// A float of this length is held as its bits. A shorter one is a number of [`PARTS`].
const FLOAT_BYTES: usize = 8;

/// A sequence of values, each of which is read by its place.
#[derive(Clone, PartialEq)]
pub(super) struct Packed(Box<[u8]>);

impl Packed {
    pub(super) const PLACES: usize = u32::BITS as usize;

    /// `T` must be the type that was pushed at `place`.
    pub(super) fn get<'a, T: Unpack<'a>>(&'a self, place: u32) -> T {
        let (mask, mut rest) = self.0.split_first_chunk().expect("there is a mask");
        let filled = u32::from_le_bytes(*mask);
        if filled >> place & 1 == 0 {
            return T::unpack(None);
        }
        for _ in 0..(filled & ((1 << place) - 1)).count_ones() {
            (_, rest) = split_value(rest);
        }
        T::unpack(Some(split_value(rest).0))
    }
}

/// The first value of `bytes`, and what follows it.
fn split_value(bytes: &[u8]) -> (&[u8], &[u8]) {
    let rest = &bytes[1..];
    if bytes[0] < LONG {
        return rest.split_at(bytes[0].into());
    }
    let (length, rest) = rest.split_first_chunk().expect("a length follows");
    rest.split_at(usize::from_le_bytes(*length))
}

/// Fills the places of a [`Packed`] in order.
pub(super) struct Packer {
    place: u32,
    filled: u32,
    bytes: Vec<u8>,
}

impl Packer {
    pub(super) fn new() -> Self {
        let mut bytes = Vec::with_capacity(512);
        bytes.resize(MASK_BYTES, 0);
        Self {
            place: 0,
            filled: 0,
            bytes,
        }
    }

    pub(super) fn push(&mut self, value: &(impl Pack + ?Sized)) {
        value.pack(self);
        self.place += 1;
    }

    fn fill(&mut self, value: &[u8]) {
        self.filled |= 1 << self.place;
        match u8::try_from(value.len()) {
            Ok(length) if length < LONG => self.bytes.push(length),
            _ => {
                self.bytes.push(LONG);
                self.bytes.extend(value.len().to_le_bytes());
            }
        }
        self.bytes.extend_from_slice(value);
    }

    pub(super) fn finish(mut self) -> Packed {
        self.bytes[..MASK_BYTES].copy_from_slice(&self.filled.to_le_bytes());
        // Shrinking the buffer in place would leave a gap in the heap behind every row.
        Packed(self.bytes[..].into())
    }
}

pub(super) trait Pack {
    /// Fills the packer's current place, unless the value is absent.
    fn pack(&self, packer: &mut Packer);
}

pub(super) trait Unpack<'a> {
    /// `bytes` is `None` for a place that was not filled.
    fn unpack(bytes: Option<&'a [u8]>) -> Self;
}

impl<T: Pack> Pack for Option<T> {
    fn pack(&self, packer: &mut Packer) {
        if let Some(value) = self {
            value.pack(packer);
        }
    }
}

impl<'a, T: Unpack<'a>> Unpack<'a> for Option<T> {
    fn unpack(bytes: Option<&'a [u8]>) -> Self {
        bytes.is_some().then(|| T::unpack(bytes))
    }
}

impl Pack for Text {
    fn pack(&self, packer: &mut Packer) {
        str::pack(self, packer);
    }
}

impl Pack for str {
    fn pack(&self, packer: &mut Packer) {
        if !self.is_empty() {
            packer.fill(self.as_bytes());
        }
    }
}

impl<'a> Unpack<'a> for &'a str {
    fn unpack(bytes: Option<&'a [u8]>) -> Self {
        str::from_utf8(bytes.unwrap_or_default()).expect("a text was packed here")
    }
}

impl Pack for u64 {
    fn pack(&self, packer: &mut Packer) {
        let leading_zero_bytes = self.leading_zeros() as usize / 8;
        packer.fill(&self.to_be_bytes()[leading_zero_bytes..]);
    }
}

impl Unpack<'_> for u64 {
    fn unpack(bytes: Option<&[u8]>) -> Self {
        let append = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
        bytes.unwrap_or_default().iter().fold(0, append)
    }
}

impl Pack for f64 {
    fn pack(&self, packer: &mut Packer) {
        for (position, parts) in (0..).zip(PARTS) {
            let count = (self * parts + 0.5) as u64;
            let is_shorter = count < 1 << (8 * (FLOAT_BYTES - 1) - 1);
            if is_shorter && (count as f64 / parts).to_bits() == self.to_bits() {
                return (count << 1 | position).pack(packer);
            }
        }
        packer.fill(&self.to_be_bytes());
    }
}

impl Unpack<'_> for f64 {
    fn unpack(bytes: Option<&[u8]>) -> Self {
        let number = u64::unpack(bytes);
        if bytes.is_some_and(|bytes| bytes.len() == FLOAT_BYTES) {
            Self::from_bits(number)
        } else {
            (number >> 1) as f64 / PARTS[number as usize & 1]
        }
    }
}

impl Pack for RunKey {
    fn pack(&self, packer: &mut Packer) {
        self.0.pack(packer);
    }
}

impl Unpack<'_> for RunKey {
    fn unpack(bytes: Option<&[u8]>) -> Self {
        Self(u64::unpack(bytes))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn floats() -> impl Strategy<Value = f64> {
        prop_oneof![
            any::<u64>().prop_map(f64::from_bits),
            (any::<u64>(), 0..64).prop_map(|(nanos, shift)| (nanos >> shift) as f64 / 1e9),
            (any::<u64>(), 0..64).prop_map(|(count, shift)| (count >> shift) as f64),
            0.0..1.0,
            Just(-0.0),
        ]
    }

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn every_value_comes_back_to_the_bit(
            length in prop_oneof![0..3usize, 253..258usize],
            whole in proptest::option::of((any::<u64>(), 0..64).prop_map(|(x, shift)| x >> shift)),
            float in proptest::option::of(floats()),
        ) {
            let text: Text = "x".repeat(length).into();
            let mut packer = Packer::new();
            packer.push(&text);
            packer.push(&whole);
            packer.push(&float);
            packer.push(&Some(0u64));
            let packed = packer.finish();
            prop_assert_eq!(packed.get::<&str>(0), &*text);
            prop_assert_eq!(packed.get::<Option<u64>>(1), whole);
            prop_assert_eq!(packed.get::<Option<f64>>(2).map(f64::to_bits), float.map(f64::to_bits));
            prop_assert_eq!(packed.get::<Option<u64>>(3), Some(0));
        }
    }
}
