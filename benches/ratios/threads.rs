//! The deterministic searches on two threads against one, in refutations of about a second.

use std::cell::OnceCell;

use naebench::{Problem, Registry, Request, Status};

use crate::compare::compare;
use crate::support::Timing;
use crate::support::formulas::generated;

/// Each search, with the n of its `random` NAE-3 formula.
const SEARCHES: [(&str, usize); 4] = [
    ("dantsin", 39),
    ("moser-scheder", 50),
    ("liu-chain", 48),
    ("liu-nae", 49),
];
const DENSITY: f64 = 3.0;

pub fn run_rows(is_wanted: impl Fn(&str) -> bool) {
    for (name, n) in SEARCHES {
        let row = format!("two-threads-{name}");
        if !is_wanted(&row) {
            continue;
        }
        let formula = generated("random", Problem::Nae, 3, n, DENSITY);
        let solver = Registry::built_in().solver(name).unwrap();
        let first_work = OnceCell::new();
        let time = |threads| {
            let mut request = Request::new(Problem::Nae);
            request.threads = threads;
            let solution = solver.solve(&formula, &request).unwrap();
            assert_eq!(
                (solution.status, solution.work),
                (
                    Status::Unsatisfiable,
                    *first_work.get_or_init(|| solution.work)
                ),
                "{row} must be the same refutation each time"
            );
            Timing {
                work: solution.work,
                time: solution.wall,
            }
        };
        compare(&row, || time(1), &[("auto", || time(2))]);
    }
}
