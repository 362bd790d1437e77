//! Our two MAX-CUT solvers and the public ones, behind one signature.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

use naebench::{Problem, Registry, Request, Solution};
use tempfile::NamedTempFile;

use super::graph::Graph;
use crate::peers::output_of;

/// One run's answer. The time leaves out starting a program and reading the graph.
pub struct Run {
    pub sides: Vec<bool>,
    pub time: Duration,
}

/// Runs with a budget and a seed. The budget counts from 1, in a unit of the solver's own.
pub type CutSolver = Box<dyn FnMut(u32, u64) -> Run>;

/// The unit of the solvers whose budget is a time.
const TICK: Duration = Duration::from_micros(50);

pub fn tabu(graph: &Graph) -> CutSolver {
    let (solver, formula) = (
        Registry::built_in().solver("tabu").unwrap(),
        graph.formula(),
    );
    Box::new(move |ticks, seed| {
        let mut request = Request::new(Problem::MaxNae);
        request.seed = seed;
        request.timeout = Some(TICK * ticks);
        // Only the clock is to end the search.
        request.tries = Some(u64::MAX);
        run_of(solver.solve(&formula, &request).unwrap())
    })
}

/// The budget is in hyperplanes. It proves no bound here, since the others prove none.
pub fn goemans_williamson(graph: &Graph) -> CutSolver {
    let solver = Registry::built_in().solver("goemans-williamson").unwrap();
    let (solver, formula) = (solver.with("proof", "0").unwrap(), graph.formula());
    Box::new(move |hyperplanes, seed| {
        let mut request = Request::new(Problem::MaxNae);
        request.seed = seed;
        request.tries = Some(hyperplanes.into());
        run_of(solver.solve(&formula, &request).unwrap())
    })
}

fn run_of(solution: Solution) -> Run {
    Run {
        sides: solution.assignment.expect("a MAX problem has an answer"),
        time: solution.wall,
    }
}

/// A peer's answer, with each side written as 1 or -1.
fn parse_run(seconds: &str, sides: &str) -> Run {
    Run {
        sides: sides.split_whitespace().map(|side| side == "1").collect(),
        time: Duration::from_secs_f64(seconds.parse().expect("a number of seconds")),
    }
}

/// One of MQLib's heuristics, by its code.
pub fn mqlib(program: &OsStr, heuristic: &'static str, graph: &Graph) -> CutSolver {
    let (program, file) = (program.to_owned(), graph.rudy_file());
    Box::new(move |ticks, seed| {
        let limit = (TICK * ticks).as_secs_f64().to_string();
        let output = output_of(
            Command::new(&program)
                .args(["-h", heuristic, "-r", &limit, "-s", &seed.to_string()])
                .args(["-nv", "-ps", "-fM"])
                .arg(file.path()),
        );
        let (summary, sides) = output.split_once("Solution:").expect("a solution");
        // The summary ends with the run's seconds and its history.
        let seconds = summary.rsplit(',').nth(1).expect("a summary");
        parse_run(seconds, sides)
    })
}

/// The simulated annealing of dwave-samplers, with its default schedule. The budget is in sweeps.
pub fn annealing(python: &OsStr, graph: &Graph) -> CutSolver {
    let mut annealer = Annealer::start(python, graph);
    Box::new(move |sweeps, seed| annealer.run(sweeps, seed))
}

/// One Python process for all runs on a graph, since starting it takes longer than most of them.
struct Annealer {
    process: Child,
    answers: BufReader<ChildStdout>,
    _file: NamedTempFile,
}

impl Annealer {
    fn start(python: &OsStr, graph: &Graph) -> Self {
        let file = graph.rudy_file();
        let mut process = Command::new(python)
            .args(["-c", include_str!("anneal.py")])
            .arg(file.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap_or_else(|error| panic!("cannot run {python:?}: {error}"));
        Self {
            answers: BufReader::new(process.stdout.take().unwrap()),
            process,
            _file: file,
        }
    }

    fn run(&mut self, sweeps: u32, seed: u64) -> Run {
        const FAILED: &str = "the annealer has stopped; its own message is above";
        writeln!(self.process.stdin.as_mut().unwrap(), "{sweeps} {seed}").expect(FAILED);
        let mut answer = String::new();
        self.answers.read_line(&mut answer).expect(FAILED);
        let (seconds, sides) = answer.split_once(' ').expect(FAILED);
        parse_run(seconds, sides)
    }
}

impl Drop for Annealer {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        let _ = self.process.wait();
    }
}
