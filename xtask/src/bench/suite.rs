//! The criterion benchmarks, and their baselines.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::Args;
use super::table::{markdown, time};
use crate::Result;
use crate::shell::{Run, cargo, clear, files_below, target};

/// Median seconds by the name of the benchmark.
type Baseline = BTreeMap<String, f64>;

struct Measurement {
    name: String,
    seconds: f64,
    /// Half the width of the median's 95% confidence interval, as a share of the median. A quick
    /// run takes too few samples to have one.
    spread: Option<f64>,
}

pub(super) fn run(args: &Args) -> Result {
    let earlier = args.compare.as_deref().map(load).transpose()?;
    let home = target("bench/latest");
    clear(&home)?;
    let mut bench = cargo("bench --no-fail-fast --package shiftmatch-benches");
    if args.bench.is_empty() {
        bench.args(["--bench", "*"]);
    }
    bench.args(args.bench.iter().flat_map(|name| ["--bench", name]));
    bench.arg("--").args(&args.filter).args(args.quick.then_some("--quick"));
    // One failure does not throw away the other measurements.
    let outcome = bench.env("CRITERION_HOME", &home).envs(args.environment()).run();

    let measurements = collect(&home, args.quick)?;
    if measurements.is_empty() {
        return outcome.and(Err("no benchmark matches the filter".into()));
    }
    if let Some(name) = &args.save {
        // A filtered run updates its part of a baseline, and keeps the rest.
        let mut baseline = if path_of(name).exists() { load(name)? } else { Baseline::new() };
        baseline.extend(measurements.iter().map(|m| (m.name.clone(), m.seconds)));
        fs::write(path_of(name), serde_json::to_string_pretty(&baseline)?)?;
    }
    print!("{}", tabulate(&measurements, earlier.as_ref()));
    outcome
}

fn path_of(baseline: &str) -> PathBuf {
    target("bench").join(format!("{baseline}.json"))
}

fn load(name: &str) -> Result<Baseline> {
    let text = fs::read_to_string(path_of(name))
        .map_err(|error| format!("cannot read the baseline {name}, which --save makes: {error}"))?;
    Ok(serde_json::from_str(&text)?)
}

/// Reads criterion's results, in the order they were measured.
fn collect(home: &Path, is_quick: bool) -> Result<Vec<Measurement>> {
    let read = |path: &Path| -> Result<Value> { Ok(serde_json::from_slice(&fs::read(path)?)?) };
    let mut files = files_below(home)?;
    files.retain(|path| path.ends_with("new/estimates.json"));
    files.sort_by_cached_key(|path| fs::metadata(path).and_then(|file| file.modified()).ok());
    let measurement = |path: &PathBuf| {
        let (estimates, id) = (read(path)?, read(&path.with_file_name("benchmark.json"))?);
        let unknown = || format!("{} is not in the form that criterion writes", path.display());
        let nanoseconds = |key| estimates.pointer(key).and_then(Value::as_f64).ok_or_else(unknown);
        let median = nanoseconds("/median/point_estimate")?;
        let interval = nanoseconds("/median/confidence_interval/upper_bound")?
            - nanoseconds("/median/confidence_interval/lower_bound")?;
        let name = id["full_id"].as_str().ok_or_else(unknown)?.to_owned();
        Ok(Measurement {
            name,
            seconds: median * 1e-9,
            spread: (!is_quick).then_some(interval / 2.0 / median),
        })
    };
    files.iter().map(measurement).collect()
}

fn tabulate(measurements: &[Measurement], earlier: Option<&Baseline>) -> String {
    let header = ["benchmark", "median", "±", "baseline", "change"].map(String::from);
    let rows = measurements.iter().map(|Measurement { name, seconds, spread }| {
        let before = earlier.and_then(|baseline| baseline.get(name));
        [
            name.clone(),
            time(*seconds),
            spread.map_or("?".into(), |spread| format!("{:.0}%", 100.0 * spread)),
            before.map_or("none".into(), |&before| time(before)),
            before.map_or(String::new(), |before| {
                format!("{:+.0}%", 100.0 * (seconds / before - 1.0))
            }),
        ]
    });
    let columns = if earlier.is_some() { 5 } else { 3 };
    markdown(
        &[header].into_iter().chain(rows).map(|row| row[..columns].to_vec()).collect::<Vec<_>>(),
    )
}

#[test]
fn a_baseline_adds_the_change() {
    let measurements = ["old", "new"].map(|name| Measurement {
        name: name.into(),
        seconds: 0.003,
        spread: Some(0.02),
    });
    let table = tabulate(&measurements, Some(&Baseline::from([("old".into(), 0.004)])));
    assert!(table.contains("| old       | 3.00 ms |  2% |  4.00 ms |   -25% |"), "{table}");
    assert!(table.contains("| new       | 3.00 ms |  2% |     none |        |"), "{table}");
}
