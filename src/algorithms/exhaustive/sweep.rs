//! The division of the chunks among threads.
//!
//! The threads take the chunks in order. Ties go to the earliest position, whichever thread meets
//! them.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::block::chunk_variables;
use super::cost::Cost;
use super::goal::{Goal, Tally};
use super::scan::scanner;
use super::screen::{Screen, screened_cost};
use crate::algorithms::Deadline;
use crate::algorithms::vector::Level;

/// A thread is not worth starting for less.
const TURNS_PER_THREAD: u64 = 2;

pub(super) fn sweep(
    cost: &Cost,
    goal: Goal,
    level: Level,
    threads: usize,
    deadline: Deadline,
) -> Tally {
    // The narrowest lanes that hold every cost.
    let width = match cost.ceiling {
        0..=0xff => 1,
        0x100..=0xffff => 2,
        0x1_0000..=0xffff_ffff => 4,
        _ => 8,
    };
    let screened = screened_cost(cost);
    let chunks_per_turn = if screened.is_some() { width as u64 } else { 1 };
    let chunks = 1 << cost.variables.saturating_sub(chunk_variables(width));
    let sweep = Sweep {
        cost,
        goal,
        level,
        deadline,
        width,
        screened,
        chunks_per_turn,
        turns: chunks / chunks_per_turn,
        next_turn: AtomicU64::new(0),
    };
    sweep.on_threads((sweep.turns / TURNS_PER_THREAD).min(threads as u64))
}

/// What the threads share.
struct Sweep<'a> {
    cost: &'a Cost,
    goal: Goal,
    level: Level,
    deadline: Deadline,
    /// The bytes in a lane that holds every cost.
    width: usize,
    /// What the screen enumerates, if there is one.
    screened: Option<Cost>,
    /// A thread takes so many chunks in one turn. Together they are one chunk of the screen.
    chunks_per_turn: u64,
    turns: u64,
    next_turn: AtomicU64,
}

impl Sweep<'_> {
    fn on_threads(&self, threads: u64) -> Tally {
        let work = || {
            let mut tally = Tally::default();
            tally.timed_out = self.take_turns(&mut tally).is_none();
            tally
        };
        if threads <= 1 {
            return work();
        }
        std::thread::scope(|scope| {
            let mut others = Vec::new();
            for _ in 1..threads {
                // A thread that the system refuses leaves its turns to the others.
                if let Ok(other) = std::thread::Builder::new().spawn_scoped(scope, work) {
                    others.push(other);
                }
            }
            let mut tally = work();
            for other in others {
                match other.join() {
                    Ok(theirs) => tally = tally.merge(theirs),
                    Err(panic) => std::panic::resume_unwind(panic),
                }
            }
            tally
        })
    }

    /// One thread's share. `None` if the deadline cuts it short.
    fn take_turns(&self, tally: &mut Tally) -> Option<()> {
        let mut exact = scanner(self.cost, self.width, self.level, self.deadline)?;
        let mut screen = None;
        if let Some(screened) = &self.screened {
            screen = Some(Screen::new(screened, self.level, self.deadline)?);
        }
        loop {
            let turn = self.next_turn.fetch_add(1, Relaxed);
            if turn >= self.turns {
                return Some(());
            }
            if let Some(screen) = &mut screen
                && screen.clears(turn, self.goal.bar(tally, self.cost.ceiling), tally)?
            {
                continue;
            }
            for chunk in turn * self.chunks_per_turn..(turn + 1) * self.chunks_per_turn {
                exact.scan(chunk, self.goal, tally)?;
                if self.goal.is_met(tally) {
                    // Every earlier turn has been taken, and its thread will finish it.
                    self.next_turn.store(self.turns, Relaxed);
                    return Some(());
                }
            }
        }
    }
}
