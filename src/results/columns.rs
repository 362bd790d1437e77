//! The columns of `runs.csv`.

use super::field::{Field, FieldError, FileContext};
use super::outcome::Outcome;
use crate::algorithms::Status;
use crate::experiment::file::Stop;
use crate::experiment::key::RunKey;
use crate::formula::{Delta, Problem};
use crate::text::Text;

/// Why a line is no row.
#[derive(Debug, thiserror::Error)]
pub(super) enum RowError {
    #[error("column {0} is empty")]
    Empty(&'static str),
    #[error("column {column}: `{}`: {cause}", cell.escape_debug())]
    Unreadable {
        column: &'static str,
        cell: String,
        cause: FieldError,
    },
    #[error("column work: {0} is not a count; was a thousands separator saved?")]
    FractionalWork(f64),
}

fn read_field<T: Field>(
    column: &'static str,
    cell: &str,
    file: &mut FileContext,
) -> Result<T, RowError> {
    if cell.is_empty() {
        return T::empty().or(Err(RowError::Empty(column)));
    }
    T::read(cell, file).map_err(|cause| RowError::Unreadable {
        column,
        cell: cell.into(),
        cause,
    })
}

/// Declares the struct, its header, its writer and its reader from one list of columns.
macro_rules! columns {
    ($($column:ident: $type:ty,)*) => {
        /// A run with every column in a field of its own, as it is filled in, read and written. It
        /// is too large to keep by the million, which is what a `Row` is for.
        #[derive(Clone, Debug, PartialEq)]
        pub(crate) struct Columns {
            $(pub(crate) $column: $type,)*
        }

        /// The header.
        pub(super) const COLUMNS: &[&str] = &[$(stringify!($column),)*];

        impl Columns {
            pub(super) fn cells(&self) -> [String; COLUMNS.len()] {
                [$(self.$column.write(),)*]
            }

            fn read_fields<'a>(
                mut cells: impl Iterator<Item = &'a str>,
                file: &mut FileContext,
            ) -> Result<Self, RowError> {
                Ok(Self {
                    $($column: read_field(stringify!($column), cells.next().unwrap_or(""), file)?,)*
                })
            }
        }
    };
}

// `run_key` stays last: it has a fixed length, so it shows whether a line was written to its end.
columns! {
    problem: Problem,
    family: Text,
    k: usize,
    n: usize,
    m: usize,
    density: Option<f64>,
    instance: Text,
    instance_hash: Text,
    algorithm: Text,
    options: Text,
    delta: Option<Delta>,
    stop: Option<Stop>,
    repeat: u64,
    seed: u64,
    outcome: Outcome,
    status: Option<Status>,
    value: Option<u64>,
    optimum: Option<u64>,
    ratio: Option<f64>,
    work: Option<f64>,
    work_unit: Text,
    cpu_seconds: Option<f64>,
    wall_seconds: Option<f64>,
    label: Text,
    family_options: Text,
    instance_seed: Option<u64>,
    timeout: Option<f64>,
    details: Text,
    message: Text,
    machine: Text,
    version: Text,
    best_known: Option<u64>,
    ratio_to_best: Option<f64>,
    tabu_value: Option<u64>,
    aimed_at: Option<u64>,
    upper_bound: Option<u64>,
    log10_work: Option<f64>,
    work_error: Option<f64>,
    mean_length: Option<f64>,
    total_seconds: Option<f64>,
    revision: Option<u64>,
    run_key: Option<RunKey>,
}

/// A table needs the columns up to `wall_seconds`. The rest may be absent, as in rows that an
/// earlier release or another program wrote.
pub(super) const REQUIRED_COLUMNS: usize = 23;

/// `value` over `best`. Where nothing can be satisfied, every assignment is as good as the best.
pub(crate) fn ratio(value: u64, best: u64) -> f64 {
    if best == 0 {
        1.0
    } else {
        value as f64 / best as f64
    }
}

impl Columns {
    pub(crate) fn set_best_known(&mut self, best: Option<u64>) {
        self.best_known = best;
        self.ratio_to_best = self.value.zip(best).map(|(value, best)| ratio(value, best));
    }

    /// Takes the cells in the order of [`COLUMNS`].
    pub(super) fn read<'a>(
        cells: impl Iterator<Item = &'a str>,
        file: &mut FileContext,
    ) -> Result<Self, RowError> {
        let row = Self::read_fields(cells, file)?;
        match row.work {
            Some(work) if work.fract() != 0.0 && !row.stop.is_some_and(Stop::is_computed) => {
                Err(RowError::FractionalWork(work))
            }
            _ => Ok(row),
        }
    }

    /// A finished run with nothing special about it.
    #[cfg(test)]
    pub(crate) fn example(n: usize, instance: usize, work: f64) -> Self {
        let line = format!(
            "nae,planted,3,{n},1,2.1,{instance},,schoening,,,,0,1,finished,satisfiable,,,,1,tries,1,1"
        );
        Self {
            work: Some(work),
            cpu_seconds: Some(work * 1e-6),
            ..Self::read(line.split(','), &mut FileContext::default()).unwrap()
        }
    }
}
