//! Many walks in step on an unweighted formula of short clauses. No walk records which of them it
//! violates.
//!
//! The clauses are cut into 64 [`leaves`]. Beside its assignment a walk keeps only their *ranks*:
//! for each leaf, the number of violated clauses before it. A pick finds its leaf by comparing its
//! point with all ranks at once, and scores that leaf afresh. A flip adds its [`effects`] to all
//! ranks at once. So the work does not depend on how many clauses change.
//!
//! A SAT clause is read as an NAE clause with one more literal, as in [`lookups`](super::lookups).
//!
//! Invariant: each walk makes the flips that it makes in [`counters`](super::counters).

mod effects;
mod leaves;

use self::effects::{Effects, Flips};
use self::leaves::{LEAVES, Leaves};
use super::pace::Pace;
use super::progress::{MOST_WALKS, Progress};
use super::rules::Rules;
use super::screen::{Order, Scored, Screen};
use super::slots::Slots;
use super::stage::{Each, for_each_walk};
use crate::algorithms::vector::avx512::{Reader, Vbmi};
use crate::algorithms::vector::{BitTable, Kernel, Level, Row, Simd};
use crate::formula::Lit;

/// The literals of a clause as it is read here.
const WIDTH: usize = 3;
type Triple = [Lit; WIDTH];

/// A lane of two bytes for each leaf.
type RankRows = [Row; 2];

/// Whether the formula fits the tables. Its clauses must be simplified, as those of a
/// [`Task`](crate::algorithms::Task) are.
pub(super) fn can_hold(rules: &Rules) -> bool {
    let (formula, added) = (rules.formula, usize::from(!rules.is_nae));
    formula.variables() + added <= BitTable::BITS
        && (1..=leaves::MOST_CLAUSES).contains(&formula.len())
        && formula.width() + added <= WIDTH
        && formula.is_unweighted()
}

/// `None` unless the level is AVX-512 and the formula fits. With narrower vectors the
/// [`lookups`](super::lookups) are faster.
pub(super) fn screen<'a>(rules: &'a Rules<'a>, level: Level) -> Option<Box<dyn Screen + 'a>> {
    let Level::Avx512(simd) = level else {
        return None;
    };
    can_hold(rules).then(|| match Vbmi::detect(simd) {
        Some(vbmi) => screen_by(rules, vbmi),
        None => screen_by(rules, simd),
    })
}

pub(super) fn screen_by<'a, R: Reader>(rules: &'a Rules<'a>, reader: R) -> Box<dyn Screen + 'a> {
    let formula = rules.formula;
    let always_false = Lit::new(formula.variables(), false);
    let mut leaves = Leaves::new(reader, formula.len());
    let mut effects = Effects::new(reader);
    for (index, clause) in formula.clauses().enumerate() {
        // A short NAE clause repeats its first literal, which changes nothing.
        let filler = if rules.is_nae {
            clause.literals[0]
        } else {
            always_false
        };
        let mut triple = [filler; WIDTH];
        triple[..clause.literals.len()].copy_from_slice(clause.literals);
        leaves.set(index, triple);
        for literal in clause.literals {
            effects.push(*literal, triple, index / leaves.length());
        }
    }
    // Where nothing is violated, `select_bit` points a whole word past the beginning of a leaf.
    let clauses = LEAVES * leaves.length() + u64::BITS as usize;
    let literals = formula.clauses().map(|clause| clause.literals);
    let mut slots = Slots::new(formula, clauses, literals);
    slots.mark(|var| effects.has_several_bundles(var));
    Box::new(Ranks {
        rules,
        reader,
        slots,
        leaves,
        effects,
        assignments: [BitTable::ZERO; _],
        ranks: [[Row::ZERO; _]; _],
        walks: Progress::default(),
    })
}

struct Ranks<'a, R> {
    rules: &'a Rules<'a>,
    reader: R,
    slots: Slots,
    leaves: Leaves<R>,
    effects: Effects<R>,
    assignments: [BitTable; MOST_WALKS],
    ranks: [RankRows; MOST_WALKS],
    walks: Progress,
}

impl<R: Reader> Ranks<'_, R> {
    /// Every stage is a short loop of fixed length over all the walks, whose turns the processor
    /// can overlap. So walks that have ended go on too. Their ranks stay exact, which keeps their
    /// picks within the tables.
    #[inline(always)]
    fn walk<S: Simd>(&mut self, simd: S, order: &Order, pace: &mut Pace) -> Option<()> {
        self.rules
            .begin_batch(order, &mut self.walks, &mut self.assignments);
        let mut costs = self.rank_afresh();
        let mut flips = Flips::NONE;
        self.walks.draw();
        for _ in 0..=self.rules.flips {
            self.walks.note(&costs, order.enough);
            if self.walks.live == 0 {
                break;
            }
            let points = Each(self.walks.points(&costs));
            let mut slots = Each(self.walks.for_literals);
            for slot in slots.iter_mut() {
                *slot = self.slots.pick(*slot);
            }
            let leaves = self.find_leaves(&flips, &points);
            // The next draw is made here, where the processor would wait for the leaves.
            self.walks.draw();
            self.pick(simd, &leaves, &points, &slots, &mut flips.variables);
            let (assignments, ranks) = (&mut self.assignments, &mut self.ranks);
            self.effects
                .flip(assignments, ranks, &mut costs, &mut flips);
            pace.spend(MOST_WALKS)?;
        }
        Some(())
    }

    /// Sets the ranks from the assignments, and returns the costs.
    #[inline(always)]
    fn rank_afresh(&mut self) -> Each<u32> {
        let mut costs = Each::zeros();
        for leaf in 0..LEAVES {
            let leaves = Each([leaf as u32; _]);
            let violated = self.leaves.violated(&leaves, &self.assignments);
            for walk in 0..MOST_WALKS {
                Row::set_lane::<2>(&mut self.ranks[walk], leaf, costs[walk]);
                costs[walk] += violated[walk].count_ones();
            }
        }
        costs
    }

    /// For each walk, the last leaf whose rank is at most its point. The last flips reach the ranks
    /// only here, where those are in registers anyway.
    #[inline(always)]
    fn find_leaves(&mut self, flips: &Flips, points: &Each<u32>) -> Each<u32> {
        let pending = self.effects.pending(flips);
        let mut points_twice = Each::<u32>::zeros();
        for walk in 0..MOST_WALKS {
            points_twice[walk] = points[walk] | points[walk] << 16;
        }
        let mut reached = Each::<u64>::zeros();
        for_each_walk(
            #[inline(always)]
            |walk| {
                let ranks = &mut self.ranks[walk];
                pending.add_to(walk, ranks);
                reached[walk] = self.reader.avx512().at_most(ranks, points_twice[walk]);
            },
        );
        let mut leaves = Each::zeros();
        for walk in 0..MOST_WALKS {
            // Leaf 0 has rank 0, and so is always reached.
            leaves[walk] = (reached[walk] >> 1).count_ones();
        }
        leaves
    }

    /// For each walk, the variable that its draw picks from the violated clause at its point. If
    /// nothing is violated, that is variable 0, from the slots' padding.
    #[inline(always)]
    fn pick<S: Simd>(
        &self,
        simd: S,
        leaves: &Each<u32>,
        points: &Each<u32>,
        slots: &Each<u32>,
        variables: &mut Each<u32>,
    ) {
        let violated = self.leaves.violated(leaves, &self.assignments);
        let mut places = Each::<u32>::zeros();
        for walk in 0..MOST_WALKS {
            places[walk] = slots[walk] + leaves[walk] * self.leaves.length() as u32;
        }
        let by_place = self.slots.variables();
        for_each_walk(
            #[inline(always)]
            |walk| {
                let rank = Row::lane::<2>(&self.ranks[walk], leaves[walk] as usize % LEAVES);
                let clause = simd.select_bit(violated[walk], points[walk] - rank);
                variables[walk] = by_place[(places[walk] + clause) as usize].into();
            },
        );
    }
}

impl<R: Reader> Screen for Ranks<'_, R> {
    fn batch_end(&self, number: u64) -> u64 {
        number.saturating_add(MOST_WALKS as u64)
    }

    fn run(&mut self, order: &Order, pace: &mut Pace, listed: &mut Vec<Scored>) -> Option<()> {
        self.reader.run(Batch {
            ranks: self,
            order,
            pace,
        })?;
        self.walks.list(order.bound, listed);
        Some(())
    }
}

struct Batch<'a, 'b, 'c, R> {
    ranks: &'a mut Ranks<'b, R>,
    order: &'a Order,
    pace: &'a mut Pace<'c>,
}

impl<R: Reader> Kernel for Batch<'_, '_, '_, R> {
    type Output = Option<()>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Option<()> {
        self.ranks.walk(simd, self.order, self.pace)
    }
}
