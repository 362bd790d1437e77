//! The two searches of a ball.
//!
//! Invariant: if the ball holds a model, the search stops at a model, which may lie outside the ball. A search that
//! finds none leaves the assignment as it was.

mod ball;
mod board;
mod moser_scheder;
mod step_code;

use std::sync::Arc;

use board::Board;
pub(super) use step_code::Step;
use step_code::StepCode;

use super::codes::Beta;
use super::meter::{Meter, TimedOut};
use crate::formula::Formula;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Method {
    /// Ball search.
    Plain,
    MoserScheder(Step),
}

impl Method {
    /// The β for which a ball of radius r takes O(βʳ) nodes.
    pub(super) fn growth(self, k: usize) -> Beta {
        match self {
            Self::Plain => Beta::new(k as f64),
            Self::MoserScheder(step) => StepCode::get(step, k).growth,
        }
    }

    /// The most nodes that a ball can take, for each radius up to `radius`.
    pub(super) fn worst_cases(self, k: usize, nae: bool, radius: usize) -> Vec<f64> {
        match self {
            Self::Plain => ball::worst_cases(k, radius),
            Self::MoserScheder(step) => moser_scheder::worst_cases(&StepCode::get(step, k), k, nae, radius),
        }
    }
}

/// Why a search ends before its ball does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    /// The assignment is now a model.
    Solved,
    TimedOut,
}

impl From<TimedOut> for Stop {
    fn from(_: TimedOut) -> Self {
        Self::TimedOut
    }
}

/// An assignment, and the means to search around it.
pub(super) struct Searcher {
    board: Board,
    /// `None` for ball search.
    step_code: Option<Arc<StepCode>>,
    /// By variable, the board's filler included.
    frozen: Vec<bool>,
    /// The flips of ball search, which it does not make on the board.
    path: Vec<u32>,
    /// The disjoint violated clauses of each node on the way to this one.
    disjoint: Vec<usize>,
    /// Room for one bit per clause.
    candidates: Vec<u64>,
    stride: u64,
    pub(super) meter: Meter,
}

impl Searcher {
    pub(super) fn new(formula: &Formula, nae: bool, assignment: Vec<bool>, method: Method, meter: Meter) -> Self {
        let (n, board) = (formula.variables(), Board::new(formula, nae, assignment));
        let mut frozen = vec![false; n + 1];
        frozen[board.filler()] = true;
        Self {
            step_code: match method {
                Method::Plain => None,
                Method::MoserScheder(step) => Some(StepCode::get(step, board.k)),
            },
            frozen,
            path: Vec::new(),
            disjoint: Vec::new(),
            candidates: vec![0; board.words],
            stride: Meter::stride(n * board.planes * board.words),
            meter,
            board,
        }
    }

    pub(super) fn flip(&mut self, var: usize) {
        self.board.flip(var);
    }

    /// Searches the ball around the current assignment.
    pub(super) fn search(&mut self, radius: usize) -> Result<(), Stop> {
        self.meter.balls += 1;
        // Lent out for the search, which needs the rest of `self`.
        let step_code = self.step_code.take();
        let outcome = match &step_code {
            None => self.ball_search(radius),
            Some(code) => self.moser_scheder(code, radius),
        };
        self.step_code = step_code;
        outcome
    }

    pub(super) fn into_assignment(self) -> Vec<bool> {
        self.board.assignment
    }
}
