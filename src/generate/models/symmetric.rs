//! Every clause of the kinds that a profile names, or with a density a sample of them: the sparse
//! twin. The hubs are the first variables.

use std::ops::Range;

use num_traits::ToPrimitive;

use crate::formula::{Formula, Lit};
use crate::generate::model::{ClauseCount, Generated, Model, ModelInfo, Parameters};
use crate::generate::profile::{ClauseKind, Part, Profile};
use crate::generate::symmetry::{Counts, Symmetry};
use crate::input::options::{OptionSpec, TextFormat};
use crate::limits;
use crate::random::Rng;

const NAME: &str = "symmetric";

static PROFILE_FORMAT: TextFormat = TextFormat {
    description: "kinds with their shares, such as TF:69+TT:31",
    canonical: |text| match text.parse::<Profile>() {
        Ok(profile) => Ok(profile.to_string()),
        Err(cause) => Err(cause.to_string()),
    },
};

pub(super) struct Symmetric;

impl Model for Symmetric {
    fn info(&self) -> ModelInfo {
        ModelInfo::new(NAME)
            .option(OptionSpec::text(
                "profile",
                "TFF:1",
                &PROFILE_FORMAT,
                "A kind of clause has a letter for each literal: T or F for its value under the \
                 hidden assignment, or t or f if its variable is a hub",
            ))
            .option(OptionSpec::integer(
                "hubs",
                0,
                0..=limits::VARIABLES as u64,
                "The number of hub variables",
            ))
    }

    fn check(&self, parameters: &Parameters) -> Result<(), String> {
        let Parameters { problem, k, n, .. } = *parameters;
        let hubs = hubs(parameters);
        for &Part { kind, .. } in profile(parameters).parts() {
            let (on_hubs, on_others) = (kind.hubs.len(), kind.others.len());
            if kind.len() > k {
                return Err(format!("has the kind {kind}, which is longer than k = {k}"));
            }
            if kind.len() == 1 && problem.is_nae() {
                return Err(format!(
                    "has the kind {kind}, but no {problem} clause of one literal can be satisfied"
                ));
            }
            if on_hubs > hubs {
                return Err(format!(
                    "has the kind {kind}, so `hubs` must be at least {on_hubs}, not {hubs}"
                ));
            }
            if hubs + on_others > n {
                return Err(format!(
                    "needs {hubs} hubs and {on_others} other variables, more than n = {n}"
                ));
            }
        }
        Ok(())
    }

    fn clause_count(&self, parameters: &Parameters) -> ClauseCount {
        match self.symmetry(parameters) {
            Some(whole) => ClauseCount::Fixed(whole.clauses().to_f64().unwrap_or(f64::INFINITY)),
            None => ClauseCount::ByDensity,
        }
    }

    fn is_planted(&self, parameters: &Parameters) -> bool {
        let holds = |part: &Part| part.kind.holds(parameters.problem);
        profile(parameters).parts().iter().all(holds)
    }

    fn weight_ceiling(&self, parameters: &Parameters, clauses: usize) -> u64 {
        match self.symmetry(parameters) {
            Some(whole) => whole.total_weight().to_u64().unwrap_or(u64::MAX),
            None => clauses as u64,
        }
    }

    fn symmetry(&self, parameters: &Parameters) -> Option<Symmetry> {
        if parameters.density.is_some() {
            return None;
        }
        let hubs = hubs(parameters);
        let others = parameters.n - hubs;
        Some(Symmetry::new(profile(parameters), Counts { hubs, others }))
    }

    fn generate(
        &self,
        parameters: &Parameters,
        clauses: usize,
        seed: u64,
    ) -> Result<Generated, String> {
        let mut rng = Rng::new(seed);
        let mut draft = Draft {
            hidden: rng.assignment(parameters.n),
            rng,
            hubs: 0..hubs(parameters),
            others: hubs(parameters)..parameters.n,
            formula: Formula::new(parameters.n),
        };
        let profile = profile(parameters);
        if let Some(whole) = self.symmetry(parameters) {
            for (part, weight) in profile.parts().iter().zip(&whole.weights) {
                draft.push_all(part.kind, weight.to_u64().ok_or("a weight overflows")?);
            }
        } else {
            for _ in 0..clauses {
                draft.push_random(&profile);
            }
        }
        Ok(Generated {
            formula: draft.formula,
            planted: self.is_planted(parameters).then_some(draft.hidden),
        })
    }
}

/// The text of a family file for `profile`. `why` must have no quotation mark or backslash.
pub(crate) fn family_file(profile: &Profile, hubs: usize, why: &str) -> String {
    format!(
        "model = \"{NAME}\"\nwhy = \"{why}\"\n\n[options]\nprofile = \"{profile}\"\nhubs = {hubs}\n"
    )
}

fn profile(parameters: &Parameters) -> Profile {
    let text = parameters.options.choice("profile");
    text.parse()
        .expect("the option was checked when it was set")
}

fn hubs(parameters: &Parameters) -> usize {
    parameters.options.integer("hubs") as usize
}

/// A formula in the making. Neither the place of a literal in its clause nor that of a clause among
/// those on the same variables may tell an algorithm anything of the hidden assignment.
struct Draft {
    rng: Rng,
    hidden: Vec<bool>,
    hubs: Range<usize>,
    others: Range<usize>,
    formula: Formula,
}

impl Draft {
    fn literal(&self, var: usize, is_true: bool) -> Lit {
        Lit::new(var, self.hidden[var] != is_true)
    }

    fn push_all(&mut self, kind: ClauseKind, weight: u64) {
        // Each pattern says which places of a clause hold a true literal. The hubs come first.
        let mut patterns = Vec::new();
        for on_hubs in subsets(0..kind.hubs.len(), kind.hubs.trues) {
            for on_others in subsets(kind.hubs.len()..kind.len(), kind.others.trues) {
                let places = on_hubs.iter().chain(&on_others);
                patterns.push(places.map(|place| 1u64 << place).sum::<u64>());
            }
        }
        let mut literals = Vec::new();
        for hubs in subsets(self.hubs.clone(), kind.hubs.len()) {
            for others in subsets(self.others.clone(), kind.others.len()) {
                self.rng.shuffle(&mut patterns);
                for pattern in &patterns {
                    literals.clear();
                    for (place, &var) in hubs.iter().chain(&others).enumerate() {
                        literals.push(self.literal(var, pattern >> place & 1 == 1));
                    }
                    self.formula.push_derived(&literals, weight);
                }
            }
        }
    }

    /// Draws a kind by its share, and then one of its clauses uniformly.
    fn push_random(&mut self, profile: &Profile) {
        let mut point = self.rng.below(profile.total_share());
        let mut parts = profile.parts();
        while point >= parts[0].share {
            point -= parts[0].share;
            parts = &parts[1..];
        }
        let kind = parts[0].kind;
        let mut literals: Vec<Lit> = Vec::new();
        for (truths, range) in [(kind.hubs, &self.hubs), (kind.others, &self.others)] {
            let mut drawn = 0;
            while drawn < truths.len() {
                let var = range.start + self.rng.index(range.len());
                if literals.iter().all(|literal| literal.var() != var) {
                    literals.push(self.literal(var, drawn < truths.trues));
                    drawn += 1;
                }
            }
        }
        self.rng.shuffle(&mut literals);
        self.formula.push_derived(&literals, 1);
    }
}

/// Every subset of `range` with `size` members, in lexicographic order. There must be one.
fn subsets(range: Range<usize>, size: usize) -> impl Iterator<Item = Vec<usize>> {
    let first: Vec<usize> = range.clone().take(size).collect();
    std::iter::successors(Some(first), move |subset| {
        let can_rise = |&place: &usize| subset[place] + (size - place) < range.end;
        let place = (0..size).rev().find(can_rise)?;
        let mut next = subset[..place].to_vec();
        next.extend((subset[place] + 1..).take(size - place));
        Some(next)
    })
}
