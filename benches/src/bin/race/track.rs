//! What all contests share: timing, the Python peers, and the output.

use std::fs;
use std::process::{Command, Stdio};
use std::time::Instant;

use serde::Deserialize;
use shiftmatch_benches::is_quick;

use crate::Result;

/// A time is the median of this many runs, or of as many as begin in [`PATIENCE`] seconds. The
/// Python peers have the same rule.
const RUNS: usize = 5;
const PATIENCE: f64 = 1.5;

pub(crate) struct Track {
    pub(crate) python: String,
    pub(crate) script: String,
    pub(crate) seed: u64,
    pub(crate) filter: String,
}

/// What one entrant did.
#[derive(Deserialize)]
pub(crate) struct Run {
    pub(crate) name: String,
    pub(crate) seconds: f64,
    /// A cost, or a number of regions.
    pub(crate) score: f64,
    pub(crate) is_finished: bool,
}

/// One contest on one workload.
pub(crate) struct Heat<'a> {
    track: &'a Track,
    contest: &'static str,
    workload: String,
}

impl Track {
    /// The heat of this name, unless the filter leaves it out.
    pub(crate) fn heat(&self, contest: &'static str, workload: &str) -> Option<Heat<'_>> {
        let name = format!("{contest}/{workload}");
        name.contains(&self.filter).then(|| {
            eprintln!("racing {name}");
            Heat { track: self, contest, workload: workload.to_owned() }
        })
    }
}

/// The seconds after which an entrant that can be stopped is.
pub(crate) fn time_limit() -> f64 {
    if is_quick() { 2.0 } else { 10.0 }
}

impl Heat<'_> {
    /// Runs the Python peers on `arrays`, each of which has this many `columns`.
    pub(crate) fn peers(
        &self,
        arrays: &[&[f64]],
        columns: usize,
        cap: Option<f64>,
    ) -> Result<Vec<Run>> {
        let folder = tempfile::tempdir()?;
        let mut python = Command::new(&self.track.python);
        python.args([&self.track.script, self.contest]).stderr(Stdio::inherit());
        for (index, array) in arrays.iter().enumerate() {
            let path = folder.path().join(index.to_string());
            fs::write(&path, array.iter().flat_map(|x| x.to_ne_bytes()).collect::<Vec<_>>())?;
            python.arg(path);
        }
        python.args([format!("--columns={columns}"), format!("--time-limit={}", time_limit())]);
        let output = python.args(cap.map(|cap| format!("--cap={cap}"))).output()?;
        if !output.status.success() {
            return Err(format!("the peers failed with {}", output.status).into());
        }
        let runs = serde_json::Deserializer::from_slice(&output.stdout).into_iter();
        Ok(runs.collect::<serde_json::Result<_>>()?)
    }

    pub(crate) fn report_ours(&self, run: &Run) {
        self.report(run, true, run.is_finished.then_some(0.0));
    }

    /// Reports how far a peer's score is from the right one.
    pub(crate) fn report_peer(&self, run: &Run, right: f64) {
        self.report(run, false, Some((run.score - right).abs() / right.max(f64::MIN_POSITIVE)));
    }

    /// Reports a peer whose score is a cost, and fails if that is below our proven lower bound by
    /// more than the peer's rounding.
    pub(crate) fn judge(&self, run: &Run, lower_bound: f64) -> Result {
        let Run { name, score, .. } = run;
        if *score < lower_bound * (1.0 - 1e-8) {
            return Err(
                format!("{name} has the cost {score}, below the bound {lower_bound}").into()
            );
        }
        self.report_peer(run, lower_bound);
        Ok(())
    }

    fn report(&self, run: &Run, is_ours: bool, error: Option<f64>) {
        let line = serde_json::json!({
            "contest": self.contest,
            "workload": self.workload,
            "entrant": run.name,
            "is_ours": is_ours,
            "seconds": run.seconds,
            "error": error,
            "is_finished": run.is_finished,
        });
        println!("{line}");
    }
}

/// The run of median time.
pub(crate) fn median(mut attempt: impl FnMut() -> Result<Run>) -> Result<Run> {
    let mut runs: Vec<Run> = Vec::new();
    while runs.len() < RUNS && runs.iter().map(|run| run.seconds).sum::<f64>() <= PATIENCE {
        runs.push(attempt()?);
    }
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(runs.swap_remove(runs.len() / 2))
}

/// As [`median`], for a job that does not time itself. It returns its score, which is infinite if
/// it was stopped.
pub(crate) fn timed(name: &str, mut job: impl FnMut() -> Result<f64>) -> Result<Run> {
    median(|| {
        let began = Instant::now();
        let score = job()?;
        Ok(Run {
            name: name.into(),
            seconds: began.elapsed().as_secs_f64(),
            score,
            is_finished: score.is_finite(),
        })
    })
}
