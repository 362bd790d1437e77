//! Random clauses that each have exactly one hub variable. The hubs are the first variables.

use super::builder::Builder;
use super::shared_options::{asks_for_planting, max_weight, max_weight_option, planted_option};
use crate::generate::model::{Generated, Model, ModelInfo, Parameters};
use crate::input::options::OptionSpec;
use crate::limits;

pub(super) struct Hub;

impl Model for Hub {
    fn info(&self) -> ModelInfo {
        ModelInfo::new("hub")
            .option(OptionSpec::integer(
                "hubs",
                2,
                1..=limits::VARIABLES as u64,
                "The number of hub variables",
            ))
            .option(OptionSpec::real(
                "share",
                0.0,
                0.0..=1.0,
                "If above 0, the number of hubs as a share of n, in place of `hubs`",
            ))
            .option(planted_option())
            .option(max_weight_option())
    }

    fn check(&self, parameters: &Parameters) -> Result<(), String> {
        let (hubs, others, n) = (hubs(parameters), parameters.k - 1, parameters.n);
        if hubs + others > n {
            return Err(format!(
                "needs {hubs} hubs and {others} other variables, more than n = {n}"
            ));
        }
        Ok(())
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
        let (hubs, max_weight) = (hubs(parameters), max_weight(parameters));
        for _ in 0..clauses {
            builder.start_clause(&[]);
            builder.draw_variables(1, 0..hubs);
            builder.draw_variables(parameters.k - 1, hubs..parameters.n);
            builder.push_with_random_signs(max_weight);
        }
        Ok(builder.finish())
    }
}

fn hubs(parameters: &Parameters) -> usize {
    let share = parameters.options.real("share");
    if share == 0.0 {
        parameters.options.integer("hubs") as usize
    } else {
        ((share * parameters.n as f64).round() as usize).max(1)
    }
}
