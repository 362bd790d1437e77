//! Rows as the planner sees them. A shard sees only the rows on its own formulas, so that it never
//! depends on what the others have done so far.

use std::collections::HashMap;

use super::rung::{Ending, Observation, Rung, Slot};
use super::series::Series;
use crate::experiment::cell::Cell;
use crate::experiment::ladder::Ladder;
use crate::experiment::plan::Plan;
use crate::experiment::shard::Shard;
use crate::results::reconcile::Sorted;
use crate::results::row::{Outcome, Row};

/// The fewest formulas on which a shard judges a rung.
const FEWEST_FORMULAS: u64 = 3;

/// The numbers of the formulas of a cell that one shard is dealt: `first`, `first + step`, and so
/// on.
#[derive(Clone, Copy)]
pub(super) struct OwnFormulas {
    first: u64,
    step: u64,
}

impl OwnFormulas {
    pub(super) fn of(cell: &Cell, experiment_seed: u64, shard: Shard) -> Self {
        let first_turn = cell.identity().first_turn(experiment_seed) % shard.count;
        Self {
            first: (shard.number - 1)
                .checked_sub(first_turn)
                .unwrap_or_else(|| shard.count - first_turn + shard.number - 1),
            step: shard.count,
        }
    }

    pub(super) fn number(self, slot: Slot) -> u64 {
        self.first
            .saturating_add(slot.formula.saturating_mul(self.step))
    }

    fn slot(self, row: &Row) -> Option<Slot> {
        let past_first = row
            .instance()
            .parse::<u64>()
            .ok()?
            .checked_sub(self.first)?;
        past_first.is_multiple_of(self.step).then_some(Slot {
            formula: past_first / self.step,
            repeat: row.repeat(),
        })
    }
}

pub(super) fn observation(row: &Row) -> Observation {
    let seconds = row.wall_seconds().or(row.total_seconds()).unwrap_or(0.0);
    let measured = row.ln_work().or(row.cpu_seconds().map(f64::ln));
    Observation {
        ending: match measured {
            Some(value) if row.is_complete() => Ending::Reached(value),
            _ if row.outcome == Outcome::Timeout => Ending::TimedOut(row.timeout().unwrap_or(0.0)),
            _ => Ending::Failed,
        },
        seconds,
        cost: row.total_seconds().unwrap_or(seconds),
    }
}

/// The ladders of a plan, with the rows that one shard has on them.
pub(super) struct Stored {
    pub(super) series: Vec<Series>,
    /// The seconds that the rows took, without those of runs that the plan lists anyway.
    pub(super) spent: f64,
}

impl Stored {
    pub(super) fn new(plan: &Plan, rows: &Sorted, shard: Shard) -> Self {
        let mut by_series: HashMap<String, Vec<&Row>> = HashMap::new();
        for row in rows.current() {
            by_series
                .entry(row.series_identity().text())
                .or_default()
                .push(row);
        }
        let mut stored = Self {
            series: Vec::new(),
            spent: 0.0,
        };
        for ladder in &plan.ladders {
            let rows = by_series.remove(&ladder.series_text()).unwrap_or_default();
            stored.add(plan, ladder, &rows, shard);
        }
        stored
    }

    fn add(&mut self, plan: &Plan, ladder: &Ladder, rows: &[&Row], shard: Shard) {
        let mut rungs = Vec::new();
        for cell in &ladder.cells {
            let mut rung = Rung::new(cell.shape.variables);
            let mut own = None;
            for row in rows.iter().filter(|row| row.n == cell.shape.variables) {
                let own = *own.get_or_insert_with(|| OwnFormulas::of(cell, plan.seed, shard));
                let Some(slot) = own.slot(row) else { continue };
                let is_listed = row
                    .run_key()
                    .is_some_and(|key| plan.position(key).is_some());
                if !is_listed {
                    self.spent += observation(row).cost;
                    if row.timeout() > rung.limit {
                        rung.limit = row.timeout();
                    }
                }
                let is_to_be_redone = match row.outcome {
                    Outcome::Finished => row.optimum().is_none() && cell.proves_optimum,
                    Outcome::Timeout => false,
                    Outcome::Skipped => !is_listed,
                    Outcome::Error => true,
                };
                if !is_to_be_redone {
                    rung.runs.insert(slot, observation(row));
                }
            }
            rungs.push(rung);
        }
        let instances = ladder.cells[0].instances;
        self.series.push(Series {
            rungs,
            first_formulas: instances
                .div_ceil(shard.count)
                .max(FEWEST_FORMULAS.min(instances)),
            repeats: ladder.variant.repeats,
            timeout: ladder.variant.timeout.as_secs_f64(),
        });
    }
}
