//! Counts the work of a run and watches its deadline.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::algorithms::support::pacer::OutOfTime;
use crate::algorithms::{Answer, Deadline, Status, Task};

/// A model, or `None` if there is none.
pub(super) type Verdict = Result<Option<Vec<bool>>, OutOfTime>;

/// What all four algorithms count.
pub(super) const WORK_UNIT: &str = "search nodes";

/// A node is one assignment that is examined: a point of a ball, or a remainder of BR that takes
/// linear time.
#[derive(Clone, Debug)]
pub(super) struct Meter {
    pub(super) nodes: u64,
    pub(super) balls: u64,
    /// Those of the nodes that were shared among threads.
    pub(super) shared_nodes: u64,
    pub(super) deadline: Deadline,
    /// The node count when the clock was last read.
    last_look: u64,
    /// How many threads the work may be shared among.
    pub(super) threads: usize,
    /// `None` unless this counts one thread's part of a loop.
    part: Option<Part>,
}

/// Tells a thread that its part of a loop is no longer needed.
#[derive(Clone, Debug)]
struct Part {
    first_step: u64,
    /// No part that starts after this step is needed.
    last_needed: Arc<AtomicU64>,
}

impl Meter {
    pub(super) fn new(deadline: Deadline) -> Self {
        Self {
            nodes: 0,
            balls: 0,
            shared_nodes: 0,
            deadline,
            last_look: 0,
            threads: 1,
            part: None,
        }
    }

    pub(super) fn of(task: &Task) -> Self {
        Self {
            threads: task.threads,
            ..Self::new(task.deadline)
        }
    }

    /// A meter for one thread's part. Its time is also up once `last_needed` is before
    /// `first_step`.
    pub(super) fn for_part(&self, first_step: u64, last_needed: &Arc<AtomicU64>) -> Self {
        Self {
            part: Some(Part {
                first_step,
                last_needed: Arc::clone(last_needed),
            }),
            ..Self::new(self.deadline)
        }
    }

    /// Adds the counts of a meter from [`Meter::for_part`].
    pub(super) fn add_part(&mut self, part: &Self) {
        self.nodes += part.nodes;
        self.shared_nodes += part.nodes;
        self.balls += part.balls;
    }

    /// The number of nodes that take about a millisecond, when one takes up to `steps` simple
    /// operations.
    pub(super) fn stride(steps: usize) -> u64 {
        ((1 << 21) / steps.max(1) as u64).clamp(1, 1 << 14)
    }

    #[inline(never)]
    pub(super) fn look_at_clock(&mut self) -> Result<(), OutOfTime> {
        self.last_look = self.nodes;
        let is_needless = (self.part.as_ref())
            .is_some_and(|part| part.last_needed.load(Ordering::Relaxed) < part.first_step);
        if is_needless || self.deadline.has_passed() {
            Err(OutOfTime)
        } else {
            Ok(())
        }
    }

    /// Looks at the clock if `stride` nodes have gone by since the last look.
    #[inline]
    pub(super) fn poll(&mut self, stride: u64) -> Result<(), OutOfTime> {
        if self.nodes - self.last_look >= stride {
            self.look_at_clock()
        } else {
            Ok(())
        }
    }

    pub(super) fn answer(self, verdict: Verdict, work_bound: Option<f64>) -> Answer {
        let answer = match verdict {
            Ok(Some(model)) => Answer::new(Status::Satisfiable, Some(model), self.nodes),
            Ok(None) => Answer::new(Status::Unsatisfiable, None, self.nodes),
            Err(OutOfTime) => Answer::timed_out(None, self.nodes),
        };
        answer
            .detail("balls", self.balls)
            .detail("work_bound", work_bound)
    }
}
