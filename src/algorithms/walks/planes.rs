//! Many walks in step on a small formula, without a branch.
//!
//! A walk holds bit planes over the clauses. Plane j says whether literal j is true, or under NAE whether it differs
//! from the clause's last literal. Either way a clause is violated when no plane has its bit, and a flip is one XOR for
//! each plane. A clause of weight w takes w bits. Each stage of a flip runs over all the walks before the next one
//! starts, so the draws and the search for the picked word are vectorised across walks.
//!
//! Invariant: each walk makes the flips that it makes in [`counters`](super::counters).

use super::counters::Rules;
use super::repeat::Screen;
use super::stream::{NARROW, Stream, narrow_pick};
use crate::algorithms::vector::{Kernel, Level, Simd};

const WALKS: usize = 32;
const LONGEST_CLAUSE: usize = 8;
const WORDS: usize = 4;
const STRIP_BITS: usize = 64 * WORDS;

/// The bits of 256 clauses.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Strip([u64; WORDS]);

impl Strip {
    #[inline(always)]
    fn toggle(&mut self, other: &Self) {
        self.0 = std::array::from_fn(|word| self.0[word] ^ other.0[word]);
    }
}

#[derive(Clone, Copy, Default)]
struct Variables {
    each: [u16; LONGEST_CLAUSE],
    len: u16,
}

pub(super) struct Planes<'a> {
    rules: &'a Rules<'a>,
    level: Level,
    planes: usize,
    /// By strip, variable and plane, what a flip toggles. After the last variable come the planes when all are false.
    toggles: Vec<Strip>,
    /// The clause of each bit. The padding names variable 0, which a walk flips once it has nothing left to repair.
    clauses: Vec<Variables>,
    /// By strip, walk and plane.
    state: Vec<Strip>,
    /// By strip and walk.
    violated: Vec<[Strip; WALKS]>,
    /// The ones of `violated`, by word and walk.
    counts: Vec<[u16; WALKS]>,
}

impl<'a> Planes<'a> {
    /// `None` unless the planes hold the formula and beat the counters on it.
    pub(super) fn new(rules: &'a Rules<'a>, level: Level) -> Option<Self> {
        let (formula, n) = (rules.formula, rules.formula.variables());
        if formula.is_empty() || formula.width() > LONGEST_CLAUSE || formula.total_weight() > NARROW {
            return None;
        }
        let (planes, bits) = (formula.width() - usize::from(rules.is_nae), formula.total_weight() as usize);
        let strips = bits.div_ceil(STRIP_BITS);
        // A flip costs the planes a pass over every strip, and the counters a visit to each of its occurrences.
        let occurrences = formula.len() * formula.width() / n;
        let fits_the_cache = n <= 4096 && strips * n * planes * size_of::<Strip>() <= 2 << 20;
        if strips > 24 + occurrences || !fits_the_cache {
            return None;
        }
        let mut toggles = vec![Strip::default(); strips * (n + 1) * planes];
        let mut toggle = |bit: usize, var: usize, plane: usize| {
            toggles[(bit / STRIP_BITS * (n + 1) + var) * planes + plane].0[bit / 64 % WORDS] ^= 1 << (bit % 64);
        };
        let mut clauses = vec![Variables::default(); strips * STRIP_BITS + 1];
        let copies = formula.clauses().flat_map(|clause| std::iter::repeat_n(clause.literals, clause.weight as usize));
        for (bit, literals) in copies.enumerate() {
            let (compared, last) = literals.split_at(literals.len() - usize::from(rules.is_nae));
            for (plane, literal) in compared.iter().enumerate() {
                for literal in last.iter().chain([literal]) {
                    toggle(bit, literal.var(), plane);
                    if literal.is_negated() {
                        toggle(bit, n, plane);
                    }
                }
            }
            clauses[bit].len = literals.len() as u16;
            clauses[bit].each.iter_mut().zip(literals).for_each(|(var, literal)| *var = literal.var() as u16);
        }
        (bits..strips * STRIP_BITS).for_each(|padding| toggle(padding, n, 0));
        let (state, violated) = (vec![Strip::default(); strips * WALKS * planes], vec![Default::default(); strips]);
        Some(Self { rules, level, planes, toggles, clauses, state, violated, counts: vec![[0; WALKS]; strips * WORDS] })
    }

    /// The least cost of each of the tries from `first`.
    #[inline(always)]
    fn walk<S: Simd>(&mut self, simd: S, first: u64) -> [u16; WALKS] {
        let mut streams: [Stream; WALKS] =
            std::array::from_fn(|walk| Stream::new(self.rules.seed, first + walk as u64));
        self.begin(&mut streams);
        // The planes of the all-false assignment are still to be added, which is done as if it were a flip.
        let mut flipped = [self.rules.formula.variables() as u16; WALKS];
        let mut least = [u16::MAX; WALKS];
        for _ in 0..=self.rules.flips {
            match self.planes {
                1 => self.flip::<1>(&flipped),
                2 => self.flip::<2>(&flipped),
                3 => self.flip::<3>(&flipped),
                4 => self.flip::<4>(&flipped),
                5 => self.flip::<5>(&flipped),
                6 => self.flip::<6>(&flipped),
                7 => self.flip::<7>(&flipped),
                _ => self.flip::<LONGEST_CLAUSE>(&flipped),
            }
            let costs = self.count();
            for walk in 0..WALKS {
                least[walk] = least[walk].min(costs[walk]);
            }
            self.pick(simd, &mut streams, &costs, &mut flipped);
        }
        least
    }

    /// Draws each walk's start, and sets its planes to the toggles of the true variables.
    #[inline(always)]
    fn begin(&mut self, streams: &mut [Stream; WALKS]) {
        let (n, planes) = (self.rules.formula.variables(), self.planes);
        let mut words = vec![0; n.div_ceil(64)];
        for (walk, stream) in streams.iter_mut().enumerate() {
            self.rules.start.draw(stream, &mut words);
            words[(n - 1) / 64] &= u64::MAX >> (63 - (n - 1) % 64);
            let strips = self.state.chunks_exact_mut(WALKS * planes).zip(self.toggles.chunks_exact((n + 1) * planes));
            for (state, toggles) in strips {
                for plane in 0..planes {
                    let mut sum = Strip::default();
                    for (index, mut word) in words.iter().copied().enumerate() {
                        while word != 0 {
                            sum.toggle(&toggles[(64 * index + word.trailing_zeros() as usize) * planes + plane]);
                            word &= word - 1;
                        }
                    }
                    state[walk * planes + plane] = sum;
                }
            }
        }
    }

    #[inline(always)]
    fn flip<const PLANES: usize>(&mut self, flipped: &[u16; WALKS]) {
        let toggles = self.toggles.as_chunks::<PLANES>().0.chunks_exact(self.rules.formula.variables() + 1);
        let states = self.state.as_chunks_mut::<PLANES>().0.as_chunks_mut::<WALKS>().0;
        for ((states, violated), toggles) in states.iter_mut().zip(&mut self.violated).zip(toggles) {
            for walk in 0..WALKS {
                let (mut state, toggles) = (states[walk], toggles[usize::from(flipped[walk])]);
                let mut open = [u64::MAX; WORDS];
                for plane in 0..PLANES {
                    state[plane].toggle(&toggles[plane]);
                    open = std::array::from_fn(|word| open[word] & !state[plane].0[word]);
                }
                (states[walk], violated[walk]) = (state, Strip(open));
            }
        }
    }

    /// Counts the violated clauses by word, and returns each walk's total.
    #[inline(always)]
    fn count(&mut self) -> [u16; WALKS] {
        for (violated, counts) in self.violated.iter().zip(self.counts.as_chunks_mut::<WORDS>().0) {
            for walk in 0..WALKS {
                for word in 0..WORDS {
                    counts[word][walk] = violated[walk].0[word].count_ones() as u16;
                }
            }
        }
        let mut totals = [0; WALKS];
        for counts in &self.counts {
            for walk in 0..WALKS {
                totals[walk] += counts[walk];
            }
        }
        totals
    }

    #[inline(always)]
    fn pick<S: Simd>(&self, simd: S, streams: &mut [Stream; WALKS], costs: &[u16; WALKS], picked: &mut [u16; WALKS]) {
        let (mut ranks, mut for_literal) = ([0; WALKS], [0; WALKS]);
        for walk in 0..WALKS {
            let halves = streams[walk].halves();
            (ranks[walk], for_literal[walk]) = (narrow_pick(halves.0, costs[walk]), halves.1);
        }
        let (mut words, mut sums, mut within) = ([0u16; WALKS], [0u16; WALKS], ranks);
        for counts in &self.counts[..self.counts.len() - 1] {
            for walk in 0..WALKS {
                sums[walk] += counts[walk];
                words[walk] += u16::from(sums[walk] <= ranks[walk]);
                // A difference that wraps is too large to be the least.
                within[walk] = within[walk].min(ranks[walk].wrapping_sub(sums[walk]));
            }
        }
        for walk in 0..WALKS {
            let word = usize::from(words[walk]);
            let bit = simd.select_bit(self.violated[word / WORDS][walk].0[word % WORDS], within[walk].into());
            let clause = &self.clauses[64 * word + bit as usize];
            picked[walk] = clause.each[usize::from(narrow_pick(for_literal[walk], clause.len)) % LONGEST_CLAUSE];
        }
    }
}

impl Screen for Planes<'_> {
    fn width(&self) -> u64 {
        WALKS as u64
    }

    fn run(&mut self, first: u64, bound: u64, listed: &mut Vec<(u64, u64)>) {
        let least = self.level.run(Batch { planes: self, first });
        listed.extend((first..).zip(least.map(u64::from)).filter(|&(_, cost)| cost <= bound));
    }
}

struct Batch<'a, 'b> {
    planes: &'a mut Planes<'b>,
    first: u64,
}

impl Kernel for Batch<'_, '_> {
    type Output = [u16; WALKS];

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        self.planes.walk(simd, self.first)
    }
}
