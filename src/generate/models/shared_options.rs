//! The options that several models have.

use crate::generate::model::Parameters;
use crate::input::options::OptionSpec;

pub(super) fn planted_option() -> OptionSpec {
    OptionSpec::choice(
        "planted",
        &["false", "true"],
        "Keep only clauses that a hidden assignment satisfies",
    )
}

pub(super) fn asks_for_planting(parameters: &Parameters) -> bool {
    parameters.options.choice("planted") == "true"
}

/// The range keeps the weights of the longest formula from adding up to more than 2⁶³ − 1.
pub(super) fn max_weight_option() -> OptionSpec {
    OptionSpec::integer(
        "max-weight",
        1,
        1..=1 << 36,
        "Weights are drawn uniformly from 1 to this number",
    )
}

pub(super) fn max_weight(parameters: &Parameters) -> u64 {
    parameters.options.integer("max-weight")
}
