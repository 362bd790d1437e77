//! Many walks in step on a formula whose assignment fits in vector registers.
//!
//! A flip repairs or breaks an NAE clause exactly when the clause's other literals all have one
//! value. So a walk keeps nothing for the clauses that hold. It looks those literals up in its
//! assignment, for 16 clauses at a time (see [`bundles`](super::bundles)), and then visits only the
//! clauses that change (see [`tally`](super::tally)). A SAT clause is read as an NAE clause with
//! one more literal, variable n, which stays false.
//!
//! Invariant: each walk makes the flips that it makes in [`counters`](super::counters).

use super::bundles::{Bundles, LANES};
use super::pace::Pace;
use super::progress::{ByWalk, MOST_WALKS, Progress};
use super::rules::Rules;
use super::scale::{Scale, Unweighted, Weighted};
use super::screen::{Order, Scored, Screen};
use super::slots::Slots;
use super::tally::Tally;
use crate::algorithms::vector::{BitTable, Kernel, Level, Simd};
use crate::formula::Lit;

/// This is within what the labels, the bundles and the unweighted sums can count.
const MOST_CLAUSES: usize = 1 << 14;
const LONGEST_CLAUSE: usize = 8;
/// A larger table of slots would fall out of the cache.
const MOST_SLOTS: usize = 1 << 19;

/// Whether the formula fits the types of the tables. Its clauses must be simplified, as those of a
/// [`Task`](crate::algorithms::Task) are.
pub(super) fn can_hold(rules: &Rules) -> bool {
    let formula = rules.formula;
    formula.variables() + usize::from(!rules.is_nae) <= BitTable::BITS
        && (1..=MOST_CLAUSES).contains(&formula.len())
        && formula.width() <= LONGEST_CLAUSE
        && formula.len() * Slots::count(formula) <= MOST_SLOTS
        && formula.total_weight() < 1 << 31
}

/// `None` if `pace` interrupted it.
pub(super) fn screen<'a>(
    rules: &'a Rules<'a>,
    level: Level,
    pace: &mut Pace,
) -> Option<Box<dyn Screen + 'a>> {
    if rules.formula.is_unweighted() {
        return Some(Box::new(Lookups::new(rules, level, Unweighted, pace)?));
    }
    let scale = Weighted::new(rules.formula);
    Some(Box::new(Lookups::new(rules, level, scale, pace)?))
}

struct Lookups<'a, T, const W: usize> {
    rules: &'a Rules<'a>,
    level: Level,
    slots: Slots,
    /// The literals of each clause, in groups of one bundle.
    clauses: Bundles,
    /// By variable, the other literals of each clause that it is in.
    others: Bundles,
    assignments: [BitTable; MOST_WALKS],
    violated: Tally<T, W>,
    walks: Progress,
    /// Room for the labels of the clauses that change in one step.
    changed: Vec<u32>,
}

impl<'a, T: Scale<W>, const W: usize> Lookups<'a, T, W> {
    fn new(rules: &'a Rules<'a>, level: Level, scale: T, pace: &mut Pace) -> Option<Self> {
        let (formula, n) = (rules.formula, rules.formula.variables());
        let always_false = (!rules.is_nae).then(|| Lit::new(n, false));
        let width = formula.width() + usize::from(!rules.is_nae);
        let mut clauses = Bundles::new(level, formula.len().div_ceil(LANES), width);
        let mut others = Bundles::new(level, n, width - 1);
        let mut literals = Vec::new();
        for (index, clause) in formula.clauses().enumerate() {
            let label = Tally::<T, W>::label(index);
            literals.clear();
            literals.extend(clause.literals.iter().chain(&always_false));
            clauses.push(index / LANES, label, &literals);
            for at in 0..clause.literals.len() {
                // Each literal in turn comes to the front, and leaves the others behind it.
                literals.swap(0, at);
                others.push(literals[0].var(), label, &literals[1..]);
            }
            pace.spend(width * width)?;
        }
        Some(Self {
            rules,
            level,
            slots: Slots::new(
                formula,
                formula.len(),
                formula.clauses().map(|clause| clause.literals),
            ),
            changed: vec![0; MOST_WALKS * others.room()],
            clauses,
            others,
            assignments: [BitTable::ZERO; _],
            violated: Tally::new(scale, formula.len()),
            walks: Progress::default(),
        })
    }

    #[inline(always)]
    fn walk<S: Simd>(&mut self, simd: S, order: &Order, pace: &mut Pace) -> Option<()> {
        self.rules
            .begin_batch(order, &mut self.walks, &mut self.assignments);
        // At the start every violated clause counts as one that has just been broken.
        self.violated.clear();
        let count = self.walks.count;
        for group in 0..self.clauses.groups() {
            let groups = &[group as u32; MOST_WALKS][..count];
            let broken =
                self.clauses
                    .find_unanimous(simd, groups, &self.assignments, &mut self.changed);
            self.violated.toggle(&self.changed[..broken]);
        }
        let mut slots = self.draw();
        for _ in 0..=self.rules.flips {
            let costs = self.violated.costs(simd);
            self.walks.note(&costs, order.enough);
            if self.walks.live == 0 {
                break;
            }
            // A walk that has nothing left to repair flips some variable, to no purpose.
            let points = self.walks.points(&costs);
            let picked = &mut [0; MOST_WALKS][..self.walks.live];
            self.violated.find(simd, &points, picked);
            for (clause, slot) in picked.iter_mut().zip(&slots) {
                *clause = self.slots.variable(slot + *clause).into();
            }
            let changed =
                self.others
                    .find_unanimous(simd, picked, &self.assignments, &mut self.changed);
            // The next draw is made early, so that its latency passes during the scalar work.
            slots = self.draw();
            self.violated.toggle(&self.changed[..changed]);
            for (assignment, &mut var) in self.assignments.iter_mut().zip(picked) {
                assignment.toggle(var as usize);
            }
            pace.spend(changed)?;
        }
        Some(())
    }

    /// Makes the draws for the next flips, and returns the slots that they pick.
    #[inline(always)]
    fn draw(&mut self) -> ByWalk {
        self.walks.draw();
        let mut slots = self.walks.for_literals;
        for slot in &mut slots {
            *slot = self.slots.pick(*slot);
        }
        slots
    }
}

impl<T: Scale<W>, const W: usize> Screen for Lookups<'_, T, W> {
    fn batch_end(&self, number: u64) -> u64 {
        number.saturating_add(MOST_WALKS as u64)
    }

    fn run(&mut self, order: &Order, pace: &mut Pace, listed: &mut Vec<Scored>) -> Option<()> {
        self.level.run(Batch {
            lookups: self,
            order,
            pace,
        })?;
        self.walks.list(order.bound, listed);
        Some(())
    }
}

struct Batch<'a, 'b, 'c, T, const W: usize> {
    lookups: &'a mut Lookups<'b, T, W>,
    order: &'a Order,
    pace: &'a mut Pace<'c>,
}

impl<T: Scale<W>, const W: usize> Kernel for Batch<'_, '_, '_, T, W> {
    type Output = Option<()>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Option<()> {
        self.lookups.walk(simd, self.order, self.pace)
    }
}
