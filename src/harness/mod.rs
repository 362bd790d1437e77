//! Experiments: a file becomes a plan of runs, and each run becomes a verified row on disk.

pub(crate) mod cross_check;
pub(crate) mod embedded;
mod execute;
pub(crate) mod experiment;
mod external;
mod instance;
mod journal;
pub(crate) mod manifest;
pub(crate) mod plan;
mod progress;
mod reconcile;
pub(crate) mod row;
pub(crate) mod runner;
pub(crate) mod schedule;
pub(crate) mod slurm;
pub(crate) mod store;
mod sweep;
pub(crate) mod table;
#[cfg(test)]
mod tests;

pub(crate) use progress::note;
