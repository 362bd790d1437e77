//! Criterion benchmarks of every kernel at every vector level: `cargo bench --bench kernels [--
//! FILTER]`.
//!
//! An iteration is one run, with its time scaled to the case's nominal work, since some runs end by
//! the clock. The throughput is in assignments, flips, nodes or samples.

mod baselines;
mod support;

use std::time::Duration;

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode, Throughput};
use support::{Timing, cases};

fn measure(
    group: &mut BenchmarkGroup<WallTime>,
    name: &str,
    nominal_work: u64,
    run: impl Fn() -> Timing,
) {
    let scaled = |timing: Timing| {
        timing
            .time
            .mul_f64(nominal_work as f64 / timing.work as f64)
    };
    group.throughput(Throughput::Elements(nominal_work));
    group.bench_function(name, |bencher| {
        bencher.iter_custom(|runs| (0..runs).map(|_| scaled(run())).sum())
    });
}

fn main() {
    let criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200));
    let mut criterion = criterion
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    for case in cases() {
        let formula = case.formula();
        let mut group = criterion.benchmark_group(case.name());
        group.sampling_mode(SamplingMode::Flat);
        measure(&mut group, "baseline", case.baseline_work, || {
            case.time_baseline(&formula)
        });
        for (level, solver) in case.solvers() {
            measure(&mut group, level, case.kernel_work, || {
                case.time_kernel(&solver, &formula, 1)
            });
        }
        group.finish();
    }
    for case in support::walks::cases() {
        let formula = case.formula();
        let mut group = criterion.benchmark_group(format!("walk-{}", case.name()));
        group.sampling_mode(SamplingMode::Flat);
        let baseline_flips = case.flips(case.baseline_tries);
        measure(&mut group, "baseline", baseline_flips, || {
            case.time_baseline(&formula)
        });
        for (level, solver) in case.solvers() {
            measure(&mut group, level, case.flips(case.tries), || {
                case.time_kernel(&solver, &formula, 1)
            });
        }
        group.finish();
    }
    criterion.final_summary();
}
