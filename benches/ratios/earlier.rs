//! This build against an earlier one, which `NAEBENCH_EARLIER` names.
//!
//! The two binaries take turns at `solve` on one thread, and each is given its best round, by the
//! seconds that it reports. Their answers and their work must agree.

use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::NamedTempFile;

use crate::peers::output_of;

const EARLIER: &str = "NAEBENCH_EARLIER";
const THIS_BUILD: &str = env!("CARGO_BIN_EXE_naebench");

const MOST_ROUNDS: usize = 3;
/// No further round starts after this long.
const PATIENCE: Duration = Duration::from_secs(3);

struct Case {
    name: &'static str,
    /// The arguments of `generate random`.
    formula: &'static str,
    /// The arguments of `solve`.
    run: &'static str,
}

fn cases() -> [Case; 9] {
    let case = |name, formula, run| Case { name, formula, run };
    [
        case(
            "liu-nae-k3-n44",
            "--k 3 --n 44 --density 3",
            "--algorithm liu-nae",
        ),
        case(
            "liu-nae-k4-n33",
            "--k 4 --n 33 --density 7",
            "--algorithm liu-nae",
        ),
        case(
            "walk-k3-n1000",
            "--k 3 --n 1000 --density 2.5",
            "--algorithm schoening --tries 2048",
        ),
        case(
            "walk-k3-n100000",
            "--k 3 --n 100000 --density 2.5",
            "--algorithm schoening --tries 16",
        ),
        case(
            "walk-weighted-n100",
            "--k 3 --n 100 --density 2.5 --problem max-nae --set max-weight=1000",
            "--algorithm random-walk --delta 1 --tries 20000",
        ),
        case(
            "exhaustive-k4-n35",
            "--k 4 --n 35 --density 8",
            "--algorithm exhaustive",
        ),
        case(
            "exhaustive-k5-n35",
            "--k 5 --n 35 --density 16",
            "--algorithm exhaustive",
        ),
        case(
            "exhaustive-max-k4-n35",
            "--k 4 --n 35 --density 8 --problem max-nae",
            "--algorithm exhaustive",
        ),
        case(
            "exhaustive-max-k5-n35",
            "--k 5 --n 35 --density 16 --problem max-nae",
            "--algorithm exhaustive",
        ),
    ]
}

impl Case {
    fn formula_file(&self) -> NamedTempFile {
        let mut generate = Command::new(THIS_BUILD);
        generate.args(["generate", "random"]);
        generate.args(self.formula.split(' '));
        let file = NamedTempFile::new().unwrap();
        std::fs::write(&file, output_of(&mut generate)).unwrap();
        file
    }

    /// What `solve --json` prints. Its exit code is the verdict, and so says nothing of success.
    fn solve(&self, program: &OsStr, file: &Path) -> Value {
        let mut solve = Command::new(program);
        solve.args(["solve", "--json", "--threads", "1"]);
        solve.args(self.run.split(' ')).arg(file);
        let output = solve
            .output()
            .unwrap_or_else(|error| panic!("cannot run {solve:?}: {error}"));
        serde_json::from_slice(&output.stdout).unwrap_or_else(|_| {
            let message = String::from_utf8_lossy(&output.stderr);
            panic!("{solve:?} gave no answer: {message}")
        })
    }

    fn compare(&self, row: &str, earlier: &OsStr) {
        let file = self.formula_file();
        let (mut seconds_now, mut seconds_before) = (f64::INFINITY, f64::INFINITY);
        let seconds = |answer: &Value| answer["seconds"].as_f64().expect("a time");
        let start = Instant::now();
        for round in 1..=MOST_ROUNDS {
            let before = self.solve(earlier, file.path());
            let now = self.solve(THIS_BUILD.as_ref(), file.path());
            for key in ["status", "value", "assignment", "work"] {
                assert!(
                    now[key] == before[key],
                    "{row}: the two builds differ in {key}"
                );
            }
            seconds_before = seconds_before.min(seconds(&before));
            seconds_now = seconds_now.min(seconds(&now));
            if round == MOST_ROUNDS || start.elapsed() > PATIENCE {
                let work = format!("{} {}", now["work"], now["work_unit"].as_str().unwrap());
                let ratio = seconds_before / seconds_now;
                println!("{row:<32}{seconds_now:>8.3}{seconds_before:>12.3}{ratio:>8.2}  {work}");
                return;
            }
        }
    }
}

pub fn run_rows(is_wanted: impl Fn(&str) -> bool) {
    let row_of = |case: &Case| format!("earlier-{}", case.name);
    let mut cases = Vec::from(cases());
    cases.retain(|case| is_wanted(&row_of(case)));
    if cases.is_empty() {
        return;
    }
    let Some(earlier) = std::env::var_os(EARLIER) else {
        println!("\nearlier-*: skipped: set {EARLIER} to the naebench binary of an earlier commit");
        return;
    };
    println!(
        "\n{:<32}{:>8}{:>12}{:>8}  work of both",
        "row", "now, s", "earlier, s", "ratio"
    );
    for case in cases {
        case.compare(&row_of(&case), &earlier);
    }
}
