//! Ball search: take the first violated clause, and branch on flipping and freezing each of its unfrozen variables.
//!
//! Invariant: a model within the radius that agrees with the frozen variables differs from the assignment on some
//! unfrozen variable of every violated clause.
//!
//! The first violated clause is nearly always among the first 64, so a node carries only that *window* of the board, in
//! registers. The later clauses are worked out from the path when the window shows no violation.
//!
//! Most nodes lie in the last levels of the tree, where mispredicted branches would cost more than the flips. Those
//! levels are examined without a branch: frozen variables are flipped too, and their subtrees are left out of the count.
//! That settles the subtree if the window shows a violation at every node. Otherwise it is searched the plain way.

use super::board::{Board, violated, xor};
use super::{Searcher, Stop};

/// With more planes a clause is violated so seldom that the window often shows none.
const BRANCH_FREE_PLANES: usize = 4;

/// The nodes of a full tree with this branching, for each depth up to `radius`.
pub(super) fn worst_cases(branching: usize, radius: usize) -> Vec<f64> {
    std::iter::successors(Some(1.0), |below| Some(1.0 + branching as f64 * below)).take(radius + 1).collect()
}

/// For each clause of the window: its variables, each with what its flip does to the window.
pub(super) struct Moves<const K: usize, const P: usize>([[(u32, [u64; P]); K]; 64]);

impl<const K: usize, const P: usize> Moves<K, P> {
    pub(super) fn of(board: &Board<K, P>) -> Self {
        let of_variable = |var| (var, board.toggles(0, var));
        Self(std::array::from_fn(|clause| std::array::from_fn(|at| of_variable(board.variables(clause)[at]))))
    }

    /// The nodes of the subtree at `window`, or `None` if the window alone does not show that it has no model.
    #[inline]
    fn settle(&self, frozen: &[bool], window: [u64; P], radius: usize) -> Option<u64> {
        let leaf = |window, _| (1, violated(window) != 0);
        let (nodes, settled) = match radius {
            1 => self.branch(frozen, window, [], leaf),
            2 => self.branch(frozen, window, [], |window, first| self.branch(frozen, window, [first], leaf)),
            3 => self.branch(frozen, window, [], |window, first| {
                self.branch(frozen, window, [first], |window, second| {
                    self.branch(frozen, window, [first, second], leaf)
                })
            }),
            _ => return None,
        };
        settled.then_some(nodes)
    }

    /// The nodes of a subtree and whether all show a violation, given `child`, which says the same after one more flip.
    /// The `flipped` variables are frozen too. Writing that to `frozen` would stall the loads that follow.
    #[inline(always)]
    fn branch<const DEPTH: usize>(
        &self,
        frozen: &[bool],
        window: [u64; P],
        flipped: [u32; DEPTH],
        child: impl Fn([u64; P], u32) -> (u64, bool),
    ) -> (u64, bool) {
        let violated = violated(window);
        let (mut nodes, mut settled) = (1, violated != 0);
        for &(var, toggles) in &self.0[(violated | 1 << 63).trailing_zeros() as usize] {
            let is_frozen = flipped.iter().fold(frozen[var as usize], |is_frozen, &other| is_frozen | (other == var));
            let (below, child_settled) = child(xor(window, toggles), var);
            nodes += std::hint::select_unpredictable(is_frozen, 0, below);
            settled &= child_settled;
        }
        (nodes, settled)
    }
}

impl<const K: usize, const P: usize> Searcher<K, P> {
    pub(super) fn ball_search(&mut self, radius: usize) -> Result<(), Stop> {
        self.descend(self.board.planes(0), radius)
    }

    fn descend(&mut self, window: [u64; P], radius: usize) -> Result<(), Stop> {
        self.meter.poll(self.stride)?;
        if (1..=BRANCH_FREE_PLANES).contains(&P)
            && let Some(nodes) = self.moves.settle(&self.frozen, window, radius)
        {
            self.meter.nodes += nodes;
            return Ok(());
        }
        self.meter.nodes += 1;
        let clause = match violated(window) {
            0 => self.first_violated_past_window()?,
            violated => violated.trailing_zeros() as usize,
        };
        if radius == 0 {
            return Ok(());
        }
        for position in 0..self.board.k() {
            let var = self.board.variables(clause)[position];
            if !std::mem::replace(&mut self.frozen[var as usize], true) {
                self.path.push(var);
                self.descend(xor(window, self.board.toggles(0, var)), radius - 1)?;
                self.path.pop();
                self.frozen[var as usize] = false;
            }
        }
        Ok(())
    }

    /// If there is none, the path leads to a model, and goes on the board.
    fn first_violated_past_window(&mut self) -> Result<usize, Stop> {
        for word in usize::from(P > 0)..self.board.words {
            let violated = self.board.violated_after(word, &self.path);
            if violated != 0 {
                return Ok(64 * word + violated.trailing_zeros() as usize);
            }
        }
        self.path.iter().for_each(|&var| self.board.flip(var as usize));
        Err(Stop::Solved)
    }
}
