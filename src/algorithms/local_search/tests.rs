//! The four algorithms against brute force and planted models, and against their own bounds.

use std::time::Duration;

use crate::algorithms::{Registry, Request, Solution, Solver, Status};
use crate::formula::{Formula, Lit, Problem};
use crate::testing::generated;

const NAMES: [&str; 4] = ["liu-nae", "liu-chain", "moser-scheder", "dantsin"];

fn solver(name: &str, options: &[(&str, &str)]) -> Solver {
    options
        .iter()
        .fold(Registry::built_in().solver(name).unwrap(), |solver, (key, value)| solver.with(key, value).unwrap())
}

/// Solves, and checks that the work is within the bound that the run reports.
fn run(solver: &Solver, formula: &Formula, problem: Problem) -> Solution {
    let solution = solver.solve(formula, &Request::new(problem)).unwrap();
    let bound = solution.details["work_bound"].as_f64().unwrap();
    assert!(solution.work as f64 <= bound, "{} took {} nodes, past its bound of {bound}", solver.name(), solution.work);
    solution
}

fn variants() -> Vec<Solver> {
    let mut variants: Vec<Solver> = NAMES.iter().map(|name| solver(name, &[])).collect();
    for name in ["liu-nae", "liu-chain"] {
        variants.extend(["br", "dls"].map(|side| solver(name, &[("branch", side)])));
    }
    variants.push(solver("liu-nae", &[("symmetry", "off"), ("step", "golay")]));
    variants.push(solver("liu-nae", &[("beta", "2")]));
    variants.push(solver("moser-scheder", &[("code", "hamming")]));
    variants
}

#[test]
fn every_variant_agrees_with_brute_force_within_its_bound() {
    let (variants, mut verdicts) = (variants(), [0, 0]);
    for problem in [Problem::Nae, Problem::Sat] {
        for (k, n) in [(2, 11), (3, 9), (3, 14), (4, 13), (5, 11), (6, 12), (7, 10)] {
            for (family, seed) in [("random", 1), ("random", 2), ("random", 3), ("mixed", 4), ("hub", 5), ("hub", 6)] {
                let formula = generated(family, problem, k, n, None, seed);
                let holds = |values: Vec<bool>| formula.clauses().all(|clause| clause.holds(problem, &values));
                let satisfiable = formula.assignments().any(holds);
                verdicts[usize::from(satisfiable)] += 1;
                for solver in variants.iter().filter(|solver| solver.info.problems.contains(&problem)) {
                    let status = run(solver, &formula, problem).status;
                    let expected = if satisfiable { Status::Satisfiable } else { Status::Unsatisfiable };
                    assert_eq!(status, expected, "{} {} on {family} {problem}, k = {k}", solver.name(), solver.options);
                }
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count >= 20), "{verdicts:?}");
}

#[test]
fn a_lone_planted_model_is_found() {
    for (problem, k, n, density) in
        [(Problem::Nae, 3, 26, 8.0), (Problem::Sat, 3, 24, 16.0), (Problem::Nae, 4, 21, 20.0)]
    {
        for name in NAMES.into_iter().filter(|&name| problem.is_nae() || name != "liu-nae") {
            for seed in 0..6 {
                let formula = generated("planted", problem, k, n, Some(density), seed);
                assert_eq!(
                    run(&solver(name, &[]), &formula, problem).status,
                    Status::Satisfiable,
                    "{name}, seed {seed}"
                );
            }
        }
    }
}

#[test]
fn the_threshold_picks_the_side() {
    let liu = solver("liu-nae", &[]);
    let hub = run(&liu, &generated("hub", Problem::Nae, 3, 30, Some(6.0), 1), Problem::Nae);
    assert_eq!(
        (hub.status, &hub.details["branch"], &hub.details["pairs"]),
        (Status::Unsatisfiable, &"br".into(), &2.into())
    );
    assert_eq!((hub.work, &hub.details["balls"]), (6 * 6, &0.into()));

    let random = run(&liu, &generated("random", Problem::Nae, 3, 24, Some(4.0), 1), Problem::Nae);
    assert_eq!((random.status, &random.details["branch"]), (Status::Unsatisfiable, &"dls".into()));
    assert!(random.details["balls"].as_u64().unwrap() > 1);
}

#[test]
fn unused_variables_cost_nothing() {
    let small = generated("random", Problem::Nae, 3, 14, Some(4.0), 1);
    let mut spread = Formula::new(100_000);
    for clause in small.clauses() {
        let moved = clause.literals.iter().map(|literal| Lit::new(7000 * literal.var() + 5, literal.is_negated()));
        spread.push(&moved.collect::<Vec<_>>(), 1).unwrap();
    }
    for name in NAMES {
        let [small, spread] = [&small, &spread].map(|formula| run(&solver(name, &[]), formula, Problem::Nae));
        assert_eq!((small.status, small.work), (spread.status, spread.work), "{name}");
    }
}

#[test]
fn two_sat_follows_a_long_chain_of_implications() {
    let n = 200_000;
    let mut chain = Formula::new(n);
    (1..n).for_each(|var| chain.push(&[Lit::new(var - 1, true), Lit::new(var, false)], 1).unwrap());
    chain.push(&[Lit::new(0, false)], 1).unwrap();
    let liu = solver("liu-chain", &[]);
    assert_eq!(run(&liu, &chain, Problem::Sat).assignment, Some(vec![true; n]));
    chain.push(&[Lit::new(n - 1, true)], 1).unwrap();
    assert_eq!(run(&liu, &chain, Problem::Sat).status, Status::Unsatisfiable);
}

#[test]
fn large_formulas_stop_at_the_deadline() {
    let request = Request { timeout: Some(Duration::from_millis(20)), ..Request::new(Problem::Nae) };
    for n in [150, 4096] {
        let formula = generated("random", Problem::Nae, 3, n, Some(3.0), 1);
        for solver in variants() {
            assert!(solver.solve(&formula, &request).unwrap().timed_out, "{} {}", solver.name(), solver.options);
        }
    }
}
