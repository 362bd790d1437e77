//! Algorithms for the exact problems that neither enumerate nor search locally.

mod cdcl;

use std::sync::Arc;

pub(crate) use cdcl::Cdcl;

use super::Algorithm;

/// This group's lines of the registry.
pub(super) fn all() -> Vec<Arc<dyn Algorithm>> {
    vec![Arc::new(Cdcl)]
}
