//! One row of the table: kernels and their baseline, timed in turn.

use std::time::{Duration, Instant};

use crate::support::Timing;

const FEWEST_ROUNDS: usize = 3;
const MOST_ROUNDS: usize = 5;
/// Past the fewest rounds, no further one starts after this long.
const PATIENCE: Duration = Duration::from_millis(1500);

fn rate(timing: Timing) -> f64 {
    timing.work as f64 / timing.time.as_secs_f64()
}

/// Prints one line for each named solver, against `baseline`.
pub fn compare(row: &str, baseline: impl Fn() -> Timing, kernels: &[(&str, impl Fn() -> Timing)]) {
    let (mut baseline_rate, mut rates) = (0.0, vec![0.0; kernels.len()]);
    let start = Instant::now();
    for round in 0..MOST_ROUNDS {
        if round >= FEWEST_ROUNDS && start.elapsed() > PATIENCE {
            break;
        }
        baseline_rate = rate(baseline()).max(baseline_rate);
        for ((_, kernel), best) in kernels.iter().zip(&mut rates) {
            *best = rate(kernel()).max(*best);
        }
    }
    for ((level, _), rate) in kernels.iter().zip(rates) {
        println!(
            "{row:<32}{level:<10}{rate:>10.2e}{baseline_rate:>12.2e}{:>10.2}",
            rate / baseline_rate
        );
    }
}
