//! The cases that both benchmarks time: each kernel, with its baseline on the same formula.

pub mod formulas;
pub mod walks;

use std::hint::black_box;
use std::time::{Duration, Instant};

use naebench::{Formula, Problem, Registry, Request, Solver, Status};

use crate::baselines::{ball_search, gray_code, plain_guess};

/// Some work, and the wall time that it took.
#[derive(Clone, Copy)]
pub struct Timing {
    pub work: u64,
    pub time: Duration,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kernel {
    Exhaustive,
    BallSearch,
    LiuNae,
    Guess,
}

/// A `random` formula. Those of the decisions have no solution, so no run ends early.
pub struct Case {
    pub kernel: Kernel,
    pub k: usize,
    pub n: usize,
    pub density: f64,
    /// About the work of one run of the kernel.
    pub kernel_work: u64,
    /// The work of one run of the baseline. Its rate is steady, and the kernel's whole job would
    /// take it minutes.
    pub baseline_work: u64,
}

pub fn cases() -> [Case; 8] {
    let case = |kernel, k, n, density, kernel_work, baseline_work| Case {
        kernel,
        k,
        n,
        density,
        kernel_work,
        baseline_work,
    };
    [
        case(Kernel::Exhaustive, 2, 34, 5.0, 1 << 33, 1 << 22),
        case(Kernel::Exhaustive, 3, 34, 4.0, 1 << 33, 1 << 22),
        case(Kernel::Exhaustive, 4, 34, 8.0, 1 << 33, 1 << 22),
        case(Kernel::Exhaustive, 5, 34, 16.0, 1 << 33, 1 << 21),
        case(Kernel::BallSearch, 3, 36, 3.0, 30_000_000, 4_000_000),
        case(Kernel::LiuNae, 3, 44, 3.0, 10_000_000, 1_000_000),
        case(Kernel::LiuNae, 4, 33, 7.0, 10_000_000, 1_000_000),
        case(Kernel::Guess, 4, 30, 8.0, 30_000_000, 50_000),
    ]
}

impl Case {
    pub fn name(&self) -> String {
        let kernel = match self.kernel {
            Kernel::Exhaustive => "exhaustive",
            Kernel::BallSearch => "ball-search",
            Kernel::LiuNae => "liu-nae",
            Kernel::Guess => "guess",
        };
        format!("{kernel}-k{}-n{}", self.k, self.n)
    }

    pub fn problem(&self) -> Problem {
        if matches!(self.kernel, Kernel::Exhaustive | Kernel::Guess) {
            Problem::MaxNae
        } else {
            Problem::Nae
        }
    }

    pub fn formula(&self) -> Formula {
        formulas::generated("random", self.problem(), self.k, self.n, self.density)
    }

    /// The kernel at each vector level of this machine, the widest first, or else its one form.
    pub fn solvers(&self) -> Vec<(&'static str, Solver)> {
        let solver = |name| Registry::built_in().solver(name).unwrap();
        let solver = match self.kernel {
            Kernel::Exhaustive => solver("exhaustive"),
            Kernel::Guess => solver("random-guess"),
            Kernel::BallSearch => {
                return vec![("auto", solver("dantsin").with("code", "hamming").unwrap())];
            }
            Kernel::LiuNae => return vec![("auto", solver("liu-nae"))],
        };
        let levels = ["avx512", "avx2", "portable"]
            .map(|level| (level, solver.clone().with("vector", level).unwrap()));
        levels
            .into_iter()
            .filter(|(_, solver)| solver.solve(&Formula::new(0), &self.request(1)).is_ok())
            .collect()
    }

    /// The time includes the kernel's set-up.
    pub fn time_kernel(&self, solver: &Solver, formula: &Formula, threads: usize) -> Timing {
        let solution = solver.solve(formula, &self.request(threads)).unwrap();
        assert_ne!(
            solution.status,
            Status::Satisfiable,
            "{} must have no solution",
            self.name()
        );
        Timing {
            work: solution.work,
            time: solution.wall,
        }
    }

    pub fn time_baseline(&self, formula: &Formula) -> Timing {
        let problem = black_box(self.problem());
        let work = self.baseline_work;
        let start = Instant::now();
        let work = match self.kernel {
            Kernel::Exhaustive => {
                let outcome = gray_code::search(formula, problem, work);
                black_box(outcome.best);
                outcome.assignments
            }
            // The nodes of `liu-nae` are others, and each does more than a node of this baseline.
            Kernel::BallSearch | Kernel::LiuNae => {
                let outcome = ball_search::search(formula, problem, work);
                assert!(outcome.model.is_none());
                outcome.nodes
            }
            Kernel::Guess => {
                black_box(
                    plain_guess::scores(formula, problem, 1)
                        .take(work as usize)
                        .max(),
                );
                work
            }
        };
        Timing {
            work,
            time: start.elapsed(),
        }
    }

    fn request(&self, threads: usize) -> Request {
        let mut request = Request::new(self.problem());
        request.delta = Some("1".parse().unwrap());
        request.threads = threads;
        request.tries = Some(self.kernel_work);
        request.timeout = (self.kernel == Kernel::BallSearch).then_some(Duration::from_millis(100));
        request
    }
}
