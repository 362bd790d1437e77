//! A graph with signed weights, in the forms that the solvers take.

use std::collections::BTreeMap;

use naebench::{Formula, Lit};
use tempfile::NamedTempFile;

pub struct Graph {
    pub vertices: usize,
    /// By the two ends, the lower first. No weight is zero.
    edges: BTreeMap<[usize; 2], i64>,
}

impl Graph {
    /// Reads each clause of two literals as an edge, which is negative if their signs differ.
    /// Parallel edges add up.
    pub fn of(formula: &Formula) -> Self {
        let mut edges = BTreeMap::new();
        for clause in formula.clauses() {
            let &[first, second] = clause.literals else {
                panic!("an edge has two ends, not {}", clause.literals.len());
            };
            let is_negative = first.is_negated() != second.is_negated();
            let weight = clause.weight as i64;
            let mut ends = [first.var(), second.var()];
            ends.sort_unstable();
            *edges.entry(ends).or_default() += if is_negative { -weight } else { weight };
        }
        edges.retain(|_, weight| *weight != 0);
        Self {
            vertices: formula.variables(),
            edges,
        }
    }

    /// The same edges, each of weight 1.
    pub fn unweighted(mut self) -> Self {
        for weight in self.edges.values_mut() {
            *weight = 1;
        }
        self
    }

    /// The weight of the edges between the two sides. Every solver's answer is scored here.
    pub fn cut(&self, sides: &[bool]) -> i64 {
        assert_eq!(sides.len(), self.vertices, "each vertex needs a side");
        let mut cut = 0;
        for (&[first, second], weight) in &self.edges {
            if sides[first] != sides[second] {
                cut += weight;
            }
        }
        cut
    }

    /// The MAX-NAE formula whose score is the cut, plus a constant.
    pub fn formula(&self) -> Formula {
        let mut formula = Formula::new(self.vertices);
        for (&[first, second], &weight) in &self.edges {
            let literals = [Lit::new(first, false), Lit::new(second, weight < 0)];
            formula.push(&literals, weight.unsigned_abs()).unwrap();
        }
        formula
    }

    pub fn rudy_file(&self) -> NamedTempFile {
        let mut text = format!("{} {}\n", self.vertices, self.edges.len());
        for ([first, second], weight) in &self.edges {
            text += &format!("{} {} {weight}\n", first + 1, second + 1);
        }
        let file = NamedTempFile::new().unwrap();
        std::fs::write(&file, text).unwrap();
        file
    }
}
