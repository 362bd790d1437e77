//! Exhaustive search by a scalar Gray code, with occurrence lists and clauses as bit masks.

use naebench::{Formula, Problem};

#[derive(Clone, Copy)]
struct Clause {
    variables: u64,
    negated: u64,
    weight: u64,
}

impl Clause {
    fn score(self, assignment: u64, nae: bool) -> u64 {
        let true_literals = (assignment ^ self.negated) & self.variables;
        self.weight * u64::from((true_literals != 0) & !(nae & (true_literals == self.variables)))
    }
}

/// The best score among the first `limit` assignments, and their number. Under NAE the last variable stays false.
///
/// No clause may repeat a variable.
pub fn search(formula: &Formula, problem: Problem, limit: u64) -> (u64, u64) {
    let nae = problem.is_nae();
    let mut occurrences = vec![Vec::new(); formula.variables()];
    let mut score = 0;
    for clause in formula.clauses() {
        let variables = clause.literals.iter().map(|literal| 1 << literal.var()).sum();
        let negated = clause.literals.iter().map(|literal| u64::from(literal.is_negated()) << literal.var()).sum();
        let masks = Clause { variables, negated, weight: clause.weight };
        clause.literals.iter().for_each(|literal| occurrences[literal.var()].push(masks));
        score += masks.score(0, nae);
    }
    let assignments = limit.min(1 << formula.variables().saturating_sub(nae.into()));
    let (mut assignment, mut best) = (0, score);
    for step in 1..assignments {
        let var = step.trailing_zeros();
        let next = assignment ^ 1 << var;
        for clause in &occurrences[var as usize] {
            score = score - clause.score(assignment, nae) + clause.score(next, nae);
        }
        (assignment, best) = (next, best.max(score));
    }
    (best, assignments)
}
