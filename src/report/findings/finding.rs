//! One computed statement, with what supports it.

use crate::fit::series::Series;
use crate::report::topic::Topic;

/// The groups in which findings are shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Heading {
    /// What a reader is told first.
    Answers,
    Bounds,
    Growth,
    Speed,
    Ratios,
    Runs,
}

impl Heading {
    /// The groups that follow the answers, in their order.
    pub(crate) const DETAILED: [Self; 5] = [
        Self::Bounds,
        Self::Growth,
        Self::Speed,
        Self::Ratios,
        Self::Runs,
    ];

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Answers => "In short",
            Self::Bounds => "Against the bounds",
            Self::Growth => "Growth",
            Self::Speed => "Speed",
            Self::Ratios => "Approximation ratios",
            Self::Runs => "Runs",
        }
    }
}

/// Where a reader can check a finding. A page links to it if it has it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Evidence {
    Table(&'static str),
    /// The first figure whose name starts with this.
    Figure(&'static str),
}

/// One of the cases that a finding sums up.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) text: String,
    pub(crate) topic: Topic,
}

impl Case {
    pub(crate) fn of(series: &Series) -> Self {
        Self {
            text: series.full_title(),
            topic: Topic::of(series),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) heading: Heading,
    /// The statement itself, in one sentence.
    pub(crate) claim: String,
    /// Sentences that explain or qualify it.
    pub(crate) remarks: Vec<String>,
    pub(crate) cases: Vec<Case>,
    pub(crate) topic: Topic,
    pub(crate) evidence: Vec<Evidence>,
}

impl Finding {
    pub(crate) fn new(heading: Heading, claim: impl Into<String>) -> Self {
        Self {
            heading,
            claim: claim.into(),
            remarks: Vec::new(),
            cases: Vec::new(),
            topic: Topic::default(),
            evidence: Vec::new(),
        }
    }

    pub(crate) fn remark(mut self, sentence: impl Into<String>) -> Self {
        self.remarks.push(sentence.into());
        self
    }

    pub(crate) fn about(mut self, topic: Topic) -> Self {
        self.topic = topic;
        self
    }

    /// Makes `all` its topic and its cases.
    pub(crate) fn listing(mut self, all: &[&Series]) -> Self {
        self.cases = all.iter().map(|series| Case::of(series)).collect();
        self.about(Topic::of_all(all.iter().copied()))
    }

    pub(crate) fn see(mut self, evidence: Evidence) -> Self {
        self.evidence.push(evidence);
        self
    }
}
