//! Schöning's walk with a counter of true literals for each clause and a list of the violated ones.

use naebench::{Formula, Lit, Problem};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

struct Walk<'a> {
    clauses: Vec<&'a [Lit]>,
    /// The count other than 0 that violates a clause: k under NAE, and else one that is never
    /// reached.
    too_many: u32,
    /// By variable and value, the clauses in which that value makes a literal true.
    occurrences: Vec<[Vec<u32>; 2]>,
    values: Vec<bool>,
    true_literals: Vec<u32>,
    violated: ClauseSet,
}

/// A set of clauses with constant-time insertion, removal and random choice.
struct ClauseSet {
    clauses: Vec<u32>,
    places: Vec<u32>,
}

impl ClauseSet {
    fn insert(&mut self, clause: u32) {
        self.places[clause as usize] = self.clauses.len() as u32;
        self.clauses.push(clause);
    }

    fn remove(&mut self, clause: u32) {
        let place = self.places[clause as usize];
        self.places[self.clauses[self.clauses.len() - 1] as usize] = place;
        self.clauses.swap_remove(place as usize);
    }
}

impl Walk<'_> {
    fn restart(&mut self, rng: &mut impl Rng) {
        self.values.fill_with(|| rng.next_u64() >> 63 == 1);
        self.violated.clauses.clear();
        for (clause, literals) in self.clauses.iter().enumerate() {
            let count = literals
                .iter()
                .map(|literal| u32::from(literal.is_true(&self.values)))
                .sum();
            self.true_literals[clause] = count;
            if (count == 0) | (count == self.too_many) {
                self.violated.insert(clause as u32);
            }
        }
    }

    fn flip(&mut self, var: usize) {
        self.values[var] ^= true;
        for &clause in &self.occurrences[var][usize::from(self.values[var])] {
            let count = &mut self.true_literals[clause as usize];
            *count += 1;
            if *count == 1 {
                self.violated.remove(clause);
            } else if *count == self.too_many {
                self.violated.insert(clause);
            }
        }
        for &clause in &self.occurrences[var][usize::from(!self.values[var])] {
            let count = &mut self.true_literals[clause as usize];
            *count -= 1;
            if *count == 0 {
                self.violated.insert(clause);
            } else if *count + 1 == self.too_many {
                self.violated.remove(clause);
            }
        }
    }
}

/// What some tries came to.
pub struct Outcome {
    /// The tries that met a model.
    pub hits: u64,
    /// The flips of all tries together.
    pub flips: u64,
}

/// Makes `tries` tries of up to 3n flips.
///
/// Every clause must have k distinct variables, and a weight from 1 to 2³² − 1.
pub fn walk(formula: &Formula, problem: Problem, seed: u64, tries: u64) -> Outcome {
    let (n, m) = (formula.variables(), formula.len());
    let mut occurrences = vec![[Vec::new(), Vec::new()]; n];
    for (clause, index) in formula.clauses().zip(0..) {
        for literal in clause.literals {
            occurrences[literal.var()][usize::from(!literal.is_negated())].push(index);
        }
    }
    let mut walk = Walk {
        clauses: formula.clauses().map(|clause| clause.literals).collect(),
        too_many: if problem.is_nae() {
            formula.width() as u32
        } else {
            u32::MAX
        },
        occurrences,
        values: vec![false; n],
        true_literals: vec![0; m],
        violated: ClauseSet {
            clauses: Vec::new(),
            places: vec![0; m],
        },
    };
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    // One draw serves both choices of a flip. Two calls to a sampler of `rand` would slow the
    // baseline, and flatter the kernel.
    let below = |bits: u64, bound: usize| ((u64::from(bits as u32) * bound as u64) >> 32) as usize;
    let weights: Vec<usize> = formula
        .clauses()
        .map(|clause| clause.weight as usize)
        .collect();
    let heaviest = weights.iter().copied().max().unwrap_or(1);
    let (mut hits, mut flips) = (0, 0);
    for _ in 0..tries {
        walk.restart(&mut rng);
        for _ in 0..3 * n {
            if walk.violated.clauses.is_empty() {
                break;
            }
            // A uniform clause of the list is kept in proportion to its weight.
            let (literals, bits) = loop {
                let (bits, violated) = (rng.next_u64(), &walk.violated.clauses);
                let clause = violated[below(bits >> 32, violated.len())] as usize;
                if heaviest == 1 || below(rng.next_u64(), heaviest) < weights[clause] {
                    break (walk.clauses[clause], bits);
                }
            };
            walk.flip(literals[below(bits, literals.len())].var());
            flips += 1;
        }
        hits += u64::from(walk.violated.clauses.is_empty());
    }
    Outcome { hits, flips }
}
