//! One walk at a time, on any formula, with a counter of true literals for each clause.
//!
//! A flip takes one draw. Its first half picks a point of the violated weight, laid out in the
//! formula's order, and so a clause. Its second half picks the literal.

use std::hint::select_unpredictable;

use super::pace::Pace;
use super::rules::Rules;
use super::screen::Attempt;
use super::sum_tree::SumTree;
use crate::formula::{Formula, Lit};

#[derive(Clone, Copy)]
struct Counter {
    weight: u64,
    true_literals: u32,
    /// The count other than 0 that violates the clause: its length under NAE, and else one that is
    /// never reached.
    too_many: u32,
}

impl Counter {
    fn is_violated(self) -> bool {
        (self.true_literals == 0) | (self.true_literals == self.too_many)
    }
}

/// The counters of the walk under way, with the tables that keep them up to date.
pub(super) struct Counters {
    /// The clauses of each literal lie at `starts[literal]..starts[literal + 1]`.
    occurrences: Vec<u32>,
    starts: Vec<usize>,
    counters: Vec<Counter>,
    /// The weight of each violated clause, and zero for the others.
    violated: SumTree,
    /// Room for the clauses that a flip repairs or breaks.
    changed: Vec<u32>,
}

impl Counters {
    /// `None` if `pace` interrupted it.
    pub(super) fn new(rules: &Rules, pace: &mut Pace) -> Option<Self> {
        let Rules {
            formula, is_nae, ..
        } = *rules;
        let mut starts = vec![0; 2 * formula.variables() + 1];
        let mut counters = Vec::with_capacity(formula.len());
        for clause in formula.clauses() {
            for literal in clause.literals {
                starts[literal.index()] += 1;
            }
            let too_many = if is_nae {
                clause.literals.len() as u32
            } else {
                u32::MAX
            };
            counters.push(Counter {
                weight: clause.weight,
                true_literals: 0,
                too_many,
            });
            pace.spend(clause.literals.len())?;
        }
        // Each start begins at the end of its list, and moves down as the list fills.
        let mut end = 0;
        for start in &mut starts {
            end += *start;
            *start = end;
        }
        let mut occurrences = vec![0; end];
        for (clause, index) in formula.clauses().zip(0..) {
            for literal in clause.literals {
                starts[literal.index()] -= 1;
                occurrences[starts[literal.index()]] = index;
            }
            pace.spend(clause.literals.len())?;
        }
        Some(Self {
            occurrences,
            starts,
            counters,
            violated: SumTree::new(formula.len()),
            changed: vec![0; formula.len()],
        })
    }

    /// Runs try `number` until its cost is at most `allowed`. `None` if `pace` interrupted it
    /// before its start was scored.
    pub(super) fn run(
        &mut self,
        rules: &Rules,
        number: u64,
        allowed: u64,
        pace: &mut Pace,
    ) -> Option<Attempt> {
        let formula = rules.formula;
        let (mut stream, words) = rules.begin(number);
        let mut values = rules.assignment(&words);
        self.reset(formula, &values, pace)?;

        let mut cost = self.violated.total();
        let mut flips = 0;
        let mut cut_short = false;
        // Undoing these flips at the end restores the best assignment without copying it.
        let mut since_best = Vec::new();
        while cost > allowed && flips < rules.flips && !cut_short {
            let (for_clause, for_literal) = stream.halves();
            let point = stream.pick(for_clause, self.violated.total());
            let literals = formula.clause(self.violated.find(point)).literals;
            let var = literals[stream.pick(for_literal, literals.len() as u64) as usize].var();
            values[var] = !values[var];
            let touched = self.make_true(Lit::new(var, !values[var]));
            flips += 1;
            since_best.push(var as u32);
            if self.violated.total() < cost {
                cost = self.violated.total();
                since_best.clear();
            }
            cut_short = cost > allowed && pace.spend(touched).is_none();
        }
        for var in since_best {
            values[var as usize] ^= true;
        }
        Some(Attempt {
            cost,
            assignment: values,
            flips,
            cut_short,
        })
    }

    fn reset(&mut self, formula: &Formula, values: &[bool], pace: &mut Pace) -> Option<()> {
        self.violated.clear();
        for (index, (clause, counter)) in formula.clauses().zip(&mut self.counters).enumerate() {
            counter.true_literals = clause
                .literals
                .iter()
                .map(|literal| u32::from(literal.is_true(values)))
                .sum();
            if counter.is_violated() {
                self.violated.add(index, counter.weight);
            }
            pace.spend(clause.literals.len())?;
        }
        Some(())
    }

    /// Records that `literal` has turned true, and returns how many clauses that touched.
    fn make_true(&mut self, literal: Lit) -> usize {
        let clauses_of =
            |of: Lit| &self.occurrences[self.starts[of.index()]..self.starts[of.index() + 1]];
        let (gaining, losing) = (clauses_of(literal), clauses_of(!literal));
        // The changes are noted without a branch, so that the counters' cache misses overlap.
        let mut changes = 0;
        let mut count = |index: u32, step: i32| {
            let counter = &mut self.counters[index as usize];
            let was_violated = counter.is_violated();
            counter.true_literals = counter.true_literals.wrapping_add_signed(step);
            self.changed[changes] = index;
            changes += usize::from(was_violated != counter.is_violated());
        };
        for &index in gaining {
            count(index, 1);
        }
        for &index in losing {
            count(index, -1);
        }
        for &index in &self.changed[..changes] {
            let counter = self.counters[index as usize];
            let change = select_unpredictable(
                counter.is_violated(),
                counter.weight,
                counter.weight.wrapping_neg(),
            );
            self.violated.add(index as usize, change);
        }
        gaining.len() + losing.len()
    }
}
