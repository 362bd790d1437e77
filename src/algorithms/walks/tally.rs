//! The violated clauses of many walks: for each leaf (see [`scale`](super::scale)) a word of bits,
//! and their weight in a lane of `W` bytes.
//!
//! The walks' entries for one leaf lie side by side. So a change touches one word and one sum, and
//! the search for the picked leaf is one pass over the leaves, vectorised across the walks.

use super::progress::{ByWalk, MOST_WALKS};
use super::scale::Scale;
use crate::algorithms::vector::{Row, Simd};

/// A *label* names a clause of a walk. Its low half is the place of its leaf's word and sum, and its
/// high half is its bit in that word.
const PLACE_BITS: u32 = 16;

/// A lane for each walk, in as many rows as lanes of 4 bytes take.
type Lanes = [Row; size_of::<ByWalk>() / size_of::<Row>()];

pub(super) struct Tally<T, const W: usize> {
    scale: T,
    /// Both are by leaf and walk.
    words: Vec<[u64; MOST_WALKS]>,
    sums: Vec<Row>,
}

impl<T: Scale<W>, const W: usize> Tally<T, W> {
    /// The rows of a leaf's sums.
    const ROWS: usize = MOST_WALKS * W / size_of::<Row>();

    pub(super) fn new(scale: T, clauses: usize) -> Self {
        let leaves = clauses.div_ceil(T::LEAF);
        assert!(
            leaves * MOST_WALKS <= 1 << PLACE_BITS,
            "every place has a label"
        );
        Self {
            scale,
            words: vec![[0; _]; leaves],
            sums: vec![Row::ZERO; leaves * Self::ROWS],
        }
    }

    /// The label of a clause in walk 0. That in walk w is greater by w.
    pub(super) fn label(clause: usize) -> u32 {
        let (place, bit) = (clause / T::LEAF * MOST_WALKS, clause % T::LEAF);
        (place | (bit << PLACE_BITS)) as u32
    }

    pub(super) fn clear(&mut self) {
        self.words.fill([0; _]);
        self.sums.fill(Row::ZERO);
    }

    /// Records that the clauses with these labels have been repaired or broken.
    #[inline(always)]
    pub(super) fn toggle(&mut self, labels: &[u32]) {
        // With the lengths made equal, one check of a place serves both.
        let sums = &mut self.sums[..];
        let words = &mut self.words.as_flattened_mut()[..size_of_val(sums) / W];
        let mut toggle = |&label: &u32| {
            let place = (label % (1 << PLACE_BITS)) as usize;
            words[place] ^= 1 << ((label >> PLACE_BITS) % 64);
            let sum = self.scale.weigh(place / MOST_WALKS, words[place]);
            Row::set_lane::<W>(sums, place, sum);
        };
        // A turn of the loop would add a quarter to the work of a label, so four share one.
        let (fours, others) = labels.as_chunks::<4>();
        for four in fours {
            four.iter().for_each(&mut toggle);
        }
        others.iter().for_each(toggle);
    }

    /// The violated weight of each walk.
    #[inline(always)]
    pub(super) fn costs<S: Simd>(&self, simd: S) -> ByWalk {
        let mut totals: Lanes = [Row::ZERO; _];
        for sums in self.sums.chunks_exact(Self::ROWS) {
            for (row, sums) in totals.iter_mut().zip(sums) {
                for part in 0..S::PARTS {
                    let total = simd.add::<W>(simd.load(row, part), simd.load(sums, part));
                    simd.store(row, part, total);
                }
            }
        }
        let mut costs = [0; MOST_WALKS];
        for (walk, cost) in costs.iter_mut().enumerate() {
            *cost = Row::lane::<W>(&totals, walk);
        }
        costs
    }

    /// Writes for each of the first walks the violated clause that covers its point. If it has
    /// none, that is some number up to the end of the last leaf.
    #[inline(always)]
    pub(super) fn find<S: Simd>(&self, simd: S, points: &ByWalk, clauses: &mut [u32]) {
        let mut rests: Lanes = [Row::ZERO; _];
        for (walk, &point) in points.iter().enumerate() {
            Row::set_lane::<W>(&mut rests, walk, point);
        }
        // Each leaf's sum is taken from the point in turn, which wraps at the leaf that holds the
        // clause. So that leaf and the later ones set the top bit, and the least value is the rest
        // that remains within the leaf. The last leaf needs no look.
        let (words, last) = (&self.words[..], self.words.len() - 1);
        let mut leaves: Lanes = [Row::ZERO; _];
        for row in 0..Self::ROWS {
            for part in 0..S::PARTS {
                let mut left = simd.load(&rests[row], part);
                let (mut rest, mut leaf) = (left, simd.splat::<W>(last as u64));
                for sums in self.sums[..last * Self::ROWS].chunks_exact(Self::ROWS) {
                    left = simd.subtract::<W>(left, simd.load(&sums[row], part));
                    rest = simd.min::<W>(rest, left);
                    leaf = simd.subtract::<W>(leaf, simd.top_bits::<W>(left));
                }
                simd.store(&mut rests[row], part, rest);
                simd.store(&mut leaves[row], part, leaf);
            }
        }
        for (walk, clause) in clauses.iter_mut().enumerate().take(MOST_WALKS) {
            let leaf = Row::lane::<W>(&leaves, walk) as usize;
            let rest = Row::lane::<W>(&rests, walk);
            let bit = self.scale.select(simd, leaf, words[leaf][walk], rest);
            *clause = (leaf * T::LEAF) as u32 + bit;
        }
    }
}
