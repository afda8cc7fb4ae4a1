//! The generator of the files in `samples/`, and their known answer.
//!
//! `SHIFTMATCH_WRITE_SAMPLE=1` makes the first test write them again.

use fastrand::Rng;
use serde_json::json;
use shiftmatch::Transform;

use super::{Folder, number};

/// The corner of the pattern's frame in the scene, which is the true translation.
const SHIFT: [f64; 2] = [212.4, 137.9];
/// The rotation that takes the turned pattern to the pattern, in degrees.
const TURN: f64 = 32.0;
const SCENE_FRAME: [f64; 2] = [1024.0, 768.0];
const PATTERN_FRAME: [f64; 2] = [600.0, 450.0];

/// Two exposures of one star field. Fifty stars are in both, and the pattern has ten cosmic rays.
struct Sample {
    pattern: String,
    /// The pattern from a camera that is turned by `TURN`.
    turned: String,
    scene: String,
    /// The true pairs, as `[pattern, scene]`.
    pairs: Vec<[usize; 2]>,
}

/// Nearly normal, and made by addition alone so that it is the same on every platform.
fn noise(rng: &mut Rng, deviation: f64) -> f64 {
    deviation * ((0..12).map(|_| rng.f64()).sum::<f64>() - 6.0)
}

fn table(stars: impl Iterator<Item = [f64; 2]>, rng: &mut Rng) -> String {
    let row = |([x, y], id): ([f64; 2], usize)| {
        format!("{id},{x:.2},{y:.2},{:.1}\n", 19.0 - 6.0 * rng.f64() * rng.f64())
    };
    "id,x,y,magnitude\n".to_owned() + &stars.zip(1..).map(row).collect::<String>()
}

fn generate() -> Sample {
    let rng = &mut Rng::with_seed(1411);
    let mut stars: Vec<_> = (0..130).map(|_| SCENE_FRAME.map(|side| side * rng.f64())).collect();
    stars.extend((0..20).map(|_| [560.0, 380.0].map(|centre| centre + noise(rng, 70.0))));
    stars.sort_by(|a, b| a[1].total_cmp(&b[1]));

    let moved = stars.iter().map(|star| [0, 1].map(|i| star[i] - SHIFT[i] + noise(rng, 0.5)));
    let in_frame = |star: &[f64; 2]| (0..2).all(|i| (0.0..PATTERN_FRAME[i]).contains(&star[i]));
    let mut seen: Vec<_> = moved.zip((0..).map(Some)).filter(|(star, _)| in_frame(star)).collect();
    rng.shuffle(&mut seen);
    seen.truncate(50);
    seen.extend((0..10).map(|_| (PATTERN_FRAME.map(|side| side * rng.f64()), None)));
    seen.sort_by(|a, b| a.0[1].total_cmp(&b.0[1]));
    let turn = Transform::new([0.0, 0.0], -TURN, 1.0, false).unwrap();
    let turned = turn.apply(&Vec::from_iter(seen.iter().map(|&(star, _)| star))).unwrap();
    Sample {
        turned: table(turned.iter().map(|star| [star[0], star[1]]), &mut rng.clone()),
        pattern: table(seen.iter().map(|&(star, _)| star), rng),
        scene: table(stars.into_iter(), rng),
        pairs: (0..).zip(&seen).filter_map(|(index, &(_, star))| Some([index, star?])).collect(),
    }
}

#[test]
fn the_files_are_what_the_generator_makes() {
    let sample = generate();
    for (name, text) in
        [("pattern", sample.pattern), ("turned", sample.turned), ("scene", sample.scene)]
    {
        let path = format!("{}/samples/{name}.csv", env!("CARGO_MANIFEST_DIR"));
        if std::env::var_os("SHIFTMATCH_WRITE_SAMPLE").is_some() {
            std::fs::write(&path, &text).unwrap();
        }
        assert!(std::fs::read_to_string(&path).unwrap().lines().eq(text.lines()), "{path}");
    }
}

#[test]
fn the_true_translation_and_pairs_are_found() {
    let found = Folder::new().json("align pattern.csv scene.csv --cap 3");
    // The mean of 50 errors of 0.5 has a deviation of 0.07.
    assert!((0..2).all(|i| (number(&found["translation"][i]) - SHIFT[i]).abs() < 0.25), "{found}");
    assert_eq!(found["pairs"], json!(generate().pairs));
    assert_eq!(
        ["matched", "status", "verdict", "warnings"].map(|key| found[key].clone()),
        [json!(50), json!("optimal"), json!("clear"), json!([])]
    );
}

#[test]
fn register_finds_the_turn_and_the_same_pairs() {
    let found = Folder::new().json("register turned.csv scene.csv");
    assert!(
        (number(&found["rotation"]) - TURN).abs() < 3.0 * number(&found["uncertainty"]["rotation"])
    );
    assert_eq!(found["pairs"], json!(generate().pairs));
    assert_eq!(
        ["scale", "mirrored", "verdict", "warnings"].map(|key| found[key].clone()),
        [json!(1.0), json!(false), json!("clear"), json!([])]
    );
}
