//! Ball search: take the first violated clause, and branch on flipping and freezing each of its unfrozen variables.
//!
//! Invariant: a model within the radius that agrees with the frozen variables differs from the assignment on some
//! unfrozen variable of every violated clause.
//!
//! The first violated clause is nearly always among the first 64, so a node carries only that window of the board, in
//! registers. The later clauses are worked out from the path when the window has no violation.

use super::{Searcher, Stop};

/// The nodes of a full tree with this branching, for each depth up to `radius`.
pub(super) fn worst_cases(branching: usize, radius: usize) -> Vec<f64> {
    std::iter::successors(Some(1.0), |below| Some(1.0 + branching as f64 * below)).take(radius + 1).collect()
}

impl Searcher {
    pub(super) fn ball_search(&mut self, radius: usize) -> Result<(), Stop> {
        match self.board.planes {
            2 => self.start::<2>(radius),
            3 => self.start::<3>(radius),
            4 => self.start::<4>(radius),
            5 => self.start::<5>(radius),
            6 => self.start::<6>(radius),
            _ => self.start::<0>(radius),
        }
    }

    fn start<const P: usize>(&mut self, radius: usize) -> Result<(), Stop> {
        self.descend::<P>(std::array::from_fn(|plane| self.board.state[plane]), radius)
    }

    fn descend<const P: usize>(&mut self, window: [u64; P], radius: usize) -> Result<(), Stop> {
        self.meter.poll(self.stride)?;
        self.meter.nodes += 1;
        let violated = if P == 0 { 0 } else { !window.iter().fold(0, |holding, plane| holding | plane) };
        let clause = if violated != 0 { violated.trailing_zeros() as usize } else { self.scan(usize::from(P > 0))? };
        if radius == 0 {
            return Ok(());
        }
        for position in 0..self.board.k {
            let var = self.board.variable(clause, position);
            if !self.frozen[var] {
                self.frozen[var] = true;
                self.path.push(var as u32);
                let toggles = &self.board.toggles[var * self.board.state.len()..][..P];
                self.descend::<P>(std::array::from_fn(|plane| window[plane] ^ toggles[plane]), radius - 1)?;
                self.path.pop();
                self.frozen[var] = false;
            }
        }
        Ok(())
    }

    /// The first violated clause from this word on. If there is none, the path is a model and goes on the board.
    fn scan(&mut self, first_word: usize) -> Result<usize, Stop> {
        for word in first_word..self.board.words {
            let violated = self.board.violated_after(word, &self.path);
            if violated != 0 {
                return Ok(64 * word + violated.trailing_zeros() as usize);
            }
        }
        self.path.iter().for_each(|&var| self.board.flip(var as usize));
        Err(Stop::Solved)
    }
}
