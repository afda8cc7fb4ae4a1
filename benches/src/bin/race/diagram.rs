//! The exact diagram against a floating-point one.

use shiftmatch::partial::Diagram;
use shiftmatch_benches::{Rng, Workload};

use crate::Result;
use crate::track::{Run, Track, median};

const PATTERN_LEN: usize = 10;
const SCENE_LEN: usize = 300;

pub(crate) fn race(track: &Track) -> Result {
    let name = format!("m = {PATTERN_LEN}, n = {SCENE_LEN}");
    let Some(heat) = track.heat("diagram", &name) else { return Ok(()) };
    let workload = Workload::absent(&mut Rng::with_seed(track.seed), 2, SCENE_LEN, PATTERN_LEN);
    let ours = median(|| {
        let Workload { pattern, scene, .. } = workload.unindexed();
        let diagram = Diagram::build(&pattern, &scene)?;
        let (seconds, score) = (diagram.stats().seconds(), diagram.regions().len() as f64);
        Ok(Run { name: "shiftmatch".into(), seconds, score, is_finished: true })
    })?;
    heat.report_ours(&ours);
    let sets = [workload.pattern.coordinates(), workload.scene.coordinates()];
    for peer in heat.peers(&sets, 2, None)? {
        heat.report_peer(&peer, ours.score);
    }
    Ok(())
}
