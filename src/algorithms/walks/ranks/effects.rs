//! What the flip of a variable does to a walk's cost and ranks.
//!
//! The flip repairs a clause if neither of the two other literals differs from the variable's, and
//! breaks it if both do. So the cost gains the number that differ, less 1. One lookup reads those
//! literals for a *bundle* of up to 15 clauses, in the formula's order: the first of each pair in
//! the low half of its lanes, and the second in the high half. A leaf's rank gains what the clauses
//! before that leaf do.
//!
//! Lane 0 of a bundle reads the variable itself, and the first lane of the high half is unused.

use super::{RankRows, Triple};
use crate::algorithms::vector::avx512::{Picks, Reader};
use crate::algorithms::vector::{BitTable, Places};
use crate::algorithms::walks::progress::MOST_WALKS;
use crate::algorithms::walks::slots::MARK_BIT;
use crate::algorithms::walks::stage::{Each, for_each_walk};
use crate::formula::Lit;

const HALF: usize = Places::LANES / 2;
const CLAUSES_OF_BUNDLE: usize = HALF - 1;

#[derive(Clone, Copy)]
struct Bundle {
    /// A clause in which the variable is negated has both of these negated too.
    others: Places,
    /// For each leaf, how many of the clauses lie before it.
    before_leaf: Picks,
}

/// The later bundles of a variable, and how far the last one is filled.
#[derive(Clone, Default)]
struct Overflow {
    bundles: Vec<Bundle>,
    clauses: usize,
}

pub(super) struct Effects<R> {
    reader: R,
    unused: Bundle,
    beginnings: Beginnings,
    /// Both are by variable.
    first: Vec<Bundle>,
    overflow: Vec<Overflow>,
}

/// One flip of each walk, with what its first bundle has yet to add to the ranks.
pub(super) struct Flips {
    /// Those that have several bundles are marked.
    pub(super) variables: Each<u32>,
    differences: Each<u32>,
}

impl Flips {
    /// In every clause one literal differs and one does not, so these change nothing.
    pub(super) const NONE: Self = Self {
        variables: Each([0; _]),
        differences: Each([lanes_up_to(CLAUSES_OF_BUNDLE) >> HALF; _]),
    };
}

/// The lanes of a bundle's first clauses, in both halves.
const fn lanes_up_to(clauses: usize) -> u32 {
    let half = (2 << clauses) - 2;
    half | half << HALF
}

/// From the values that a bundle reads, the lanes that differ from lane 0.
#[inline(always)]
fn differences(values: u32) -> u32 {
    values ^ (values & 1).wrapping_neg()
}

/// What a whole bundle adds to the cost. It wraps.
#[inline(always)]
fn gain(differences: u32) -> u32 {
    let differing = (differences & lanes_up_to(CLAUSES_OF_BUNDLE)).count_ones();
    differing.wrapping_sub(CLAUSES_OF_BUNDLE as u32)
}

/// For each number of a bundle's first clauses, that number and their lanes. These are data, since
/// the compiler would fold constants one by one and then fail to vectorise [`Self::add`].
#[derive(Clone, Copy)]
struct Beginnings {
    clauses: [u32; HALF],
    lanes: [u32; HALF],
}

impl Beginnings {
    fn new() -> Self {
        Self {
            clauses: std::array::from_fn(|clauses| clauses as u32),
            lanes: std::array::from_fn(lanes_up_to),
        }
    }

    /// Adds to each rank what the bundle's clauses before its leaf add to the cost.
    #[inline(always)]
    fn add(&self, reader: impl Reader, bundle: &Bundle, differences: u32, ranks: &mut RankRows) {
        let mut gains = [0; HALF];
        for (at, gain) in gains.iter_mut().enumerate() {
            *gain = (differences & self.lanes[at])
                .count_ones()
                .wrapping_sub(self.clauses[at]);
        }
        reader
            .avx512()
            .add_picked(ranks, gains, &bundle.before_leaf);
    }
}

impl<R: Reader> Effects<R> {
    pub(super) fn new(reader: R) -> Self {
        let mut unused = Bundle {
            others: Places::UNSET,
            before_leaf: Picks::FIRST,
        };
        // The two literals of an unused lane differ, so it never changes.
        for lane in 0..Places::LANES {
            reader.set(&mut unused.others, lane, 0, lane > HALF);
        }
        Self {
            reader,
            unused,
            beginnings: Beginnings::new(),
            first: vec![unused; BitTable::BITS],
            overflow: vec![Overflow::default(); BitTable::BITS],
        }
    }

    /// Notes that `literal` is in a clause of `leaf`. The clauses must come in order.
    pub(super) fn push(&mut self, literal: Lit, triple: Triple, leaf: usize) {
        let (var, reader) = (literal.var(), self.reader);
        let (first, overflow) = (&mut self.first[var], &mut self.overflow[var]);
        if overflow.clauses == CLAUSES_OF_BUNDLE {
            overflow.bundles.push(self.unused);
            overflow.clauses = 0;
        }
        overflow.clauses += 1;
        let lane = overflow.clauses;
        let bundle = overflow.bundles.last_mut().unwrap_or(first);
        if lane == 1 {
            reader.set(&mut bundle.others, 0, var, false);
        }

        // If the literal is repeated, the one other literal is read twice.
        let mut others = triple.into_iter().filter(|&other| other != literal);
        let one = others.next().expect("the clause has been simplified");
        for (lane, other) in [(lane, one), (HALF + lane, others.next().unwrap_or(one))] {
            let is_inverted = other.is_negated() != literal.is_negated();
            reader.set(&mut bundle.others, lane, other.var(), is_inverted);
        }
        bundle.before_leaf.advance_after(leaf as u8);
    }

    pub(super) fn has_several_bundles(&self, var: usize) -> bool {
        !self.overflow[var].bundles.is_empty()
    }

    /// Flips a variable of each walk, and updates its cost. The ranks are up to date only after
    /// what is [`Self::pending`] has been added.
    #[inline(always)]
    pub(super) fn flip(
        &self,
        assignments: &mut [BitTable; MOST_WALKS],
        ranks: &mut [RankRows; MOST_WALKS],
        costs: &mut Each<u32>,
        flips: &mut Flips,
    ) {
        let first = &self.first[..BitTable::BITS];
        let mut values = Each::zeros();
        for_each_walk(
            #[inline(always)]
            |walk| {
                let var = flips.variables[walk] as usize % BitTable::BITS;
                values[walk] = self.reader.read(&assignments[walk], &first[var].others);
                assignments[walk].toggle(var);
            },
        );
        let mut has_more = 0u32;
        for walk in 0..MOST_WALKS {
            let differences = differences(values[walk]);
            costs[walk] = costs[walk].wrapping_add(gain(differences));
            has_more |= (flips.variables[walk] >> MARK_BIT) << walk;
            flips.differences[walk] = differences;
        }

        while has_more != 0 {
            let walk = has_more.trailing_zeros() as usize;
            has_more &= has_more - 1;
            let var = flips.variables[walk] as usize % BitTable::BITS;
            for bundle in &self.overflow[var].bundles {
                let values = self.reader.read(&assignments[walk], &bundle.others);
                // The variable has been flipped by now, which is undone in its lane.
                let differences = differences(values ^ 1);
                self.beginnings
                    .add(self.reader, bundle, differences, &mut ranks[walk]);
                costs[walk] = costs[walk].wrapping_add(gain(differences));
            }
        }
    }

    #[inline(always)]
    pub(super) fn pending<'a>(&'a self, flips: &'a Flips) -> Pending<'a, R> {
        let first = &self.first[..BitTable::BITS];
        Pending {
            reader: self.reader,
            first,
            flips,
            beginnings: self.beginnings,
        }
    }
}

/// What the last flips have yet to add to the ranks.
pub(super) struct Pending<'a, R> {
    reader: R,
    first: &'a [Bundle],
    flips: &'a Flips,
    beginnings: Beginnings,
}

impl<R: Reader> Pending<'_, R> {
    #[inline(always)]
    pub(super) fn add_to(&self, walk: usize, ranks: &mut RankRows) {
        let bundle = &self.first[self.flips.variables[walk] as usize % BitTable::BITS];
        self.beginnings
            .add(self.reader, bundle, self.flips.differences[walk], ranks);
    }
}
