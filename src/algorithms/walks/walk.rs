//! The walk as a [`Trial`]: which kernel makes its tries on which formula.
//!
//! All kernels make the same flips, so these choices change only the speed. Their limits are where
//! the kernels were measured to cross on random formulas.

use std::sync::OnceLock;

use super::counters::Counters;
use super::lookups;
use super::pace::Pace;
use super::planes::{Planes, STRIP_BITS};
use super::repeat::Trial;
use super::rules::Rules;
use super::screen::{Attempt, Screen};
use super::sparse::Sparse;
use super::start::Start;
use super::toggles::Toggles;
use crate::algorithms::vector::Level;
use crate::algorithms::{Deadline, Task};

/// From this many clauses the counters outgrow the cache, and even a try that runs alone is faster
/// on the sparse kernel's smaller tables.
const LARGE: usize = 1 << 14;

pub(super) struct Walk<'a> {
    rules: Rules<'a>,
    level: Level,
    /// Both are built when first needed, under the deadline. All threads share the toggles.
    counters: Option<Counters>,
    toggles: OnceLock<Toggles>,
}

impl<'a> Walk<'a> {
    pub(super) fn new(task: &Task<'a>, start: Start<'a>, level: Level) -> Self {
        Self::by(Rules::new(task, start), level)
    }

    fn by(rules: Rules<'a>, level: Level) -> Self {
        Self {
            rules,
            level,
            counters: None,
            toggles: OnceLock::new(),
        }
    }

    fn is_large(&self) -> bool {
        self.rules.formula.len() >= LARGE && Toggles::can_hold(&self.rules)
    }

    /// A flip costs the planes a pass over every strip, and the other kernels a visit to each of
    /// its occurrences.
    fn suits_planes(&self) -> bool {
        let formula = self.rules.formula;
        let strips = formula.total_weight().div_ceil(STRIP_BITS as u64);
        let occurrences = formula.len() * formula.width() / formula.variables().max(1);
        let has_fast_rival =
            self.level.vector_bits() >= 256 && formula.is_unweighted() && self.suits_lookups();
        let head_start = if has_fast_rival { 2 } else { 5 };
        strips <= head_start + occurrences as u64 / 4
    }

    /// Unlike the sparse kernel, the lookups pay for each literal of a clause, and more so in
    /// narrow vectors.
    fn suits_lookups(&self) -> bool {
        let formula = self.rules.formula;
        let most_literals = match self.level.vector_bits() {
            ..256 => 3,
            256 => 7,
            _ => usize::MAX,
        };
        lookups::can_hold(&self.rules)
            && formula.width() + usize::from(!self.rules.is_nae) <= most_literals
    }

    fn sparse(&self, tries: u64, pace: &mut Pace) -> Option<Sparse<'_>> {
        let toggles = match self.toggles.get() {
            Some(toggles) => toggles,
            None => {
                let built = Toggles::new(&self.rules, pace)?;
                self.toggles.get_or_init(|| built)
            }
        };
        Some(Sparse::new(&self.rules, toggles, self.level, tries))
    }
}

impl Trial for Walk<'_> {
    fn run(&mut self, number: u64, allowed: u64, deadline: Deadline) -> Option<Attempt> {
        let is_late = || deadline.has_passed();
        let pace = &mut Pace::new(&is_late);
        if self.is_large() {
            return self.sparse(1, pace)?.run_alone(number, allowed, pace);
        }
        let counters = match &mut self.counters {
            Some(counters) => counters,
            none => none.insert(Counters::new(&self.rules, pace)?),
        };
        counters.run(&self.rules, number, allowed, pace)
    }

    fn another(&self) -> Box<dyn Trial + '_> {
        Box::new(Self::by(self.rules.clone(), self.level))
    }

    fn full_length(&self) -> u64 {
        self.rules.flips
    }

    fn tries_alone(&self, limit: u64) -> u64 {
        // The other screens take about as long to build and to run once as two tries take alone.
        match limit {
            _ if self.suits_planes() || self.is_large() => 1,
            ..=4 => limit,
            _ => 2,
        }
    }

    fn screen(&self, tries: u64, pace: &mut Pace) -> Option<Box<dyn Screen + '_>> {
        if self.suits_planes()
            && let Some(planes) = Planes::new(&self.rules, self.level)
        {
            return Some(Box::new(planes));
        }
        #[cfg(target_arch = "x86_64")]
        if let Some(ranks) = super::ranks::screen(&self.rules, self.level) {
            return Some(ranks);
        }
        if self.suits_lookups() {
            return lookups::screen(&self.rules, self.level, pace);
        }
        if !Toggles::can_hold(&self.rules) {
            return None;
        }
        Some(Box::new(self.sparse(tries, pace)?))
    }
}
