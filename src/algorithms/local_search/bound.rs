//! The worst-case number of nodes at finite n, from the radii of the covers that are really built.

use super::cache::Cache;
use super::sweep::Sweep;

/// Past this many variables no bound is worked out: it would take time, and say only that the run may never end.
pub(super) const VARIABLES: usize = 200;

/// The most nodes that `sweep` can visit, on any formula.
pub(super) fn of_sweep(sweep: Sweep) -> f64 {
    static BOUNDS: Cache<Sweep, f64> = Cache::new();
    BOUNDS.get(sweep, || {
        let balls = sweep.blocks().iter().fold(vec![1.0], |balls, block| convolve(&balls, block.balls_by_radius()));
        let nodes = sweep.tuning.method.worst_cases(sweep.k, sweep.nae, balls.len() - 1);
        balls.iter().zip(nodes).map(|(balls, nodes)| balls * nodes).sum()
    })
}

/// The product of two polynomials, lowest coefficient first.
pub(super) fn convolve(left: &[f64], right: &[f64]) -> Vec<f64> {
    let mut product = vec![0.0; left.len() + right.len() - 1];
    for (shift, factor) in left.iter().enumerate() {
        product[shift..].iter_mut().zip(right).for_each(|(sum, term)| *sum += factor * term);
    }
    product
}
