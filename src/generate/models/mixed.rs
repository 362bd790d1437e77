//! Random clauses, of which a fixed share has two literals and the rest have k.

use super::builder::Builder;
use super::shared_options::{asks_for_planting, max_weight, max_weight_option, planted_option};
use crate::generate::density::standard_density;
use crate::generate::model::{Generated, Model, ModelInfo, Parameters};
use crate::input::options::OptionSpec;

pub(super) struct Mixed;

impl Model for Mixed {
    fn info(&self) -> ModelInfo {
        ModelInfo::new("mixed")
            .option(OptionSpec::real(
                "short",
                0.5,
                0.0..=1.0,
                "The share of clauses with two literals",
            ))
            .option(planted_option())
            .option(max_weight_option())
    }

    fn check(&self, parameters: &Parameters) -> Result<(), String> {
        if parameters.k < 2 {
            return Err("needs k of at least 2".into());
        }
        Ok(())
    }

    /// At the threshold for k literals, the short clauses alone would refute the formula. So a
    /// decision problem gets the harmonic mean of the two thresholds, to two decimals.
    fn default_density(&self, parameters: &Parameters) -> Option<f64> {
        let long_density = standard_density(parameters.problem, parameters.k)?;
        if parameters.problem.is_max() {
            return Some(long_density);
        }
        let short_density = standard_density(parameters.problem, 2)?;
        let short = parameters.options.real("short");
        let reciprocal = short / short_density + (1.0 - short) / long_density;
        Some((100.0 / reciprocal).round() / 100.0)
    }

    fn is_planted(&self, parameters: &Parameters) -> bool {
        asks_for_planting(parameters)
    }

    fn weight_ceiling(&self, parameters: &Parameters, clauses: usize) -> u64 {
        clauses as u64 * max_weight(parameters)
    }

    fn generate(
        &self,
        parameters: &Parameters,
        clauses: usize,
        seed: u64,
    ) -> Result<Generated, String> {
        let mut builder = Builder::new(parameters, self.is_planted(parameters), seed);
        let max_weight = max_weight(parameters);
        let mut short_left = (parameters.options.real("short") * clauses as f64).round() as usize;
        for clauses_left in (1..=clauses).rev() {
            // This chance makes every placement of the short clauses equally likely.
            let is_short = short_left > 0 && builder.rng.index(clauses_left) < short_left;
            short_left -= usize::from(is_short);
            let length = if is_short { 2 } else { parameters.k };
            builder.start_clause(&[]);
            builder.draw_variables(length, 0..parameters.n);
            builder.push_with_random_signs(max_weight);
        }
        Ok(builder.finish())
    }
}
