use std::time::Duration;

use criterion::Criterion;

/// Whether `cargo xtask bench --quick` is running. A benchmark then leaves out its cases that take
/// more than about a second.
pub fn is_quick() -> bool {
    std::env::var_os("SHIFTMATCH_BENCH_QUICK").is_some()
}

/// The `main` of a benchmark: runs each function with the shared sample size and times.
pub fn run(functions: &[fn(&mut Criterion)]) {
    let (warm_up, measurement) = if is_quick() { (50, 200) } else { (500, 2_000) };
    let mut criterion = Criterion::default()
        .sample_size(10)
        .nresamples(2_000)
        .warm_up_time(Duration::from_millis(warm_up))
        .measurement_time(Duration::from_millis(measurement))
        .configure_from_args();
    for function in functions {
        function(&mut criterion);
    }
}
