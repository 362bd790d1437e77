//! Algorithms for the exact problems that neither enumerate nor search locally: clause learning, matrix products,
//! and PPSZ's guessing with inference.

mod cdcl;
pub(super) mod occurrences;
pub(super) mod pacer;
mod ppsz;
pub(super) mod quadratic;
mod williams;

use std::sync::Arc;

pub(crate) use cdcl::Cdcl;
pub(super) use williams::Williams;

use super::Algorithm;

/// The memory past which an algorithm of this group or of the approximations refuses a formula.
const MEMORY_LIMIT: f64 = 4e9;

/// Refuses a run that needs more than the memory limit. `cause` names what makes it so large.
pub(super) fn check_memory(bytes: f64, cause: std::fmt::Arguments) -> Result<(), String> {
    if bytes <= MEMORY_LIMIT {
        return Ok(());
    }
    let need = if bytes < 1e15 { format!("{:.1} GB", bytes / 1e9) } else { "over a million GB".into() };
    Err(format!("{cause} would need {need} of memory, and the limit is {} GB", MEMORY_LIMIT / 1e9))
}

/// This group's lines of the registry.
pub(super) fn all() -> Vec<Arc<dyn Algorithm>> {
    vec![Arc::new(Williams), Arc::new(ppsz::Ppsz), Arc::new(Cdcl)]
}
