//! The walks that both benchmarks time, each with the textbook walk on the same formula.

use std::hint::black_box;
use std::time::Instant;

use naebench::{Formula, FormulaRequest, Problem, Registry, Request, Solver};

use super::Timing;
use crate::baselines::counter_walk;

/// Tries on a `random` NAE formula that has no solution, so each makes all its 3n flips.
pub struct Walks {
    pub k: usize,
    pub n: usize,
    pub density: f64,
    /// The weights are uniform from 1 to this.
    pub heaviest: u64,
    /// The tries of one run of the kernel. Its rate grows with them, since set-up is timed too, and
    /// since only many tries can run side by side.
    pub tries: u64,
    /// The tries of one run of the textbook walk, whose rate is steady from the first.
    pub baseline_tries: u64,
}

pub fn cases() -> [Walks; 9] {
    let case = |k, n, density, heaviest, tries, baseline_tries| Walks {
        k,
        n,
        density,
        heaviest,
        tries,
        baseline_tries,
    };
    [
        case(3, 100, 2.5, 1, 32_768, 4096),
        case(3, 300, 2.5, 1, 8192, 1024),
        case(3, 1000, 2.5, 1, 2048, 256),
        case(3, 10_000, 2.5, 1, 128, 16),
        case(3, 100_000, 2.5, 1, 1, 1),
        case(3, 100_000, 2.5, 1, 8, 1),
        case(3, 100_000, 2.5, 1, 32, 1),
        case(3, 100, 2.5, 1000, 8192, 2048),
        case(5, 40, 14.0, 1, 32_768, 4096),
    ]
}

impl Walks {
    /// Such as `k3-n100-weighted-t8192`, where t is the number of tries.
    pub fn name(&self) -> String {
        let weighted = if self.heaviest > 1 { "-weighted" } else { "" };
        format!("k{}-n{}{weighted}-t{}", self.k, self.n, self.tries)
    }

    pub fn formula(&self) -> Formula {
        let mut request = FormulaRequest::new(Problem::MaxNae, self.k, self.n);
        request.density = Some(self.density);
        let family = Registry::built_in().family("random").unwrap();
        let family = family.with("max-weight", &self.heaviest.to_string());
        family.unwrap().generate(&request).unwrap().formula
    }

    /// The flips of `tries` tries.
    pub fn flips(&self, tries: u64) -> u64 {
        tries * 3 * self.n as u64
    }

    /// The walk at each vector level of this machine, the widest first.
    pub fn solvers(&self) -> Vec<(&'static str, Solver)> {
        let mut solvers = Vec::new();
        for level in ["avx512", "avx2", "portable"] {
            let solver = Registry::built_in().solver("random-walk").unwrap();
            let solver = solver.with("vector", level).unwrap();
            if solver.solve(&Formula::new(0), &self.request(1)).is_ok() {
                solvers.push((level, solver));
            }
        }
        solvers
    }

    /// The time includes the kernel's set-up and the restarts.
    pub fn time_kernel(&self, solver: &Solver, formula: &Formula, threads: usize) -> Timing {
        let solution = solver.solve(formula, &self.request(threads)).unwrap();
        assert_eq!(solution.work, self.tries);
        assert!(
            solution.value < Some(formula.total_weight()),
            "a try ended early"
        );
        Timing {
            work: self.flips(self.tries),
            time: solution.wall,
        }
    }

    pub fn time_baseline(&self, formula: &Formula) -> Timing {
        let start = Instant::now();
        let problem = black_box(Problem::MaxNae);
        let outcome = counter_walk::walk(formula, problem, 1, self.baseline_tries);
        assert_eq!(outcome.hits, 0);
        Timing {
            work: outcome.flips,
            time: start.elapsed(),
        }
    }

    fn request(&self, threads: usize) -> Request {
        let mut request = Request::new(Problem::MaxNae);
        request.delta = Some("1".parse().unwrap());
        request.threads = threads;
        request.tries = Some(self.tries);
        request
    }
}
