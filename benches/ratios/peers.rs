//! Other people's programs, timed where an environment variable says that the user has them.

use std::ffi::OsStr;
use std::process::Command;
use std::time::Duration;

use naebench::{Formula, Registry, Request};
use tempfile::NamedTempFile;

use crate::support::formulas::generated;
use crate::support::{Case, Kernel, Timing};

pub struct Peer {
    pub name: &'static str,
    /// The environment variable that names the program.
    pub variable: &'static str,
    /// What that variable must name, in words.
    pub needs: &'static str,
    pub time: fn(&OsStr, &Case) -> Timing,
}

pub fn peer_of(case: &Case) -> Option<Peer> {
    match (case.kernel, case.k) {
        (Kernel::Exhaustive, ..=3) => Some(Peer {
            name: "qubolite",
            variable: "NAEBENCH_QUBOLITE_PYTHON",
            needs: "a Python that has qubolite[all]",
            time: qubolite,
        }),
        _ => None,
    }
}

pub fn output_of(command: &mut Command) -> String {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    assert!(
        output.status.success(),
        "{command:?} failed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// An unweighted formula, as a DIMACS file.
pub fn dimacs_file(formula: &Formula) -> NamedTempFile {
    let mut text = format!("p cnf {} {}\n", formula.variables(), formula.len());
    for clause in formula.clauses() {
        for literal in clause.literals {
            text += &format!("{literal} ");
        }
        text += "0\n";
    }
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    file
}

/// The same family at a smaller n, as n = 34 would take it minutes.
fn qubolite(python: &OsStr, case: &Case) -> Timing {
    const N: usize = 25;
    let formula = generated("random", case.problem(), case.k, N, case.density);
    let file = dimacs_file(&formula);
    let output = output_of(
        Command::new(python)
            .args(["-c", include_str!("time_qubolite.py")])
            .arg(file.path()),
    );
    let (seconds, optimum) = output
        .trim()
        .split_once(' ')
        .expect("seconds and an optimum");
    let ours = Registry::built_in()
        .solver("exhaustive")
        .unwrap()
        .solve(&formula, &Request::new(case.problem()));
    assert_eq!(
        optimum.parse().ok(),
        ours.unwrap().value,
        "the two optima differ"
    );
    Timing {
        work: 1 << (N - 1),
        time: Duration::from_secs_f64(seconds.parse().unwrap()),
    }
}
