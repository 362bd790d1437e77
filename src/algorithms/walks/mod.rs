//! Randomized searches that repeat an independent try.
//!
//! A try of a walk starts at random and makes up to 3n flips, each of a uniform variable of a
//! violated clause that is picked in proportion to its weight. All 3n + 1 assignments are examined.
//! A try of `random-guess` is one assignment.
//!
//! Invariant: a try is a function of the formula, the seed and its number. So no kernel, vector
//! level or thread count changes it. [`counters`] is the plain kernel, and [`walk`] says where
//! [`planes`], `ranks`, [`lookups`] and [`sparse`] take its place.

mod budget;
mod bundles;
mod choices;
mod counters;
mod guess;
mod ledger;
mod lookups;
mod pace;
mod planes;
mod progress;
#[cfg(target_arch = "x86_64")]
mod ranks;
mod repeat;
mod rules;
mod scale;
mod screen;
mod search;
mod slots;
mod sparse;
mod stage;
mod start;
mod stream;
mod sum_tree;
mod tally;
#[cfg(test)]
mod tests;
mod tiers;
mod toggles;
mod variation;
mod walk;

use std::sync::Arc;

pub(crate) use self::search::Search;
pub(crate) use self::variation::{Pick, Variation};
use super::Algorithm;

/// This group's lines of the registry.
pub(super) fn all() -> Vec<Arc<dyn Algorithm>> {
    Search::ALL
        .into_iter()
        .map(|search| Arc::new(search) as _)
        .collect()
}
