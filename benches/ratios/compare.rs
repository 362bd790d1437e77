//! One row of the table: kernels and their baseline, timed in turn.

use crate::support::Timing;

const ROUNDS: usize = 5;

fn rate(timing: Timing) -> f64 {
    timing.work as f64 / timing.time.as_secs_f64()
}

/// Prints one line for each named solver, against `baseline`.
pub fn compare(row: &str, baseline: impl Fn() -> Timing, kernels: &[(&str, impl Fn() -> Timing)]) {
    compare_in_rounds(ROUNDS, row, baseline, kernels);
}

pub fn compare_in_rounds(
    rounds: usize,
    row: &str,
    baseline: impl Fn() -> Timing,
    kernels: &[(&str, impl Fn() -> Timing)],
) {
    let (mut baseline_rate, mut rates) = (0.0, vec![0.0; kernels.len()]);
    for _ in 0..rounds {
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
