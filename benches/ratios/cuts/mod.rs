//! `tabu` and `goemans-williamson` beside public MAX-CUT solvers, as the time to a given cut.
//!
//! A solver's budget doubles until most seeds reach the cut, and its time is the median of the runs
//! with that budget. So two times within a factor of 2 are a tie.

mod graph;
mod solvers;

use std::path::Path;
use std::time::Duration;

use naebench::{Formula, Problem};

use self::graph::Graph;
use self::solvers::{CutSolver, Trial};
use crate::support::formulas::generated;

const SEEDS: u64 = 5;
/// A solver is given up once its runs take longer than this.
const PATIENCE: Duration = Duration::from_millis(200);

const DWAVE: &str = "NAEBENCH_DWAVE_PYTHON";
const MQLIB: &str = "NAEBENCH_MQLIB";
const INSTANCES: &str = "NAEBENCH_INSTANCES";

enum Source {
    /// A file in the folder of instances, with the case's name.
    File,
    /// The graph of a `random` formula with two literals in a clause.
    Random {
        vertices: usize,
        density: f64,
        is_signed: bool,
    },
}

struct Case {
    name: &'static str,
    source: Source,
    /// Rising. Where there are two, the first is within reach of a hyperplane, and the second is
    /// near the best cut known.
    cuts: &'static [i64],
}

fn cases() -> [Case; 5] {
    let case = |name, source, cuts| Case { name, source, cuts };
    let random = |vertices, density, is_signed| Source::Random {
        vertices,
        density,
        is_signed,
    };
    [
        case("g05_60.0", Source::File, &[536][..]),
        case("pm1s_80.0", Source::File, &[79]),
        case("G14.txt", Source::File, &[2950, 3050]),
        case("dense-n200", random(200, 25.0, false), &[2470, 2522]),
        case("signed-n1000", random(1000, 5.0, true), &[1000, 1130]),
    ]
}

impl Case {
    /// `None` if it is a file that the user does not have.
    fn graph(&self) -> Option<Graph> {
        match self.source {
            Source::File => {
                let path = Path::new(&std::env::var_os(INSTANCES)?).join(self.name);
                path.exists()
                    .then(|| Graph::of(&Formula::read(path).unwrap()))
            }
            Source::Random {
                vertices,
                density,
                is_signed,
            } => {
                let graph = Graph::of(&generated("random", Problem::MaxNae, 2, vertices, density));
                Some(if is_signed { graph } else { graph.unweighted() })
            }
        }
    }
}

/// The public solvers that the user has.
fn peers(graph: &Graph) -> Vec<(&'static str, CutSolver<'_>)> {
    let mut peers = Vec::new();
    if let Some(python) = std::env::var_os(DWAVE) {
        peers.push(("dwave annealing", solvers::annealing(&python, graph)));
    }
    if let Some(program) = std::env::var_os(MQLIB) {
        for heuristic in ["BURER2002", "PALUBECKIS2004bMST2"] {
            peers.push((heuristic, solvers::mqlib(&program, heuristic, graph)));
        }
    }
    peers
}

/// What a solver did with one budget, on the way to one cut.
struct Attempt {
    /// Whether most seeds reached the cut.
    is_reached: bool,
    /// The best cut of any seed.
    best_cut: i64,
    median_time: Duration,
}

fn attempt(solver: &mut CutSolver, graph: &Graph, budget: u32, wanted: i64) -> Attempt {
    let (mut misses, mut best_cut, mut times) = (0, i64::MIN, Vec::new());
    for seed in 1..=SEEDS {
        let run = solver(Trial {
            budget,
            seed,
            cut: wanted,
        });
        let cut = graph.cut(&run.sides);
        best_cut = best_cut.max(cut);
        times.push(run.time);
        misses += u64::from(cut < wanted);
        if 2 * misses > SEEDS {
            break;
        }
    }
    times.sort_unstable();
    Attempt {
        is_reached: 2 * misses <= SEEDS,
        best_cut,
        median_time: times[times.len() / 2],
    }
}

/// The last attempt at each of the rising `cuts`.
fn climb(mut solver: CutSolver, graph: &Graph, cuts: &[i64]) -> Vec<Attempt> {
    let (mut budget, mut attempts) = (1, Vec::new());
    for &cut in cuts {
        loop {
            let attempt = attempt(&mut solver, graph, budget, cut);
            if attempt.is_reached || attempt.median_time > PATIENCE {
                attempts.push(attempt);
                break;
            }
            budget = budget.checked_mul(2).expect("more budget takes more time");
        }
    }
    attempts
}

fn run_case(row: &str, graph: &Graph, cuts: &[i64]) {
    let mut contenders = vec![
        ("tabu", solvers::tabu(graph)),
        ("goemans-williamson", solvers::goemans_williamson(graph)),
    ];
    contenders.extend(peers(graph));
    let mut results = Vec::new();
    for (name, solver) in contenders {
        results.push((name, climb(solver, graph, cuts)));
    }
    for (index, cut) in cuts.iter().enumerate() {
        let tabu = &results[0].1[index];
        for (name, attempts) in &results {
            let attempt = &attempts[index];
            let milliseconds = 1e3 * attempt.median_time.as_secs_f64();
            let remark = match (attempt.is_reached, tabu.is_reached) {
                (true, true) => {
                    let ratio = attempt.median_time.div_duration_f64(tabu.median_time);
                    format!("{ratio:>12.2}")
                }
                (true, false) => String::new(),
                (false, _) => format!("  not reached; best cut {}", attempt.best_cut),
            };
            println!("{row:<20}{cut:>6}  {name:<22}{milliseconds:>10.2}{remark}");
        }
    }
}

pub fn run_rows(is_wanted: impl Fn(&str) -> bool) {
    let row_of = |case: &Case| format!("cut-{}", case.name);
    let mut cases = Vec::from(cases());
    cases.retain(|case| is_wanted(&row_of(case)));
    if cases.is_empty() {
        return;
    }
    if std::env::var_os(DWAVE).is_none() && std::env::var_os(MQLIB).is_none() {
        println!(
            "\ncut-*: skipped: set {DWAVE} to a Python that has dwave-samplers, or {MQLIB} to an \
             MQLib binary"
        );
        return;
    }
    println!(
        "\n{:<20}{:>6}  {:<22}{:>10}{:>12}",
        "row", "cut", "solver", "ms", "over tabu"
    );
    for case in cases {
        let row = row_of(&case);
        match case.graph() {
            Some(graph) => run_case(&row, &graph, case.cuts),
            None => println!("{row:<20}skipped: set {INSTANCES} to a folder with this file"),
        }
    }
}
