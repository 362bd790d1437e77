//! Many walks in step on a formula whose assignment fits in vector registers.
//!
//! A flip repairs or breaks an NAE clause exactly when the clause's other literals all have one
//! value. So a walk keeps nothing for the clauses that hold. It looks those literals up in its
//! assignment, for 16 clauses at a time (see [`bundles`](super::bundles)), and then visits only the
//! clauses that change (see [`tally`](super::tally)). A SAT clause is read as an NAE clause with
//! one more literal, variable n, which stays false.
//!
//! Invariant: each walk makes the flips that it makes in [`counters`](super::counters).

use super::bundles::Bundles;
use super::pace::Pace;
use super::progress::{ByWalk, MOST_WALKS, Progress};
use super::rules::Rules;
use super::scale::{Scale, Unweighted, Weighted};
use super::screen::{Order, Scored, Screen};
use super::slots::Slots;
use super::stage::{Each, for_first};
use super::tally::{MOST_LEAVES, Tally};
use crate::algorithms::vector::{BitTable, Kernel, Level, Simd};
use crate::formula::Lit;

const LONGEST_CLAUSE: usize = 8;
/// A larger table of slots would fall out of the cache.
const MOST_SLOTS: usize = 1 << 19;

/// Whether the formula fits the types of the tables. Its clauses must be simplified, as those of a
/// [`Task`](crate::algorithms::Task) are.
pub(super) fn can_hold(rules: &Rules) -> bool {
    let formula = rules.formula;
    let leaf = if formula.is_unweighted() {
        Unweighted::LEAF
    } else {
        Weighted::LEAF
    };
    formula.variables() + usize::from(!rules.is_nae) <= BitTable::BITS
        && (1..=MOST_LEAVES * leaf).contains(&formula.len())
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
        let mut others = Bundles::new(level, n, width - 1);
        let mut literals: Vec<Lit> = Vec::new();
        for (index, clause) in formula.clauses().enumerate() {
            let label = Tally::<T, W>::label(index);
            literals.clear();
            literals.extend(clause.literals.iter().chain(&always_false));
            for at in 0..clause.literals.len() {
                // Each literal in turn comes to the front, and leaves the others behind it.
                literals.swap(0, at);
                others.push(literals[0].var(), label, &literals[1..]);
            }
            pace.spend(width * width)?;
        }
        // Where nothing is violated, a pick may point just past the last leaf.
        let clauses = formula.len().next_multiple_of(T::LEAF) + 1;
        let literals = formula.clauses().map(|clause| clause.literals);
        let mut slots = Slots::new(formula, clauses, literals);
        slots.mark(|var| others.has_several_bundles(var));
        Some(Self {
            rules,
            level,
            slots,
            changed: vec![0; others.room()],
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
        self.violated
            .reset(&violators(self.rules, &self.assignments));
        let mut slots = self.draw();
        for _ in 0..=self.rules.flips {
            let costs = self.violated.costs(simd);
            self.walks.note(&costs, order.enough);
            let live = self.walks.live;
            if live == 0 {
                break;
            }
            let points = self.walks.points(&costs);
            let picked = self.pick(simd, live, &points, slots);
            let changed = self.others.find_unanimous(
                simd,
                live,
                &picked,
                &self.assignments,
                &mut self.changed,
            );
            // The next draw is made early, so that its latency passes during the scalar work.
            slots = self.draw();
            self.violated.toggle(&self.changed[..changed]);
            for_first(
                live,
                #[inline(always)]
                |walk| self.assignments[walk].toggle(picked[walk] as usize),
            );
            pace.spend(changed)?;
        }
        Some(())
    }

    /// For each of the first `walks`, the variable in its slot of the violated clause at its point.
    /// A walk that has nothing left to repair flips some variable, to no purpose.
    #[inline(always)]
    fn pick<S: Simd>(&self, simd: S, walks: usize, points: &ByWalk, slots: ByWalk) -> Each<u32> {
        let spots = self.violated.find_leaves(simd, points);
        let mut places = Each(slots);
        for walk in 0..MOST_WALKS {
            places[walk] += spots.first_clauses[walk];
        }
        let (by_place, mut picked) = (self.slots.variables(), Each::zeros());
        for_first(
            walks,
            #[inline(always)]
            |walk| {
                let clause = self.violated.select(simd, &spots, walk);
                picked[walk] = by_place[(places[walk] + clause) as usize].into();
            },
        );
        picked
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

/// For each clause, a bit for each of the assignments that violates it.
#[inline(always)]
fn violators(rules: &Rules, assignments: &[BitTable; MOST_WALKS]) -> Vec<u32> {
    // By variable, the assignments in which it is true.
    let mut values = vec![0u32; rules.formula.variables().next_multiple_of(64)];
    for (word, values) in values.as_chunks_mut::<64>().0.iter_mut().enumerate() {
        for assignment in assignments.iter().rev() {
            let bits = assignment.word(word);
            for (bit, value) in values.iter_mut().enumerate() {
                *value = 2 * *value + (bits >> bit & 1) as u32;
            }
        }
    }
    let mut violators = Vec::with_capacity(rules.formula.len());
    for clause in rules.formula.clauses() {
        let (mut any_true, mut all_true) = (0, u32::from(rules.is_nae).wrapping_neg());
        for literal in clause.literals {
            let is_true = values[literal.var()] ^ u32::from(literal.is_negated()).wrapping_neg();
            any_true |= is_true;
            all_true &= is_true;
        }
        violators.push(!any_true | all_true);
    }
    violators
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
