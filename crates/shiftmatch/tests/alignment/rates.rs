//! How often the verdict is wrong, on random inputs whose truth is known.
//!
//! `error_rates` prints the table of docs/choosing.md, and the other tests run a slice of it.

use std::time::Duration;

use fastrand::Rng;
use rayon::prelude::*;
use shiftmatch::{Aligner, Alignment, Metric, Verdict};

use crate::brute::{Cloud, squared_distance};
use crate::worlds::{Texture, noisy, thinned, turned};

struct Trial {
    pattern: Cloud,
    aligner: Aligner,
    /// Where each pattern point belongs in the scene, if anywhere.
    truth: Option<Cloud>,
    /// A point that is placed farther than this from the truth is misplaced.
    tolerance: f64,
}

type Family = fn(&mut Rng, Texture) -> Trial;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Outcome {
    /// Clear, and either right or with a warning that says what is wrong.
    Clear,
    WronglyClear,
    Ambiguous,
    Poor,
    Unjudged,
}

fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

/// Sets that have nothing in common but their texture, under any metric, cap and window.
fn unrelated(rng: &mut Rng, texture: Texture) -> Trial {
    let (dimension, len) = (rng.usize(1..=3), pick(rng, &[3, 4, 5, 8, 12, 30]));
    unrelated_of(rng, texture, dimension, len)
}

fn large_unrelated(rng: &mut Rng, texture: Texture) -> Trial {
    let (dimension, len) = (rng.usize(1..=3), pick(rng, &[100, 300, 1000]));
    let trial = unrelated_of(rng, texture, dimension, len);
    let (cap, reach) = (pick(rng, &[0.05, 0.2, 0.5]), pick(rng, &[0.1, 1.0]));
    Trial { aligner: trial.aligner.cap(cap).max_shift(reach), ..trial }
}

/// With any angle, a range of scales or both, and at times a mirror.
fn free(rng: &mut Rng, trial: Trial) -> Trial {
    let (is_turned, is_scaled) = match trial.pattern[0].len() {
        2 => pick(rng, &[(true, false), (false, true), (true, true)]),
        _ => (false, true),
    };
    let aligner = trial.aligner.mirror(rng.u8(0..4) == 0);
    let aligner = if is_turned { aligner.rotation(-180.0..=180.0) } else { aligner };
    Trial { aligner: if is_scaled { aligner.scale(0.5..=2.0) } else { aligner }, ..trial }
}

fn free_unrelated(rng: &mut Rng, texture: Texture) -> Trial {
    let (dimension, len) = (pick(rng, &[1, 2, 2]), pick(rng, &[3, 4, 5, 8, 12]));
    let trial = unrelated_of(rng, texture, dimension, len);
    free(rng, trial)
}

fn free_related(rng: &mut Rng, texture: Texture) -> Trial {
    let dimension = pick(rng, &[1, 2, 2]);
    let trial =
        views(rng, texture, (dimension, 30, 0.007), |_, truth| turned(truth, 0.0, 1.0, 7.0));
    free(rng, trial)
}

fn unrelated_of(rng: &mut Rng, texture: Texture, dimension: usize, len: usize) -> Trial {
    let [pattern, scene] = [len, len * pick(rng, &[1, 2, 5, 10])].map(|len| {
        let objects = texture.objects(rng, dimension, len);
        texture.measure(rng, &objects, 0.007)
    });
    let metric = pick(rng, &[Metric::Partial, Metric::Partial, Metric::Hausdorff]);
    let mut aligner = Aligner::new(&scene).unwrap().metric(metric);
    if pattern.len() > scene.len() || rng.u8(0..5) < 3 {
        aligner = aligner.cap(pick(rng, &[0.05, 0.2, 0.5, 1.5]));
    }
    if rng.u8(0..3) == 0 {
        aligner = aligner.max_shift(pick(rng, &[0.05, 0.5, 2.0]));
    }
    Trial { pattern, aligner, truth: None, tolerance: 0.0 }
}

/// Two views of some objects, of which the pattern's is distorted by `wrong`.
fn views(
    rng: &mut Rng,
    texture: Texture,
    (dimension, len, noise): (usize, usize, f64),
    wrong: impl FnOnce(&mut Rng, &Cloud) -> Cloud,
) -> Trial {
    let objects = texture.objects(rng, dimension, len);
    let [truth, scene] = [(); 2].map(|()| {
        let seen = thinned(rng, &objects, 0.85);
        texture.measure(rng, &seen, noise)
    });
    let cap = (6.0 * noise).max(0.5 * texture.grain());
    let aligner = Aligner::new(&scene).unwrap().cap(cap);
    Trial { pattern: wrong(rng, &truth), aligner, truth: Some(truth), tolerance: 2.0 * cap }
}

fn related_of(rng: &mut Rng, texture: Texture, len: usize, noise: f64) -> Trial {
    let dimension = rng.usize(1..=3);
    views(rng, texture, (dimension, len, noise), |_, truth| turned(truth, 0.0, 1.0, 7.0))
}

fn related(rng: &mut Rng, texture: Texture) -> Trial {
    let len = pick(rng, &[30, 100, 300]);
    related_of(rng, texture, len, 0.007)
}

fn few_related(rng: &mut Rng, texture: Texture) -> Trial {
    related_of(rng, texture, 12, 0.007)
}

fn noisy_related(rng: &mut Rng, texture: Texture) -> Trial {
    related_of(rng, texture, 100, 0.05)
}

/// A rotation or a change of scale that moves the outer points by 2 to 60 caps.
fn distorted(rng: &mut Rng, texture: Texture) -> Trial {
    let (dimension, len) = (rng.usize(1..=3), pick(rng, &[30, 100, 300]));
    let amount = 0.17 * 30f64.powf(rng.f64()) / (len as f64).powf(1.0 / dimension as f64);
    views(rng, texture, (dimension, len, 0.007), |rng, truth| match dimension > 1 && rng.bool() {
        true => turned(truth, amount, 1.0, 7.0),
        false => turned(truth, 0.0, 1.0 + amount, 7.0),
    })
}

/// The right objects after a half turn or in other units, or with the answer outside the window.
fn misposed(rng: &mut Rng, texture: Texture) -> Trial {
    let (dimension, len) = (rng.usize(1..=3), pick(rng, &[12, 30, 100]));
    let scale = pick(rng, &[-1.0, 1.0, 1e-3, 0.1, 25.4]);
    let trial =
        views(rng, texture, (dimension, len, 0.007), |_, truth| turned(truth, 0.0, scale, 3.0));
    let aligner = if scale == 1.0 { trial.aligner.max_shift(2.0) } else { trial.aligner };
    Trial { aligner, ..trial }
}

/// Without a cap, a part of the pattern has moved by less than the spacing.
fn blended(rng: &mut Rng, texture: Texture) -> Trial {
    let (dimension, len) = (rng.usize(1..=3), pick(rng, &[30, 100]));
    let objects = texture.objects(rng, dimension, len);
    let (share, gap) = (0.2 + 0.3 * rng.f64(), 0.1 + 0.2 * rng.f64());
    let mut pattern = noisy(rng, &objects, 0.003);
    rng.shuffle(&mut pattern);
    pattern[..(share * len as f64) as usize].iter_mut().for_each(|point| point[0] += gap);
    let aligner = Aligner::new(&objects).unwrap();
    Trial { pattern, aligner, truth: None, tolerance: 0.0 }
}

impl Trial {
    fn is_right(&self, best: &Alignment) -> bool {
        let placed = best.transform().apply(&self.pattern).unwrap();
        let is_near = |(a, b): (&[f64], &Vec<f64>)| squared_distance(a, b).sqrt() <= self.tolerance;
        self.truth.as_ref().is_some_and(|truth| placed.iter().zip(truth).all(is_near))
    }

    fn run(&self, limit: Duration) -> Outcome {
        let aligner = self.aligner.clone().verdict(true).time_limit(limit);
        let best = aligner.align(&self.pattern).unwrap();
        let is_warned = self.truth.is_some()
            && best.warnings().iter().any(|w| ["rotation", "scale", "drift"].contains(&w.code()));
        match best.verdict() {
            Some(Verdict::Clear) if is_warned || self.is_right(&best) => Outcome::Clear,
            Some(Verdict::Clear) => Outcome::WronglyClear,
            Some(Verdict::Ambiguous) => Outcome::Ambiguous,
            Some(_) => Outcome::Poor,
            None => Outcome::Unjudged,
        }
    }
}

/// The outcomes of one trial for each seed. The textures take turns.
fn outcomes(family: Family, seeds: usize, limit: Duration) -> Vec<Outcome> {
    let run = |seed: usize| {
        let texture = Texture::ALL[seed % Texture::ALL.len()];
        family(&mut Rng::with_seed(seed as u64), texture).run(limit)
    };
    // A search that waited on the pool could take up other trials, and run out of its time.
    let alone = || rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let apart = |pool: &mut rayon::ThreadPool, seed| {
        std::thread::scope(|scope| scope.spawn(|| pool.install(|| run(seed))).join().unwrap())
    };
    (0..seeds).into_par_iter().map_init(alone, apart).collect()
}

fn count(outcomes: &[Outcome], outcome: Outcome) -> usize {
    outcomes.iter().filter(|&&other| other == outcome).count()
}

const FAMILIES: [(&str, Family, usize); 10] = [
    ("unrelated, 3 to 30 objects", unrelated, 3500),
    ("unrelated, 100 to 1,000 objects", large_unrelated, 210),
    ("unrelated, 3 to 12 objects, angle or scale free", free_unrelated, 560),
    ("slightly turned or scaled", distorted, 560),
    ("half a turn, other units or the wrong window", misposed, 350),
    ("a blend of two shifts", blended, 350),
    ("true, 30 to 300 objects", related, 280),
    ("true, 30 objects, angle or scale free", free_related, 233),
    ("true, 12 objects", few_related, 280),
    ("true, 100 objects with noise 0.05", noisy_related, 140),
];

/// One trial for each of so many seeds, without the repeats that make searches slow.
fn slice(family: Family, seeds: usize) -> Vec<Outcome> {
    let run = |seed: usize| {
        let texture = Texture::ALL[seed % Texture::ALL.len()];
        let trial = || family(&mut Rng::with_seed(seed as u64), texture);
        (texture != Texture::Blinking).then(|| trial().run(Duration::MAX))
    };
    (0..seeds).filter_map(run).collect()
}

#[test]
fn unrelated_sets_are_poor() {
    let all = slice(unrelated, 210);
    assert_eq!(count(&all, Outcome::WronglyClear), 0);
    assert!(count(&all, Outcome::Poor) >= all.len() - 3);
}

#[test]
fn true_alignments_are_not_poor() {
    let all = slice(related, 70);
    assert_eq!(count(&all, Outcome::Poor) + count(&all, Outcome::WronglyClear), 0);
    assert!(count(&all, Outcome::Clear) >= all.len() - 4);
}

#[test]
#[ignore = "takes minutes"]
fn error_rates() {
    let mut worst = 0.0_f64;
    println!("| input | trials | judged | `clear` | wrongly `clear` | `ambiguous` | `poor` |");
    for (name, family, trials) in FAMILIES {
        let all = outcomes(family, trials, Duration::from_millis(500));
        let judged = all.len() - count(&all, Outcome::Unjudged);
        let shares = [Outcome::Clear, Outcome::WronglyClear, Outcome::Ambiguous, Outcome::Poor]
            .map(|outcome| format!("{:.1}%", 100.0 * count(&all, outcome) as f64 / judged as f64));
        println!("| {name} | {trials} | {judged} | {} |", shares.join(" | "));
        worst = worst.max(count(&all, Outcome::WronglyClear) as f64 / judged as f64);
    }
    assert!(worst <= 0.01, "{worst}");
}
