//! The nearest-neighbour index against kiddo's.

use std::hint::black_box;
use std::time::Instant;

use kiddo::{ImmutableKdTree, SquaredEuclidean};
use shiftmatch::PointSet;
use shiftmatch_benches::scenes::{clustered, uniform};
use shiftmatch_benches::{Rng, unindexed};

use crate::Result;
use crate::track::{Run, Track, median, timed};

const QUERIES: usize = 100_000;

type Scene = fn(&mut Rng, usize, usize) -> PointSet;

const SCENES: [(&str, Scene, usize); 3] = [
    ("uniform-100k", uniform, 100_000),
    ("clustered-100k", clustered, 100_000),
    ("uniform-1m", uniform, 1_000_000),
];

pub(crate) fn race(track: &Track) -> Result {
    for (name, make, len) in SCENES {
        let rng = &mut Rng::with_seed(track.seed);
        let set = make(rng, 2, len);
        let points = set.as_arrays::<2>().ok_or("the scene is in the plane")?;
        let build = || ImmutableKdTree::<f64, 2>::new_from_slice_parallel(points);
        if let Some(heat) = track.heat("index", &format!("build {name}")) {
            heat.report_ours(&median(|| {
                let (fresh, began) = (unindexed(&set), Instant::now());
                black_box(fresh.tree::<2>());
                let seconds = began.elapsed().as_secs_f64();
                Ok(Run { name: "shiftmatch".into(), seconds, score: len as f64, is_finished: true })
            })?);
            heat.report_peer(&timed("kiddo", || Ok(build()?.size() as f64))?, len as f64);
        }
        let Some(heat) = track.heat("index", &format!("100,000 queries of {name}")) else {
            continue;
        };
        // Queries lie where the points do, as those of a search do.
        let near = |_| points[rng.usize(..len)].map(|x| x + rng.f64() - 0.5);
        let queries: Vec<_> = (0..QUERIES).map(near).collect();
        let (tree, _) = (build()?, set.tree::<2>());
        let ours = timed("shiftmatch", || {
            queries.iter().map(|query| Ok(set.nearest(query)?.squared_distance())).sum()
        })?;
        let nearest = |query| tree.query(query).nearest_one::<SquaredEuclidean<f64>>().execute();
        let theirs = timed("kiddo", || Ok(queries.iter().map(|q| nearest(q).distance).sum()))?;
        heat.report_ours(&ours);
        heat.judge(&theirs, ours.score)?;
    }
    Ok(())
}
