//! Rows, and the files that keep them.

mod best_known;
pub(crate) mod columns;
pub(crate) mod cross_check;
pub(crate) mod error;
pub(crate) mod field;
pub(crate) mod files;
pub(crate) mod fold;
pub(crate) mod journal;
mod listing;
mod lock;
pub(crate) mod manifest;
mod outcome;
mod packed;
mod planned;
pub(crate) mod reconcile;
pub(crate) mod row;
pub(crate) mod setup;
pub(crate) mod store;
pub(crate) mod table;
mod template;
#[cfg(test)]
mod tests;
mod writer;
