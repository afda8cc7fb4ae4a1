//! Aligns two exposures of a star field that overlap only in part.

use shiftmatch::{Aligner, Error, Verdict};

fn main() -> Result<(), Error> {
    let mut rng = fastrand::Rng::with_seed(1);
    let sky: Vec<[f64; 2]> = (0..2000).map(|_| [2000.0 * rng.f64(), 2000.0 * rng.f64()]).collect();
    // A frame of 1,024 pixels, which misses a tenth of the stars and blurs the rest.
    let mut expose = |corner: [f64; 2]| {
        let mut frame: Vec<[f64; 2]> = sky
            .iter()
            .map(|star| [0, 1].map(|k| star[k] - corner[k] + 0.4 * (rng.f64() - 0.5)))
            .collect();
        frame.retain(|star| star.iter().all(|x| (0.0..1024.0).contains(x)) && rng.f64() < 0.9);
        frame
    };
    let (scene, pattern) = (expose([100.0, 100.0]), expose([612.5, 340.25]));

    // The cap lets stars that are in one frame only stay unpaired.
    let best = Aligner::new(&scene)?.cap(1.0).verdict(true).align(&pattern)?;
    println!("{:.2?} pairs {} of {} stars", best.translation(), best.pairs().len(), pattern.len());

    assert_eq!(best.verdict(), Some(Verdict::Clear));
    assert!(
        (best.translation()[0] - 512.5).abs() < 0.1 && (best.translation()[1] - 240.25).abs() < 0.1
    );
    Ok(())
}

#[test]
fn runs() -> Result<(), Error> {
    main()
}
