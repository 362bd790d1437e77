//! What `spokes` and `cores` share: the disjoint clauses that decide the side of Liu's algorithms.
//!
//! Both put a part that is hard for Moser and Scheder's search behind as many disjoint clauses as
//! the option `pairs` asks for. Under `below`, BR runs at every length from k down to 4, and the
//! hard part has clauses of 3 literals, so that each remainder is hard in turn.

use std::ops::Range;

use super::builder::Builder;
use crate::generate::model::Parameters;
use crate::input::options::OptionSpec;
use crate::theory::decision;

pub(super) fn pairs_option() -> OptionSpec {
    OptionSpec::choice(
        "pairs",
        &["threshold", "below", "fewest"],
        "How many disjoint clauses there are: just enough that liu-nae and liu-chain search \
         locally, just too few, or only those that make the formula hard",
    )
}

/// The t of Moser and Scheder's search: it takes a large step on this many disjoint clauses.
pub(super) fn step_length(k: usize) -> usize {
    if k <= 5 { k + 1 } else { 4 }
}

/// The variables of a formula, in order: those of the outer clauses, then the hard part's own
/// disjoint clauses, then the extra ones, then the rest.
pub(super) struct Layout {
    /// The variables of each disjoint clause that is longer than those of the hard part.
    pub(super) outer: Vec<Range<usize>>,
    /// The length of the hard part's clauses.
    pub(super) k: usize,
    /// The variables of each disjoint clause that the hard part has of itself.
    pub(super) own: Vec<Range<usize>>,
    /// The variables of each clause that only adds to the disjoint ones.
    pub(super) extra: Vec<Range<usize>>,
    /// The variables in none of these.
    pub(super) rest: Range<usize>,
    /// How many clauses rule out every assignment to k variables.
    pub(super) sign_patterns: usize,
}

impl Layout {
    /// `own_pairs` gives the disjoint clauses of a hard part, from its k and its n.
    pub(super) fn new(
        parameters: &Parameters,
        own_pairs: impl Fn(usize, usize) -> usize,
    ) -> Result<Self, String> {
        let Parameters { mut k, n, .. } = *parameters;
        if !(3..=8).contains(&k) {
            return Err("is for k from 3 to 8".into());
        }
        let choice = parameters.options.choice("pairs");
        let too_small = || {
            format!(
                "needs a larger n than {n} for k = {} and pairs={choice}",
                parameters.k
            )
        };
        let mut rest = 0..n;
        let mut outer = Vec::new();
        while choice == "below" && k > 3 {
            let pairs = most_for_branching(k, rest.len());
            outer.extend(take_clauses(&mut rest, pairs, k));
            if outer.is_empty() {
                return Err(too_small());
            }
            k -= 1;
        }
        let own = own_pairs(k, rest.len());
        let pairs = match choice {
            "fewest" => own,
            "below" if outer.is_empty() => most_for_branching(k, rest.len()),
            _ => fewest_for_local_search(k, rest.len()).max(own),
        };
        if pairs < own || pairs * k > rest.len() {
            return Err(too_small());
        }
        Ok(Self {
            outer,
            k,
            own: take_clauses(&mut rest, own, k),
            extra: take_clauses(&mut rest, pairs - own, k),
            rest,
            // An NAE clause rules out an assignment and its complement.
            sign_patterns: 1 << (k - usize::from(parameters.problem.is_nae())),
        })
    }
}

/// The least |P| for which `liu-nae`, and `liu-chain`, choose DLS.
fn thresholds(k: usize, n: usize) -> [usize; 2] {
    [decision::liu_nae(k), decision::single_clause_chain(k)]
        .map(|balance| (balance.nu * n as f64).ceil() as usize)
}

fn fewest_for_local_search(k: usize, n: usize) -> usize {
    let [nae, chain] = thresholds(k, n);
    nae.max(chain)
}

fn most_for_branching(k: usize, n: usize) -> usize {
    let [nae, chain] = thresholds(k, n);
    nae.min(chain).saturating_sub(1)
}

/// Takes the variables of `count` clauses of length `k` from the front of `variables`.
fn take_clauses(variables: &mut Range<usize>, count: usize, k: usize) -> Vec<Range<usize>> {
    let mut clauses = Vec::new();
    for _ in 0..count {
        clauses.push(variables.start..variables.start + k);
        variables.start += k;
    }
    clauses
}

/// Adds a clause with fair signs on each of these sets of variables.
pub(super) fn push_each(builder: &mut Builder, clauses: &[Range<usize>]) {
    for variables in clauses {
        builder.start_clause(&Vec::from_iter(variables.clone()));
        builder.push_with_random_signs(1);
    }
}

/// Adds `patterns` clauses on `variables`, of which every assignment violates exactly one.
pub(super) fn push_contradiction(builder: &mut Builder, variables: &Range<usize>, patterns: usize) {
    builder.start_clause(&Vec::from_iter(variables.clone()));
    let first = builder.rng.bits();
    for pattern in 0..patterns as u64 {
        builder.push_with_negations(first ^ pattern);
    }
}
