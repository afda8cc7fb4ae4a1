//! The global search against correlation and ICP, and alone on inputs that those cannot take.

use std::time::{Duration, Instant};

use shiftmatch::{Aligner, Options, Status};
use shiftmatch_benches::{AWKWARD, FRAMES, METRICS, Rng, STANDARD, Search, Workload, is_quick};

use crate::Result;
use crate::track::{Heat, Run, Track, median, time_limit};

/// A quick race leaves out workloads with a larger scene.
const QUICK_SCENE: usize = 150_000;

/// The standard workloads, against the peers.
pub(crate) fn race(track: &Track) -> Result {
    for (name, recipe) in STANDARD {
        let Some((heat, workload)) = enter(track, "alignment", name, |rng| recipe(rng, 2)) else {
            continue;
        };
        let lower_bound = one_way(&heat, &workload)?;
        let sets = [workload.pattern.coordinates(), workload.scene.coordinates()];
        for peer in heat.peers(&sets, 2, workload.cap)? {
            heat.judge(&peer, lower_bound)?;
        }
    }
    Ok(())
}

/// Large sets of like size.
pub(crate) fn frames(track: &Track) -> Result {
    for (name, recipe) in FRAMES {
        if let Some((heat, workload)) = enter(track, "frames", name, recipe) {
            one_way(&heat, &workload)?;
        }
    }
    Ok(())
}

/// Other dimensions, and scenes that defeat a careless index or screen.
pub(crate) fn shapes(track: &Track) -> Result {
    let run = |name: &str, make: &dyn Fn(&mut Rng) -> Workload| -> Result {
        if let Some((heat, workload)) = enter(track, "shapes", name, make) {
            searches(&heat, &METRICS[..2], &workload)?;
        }
        Ok(())
    };
    for (place, dimension) in [("on a line", 1), ("in space", 3)] {
        run(&format!("planted-100k {place}"), &|rng| standard("planted-100k", rng, dimension))?;
    }
    AWKWARD.iter().try_for_each(|(name, recipe)| run(name, recipe))
}

/// The metrics that count the scene's points too.
pub(crate) fn two_way(track: &Track) -> Result {
    for name in ["dense-1k", "overlap-2k", "overlap-20k", "planted-100k"] {
        if let Some((heat, workload)) = enter(track, "two-way", name, |rng| standard(name, rng, 2))
        {
            searches(&heat, &METRICS[2..], &workload)?;
        }
    }
    Ok(())
}

fn standard(name: &str, rng: &mut Rng, dimension: usize) -> Workload {
    Workload::named(name, dimension, rng.get_seed()).expect("the name is a standard one")
}

/// A heat and its workload, unless the race leaves them out.
fn enter<'a>(
    track: &'a Track,
    contest: &'static str,
    name: &str,
    make: impl FnOnce(&mut Rng) -> Workload,
) -> Option<(Heat<'a>, Workload)> {
    let heat = track.heat(contest, name)?;
    let workload = make(&mut Rng::with_seed(track.seed));
    (!is_quick() || workload.scene.len() <= QUICK_SCENE).then_some((heat, workload))
}

/// Reports both one-way searches and a whole alignment, and returns the bound for `hausdorff`.
fn one_way(heat: &Heat, workload: &Workload) -> Result<f64> {
    let lower_bound = searches(heat, &METRICS[..2], workload)?[0];
    heat.report_ours(&with_verdict(workload)?);
    Ok(lower_bound)
}

/// Reports the search of each of `metrics`, indexing included, and returns their lower bounds.
fn searches(heat: &Heat, metrics: &[(&str, Search)], workload: &Workload) -> Result<Vec<f64>> {
    let report = |(metric, search): &(&str, Search)| {
        let run = median(|| {
            let Workload { pattern, scene, .. } = workload.unindexed();
            let solution = search(&pattern, &scene, &options(workload))?;
            Ok(Run {
                name: format!("`{metric}`"),
                seconds: solution.stats().seconds(),
                score: solution.lower_bound().ok_or("a global search has a lower bound")?,
                is_finished: solution.status() == Status::Optimal,
            })
        })?;
        heat.report_ours(&run);
        Ok(run.score)
    };
    metrics.iter().map(report).collect()
}

/// All that `align` does by default, once the files are read.
fn with_verdict(workload: &Workload) -> Result<Run> {
    median(|| {
        let (Workload { pattern, scene, .. }, began) = (workload.unindexed(), Instant::now());
        let alignment =
            Aligner::new(&scene)?.verdict(true).options(options(workload)).align(&pattern)?;
        Ok(Run {
            name: "with the verdict".into(),
            seconds: began.elapsed().as_secs_f64(),
            score: alignment.cost(),
            is_finished: alignment.status() == Status::Optimal && alignment.verdict().is_some(),
        })
    })
}

fn options(workload: &Workload) -> Options {
    workload.options().time_limit(Duration::from_secs_f64(time_limit()))
}
