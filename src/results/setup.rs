//! The columns that many rows have in common.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;
use std::sync::Arc;

use super::outcome::Outcome;
use crate::algorithms::Status;
use crate::experiment::file::Stop;
use crate::formula::{Delta, Problem};
use crate::text::Text;

/// Where every row has a message or a size of its own, remembering them all would only cost memory.
const REMEMBERED_SETUPS: usize = 1 << 16;

/// What is usually the same for all runs of one series at one size.
#[derive(Clone, PartialEq)]
pub struct Setup {
    pub(crate) problem: Problem,
    pub(crate) family: Text,
    pub(crate) family_options: Text,
    pub(crate) k: usize,
    pub(crate) n: usize,
    pub(crate) m: usize,
    pub(crate) density: Option<f64>,
    pub(crate) algorithm: Text,
    pub(crate) options: Text,
    pub(crate) label: Text,
    pub(crate) delta: Option<Delta>,
    pub(crate) stop: Option<Stop>,
    pub(crate) outcome: Outcome,
    pub(crate) status: Option<Status>,
    pub(crate) work_unit: Text,
    pub(crate) message: Text,
    pub(crate) machine: Text,
    pub(crate) version: Text,
    /// The `details` [without their numbers](super::template).
    pub(super) detail_words: Text,
}

impl Setup {
    fn digest(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        let density = self.density.map(f64::to_bits);
        (self.problem, &self.family, &self.family_options).hash(&mut hasher);
        (self.k, self.n, self.m, density, self.delta, self.stop).hash(&mut hasher);
        (&self.algorithm, &self.options, &self.label).hash(&mut hasher);
        (&self.message, &self.machine, &self.version).hash(&mut hasher);
        let status = self.status.as_ref().map(discriminant);
        (discriminant(&self.outcome), status, &self.detail_words).hash(&mut hasher);
        hasher.finish()
    }
}

/// The setups that have been seen, by their digests.
#[derive(Default)]
pub(crate) struct Setups(HashMap<u64, Arc<Setup>>);

impl Setups {
    /// An equal setup that was seen before, or else `setup` itself.
    pub(super) fn shared(&mut self, setup: &Arc<Setup>) -> Arc<Setup> {
        if self.0.len() == REMEMBERED_SETUPS {
            self.0.clear();
        }
        let seen = self.0.entry(setup.digest()).or_insert(setup.clone());
        Arc::clone(if seen == setup { seen } else { setup })
    }
}
