//! What a sweep looks for, and what it has found.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// The earliest assignment of the least cost.
    Cheapest,
    /// An assignment that costs less than this, from the first block that has one. With 1, that is
    /// the earliest solution.
    FirstBelow(u64),
    /// The number of assignments that cost less than this.
    CountBelow(u64),
}

impl Goal {
    /// An assignment that costs this much or more changes nothing in `tally` but `scored`. No cost
    /// is above `ceiling`.
    pub(super) fn bar(self, tally: &Tally, ceiling: u64) -> u64 {
        match self {
            Self::Cheapest => tally.best.map_or(ceiling + 1, |best| best.cost),
            Self::FirstBelow(bar) | Self::CountBelow(bar) => bar,
        }
    }

    /// Whether later assignments need not be scored.
    pub(super) fn is_met(self, tally: &Tally) -> bool {
        matches!(self, Self::FirstBelow(_)) && tally.best.is_some()
    }
}

/// An assignment, which compares first by cost and then by its position in the order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Found {
    pub(super) cost: u64,
    pub(super) position: u64,
    pub(super) assignment: u64,
}

/// What a sweep came to.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Tally {
    pub(super) best: Option<Found>,
    /// The assignments that [`Goal::CountBelow`] counts.
    pub(super) count: u64,
    /// The assignments that were scored, each counted once.
    pub(super) scored: u64,
    pub(super) timed_out: bool,
}

impl Tally {
    pub(super) fn merge(self, other: Self) -> Self {
        Self {
            best: self.best.into_iter().chain(other.best).min(),
            count: self.count + other.count,
            scored: self.scored + other.scored,
            timed_out: self.timed_out || other.timed_out,
        }
    }
}
