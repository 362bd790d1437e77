//! The state of every clause under one assignment, as bit planes over the clauses.
//!
//! Under SAT, plane j says that literal j is true. Under NAE it says that literal j + 1 differs from literal 0.
//! Invariant: a clause is violated exactly when it has no bit in any plane. A flip is an XOR with a fixed pattern.

use crate::formula::Formula;

pub(super) struct Board {
    /// The length of the longest clause, and at least 1.
    pub(super) k: usize,
    pub(super) nae: bool,
    pub(super) planes: usize,
    /// The 64-bit words in a plane.
    pub(super) words: usize,
    pub(super) assignment: Vec<bool>,
    /// By word, then plane.
    pub(super) state: Vec<u64>,
    /// By variable: what its flip does to `state`.
    pub(super) toggles: Vec<u64>,
    /// By variable: the clauses that have it.
    occurrences: Vec<u64>,
    /// The clauses with k literals.
    pub(super) longest: Vec<u64>,
    /// By clause: k variables, the missing ones being the filler.
    pub(super) variables: Vec<u32>,
}

impl Board {
    pub(super) fn new(formula: &Formula, nae: bool, assignment: Vec<bool>) -> Self {
        let (n, m, k) = (formula.variables(), formula.len(), formula.width().max(1));
        let (planes, words) = ((k - usize::from(nae)).max(1), m.div_ceil(64).max(1));
        let mut board = Self {
            k,
            nae,
            planes,
            words,
            assignment,
            state: vec![0; words * planes],
            toggles: vec![0; (n + 1) * words * planes],
            occurrences: vec![0; n * words],
            longest: vec![0; words],
            variables: vec![n as u32; 64 * words * k],
        };
        for (index, clause) in formula.clauses().enumerate() {
            let (word, bit, literals) = (index / 64, 1 << (index % 64), clause.literals);
            for (position, literal) in literals.iter().enumerate() {
                board.variables[index * k + position] = literal.var() as u32;
                board.occurrences[literal.var() * words + word] |= bit;
            }
            let (reference, compared) = literals.split_at(usize::from(nae));
            for (plane, literal) in compared.iter().enumerate() {
                let cell = word * planes + plane;
                for literal in reference.iter().chain([literal]) {
                    board.toggles[literal.var() * words * planes + cell] |= bit;
                    board.state[cell] ^= if literal.is_true(&board.assignment) { bit } else { 0 };
                }
            }
            board.longest[word] |= if literals.len() == k { bit } else { 0 };
        }
        // The positions past the last clause always hold.
        (m..64 * words).for_each(|index| board.state[index / 64 * planes] |= 1 << (index % 64));
        board
    }

    /// A variable that is in no clause, and pads the short ones.
    pub(super) fn filler(&self) -> usize {
        self.assignment.len()
    }

    #[inline]
    pub(super) fn flip(&mut self, var: usize) {
        self.assignment[var] ^= true;
        let toggles = &self.toggles[var * self.state.len()..][..self.state.len()];
        self.state.iter_mut().zip(toggles).for_each(|(cell, toggle)| *cell ^= toggle);
    }

    #[inline]
    pub(super) fn variable(&self, clause: usize, position: usize) -> usize {
        self.variables[clause * self.k + position] as usize
    }

    #[inline]
    pub(super) fn occurrences(&self, var: usize) -> &[u64] {
        &self.occurrences[var * self.words..][..self.words]
    }

    /// The clauses of one word that would be violated after `flips`.
    #[inline]
    pub(super) fn violated_after(&self, word: usize, flips: &[u32]) -> u64 {
        let plane = |cell: usize| {
            flips
                .iter()
                .fold(self.state[cell], |bits, &var| bits ^ self.toggles[var as usize * self.state.len() + cell])
        };
        !(word * self.planes..(word + 1) * self.planes).fold(0, |holding, cell| holding | plane(cell))
    }
}
