//! The search over rotation and scale, against astroalign.

use std::time::{Duration, Instant};

use shiftmatch::{Aligner, Interval, PointSet, Status, Transform};
use shiftmatch_benches::{Rng, scenes};

use crate::Result;
use crate::track::{Run, Track, median, time_limit};

const NOISE: f64 = 0.01;
const CAP: f64 = 0.06;

/// The share of the points that each frame sees.
const SEEN: f64 = 0.85;

/// How far apart the frames' centres are, in their sides.
const OFFSET: [f64; 2] = [0.15, 0.1];

/// The name, the dimension, the points in a frame, the most degrees, and the scales.
const WORKLOADS: [(&str, usize, usize, f64, [f64; 2]); 7] = [
    ("turn-200", 2, 200, 180.0, [1.0, 1.0]),
    ("turn-1k", 2, 1000, 180.0, [1.0, 1.0]),
    ("zoom-50", 2, 50, 180.0, [0.5, 2.0]),
    ("zoom-100", 2, 100, 180.0, [0.5, 2.0]),
    ("zoom-300", 2, 300, 180.0, [0.5, 2.0]),
    ("nudge-20k", 2, 20_000, 1.0, [0.99, 1.01]),
    ("clocks-10k", 1, 10_000, 0.0, [0.999, 1.001]),
];

/// Two frames of one sky, brightest first. The pattern is turned and scaled.
fn frames(
    rng: &mut Rng,
    dimension: usize,
    count: usize,
    degrees: f64,
    scale: f64,
) -> Result<[PointSet; 2]> {
    let side = scenes::side(dimension, count as f64 / SEEN);
    let values = (count as f64 / SEEN) as usize * dimension * 3usize.pow(dimension as u32);
    let sky: Vec<f64> = (0..values).map(|_| 3.0 * side * (rng.f64() - 0.5)).collect();
    let sky = scenes::collect(dimension, sky);
    let centre = shiftmatch::Translation::from_components(&OFFSET.map(|x| x * side)[..dimension]);
    let turned = Transform::new(centre, degrees, 1.0, false)?.inverse().apply(&sky)?;
    Ok([(turned, scale), (sky, 1.0)].map(|(points, unit)| {
        let is_seen =
            |point: &&[f64]| point.iter().all(|x| x.abs() < 0.5 * side) && rng.f64() < SEEN;
        let seen: Vec<f64> = points.iter().filter(is_seen).flatten().copied().collect();
        scenes::collect(dimension, seen.iter().map(|x| (x + NOISE * scenes::normal(rng)) / unit))
    }))
}

pub(crate) fn race(track: &Track) -> Result {
    for (name, dimension, count, most_degrees, [least, most]) in WORKLOADS {
        let Some(heat) = track.heat("similarity", name) else { continue };
        let rng = &mut Rng::with_seed(track.seed);
        let degrees = most_degrees * (2.0 * rng.f64() - 1.0);
        let scale = least * (most / least).powf(rng.f64());
        let [pattern, scene] = frames(rng, dimension, count, degrees, scale)?;
        let mut cost = 0.0;
        for (name, verdict) in [("`partial`", false), ("with the verdict", true)] {
            let run = median(|| {
                let [pattern, scene] = [&pattern, &scene].map(shiftmatch_benches::unindexed);
                let began = Instant::now();
                let best = Aligner::new(&scene)?
                    .rotation(Interval::from(-most_degrees..=most_degrees))
                    .scale(least..=most)
                    .cap(CAP)
                    .time_limit(Duration::from_secs_f64(time_limit()))
                    .verdict(verdict)
                    .align(&pattern)?;
                Ok(Run {
                    name: name.into(),
                    seconds: began.elapsed().as_secs_f64(),
                    score: best.cost(),
                    is_finished: best.status() == Status::Optimal
                        && best.verdict().is_some() == verdict,
                })
            })?;
            heat.report_ours(&run);
            cost = run.score;
        }
        if dimension == 2 {
            // Its scale is always free, so its cost may be below our bound.
            for peer in heat.peers(&[pattern.coordinates(), scene.coordinates()], 2, Some(CAP))? {
                heat.report_peer(&peer, cost);
            }
        }
    }
    Ok(())
}
