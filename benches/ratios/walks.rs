//! The walks' rows: against the textbook walk, against yalsat where the user has it, and on two
//! threads against one.

use std::ffi::OsStr;
use std::process::Command;
use std::time::Duration;

use naebench::{Formula, Lit};

use crate::compare::compare;
use crate::peers::{dimacs_file, output_of};
use crate::support::Timing;
use crate::support::walks::{Walks, cases};

const YALSAT: &str = "NAEBENCH_YALSAT";

pub fn run_rows(is_wanted: impl Fn(&str) -> bool) {
    for case in &cases() {
        let (formula, solvers) = (&case.formula(), case.solvers());
        let mut levels = Vec::new();
        for (level, solver) in &solvers {
            levels.push((*level, move || case.time_kernel(solver, formula, 1)));
        }
        let row = format!("walk-{}", case.name());
        if is_wanted(&row) {
            compare(&row, || case.time_baseline(formula), &levels);
        }
        let row = format!("yalsat-{}", case.name());
        if case.k == 3 && case.heaviest == 1 && is_wanted(&row) {
            match std::env::var_os(YALSAT) {
                Some(program) => compare(&row, || yalsat(&program, formula), &levels[..1]),
                None => println!("{row:<32}skipped: set {YALSAT} to a yalsat binary"),
            }
        }
    }
    for (n, tries) in [(1000, 8192), (100_000, 96)] {
        let case = Walks {
            k: 3,
            n,
            density: 2.5,
            heaviest: 1,
            tries,
            baseline_tries: 0,
        };
        let row = format!("two-threads-walk-{}", case.name());
        if is_wanted(&row) {
            let (formula, (level, solver)) = (case.formula(), case.solvers().remove(0));
            let time = |threads| case.time_kernel(&solver, &formula, threads);
            compare(&row, || time(1), &[(level, || time(2))]);
        }
    }
}

/// Throughput only: a flip of yalsat weighs its choices, so it does more than a flip of the walk.
/// The rate is the one that it reports, which leaves out the reading of the file.
fn yalsat(program: &OsStr, formula: &Formula) -> Timing {
    const FLIPS: u64 = 600_000;
    let file = dimacs_file(&as_plain_sat(formula));
    let output = output_of(
        Command::new(program)
            .arg("-v")
            .arg(file.path())
            .args(["1", &FLIPS.to_string()]),
    );
    let (_, rate) = output
        .split_once(&format!("c {FLIPS} flips, "))
        .unwrap_or_else(|| panic!("yalsat did not make {FLIPS} flips"));
    let (thousands, _) = rate.split_once(" thousand flips").expect("a rate");
    let per_second = 1000.0 * thousands.parse::<f64>().unwrap();
    Timing {
        work: FLIPS,
        time: Duration::from_secs_f64(FLIPS as f64 / per_second),
    }
}

/// Each NAE clause as itself and its negation.
fn as_plain_sat(formula: &Formula) -> Formula {
    let mut plain = Formula::new(formula.variables());
    for clause in formula.clauses() {
        let negation: Vec<Lit> = clause.literals.iter().map(|&literal| !literal).collect();
        plain.push(clause.literals, clause.weight).unwrap();
        plain.push(&negation, clause.weight).unwrap();
    }
    plain
}
