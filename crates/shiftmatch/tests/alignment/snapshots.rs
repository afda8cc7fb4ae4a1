//! Whole results, so that no change to an answer or to a choice among ties goes unseen.

use std::fmt::Write;

use fastrand::Rng;
use shiftmatch::{Aligner, Fit, Metric};

use crate::worlds::{excerpt, lattice, uniform};

fn describe(fit: &Fit) -> String {
    let pairs: Vec<String> =
        fit.pairs().iter().map(|pair| format!("{}:{}", pair.pattern, pair.scene)).collect();
    format!("{:.6?} costs {:.6} with {}", fit.translation(), fit.cost(), pairs.join(" "))
}

#[test]
fn results() {
    let (mut rng, mut text) = (Rng::with_seed(19), String::new());
    for (name, scene) in [
        ("line", uniform(&mut rng, 1, 40)),
        ("lattice", lattice(6)),
        ("space", uniform(&mut rng, 3, 60)),
    ] {
        let pattern = excerpt(&mut rng, &scene, 7, 0.03, 2.5);
        for (&metric, cap) in
            Metric::ALL.iter().flat_map(|metric| [(metric, None), (metric, Some(0.1))])
        {
            let aligner = cap.into_iter().fold(Aligner::new(&scene).unwrap(), Aligner::cap);
            let best = aligner.metric(metric).verdict(true).align(&pattern).unwrap();
            writeln!(
                text,
                "{name}, {metric}, cap {cap:?}: {:?}\n  {}",
                best.verdict(),
                describe(best.fit())
            )
            .unwrap();
            best.rival()
                .into_iter()
                .for_each(|rival| writeln!(text, "  rival {}", describe(rival)).unwrap());
            best.warnings().iter().for_each(|warning| writeln!(text, "  {warning}").unwrap());
        }
    }
    insta::assert_snapshot!(text);
}

#[cfg(feature = "serde")]
#[test]
fn serialised_result() {
    let aligner = Aligner::new(&[0.0, 10.0, 25.0, 35.0, 50.0078125]).unwrap().top(2).verdict(true);
    let mut json = serde_json::to_value(aligner.align(&[1.0, 11.0, 26.00390625]).unwrap()).unwrap();
    assert!(json["stats"]["seconds"].is_f64() && json["stats"]["probes"].is_u64());
    json["stats"].take();
    insta::assert_snapshot!(serde_json::to_string_pretty(&json).unwrap());
}
