//! Profiles such as `TF:69+TT:31`: kinds of clauses, each with its share of a formula's weight.
//!
//! A kind is a word with a letter for each literal: `T` if a hidden assignment makes the literal
//! true and `F` if false, in lower case if its variable is a hub.
//!
//! Invariant: a [`Profile`] is in its one canonical form. Seeds and run keys are derived from its
//! text, so that form must never change.

use std::cmp::Reverse;
use std::fmt;
use std::str::FromStr;

use crate::formula::Problem;

pub(crate) const LONGEST_KIND: usize = 32;
const MOST_KINDS: usize = 12;
const LARGEST_SHARE: u64 = 1_000_000_000;

/// Why a text is not a profile.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ProfileError {
    #[error("`{0}` is not a word of 1 to {LONGEST_KIND} letters T, F, t and f")]
    Kind(String),
    #[error("the share `{0}` is not a whole number from 1 to {LARGEST_SHARE}")]
    Share(String),
    #[error("the kind {0} occurs twice")]
    Repeated(ClauseKind),
    #[error("it has {0} kinds, where 1 to {MOST_KINDS} are allowed")]
    Count(usize),
}

/// How many literals the hidden assignment makes true, and how many false.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Truths {
    pub(crate) trues: usize,
    pub(crate) falses: usize,
}

impl Truths {
    pub(crate) fn len(self) -> usize {
        self.trues + self.falses
    }

    fn negated(self) -> Self {
        Self {
            trues: self.falses,
            falses: self.trues,
        }
    }
}

/// A kind of clause: its literals on hubs, and those on the other variables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ClauseKind {
    pub(crate) hubs: Truths,
    pub(crate) others: Truths,
}

impl ClauseKind {
    pub(crate) fn len(self) -> usize {
        self.hubs.len() + self.others.len()
    }

    /// The kind that a clause has once all its literals are negated.
    pub(crate) fn negated(self) -> Self {
        Self {
            hubs: self.hubs.negated(),
            others: self.others.negated(),
        }
    }

    /// Whether the hidden assignment satisfies the clauses of this kind.
    pub(crate) fn holds(self, problem: Problem) -> bool {
        let trues = self.hubs.trues + self.others.trues;
        trues > 0 && (trues < self.len() || !problem.is_nae())
    }
}

impl FromStr for ClauseKind {
    type Err = ProfileError;

    fn from_str(word: &str) -> Result<Self, ProfileError> {
        let mut kind = Self::default();
        for letter in word.chars() {
            match letter {
                'T' => kind.others.trues += 1,
                'F' => kind.others.falses += 1,
                't' => kind.hubs.trues += 1,
                'f' => kind.hubs.falses += 1,
                _ => return Err(ProfileError::Kind(word.into())),
            }
        }
        if !(1..=LONGEST_KIND).contains(&kind.len()) {
            return Err(ProfileError::Kind(word.into()));
        }
        Ok(kind)
    }
}

impl fmt::Display for ClauseKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&"T".repeat(self.others.trues))?;
        f.write_str(&"t".repeat(self.hubs.trues))?;
        f.write_str(&"F".repeat(self.others.falses))?;
        f.write_str(&"f".repeat(self.hubs.falses))
    }
}

/// One kind of a profile, with its share of the weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Part {
    pub(crate) kind: ClauseKind,
    pub(crate) share: u64,
}

/// Distinct kinds whose shares have no common factor: the largest share first, and equal shares in
/// the ASCII order of their words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Profile(Vec<Part>);

impl Profile {
    /// Every share must be at least 1.
    pub(crate) fn new(mut parts: Vec<Part>) -> Result<Self, ProfileError> {
        if !(1..=MOST_KINDS).contains(&parts.len()) {
            return Err(ProfileError::Count(parts.len()));
        }
        let mut common = 0;
        for (index, part) in parts.iter().enumerate() {
            if parts[..index].iter().any(|other| other.kind == part.kind) {
                return Err(ProfileError::Repeated(part.kind));
            }
            common = gcd(common, part.share);
        }
        for part in &mut parts {
            part.share /= common;
        }
        parts.sort_by_cached_key(|part| (Reverse(part.share), part.kind.to_string()));
        Ok(Self(parts))
    }

    pub(crate) fn parts(&self) -> &[Part] {
        &self.0
    }

    pub(crate) fn total_share(&self) -> u64 {
        self.0.iter().map(|part| part.share).sum()
    }

    /// The paper's η: the mean length of a clause, by weight.
    pub(crate) fn mean_length(&self) -> f64 {
        let weighted = |part: &Part| part.share * part.kind.len() as u64;
        self.0.iter().map(weighted).sum::<u64>() as f64 / self.total_share() as f64
    }

    /// The length of the longest kind.
    pub(crate) fn width(&self) -> usize {
        self.0.iter().map(|part| part.kind.len()).max().unwrap_or(0)
    }
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl FromStr for Profile {
    type Err = ProfileError;

    fn from_str(text: &str) -> Result<Self, ProfileError> {
        let mut parts = Vec::new();
        for item in text.split('+') {
            let (word, share) = item.split_once(':').unwrap_or((item, "1"));
            let kind = word.trim().parse()?;
            match share.trim().parse() {
                Ok(share @ 1..=LARGEST_SHARE) => parts.push(Part { kind, share }),
                _ => return Err(ProfileError::Share(share.into())),
            }
        }
        Self::new(parts)
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, Part { kind, share }) in self.0.iter().enumerate() {
            let joint = if index == 0 { "" } else { "+" };
            write!(f, "{joint}{kind}:{share}")?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{mutated, seeded};

    #[test]
    fn a_profile_has_one_spelling() {
        for (text, canonical) in [
            ("FFT", "TFF:1"),
            ("TT:8 + FTFF:092", "TFFF:23+TT:2"),
            ("FtF:1+ffT:1000", "Tff:1000+tFF:1"),
            ("tf:3+TT:3+fFtT:3", "TT:1+TtFf:1+tf:1"),
        ] {
            assert_eq!(text.parse::<Profile>().unwrap().to_string(), canonical);
        }
    }

    #[test]
    fn a_refusal_names_the_part_at_fault() {
        for (text, cause) in [
            ("", "`` is not a word"),
            ("TF:1+", "`` is not a word"),
            ("TX:1", "`TX` is not a word"),
            ("TF:0", "share `0`"),
            ("TF:0.5", "share `0.5`"),
            ("TF:1000000001", "share `1000000001`"),
            ("TF:1+FT:2", "TF occurs twice"),
        ] {
            let message = text.parse::<Profile>().unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
        }
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn a_mutated_profile_is_refused_or_reads_back(text in mutated("Tff:1000+tFF:10+TT:4")) {
            if let Ok(profile) = String::from_utf8_lossy(&text).parse::<Profile>() {
                prop_assert_eq!(profile.to_string().parse(), Ok(profile));
            }
        }
    }
}
