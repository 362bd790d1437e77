//! The column `outcome`.

use serde::{Deserialize, Serialize};

use super::field::Named;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Outcome {
    /// It was not started, since most runs at a smaller size had timed out.
    Skipped,
    /// It failed, or its answer was wrong.
    Error,
    /// Its time ran out.
    Timeout,
    /// It ended by itself.
    Finished,
}

impl Named for Outcome {}
