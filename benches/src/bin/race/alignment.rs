//! The global search against ICP and correlation.

use std::time::Duration;

use shiftmatch::Status;
use shiftmatch_benches::{METRICS, Rng, STANDARD, Search, Workload, is_quick};

use crate::Result;
use crate::track::{Run, Track, median, time_limit};

pub(crate) fn race(track: &Track) -> Result {
    for (name, recipe) in STANDARD {
        if is_quick() && ["planted-1m", "overlap-20k"].contains(&name) {
            continue;
        }
        let Some(heat) = track.heat("alignment", name) else { continue };
        let workload = recipe(&mut Rng::with_seed(track.seed), 2);
        let [hausdorff, partial, ..] = METRICS;
        let hausdorff = ours(hausdorff, &workload)?;
        heat.report_ours(&hausdorff);
        heat.report_ours(&ours(partial, &workload)?);
        let sets = [workload.pattern.coordinates(), workload.scene.coordinates()];
        for peer in heat.peers(&sets, 2, workload.cap)? {
            heat.judge(&peer, hausdorff.score)?;
        }
    }
    Ok(())
}

/// The time includes indexing, and the score is the lower bound.
fn ours((metric, search): (&str, Search), workload: &Workload) -> Result<Run> {
    let options = workload.options().time_limit(Duration::from_secs_f64(time_limit()));
    median(|| {
        let Workload { pattern, scene, .. } = workload.unindexed();
        let solution = search(&pattern, &scene, &options)?;
        Ok(Run {
            name: format!("`{metric}`"),
            seconds: solution.stats().seconds(),
            score: solution.lower_bound().ok_or("a global search has a lower bound")?,
            is_finished: solution.status() == Status::Optimal,
        })
    })
}
