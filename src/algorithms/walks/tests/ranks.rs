//! The ranks make the tries that the counters do, with each reader that this CPU has. Without
//! AVX-512 there is none, and these tests check only which formulas the ranks would hold.

use proptest::prelude::*;

use super::support::{by_counters, scaled, with_task};
use crate::algorithms::vector::Level;
use crate::algorithms::vector::avx512::Vbmi;
use crate::algorithms::walks::pace::Pace;
use crate::algorithms::walks::rules::Rules;
use crate::algorithms::walks::screen::{Order, Scored, Screen};
use crate::algorithms::walks::stream::Stream;
use crate::algorithms::walks::{Search, ranks};
use crate::formula::simplify::simplify;
use crate::formula::{Formula, Lit, Problem};
use crate::testing::{generated, messy_formula, seeded};

fn screens<'a>(rules: &'a Rules<'a>) -> Vec<Box<dyn Screen + 'a>> {
    let mut screens = Vec::new();
    if let Level::Avx512(simd) = Level::best() {
        screens.push(ranks::screen_by(rules, simd));
        screens.extend(Vbmi::detect(simd).map(|vbmi| ranks::screen_by(rules, vbmi)));
    }
    screens
}

/// Whether the ranks hold the formula. If so, this checks a short batch, an interrupted one,
/// a full one, and one that a hit ends, all on the same screen.
fn holds_and_agrees(search: Search, formula: &Formula, problem: Problem) -> bool {
    with_task(search, formula, problem, |task| {
        let rules = Rules::new(task, search.start(task));
        if !ranks::can_hold(&rules) {
            return false;
        }
        let mut alone = Vec::new();
        for number in 0..32 {
            let cost = by_counters(&rules, number, 0).cost;
            alone.push(Scored { number, cost });
        }
        let hit = *alone.iter().min_by_key(|scored| scored.cost).unwrap();
        for mut screen in screens(&rules) {
            let mut run = |tries, enough, is_late: bool| {
                let (bound, mut listed) = (u64::MAX, Vec::new());
                let order = Order {
                    tries,
                    bound,
                    enough,
                };
                screen.run(&order, &mut Pace::new(&|| is_late), &mut listed)?;
                Some(listed)
            };
            assert_eq!(run(20..31, None, false).unwrap(), alone[20..31]);
            if rules.flips > 1000 {
                assert_eq!(run(0..32, None, true), None);
            }
            assert_eq!(run(0..32, None, false).unwrap(), alone);

            let up_to_hit = &alone[..=hit.number as usize];
            assert_eq!(run(0..32, Some(hit.cost), false).unwrap(), up_to_hit);
            // The walks that a short batch leaves out now hold what the longer ones left in them.
            assert_eq!(run(20..31, None, false).unwrap(), alone[20..31]);
        }
        true
    })
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_ranks_agree_on_clauses_of_mixed_lengths(
        (formula, problem) in prop_oneof![
            (messy_formula(20, 3), Just(Problem::MaxNae)),
            (messy_formula(20, 2), Just(Problem::MaxSat)),
        ],
    ) {
        let mut unweighted = Formula::new(formula.variables());
        for clause in simplify(&formula, problem).formula.clauses() {
            unweighted.push(clause.literals, 1).unwrap();
        }
        let is_held = holds_and_agrees(Search::Hirsch, &unweighted, problem);
        assert_eq!(is_held, !unweighted.is_empty());
    }
}

#[test]
fn the_ranks_agree_up_to_each_of_their_limits_and_refuse_more() {
    for (problem, k, n, clauses, is_held) in [
        (Problem::Nae, 3, 1024, 1344, true),
        (Problem::Nae, 3, 1025, 1344, false),
        (Problem::Nae, 3, 400, 1345, true),
        (Problem::Nae, 3, 400, 2688, true),
        (Problem::Nae, 3, 100, 2689, true),
        (Problem::Nae, 3, 400, 4032, true),
        (Problem::Nae, 3, 400, 4033, false),
        (Problem::Nae, 4, 400, 1000, false),
        (Problem::Sat, 2, 1023, 2000, true),
        (Problem::Sat, 2, 1024, 2000, false),
        (Problem::Sat, 3, 400, 1000, false),
    ] {
        let formula = generated("random", problem, k, n, Some(clauses as f64 / n as f64), 1);
        assert_eq!(formula.len(), clauses);
        let search = if problem.is_nae() {
            Search::PairWalk
        } else {
            Search::Schoening
        };
        let case = format!("{problem:?} with k = {k}, n = {n} and m = {clauses}");
        assert_eq!(
            holds_and_agrees(search, &formula, problem),
            is_held,
            "{case}"
        );
    }
}

/// 4032 random clauses of each of the `lengths` in turn. With `has_hub`, variable 7 is in them all.
fn crowded(lengths: &[usize], has_hub: bool) -> Formula {
    let (mut formula, mut stream) = (Formula::new(200), Stream::new(5, 0));
    for &length in lengths.iter().cycle().take(4032) {
        let mut literals: Vec<Lit> = Vec::new();
        while literals.len() < length {
            let (var, sign) = stream.halves();
            let var = if has_hub && literals.is_empty() {
                7
            } else {
                var as usize % 200
            };
            if literals.iter().all(|literal| literal.var() != var) {
                // The signs are uneven, so that a flip of the hub moves the ranks far.
                literals.push(Lit::new(var, sign % 8 == 0));
            }
        }
        formula.push(&literals, 1).unwrap();
    }
    formula
}

#[test]
fn the_ranks_agree_on_short_clauses_in_every_leaf_and_on_a_variable_in_every_clause() {
    for has_hub in [false, true] {
        for (problem, lengths) in [(Problem::MaxNae, &[3, 2]), (Problem::MaxSat, &[2, 1])] {
            let formula = crowded(lengths, has_hub);
            assert!(holds_and_agrees(Search::Hirsch, &formula, problem));
        }
    }
}

#[test]
fn the_ranks_refuse_weights() {
    let formula = scaled(&crowded(&[3], false), 2);
    assert!(!holds_and_agrees(Search::Hirsch, &formula, Problem::MaxNae));
}
