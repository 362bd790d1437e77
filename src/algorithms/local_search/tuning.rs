//! The options that choose codes and search, and the sizes that a search can hold.

use super::codes::{Beta, CodeFamily, CoverRecipe};
use super::search::{Method, Step};
use crate::algorithms::{Setting, Shape};
use crate::input::options::{OptionSpec, Options};

/// A search recurses once per flip, and its radius is at most the number of variables.
const MOST_VARIABLES: usize = 4096;
/// The bits of a board, which has one per variable, clause and position in the longest clause.
const MOST_BOARD_BITS: u128 = 1 << 31;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Tuning {
    pub(super) method: Method,
    family: CodeFamily,
    /// `None` prices a ball at what the search guarantees.
    beta: Option<Beta>,
}

impl Tuning {
    pub(super) fn code_option(choices: &'static [&'static str]) -> OptionSpec {
        OptionSpec::choice(
            "code",
            choices,
            "How the covering codes are built; best takes the cheapest of all constructions",
        )
    }

    pub(super) fn beta_option() -> OptionSpec {
        let help = "Codes are chosen as if a ball of radius r cost beta^r; 0 stands for the cost \
                    that the search guarantees";
        OptionSpec::real("beta", 0.0, 0.0..=64.0, help)
    }

    pub(super) fn step_option() -> OptionSpec {
        OptionSpec::choice(
            "step",
            &["hamming", "golay"],
            "The ternary code inside Moser and Scheder's search at k = 3",
        )
    }

    pub(super) fn give_up_option() -> OptionSpec {
        let help = "Whether Moser and Scheder's search abandons an assignment that violates more \
                    disjoint clauses than it has flips left";
        OptionSpec::choice("give-up", &["on", "off"], help)
    }

    /// Moser and Scheder's search, as `options` set it up.
    pub(super) fn moser_scheder(options: &Options) -> Method {
        let step = if options.choice("step") == "golay" {
            Step::Golay
        } else {
            Step::Hamming
        };
        let gives_up = options.choice("give-up") == "on";
        Method::MoserScheder { step, gives_up }
    }

    pub(super) fn new(method: Method, options: &Options) -> Self {
        let family = match options.choice("code") {
            "greedy" => CodeFamily::Greedy,
            "hamming" => CodeFamily::Hamming,
            _ => CodeFamily::Best,
        };
        let beta = options.real("beta");
        Self {
            method,
            family,
            beta: (beta >= 1.0).then(|| Beta::new(beta)),
        }
    }

    /// How codes are chosen for clauses of up to `k` literals.
    pub(super) fn recipe(self, k: usize) -> CoverRecipe {
        let growth = self.method.growth(k);
        let beta = self.beta.unwrap_or(growth);
        // Projection trades a ball for k smaller ones, which is free only where a ball costs k
        // times the next smaller.
        let may_project = self.family == CodeFamily::Best && beta.min(growth).get() >= k as f64;
        CoverRecipe {
            family: self.family,
            beta,
            may_project,
        }
    }

    pub(super) fn check(setting: &Setting, shape: &Shape) -> Result<(), String> {
        let beta = setting.options.real("beta");
        if beta > 0.0 && beta < 1.0 {
            return Err(format!("beta must be 0 or at least 1, not {beta}"));
        }
        let (k, m) = (setting.k, shape.clauses);
        let n = shape.variables.min(k.saturating_mul(m));
        if n > MOST_VARIABLES {
            return Err(format!(
                "its search holds {MOST_VARIABLES} variables, and up to {n} occur here"
            ));
        }
        if n as u128 * (k as u128 + 1) * m.max(64) as u128 > MOST_BOARD_BITS {
            let megabytes = MOST_BOARD_BITS >> 23;
            return Err(format!(
                "its tables for n = {n}, m = {m} and k = {k} would pass {megabytes} MB"
            ));
        }
        Ok(())
    }
}
