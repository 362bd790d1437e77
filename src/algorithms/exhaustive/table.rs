//! The costs of a block of assignments, for clauses of any length.
//!
//! The lowest variables number the lanes of a row. The cost is held as a multilinear polynomial in the next eight,
//! with a row for each coefficient, and a subset-sum transform turns the coefficients into one row of costs for each
//! value of those eight. When a variable outside the block flips, only the cubes that name it touch the coefficients.
//!
//! Invariant: the coefficients are right modulo the size of a lane. Costs fit a lane, so they come out exact.

use super::cost::{Cost, Cube};
use super::sweep::{Block, GRAY_VARIABLES, lane_variables};
use crate::algorithms::Deadline;
use crate::algorithms::vector::{Row, Simd};

/// The transform takes four variables at a time, in registers.
const RADIX: usize = 16;
const ROWS: usize = RADIX * RADIX;
/// The cubes between two looks at the clock.
const BATCH: usize = 256;

/// A cube, cut up by the roles of its variables.
#[derive(Clone, Copy)]
struct Term {
    weight: u64,
    /// Mask and pattern over a byte's place in its row.
    bytes: [u8; 2],
    /// The variables of the polynomial that must be true, and those that must be false.
    ones: u8,
    zeros: u8,
    gray_mask: u16,
    gray_pattern: u16,
}

pub(super) struct Table<'a, const W: usize> {
    cost: &'a Cost,
    coefficients: [Row; ROWS],
    half_summed: [Row; ROWS],
    /// The terms that the chunk leaves alive.
    terms: Vec<Term>,
    /// Those among them that name each variable of the Gray code.
    naming: [Vec<Term>; GRAY_VARIABLES],
}

impl<'a, const W: usize> Table<'a, W> {
    pub(super) fn new(cost: &'a Cost) -> Self {
        let rows = [Row::ZERO; ROWS];
        Self { cost, coefficients: rows, half_summed: rows, terms: Vec::new(), naming: Default::default() }
    }

    fn term(cube: &Cube) -> Term {
        let row = |bits: u64| (bits >> lane_variables(W)) as u8;
        let gray = |bits: u64| (bits >> Self::VARIABLES) as u16 % (1 << GRAY_VARIABLES);
        Term {
            weight: cube.weight,
            bytes: [cube.mask, cube.pattern].map(|bits| (bits << W.ilog2()) as u8 % 64),
            ones: row(cube.pattern),
            zeros: row(cube.mask ^ cube.pattern),
            gray_mask: gray(cube.mask),
            gray_pattern: gray(cube.pattern),
        }
    }
}

impl<const W: usize> Block<W> for Table<'_, W> {
    const VARIABLES: usize = lane_variables(W) + ROWS.ilog2() as usize;

    #[inline(always)]
    fn enter<S: Simd>(&mut self, simd: S, chunk: u64, deadline: Deadline) -> Option<()> {
        self.coefficients.fill(Row::ZERO);
        self.naming.iter_mut().for_each(Vec::clear);
        let fixed = Self::VARIABLES + GRAY_VARIABLES;
        for cubes in self.cost.cubes.chunks(16 * BATCH) {
            if deadline.has_passed() {
                return None;
            }
            self.terms.clear();
            let alive = cubes.iter().filter(|cube| chunk & cube.mask >> fixed == cube.pattern >> fixed);
            self.terms.extend(alive.map(Self::term));
            for term in &self.terms {
                if term.gray_pattern == 0 {
                    add_term::<S, W>(simd, &mut self.coefficients, term, term.weight);
                }
                let mut named = term.gray_mask;
                while named != 0 {
                    self.naming[named.trailing_zeros() as usize].push(*term);
                    named &= named - 1;
                }
            }
        }
        Some(())
    }

    #[inline(always)]
    fn flip<S: Simd>(&mut self, simd: S, var: usize, gray: u16, deadline: Deadline) -> Option<()> {
        let mut changed = [0u8; BATCH];
        for (batch, terms) in self.naming[var].chunks(BATCH).enumerate() {
            if batch % 16 == 15 && deadline.has_passed() {
                return None;
            }
            // Which terms change is too irregular to branch on.
            let mut count = 0;
            for (index, term) in terms.iter().enumerate() {
                changed[count % BATCH] = index as u8;
                count += usize::from((gray ^ term.gray_pattern) & term.gray_mask & !(1 << var) == 0);
            }
            for &index in &changed[..count] {
                let term = &terms[usize::from(index)];
                let is_entered = gray & term.gray_mask == term.gray_pattern;
                let weight = std::hint::select_unpredictable(is_entered, term.weight, term.weight.wrapping_neg());
                add_term::<S, W>(simd, &mut self.coefficients, term, weight);
            }
        }
        Some(())
    }

    #[inline(always)]
    fn visit<S: Simd>(&mut self, simd: S, mut visit: impl FnMut(usize, usize, S::Vector)) {
        for part in 0..S::PARTS {
            for low in 0..RADIX {
                subset_sums::<S, W>(
                    simd,
                    #[inline(always)]
                    |high| simd.load(&self.coefficients[high * RADIX + low], part),
                    #[inline(always)]
                    |high, sum| simd.store(&mut self.half_summed[high * RADIX + low], part, sum),
                );
            }
            for high in 0..RADIX {
                subset_sums::<S, W>(
                    simd,
                    #[inline(always)]
                    |low| simd.load(&self.half_summed[high * RADIX + low], part),
                    #[inline(always)]
                    |low, costs| visit(high * RADIX + low, part, costs),
                );
            }
        }
    }
}

/// Adds `weight` on the term's cube, by multiplying out a factor x for each of its ones and 1 − x for each zero.
#[inline(always)]
fn add_term<S: Simd, const W: usize>(simd: S, coefficients: &mut [Row; ROWS], term: &Term, weight: u64) {
    let mut subset = 0;
    loop {
        let row = &mut coefficients[usize::from(term.ones | subset)];
        let signed = if subset.count_ones() % 2 == 0 { weight } else { weight.wrapping_neg() };
        for part in 0..S::PARTS {
            let addend = simd.and(matching_lanes(simd, term.bytes, part), simd.splat::<W>(signed));
            simd.store(row, part, simd.add::<W>(simd.load(row, part), addend));
        }
        subset = subset.wrapping_sub(term.zeros) & term.zeros;
        if subset == 0 {
            return;
        }
    }
}

/// All ones in the bytes whose place in the row has `pattern` under `mask`.
#[inline(always)]
fn matching_lanes<S: Simd>(simd: S, [mask, pattern]: [u8; 2], part: usize) -> S::Vector {
    const PLACES: Row = {
        let (mut row, mut place) = (Row::ZERO, 0);
        while place < 64 {
            row.0[place] = place as u8;
            place += 1;
        }
        row
    };
    simd.equal_bytes(simd.and(simd.load(&PLACES, part), simd.splat::<1>(mask.into())), simd.splat::<1>(pattern.into()))
}

/// Gives `output` each set of four variables, with the sum of `input` over its subsets.
#[inline(always)]
fn subset_sums<S: Simd, const W: usize>(
    simd: S,
    input: impl Fn(usize) -> S::Vector,
    mut output: impl FnMut(usize, S::Vector),
) {
    let mut sums = [input(0); RADIX];
    // Spelled out so that the sums stay in registers, whatever the compiler thinks of unrolling.
    macro_rules! each_set {
        ($($set:literal)+) => {$(
            sums[$set] = input($set);
        )+ $(
            if $set & 1 != 0 { sums[$set] = simd.add::<W>(sums[$set], sums[$set ^ 1]) }
        )+ $(
            if $set & 2 != 0 { sums[$set] = simd.add::<W>(sums[$set], sums[$set ^ 2]) }
        )+ $(
            if $set & 4 != 0 { sums[$set] = simd.add::<W>(sums[$set], sums[$set ^ 4]) }
        )+ $(
            if $set & 8 != 0 { sums[$set] = simd.add::<W>(sums[$set], sums[$set ^ 8]) }
            output($set, sums[$set]);
        )+};
    }
    each_set!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
}
