//! A first pass in lanes of one byte, for costs that may need wider ones.
//!
//! The lanes must hold the highest cost that is possible, but the low costs that matter fit a byte.
//! So the screen computes the cost of every assignment modulo 256. A cost is at least its
//! remainder, so where no remainder is below the goal's bar, no cost is. The other chunks are
//! scored again in the wide lanes, which alone give results.

use super::block::{GRAY_VARIABLES, block_variables, chunk_variables};
use super::cost::Cost;
use super::goal::{Goal, Tally};
use super::scan::{Scan, scanner};
use crate::algorithms::Deadline;
use crate::algorithms::vector::Level;

/// With more cubes the costs seldom fit a byte, and renaming would keep the deadline waiting.
const MOST_CUBES: usize = 1 << 16;

/// The cost as the screen enumerates it, or `None` if it has no use for one.
///
/// The order within a chunk is free here, so the Gray code gets the variables that the fewest cubes
/// name, and flips the rarest most often.
pub(super) fn screened_cost(cost: &Cost) -> Option<Cost> {
    let fits_a_byte = cost.ceiling <= u8::MAX.into();
    let has_one_chunk = cost.variables <= chunk_variables(1);
    if fits_a_byte || has_one_chunk || cost.cubes.len() > MOST_CUBES {
        return None;
    }
    let mut order: Vec<usize> = (0..chunk_variables(1)).collect();
    order.sort_by_cached_key(|&var| cost.cubes_naming(var));
    order.rotate_left(GRAY_VARIABLES);
    // The commonest number the lanes, where a variable costs the least.
    order[..block_variables(1)].reverse();
    Some(cost.reordered(&order))
}

pub(super) struct Screen<'a>(Box<dyn Scan + 'a>);

impl<'a> Screen<'a> {
    /// `cost` comes from [`screened_cost`]. `None` if the deadline comes first.
    pub(super) fn new(cost: &'a Cost, level: Level, deadline: Deadline) -> Option<Self> {
        scanner(cost, 1, level, deadline).map(Self)
    }

    /// Whether the remainders show that no cost in a chunk of the screen is below `bar`. Only then
    /// does `tally` count its assignments as scored. `None` if the deadline cuts it short.
    pub(super) fn clears(&mut self, chunk: u64, bar: u64, tally: &mut Tally) -> Option<bool> {
        if bar > u8::MAX.into() {
            return Some(false);
        }
        let mut remainders = Tally::default();
        self.0.scan(chunk, Goal::FirstBelow(bar), &mut remainders)?;
        if remainders.best.is_some() {
            return Some(false);
        }
        tally.scored += remainders.scored;
        Some(true)
    }
}
