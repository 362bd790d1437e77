//! One line of `runs.csv`, held in little memory.
//!
//! A report keeps every row of a campaign at once. So the columns that the runs of one series and
//! size have in common stand once, in a shared [`Setup`], and are read as fields. A run's own
//! columns are [packed](super::packed), and are read through methods.

use std::fmt;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use super::columns::{COLUMNS, Columns, ratio};
pub use super::outcome::Outcome;
use super::packed::{Packed, Packer};
use super::setup::{Setup, Setups};
use super::template;
use crate::algorithms::{SolveError, Status};
use crate::experiment::file::Only;
use crate::experiment::key::{RunKey, SeriesIdentity};
use crate::formula::{Delta, Problem};

/// One run, as a line of `runs.csv` records it.
///
/// Rows come from [`Experiment::run`](crate::Experiment::run) and from
/// [`read_rows`](crate::read_rows). `docs/experiments.md` defines the columns.
#[derive(Clone, PartialEq)]
pub struct Row {
    setup: Arc<Setup>,
    own: Packed,
}

/// Declares the methods that read a row's own columns, and the conversions from and to
/// [`Columns`], which do not compile unless every column has a place.
macro_rules! layout {
    (
        shared { $($shared:ident,)* }
        own { $($(#[$doc:meta])* $visibility:vis $own:ident: $type:ty,)* }
    ) => {
        #[expect(non_camel_case_types, reason = "the variants are the names of columns")]
        enum Place {
            $($own,)*
            detail_numbers,
        }

        const _: () = assert!((Place::detail_numbers as usize) < Packed::PLACES);

        impl Row {
            $(
                $(#[$doc])*
                $visibility fn $own(&self) -> $type {
                    self.own.get(Place::$own as u32)
                }
            )*

            pub(crate) fn columns(&self) -> Columns {
                Columns {
                    $($shared: self.setup.$shared.clone(),)*
                    details: self.details().into(),
                    $($own: self.$own().into(),)*
                }
            }
        }

        impl From<Columns> for Row {
            fn from(columns: Columns) -> Self {
                let mut packer = Packer::new();
                $(packer.push(&columns.$own);)*
                let details = template::split(&columns.details);
                packer.push(details.numbers.as_str());
                Self {
                    setup: Arc::new(Setup {
                        $($shared: columns.$shared,)*
                        detail_words: details.words.into(),
                    }),
                    own: packer.finish(),
                }
            }
        }
    };
}

// Reading an own column steps over those before it, so the ones that fits read most come first.
layout! {
    shared {
        problem, family, family_options, k, n, m, density, algorithm, options, label, delta, stop,
        outcome, status, work_unit, message, machine, version,
    }
    own {
        pub(crate) instance: &str,
        /// The algorithm's own CPU time.
        pub cpu_seconds: Option<f64>,
        /// The work in the algorithm's own unit. After a timeout it is the work until then.
        pub work: Option<f64>,
        pub(crate) run_key: Option<RunKey>,
        pub(crate) instance_hash: &str,
        /// The satisfied weight, by the plain scorer.
        pub value: Option<u64>,
        pub(crate) optimum: Option<u64>,
        pub(crate) ratio: Option<f64>,
        pub(crate) best_known: Option<u64>,
        pub(crate) ratio_to_best: Option<f64>,
        pub(crate) tabu_value: Option<u64>,
        pub(crate) aimed_at: Option<u64>,
        pub(crate) upper_bound: Option<u64>,
        pub(crate) log10_work: Option<f64>,
        pub(crate) work_error: Option<f64>,
        pub(crate) mean_length: Option<f64>,
        pub(crate) timeout: Option<f64>,
        pub(crate) wall_seconds: Option<f64>,
        pub(crate) total_seconds: Option<f64>,
        pub(crate) revision: Option<u64>,
        pub(crate) repeat: u64,
        pub(crate) seed: u64,
        pub(crate) instance_seed: Option<u64>,
    }
}

#[doc(hidden)]
impl Deref for Row {
    type Target = Setup;

    fn deref(&self) -> &Setup {
        &self.setup
    }
}

/// A row that is changed gets a setup of its own, so no other row changes with it.
#[doc(hidden)]
impl DerefMut for Row {
    fn deref_mut(&mut self) -> &mut Setup {
        Arc::make_mut(&mut self.setup)
    }
}

impl fmt::Debug for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Row").field(&self.columns()).finish()
    }
}

impl Row {
    /// How the clauses were read.
    pub fn problem(&self) -> Problem {
        self.problem
    }

    /// The family's name, or the glob that found the file.
    pub fn family(&self) -> &str {
        &self.family
    }

    /// The length of the longest clause.
    pub fn k(&self) -> usize {
        self.k
    }

    /// The number of variables.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The algorithm's name.
    pub fn algorithm(&self) -> &str {
        &self.algorithm
    }

    /// The ratio that an approximation was to reach.
    pub fn delta(&self) -> Option<Delta> {
        self.delta
    }

    /// How the run ended.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// The text of any column of `runs.csv`; `None` if there is no column of this name.
    pub fn column(&self, name: &str) -> Option<String> {
        let position = COLUMNS.iter().position(|column| *column == name)?;
        Some(super::field::unguarded(&self.columns().cells()[position]).into())
    }

    /// Whether the run reached its goal. Otherwise its work and time are only lower bounds: it is
    /// censored.
    pub fn is_complete(&self) -> bool {
        self.outcome == Outcome::Finished && self.status != Some(Status::Unknown)
    }

    pub(crate) fn details(&self) -> String {
        template::join(
            &self.detail_words,
            self.own.get(Place::detail_numbers as u32),
        )
    }

    /// A number from the column `details`.
    pub fn detail(&self, key: &str) -> Option<f64> {
        let details = self.details();
        let mut pairs = details.split(' ').filter_map(|pair| pair.split_once('='));
        pairs.find(|(name, _)| *name == key)?.1.parse().ok()
    }

    /// The natural logarithm of the work, which is finite also where the work itself is too large
    /// for a floating-point number.
    pub(crate) fn ln_work(&self) -> Option<f64> {
        let from_logarithm = self
            .log10_work()
            .map(|log10| log10 * std::f64::consts::LN_10);
        self.work().map(f64::ln).or(from_logarithm)
    }

    /// Gives up its setup for an equal one that other rows have.
    pub(crate) fn share_setup(&mut self, setups: &mut Setups) {
        self.setup = setups.shared(&self.setup);
    }

    /// Changes any of its columns.
    pub(crate) fn edit(&mut self, change: impl FnOnce(&mut Columns)) {
        let mut columns = self.columns();
        change(&mut columns);
        let mut changed = Self::from(columns);
        if changed.setup == self.setup {
            changed.setup = self.setup.clone();
        }
        *self = changed;
    }

    pub(super) fn set_best_known(&mut self, best: Option<u64>) {
        let ratio = self
            .value()
            .zip(best)
            .map(|(value, best)| ratio(value, best));
        if (self.best_known(), self.ratio_to_best()) != (best, ratio) {
            self.edit(|columns| columns.set_best_known(best));
        }
    }

    /// What its key and its ladder know the row's series by.
    pub(crate) fn series_identity(&self) -> SeriesIdentity<'_> {
        SeriesIdentity {
            problem: self.problem,
            family: &self.family,
            family_options: &self.family_options,
            k: self.k,
            density: self.density,
            algorithm: &self.algorithm,
            options: &self.options,
            delta: self.delta,
            stop: self.stop,
        }
    }

    /// What the rows of one series have in common: everything about a run but its size, formula and
    /// repeat.
    pub(crate) fn series(&self) -> impl Eq + std::hash::Hash {
        let density = self.density.map(f64::to_bits);
        let formulas = (
            self.problem,
            &self.family,
            &self.family_options,
            self.k,
            density,
        );
        let method = (&self.algorithm, &self.options, &self.label);
        (formulas, method, self.delta, self.stop)
    }

    /// A finished run with nothing special about it.
    #[cfg(test)]
    pub(crate) fn example(n: usize, instance: usize, work: f64) -> Self {
        Columns::example(n, instance, work).into()
    }
}

// The file format keeps these facts inside text columns. They are decoded here and nowhere else,
// each by the code that also writes it.
impl Row {
    /// Whether the run is an error because its answer was wrong.
    pub(crate) fn is_wrong_answer(&self) -> bool {
        self.outcome == Outcome::Error
            && self
                .message
                .starts_with(&SolveError::WrongAnswer(String::new()).to_string())
    }

    /// Which of the family's formulas the sweep kept.
    pub(crate) fn only(&self) -> Option<Only> {
        Only::split_off(&self.family_options).1
    }

    /// The family's own options that differ from their defaults.
    pub(crate) fn family_settings(&self) -> &str {
        Only::split_off(&self.family_options).0
    }

    /// Whether another program did the run.
    pub(crate) fn is_external(&self) -> bool {
        self.options
            .starts_with(crate::experiment::file::COMMAND_OPTION)
    }
}
