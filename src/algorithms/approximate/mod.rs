//! Deterministic and polynomial-time approximations.

mod goemans_williamson;
mod greedy;
mod johnson;

use std::sync::Arc;

use super::Algorithm;
use crate::formula::Problem;

const MAX_PROBLEMS: &[Problem] = &[Problem::MaxNae, Problem::MaxSat];

/// This group's lines of the registry.
pub(super) fn all() -> Vec<Arc<dyn Algorithm>> {
    vec![Arc::new(johnson::Johnson), Arc::new(goemans_williamson::GoemansWilliamson)]
}
