//! The violated weight as a sum over subcubes, which makes one objective of all four problems.

use crate::formula::{Formula, Problem};

/// Each assignment x with `x & mask == pattern` pays `weight`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cube {
    pub(super) mask: u64,
    pub(super) pattern: u64,
    pub(super) weight: u64,
}

/// A clause is violated on the cube where its literals are all false, and under NAE where they are
/// all true.
pub(super) struct Cost {
    /// The variables to enumerate. The cubes name no others.
    pub(super) variables: usize,
    pub(super) cubes: Vec<Cube>,
    /// No assignment pays more.
    pub(super) ceiling: u64,
    /// Whether the cost, as a polynomial, has degree two at most.
    pub(super) is_quadratic: bool,
}

impl Cost {
    pub(super) fn new(formula: &Formula, problem: Problem) -> Self {
        assert!(
            formula.variables() < u64::BITS as usize,
            "the number of assignments must fit a word"
        );
        let variables = formula.variables().saturating_sub(problem.is_nae().into());
        let enumerated = (1u64 << variables) - 1;
        let is_quadratic = formula.width() <= 2 + usize::from(problem.is_nae());
        let mut cost = Self {
            variables,
            cubes: Vec::with_capacity(2 * formula.len()),
            ceiling: 0,
            is_quadratic,
        };
        for clause in formula.clauses() {
            let (mut mask, mut all_false) = (0, 0);
            for literal in clause.literals {
                mask |= 1 << literal.var();
                all_false |= u64::from(literal.is_negated()) << literal.var();
            }
            // A decision asks only whether the cost is zero, and small weights allow narrow lanes.
            let weight = if problem.is_max() { clause.weight } else { 1 };
            let mut add_cube = |pattern: u64| {
                // The variable that is not enumerated stays false, so a cube that needs it true is
                // never met.
                if pattern & !enumerated == 0 {
                    cost.cubes.push(Cube {
                        mask: mask & enumerated,
                        pattern,
                        weight,
                    });
                }
            };
            add_cube(all_false);
            if problem.is_nae() {
                add_cube(all_false ^ mask);
            }
            cost.ceiling += weight;
        }
        cost
    }

    pub(super) fn cubes_naming(&self, var: usize) -> usize {
        let names_it = |cube: &&Cube| cube.mask >> var & 1 == 1;
        self.cubes.iter().filter(names_it).count()
    }

    /// The same cost after renaming the variables, so that the new variable i is `order[i]`. Those
    /// from `order.len()` on keep their names.
    pub(super) fn reordered(&self, order: &[usize]) -> Self {
        let rename = |bits: u64| {
            let mut renamed = bits >> order.len() << order.len();
            for (new, old) in order.iter().enumerate() {
                renamed |= (bits >> old & 1) << new;
            }
            renamed
        };
        let mut cubes = self.cubes.clone();
        for cube in &mut cubes {
            (cube.mask, cube.pattern) = (rename(cube.mask), rename(cube.pattern));
        }
        Self { cubes, ..*self }
    }
}
