//! Cuts a long loop into parts, and shares them among threads.
//!
//! Invariant: the parts are added up in order, as far as the first that has a model. So the model
//! and the counts are those of the plain loop, however it is cut and whichever thread is first.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use super::meter::{Meter, Verdict};
use crate::algorithms::support::pacer::OutOfTime;

/// Goes through some steps of the loop in order, until one gives a model.
pub(super) type Worker<'a> = Box<dyn FnMut(Range<u64>, &mut Meter) -> Verdict + 'a>;

/// The steps of the first part on one thread. A loop that is no longer is then not cut.
const FIRST_STEPS: u64 = 128;
/// Steps of one node may be followed by far larger ones, so no part has more.
const MOST_STEPS: u64 = 1 << 15;
/// The nodes that a part should take: about a millisecond's worth. Threads start only after so
/// many.
const PART_NODES: u64 = 1 << 17;
/// Starting a part would show in the time of one with far fewer nodes.
const SMALL_PART_NODES: u64 = 1 << 13;
/// The steps that are left always make so many parts for each thread, if they can. So the threads
/// end together, even where the steps differ widely in size.
const PARTS_PER_THREAD: u64 = 16;
/// A step may be a loop that shares itself out. The outer loop leaves the threads to those while at
/// most one node in so many is examined by one thread alone.
const TOLERATED_SERIAL_SHARE: u64 = 32;

/// The steps that no part has taken yet.
struct Remaining {
    steps: Range<u64>,
    part_length: u64,
    /// The next part is short enough for the steps to make so many of its length.
    fewest_parts: u64,
}

impl Remaining {
    fn new(steps: u64, threads: usize) -> Self {
        // With threads waiting, the first part only finds out how large a step is.
        let (part_length, fewest_parts) = match threads {
            0 | 1 => (FIRST_STEPS, 1),
            _ => (1, PARTS_PER_THREAD.saturating_mul(threads as u64)),
        };
        Self {
            steps: 0..steps,
            part_length,
            fewest_parts,
        }
    }

    fn len(&self) -> u64 {
        self.steps.end - self.steps.start
    }

    fn take(&mut self) -> Option<Range<u64>> {
        let start = self.steps.start;
        self.steps.start += self.part_length.min(self.len().div_ceil(self.fewest_parts));
        (start < self.steps.start).then_some(start..self.steps.start)
    }

    /// Sizes the next parts by one that took `nodes`. They grow slowly, so that little is searched
    /// past an early model.
    fn adapt(&mut self, part: &Range<u64>, nodes: u64) {
        let length = part.end - part.start;
        let length_for = |target: u64| length * target / nodes.max(1);
        let longest = length_for(SMALL_PART_NODES).max(2 * length).min(MOST_STEPS);
        self.part_length = length_for(PART_NODES).clamp(1, longest);
    }
}

/// Goes through `steps` steps until one gives a model. Each thread makes one worker.
pub(super) fn run<'a>(
    steps: u64,
    meter: &mut Meter,
    new_worker: &(dyn Fn() -> Worker<'a> + Sync),
) -> Verdict {
    let (mut remaining, mut worker) = (Remaining::new(steps, meter.threads), new_worker());
    let (nodes_at_start, shared_at_start) = (meter.nodes, meter.shared_nodes);
    while let Some(part) = remaining.take() {
        let nodes_before = meter.nodes;
        if let Some(model) = worker(part.clone(), meter)? {
            return Ok(Some(model));
        }
        remaining.adapt(&part, meter.nodes - nodes_before);
        let nodes = meter.nodes - nodes_at_start;
        let serial_nodes = nodes - (meter.shared_nodes - shared_at_start);
        if meter.threads > 1 && serial_nodes >= PART_NODES.max(nodes / TOLERATED_SERIAL_SHARE) {
            return share(remaining, meter, worker, new_worker);
        }
    }
    Ok(None)
}

fn share<'a>(
    remaining: Remaining,
    meter: &mut Meter,
    worker: Worker<'a>,
    new_worker: &(dyn Fn() -> Worker<'a> + Sync),
) -> Verdict {
    let parts_left = remaining.len().div_ceil(remaining.part_length);
    let threads = parts_left.min(meter.threads as u64);
    let team = Team {
        last_needed: Arc::new(AtomicU64::new(u64::MAX)),
        ledger: Mutex::new(Ledger {
            refuted_to: remaining.steps.start,
            remaining,
            waiting: BTreeMap::new(),
            meter,
        }),
    };
    std::thread::scope(|scope| {
        for _ in 1..threads {
            // A thread that the system refuses leaves its parts to the others.
            let _ = std::thread::Builder::new().spawn_scoped(scope, || team.work(new_worker()));
        }
        team.work(worker);
    });
    team.ledger.into_inner().expect(UNPOISONED).close()
}

const UNPOISONED: &str = "no thread panics while it holds the ledger";

/// What the threads share.
struct Team<'a> {
    /// The first step of the earliest part that is known to end the loop.
    last_needed: Arc<AtomicU64>,
    ledger: Mutex<Ledger<'a>>,
}

impl Team<'_> {
    fn work(&self, mut worker: Worker) {
        loop {
            let mut ledger = self.ledger.lock().expect(UNPOISONED);
            let Some(part) = ledger.remaining.take() else {
                return;
            };
            let mut meter = ledger.meter.for_part(part.start, &self.last_needed);
            drop(ledger);
            let verdict = meter
                .look_at_clock()
                .and_then(|()| worker(part.clone(), &mut meter));
            let ends_loop = !matches!(verdict, Ok(None));
            if ends_loop {
                self.last_needed.fetch_min(part.start, Ordering::Relaxed);
            }
            self.ledger.lock().expect(UNPOISONED).enter(Finished {
                part,
                meter,
                verdict,
            });
            if ends_loop {
                return;
            }
        }
    }
}

struct Finished {
    part: Range<u64>,
    meter: Meter,
    verdict: Verdict,
}

struct Ledger<'a> {
    remaining: Remaining,
    /// The steps before this one have no model, and `meter` has their counts.
    refuted_to: u64,
    /// The finished parts past `refuted_to`, by their first step.
    waiting: BTreeMap<u64, Finished>,
    meter: &'a mut Meter,
}

impl Ledger<'_> {
    fn enter(&mut self, finished: Finished) {
        self.remaining.adapt(&finished.part, finished.meter.nodes);
        self.waiting.insert(finished.part.start, finished);
        while let Some(first) = self.waiting.first_entry()
            && *first.key() == self.refuted_to
            && matches!(first.get().verdict, Ok(None))
        {
            let refuted = first.remove();
            self.meter.add_part(&refuted.meter);
            self.refuted_to = refuted.part.end;
        }
    }

    /// The verdict, once every thread has stopped. A part that still waits first ended the loop.
    fn close(mut self) -> Verdict {
        let Some((_, first)) = self.waiting.pop_first() else {
            return Ok(None);
        };
        self.meter.add_part(&first.meter);
        if let Err(OutOfTime) = first.verdict {
            // A run that is cut short reports all that it examined.
            for later in self.waiting.values() {
                self.meter.add_part(&later.meter);
            }
        }
        first.verdict
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::Deadline;

    /// Step i takes i nodes and one ball, and the steps from `first_model` on have a model.
    fn counts(steps: u64, first_model: u64, threads: usize) -> (Verdict, u64, u64) {
        let mut meter = Meter::new(Deadline::default());
        meter.threads = threads;
        let verdict = run(steps, &mut meter, &|| {
            Box::new(move |part, meter| {
                for step in part {
                    meter.nodes += step;
                    meter.balls += 1;
                    if step == first_model {
                        // The later models are found first.
                        std::thread::sleep(std::time::Duration::from_millis(5));
                    }
                    if step >= first_model {
                        return Ok(Some(vec![step == first_model]));
                    }
                }
                Ok(None)
            })
        });
        (verdict, meter.nodes, meter.balls)
    }

    #[test]
    fn any_number_of_threads_gives_the_first_model_and_the_counts_up_to_it() {
        for threads in [1, 2, 5] {
            for steps in [1, 128, 129, 5000] {
                let refutation = (Ok(None), (0..steps).sum(), steps);
                assert_eq!(counts(steps, steps, threads), refutation);
            }
            for model in [0, 127, 128, 900, 3000, 4999] {
                let solution = (Ok(Some(vec![true])), (0..=model).sum(), model + 1);
                assert_eq!(counts(5000, model, threads), solution);
            }
        }
    }

    #[test]
    fn a_model_stops_the_threads_that_are_past_it() {
        let mut meter = Meter::new(Deadline::default());
        meter.threads = 2;
        let both_at_work = &std::sync::Barrier::new(2);
        let verdict = run(1000, &mut meter, &|| {
            Box::new(move |part, meter| {
                meter.nodes += PART_NODES;
                if part.start == 0 {
                    return Ok(None);
                }
                both_at_work.wait();
                if part.start == 1 {
                    return Ok(Some(Vec::new()));
                }
                loop {
                    meter.look_at_clock()?;
                }
            })
        });
        assert_eq!(
            (verdict, meter.nodes),
            (Ok(Some(Vec::new())), 2 * PART_NODES)
        );
    }

    /// A loop whose steps take `PART_NODES` each.
    fn heavy_loop(steps: u64, meter: &mut Meter) -> Verdict {
        run(steps, meter, &|| {
            Box::new(|part, meter| {
                meter.nodes += (part.end - part.start) * PART_NODES;
                Ok(None)
            })
        })
    }

    #[test]
    fn the_threads_go_to_the_outer_loop_unless_the_inner_ones_keep_them_busy() {
        // Every loop that is shared has first taken one step alone.
        for (inner_steps, serial_steps) in [(1, 1), (4, 1), (100, 10)] {
            let mut meter = Meter::new(Deadline::default());
            meter.threads = 2;
            let verdict = run(10, &mut meter, &|| {
                Box::new(move |part, meter| {
                    for _ in part {
                        heavy_loop(inner_steps, meter)?;
                    }
                    Ok(None)
                })
            });
            assert_eq!(
                (verdict, meter.nodes, meter.nodes - meter.shared_nodes),
                (
                    Ok(None),
                    10 * inner_steps * PART_NODES,
                    serial_steps * PART_NODES
                )
            );
        }
    }
}
