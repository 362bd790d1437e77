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

/// What is asked of one run.
#[derive(Clone, Copy)]
pub struct Trial {
    /// It counts from 1, in a unit of the solver's own.
    pub budget: u32,
    pub seed: u64,
    /// The cut to reach. No solver stops there.
    pub cut: i64,
}

pub type CutSolver<'a> = Box<dyn FnMut(Trial) -> Run + 'a>;

/// The unit of the solvers whose budget is a time.
const TICK: Duration = Duration::from_micros(50);

pub fn tabu(graph: &Graph) -> CutSolver<'static> {
    let (solver, formula) = (
        Registry::built_in().solver("tabu").unwrap(),
        graph.formula(),
    );
    Box::new(move |trial| {
        let mut request = Request::new(Problem::MaxNae);
        request.seed = trial.seed;
        request.timeout = Some(TICK * trial.budget);
        // Only the clock is to end the search.
        request.tries = Some(u64::MAX);
        run_of(solver.solve(&formula, &request).unwrap())
    })
}

/// The budget is in hyperplanes. It proves no bound here, since the others prove none.
pub fn goemans_williamson(graph: &Graph) -> CutSolver<'static> {
    let solver = Registry::built_in().solver("goemans-williamson").unwrap();
    let (solver, formula) = (solver.with("proof", "0").unwrap(), graph.formula());
    Box::new(move |trial| {
        let mut request = Request::new(Problem::MaxNae);
        request.seed = trial.seed;
        request.tries = Some(trial.budget.into());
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

/// One of MQLib's heuristics, by its code. Some overrun their time limit a hundredfold, so a run
/// that reaches the cut is timed by its own record of when it first did.
pub fn mqlib<'a>(program: &OsStr, heuristic: &'a str, graph: &'a Graph) -> CutSolver<'a> {
    let (program, file) = (program.to_owned(), graph.rudy_file());
    Box::new(move |trial| {
        let limit = (TICK * trial.budget).as_secs_f64().to_string();
        let output = output_of(
            Command::new(&program)
                .args(["-h", heuristic, "-r", &limit, "-s", &trial.seed.to_string()])
                .args(["-nv", "-ps", "-fM"])
                .arg(file.path()),
        );
        let (summary, sides) = output.split_once("Solution:").expect("a solution");
        let fields: Vec<&str> = summary.trim().split(',').collect();
        let [.., claimed, seconds, history] = fields[..] else {
            panic!("MQLib's summary is too short: {summary}");
        };
        let run = parse_run(first_time_at(trial.cut, history).unwrap_or(seconds), sides);
        assert_eq!(
            claimed.parse(),
            Ok(graph.cut(&run.sides)),
            "{heuristic} claims another cut than it has"
        );
        run
    })
}

/// The seconds of the first entry of `[cut:seconds;…]` that reaches `wanted`.
fn first_time_at(wanted: i64, history: &str) -> Option<&str> {
    for entry in history.trim_matches(['[', ']']).split(';') {
        let (cut, seconds) = entry.split_once(':').expect("a cut and a time");
        if cut.parse::<i64>().expect("a whole cut") >= wanted {
            return Some(seconds);
        }
    }
    None
}

/// The simulated annealing of dwave-samplers, with its default schedule. The budget is in sweeps.
pub fn annealing(python: &OsStr, graph: &Graph) -> CutSolver<'static> {
    let mut annealer = Annealer::start(python, graph);
    Box::new(move |trial| annealer.run(trial.budget, trial.seed))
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
