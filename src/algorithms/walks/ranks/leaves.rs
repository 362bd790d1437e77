//! The clauses in 64 equally long runs, or *leaves*, each of which a few lookups score.
//!
//! A leaf has up to three *parts*. A part is one wide lookup: the first literals of 21 clauses,
//! then their second ones, and then their third ones.

use super::{Triple, WIDTH};
use crate::algorithms::vector::BitTable;
use crate::algorithms::vector::avx512::{Reader, WidePlaces};
use crate::algorithms::walks::progress::MOST_WALKS;
use crate::algorithms::walks::stage::{Each, for_each_walk};
use crate::formula::Lit;

pub(super) const LEAVES: usize = 64;
const CLAUSES_OF_PART: usize = WidePlaces::LANES / WIDTH;
/// With more, a leaf's clauses would not fit in a word.
const MOST_PARTS: usize = 3;
pub(super) const MOST_CLAUSES: usize = LEAVES * MOST_PARTS * CLAUSES_OF_PART;

pub(super) struct Leaves<R> {
    reader: R,
    parts_of_leaf: usize,
    /// By leaf and part.
    parts: Vec<WidePlaces>,
}

impl<R: Reader> Leaves<R> {
    /// The first `clauses` are still to be set. The others are padding, which always holds.
    pub(super) fn new(reader: R, clauses: usize) -> Self {
        let parts_of_leaf = clauses.div_ceil(LEAVES * CLAUSES_OF_PART);
        let mut leaves = Self {
            reader,
            parts_of_leaf,
            parts: vec![WidePlaces::UNSET; LEAVES * parts_of_leaf],
        };
        let literal = Lit::new(0, false);
        for clause in clauses..LEAVES * leaves.length() {
            leaves.set(clause, [literal, literal, !literal]);
        }
        leaves
    }

    /// The number of clauses in a leaf.
    #[inline(always)]
    pub(super) fn length(&self) -> usize {
        self.parts_of_leaf * CLAUSES_OF_PART
    }

    pub(super) fn set(&mut self, clause: usize, triple: Triple) {
        let part = &mut self.parts[clause / CLAUSES_OF_PART];
        for (at, literal) in triple.into_iter().enumerate() {
            let lane = at * CLAUSES_OF_PART + clause % CLAUSES_OF_PART;
            self.reader
                .set_wide(part, lane, literal.var(), literal.is_negated());
        }
    }

    /// For each walk, a bit for each clause of its leaf that its assignment violates.
    #[inline(always)]
    pub(super) fn violated(
        &self,
        leaves: &Each<u32>,
        assignments: &[BitTable; MOST_WALKS],
    ) -> Each<u64> {
        match self.parts_of_leaf {
            1 => self.violated_in::<1>(leaves, assignments),
            2 => self.violated_in::<2>(leaves, assignments),
            _ => self.violated_in::<MOST_PARTS>(leaves, assignments),
        }
    }

    /// With the number of parts a constant, a walk's assignment is loaded once for all of them.
    #[inline(always)]
    fn violated_in<const PARTS: usize>(
        &self,
        leaves: &Each<u32>,
        assignments: &[BitTable; MOST_WALKS],
    ) -> Each<u64> {
        let by_leaf = &self.parts.as_chunks::<PARTS>().0[..LEAVES];
        let mut values = [Each::<u64>::zeros(); PARTS];
        for_each_walk(
            #[inline(always)]
            |walk| {
                let parts = &by_leaf[leaves[walk] as usize % LEAVES];
                for part in 0..PARTS {
                    values[part][walk] = self.reader.read_wide(&assignments[walk], &parts[part]);
                }
            },
        );
        let mut violated = Each::zeros();
        for (part, values) in values.iter().enumerate() {
            for walk in 0..MOST_WALKS {
                let first = values[walk];
                let (second, third) = (first >> CLAUSES_OF_PART, first >> (2 * CLAUSES_OF_PART));
                let equal = !((first ^ second) | (first ^ third)) % (1 << CLAUSES_OF_PART);
                violated[walk] |= equal << (part * CLAUSES_OF_PART);
            }
        }
        violated
    }
}
