//! Exact algorithms that neither enumerate nor search locally.

use std::sync::Arc;

use super::Algorithm;

/// This group's lines of the registry.
pub(super) fn all() -> Vec<Arc<dyn Algorithm>> {
    vec![]
}
