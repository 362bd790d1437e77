//! A *screen* runs a batch of tries side by side, and reports their costs. A cost is the weight
//! that is violated.

use std::ops::Range;

use super::pace::Pace;

pub(super) trait Screen {
    /// Where a batch that begins with try `number` ends.
    fn batch_end(&self, number: u64) -> u64;

    /// Runs the tries of `order`, and lists in order those that get to its bound or below. `None`
    /// if `pace` interrupted it.
    fn run(&mut self, order: &Order, pace: &mut Pace, listed: &mut Vec<Scored>) -> Option<()>;

    /// What a try that the last batch listed has found. A screen may forget this if its formulas
    /// are so small that the try can be run again after the deadline.
    fn recall(&self, _number: u64) -> Option<Attempt> {
        None
    }
}

/// What a screen is asked to run.
pub(super) struct Order {
    /// These lie within one batch.
    pub(super) tries: Range<u64>,
    /// The highest cost that is of interest.
    pub(super) bound: u64,
    /// A cost that ends the search. A try may stop there, and the later ones may be left out.
    pub(super) enough: Option<u64>,
}

/// A try that a screen has run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Scored {
    pub(super) number: u64,
    /// The least cost that it met.
    pub(super) cost: u64,
}

/// What one try found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Attempt {
    /// The least cost that it met, and the first assignment with that cost.
    pub(super) cost: u64,
    pub(super) assignment: Vec<bool>,
    pub(super) flips: u64,
    /// Whether the deadline ended it.
    pub(super) cut_short: bool,
}
