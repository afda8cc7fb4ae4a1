//! The pairs as CSV. No text from an input goes into it, so none can become a formula.

use std::io::{self, Write};

use shiftmatch::Fit;

use crate::inputs::Inputs;

pub(super) fn write(out: &mut dyn Write, inputs: &Inputs, fit: &Fit) -> io::Result<()> {
    let Inputs { pattern, scene, .. } = inputs;
    let (transform, translation) = (fit.transform(), fit.translation());
    write!(out, "pattern_index,scene_index,pattern_line,scene_line")?;
    for group in ["pattern", "scene", "residual"] {
        for axis in &["x", "y", "z"][..translation.dimension()] {
            write!(out, ",{group}_{axis}")?;
        }
    }
    let directions = match fit.reverse_pairs() {
        Some(reverse) => vec![(fit.pairs(), ",forward"), (reverse, ",reverse")],
        None => vec![(fit.pairs(), "")],
    };
    writeln!(out, ",distance{}", if directions.len() > 1 { ",direction" } else { "" })?;

    for (pairs, direction) in directions {
        for pair in pairs {
            let lines = (pattern.lines()[pair.pattern], scene.lines()[pair.scene]);
            let indices = inputs.indices(pair);
            write!(out, "{},{},{},{}", indices[0], indices[1], lines.0, lines.1)?;
            let (from, to) = (&pattern.points()[pair.pattern], &scene.points()[pair.scene]);
            let turned = transform.turn(from);
            let residuals = (0..from.len()).map(|i| residual(turned[i], translation[i], to[i]));
            let distance = residuals.clone().map(|part| part * part).sum::<f64>().sqrt();
            for value in from.iter().chain(to).copied().chain(residuals).chain([distance]) {
                write!(out, ",{value:?}")?;
            }
            writeln!(out, "{direction}")?;
        }
    }
    Ok(())
}

/// `to − (from + shift)`. The rounding error of `to − from` is recovered (Knuth's two-sum), as it
/// can be as large as the residual when the shift is near 10¹².
fn residual(from: f64, shift: f64, to: f64) -> f64 {
    let difference = to - from;
    let taken = to - difference;
    let error = (to - (difference + taken)) + (taken - from);
    (difference - shift) + error
}

#[test]
fn a_residual_keeps_what_a_large_offset_would_round_away() {
    assert_eq!(residual(1e-7, 1e12, 1e12), -1e-7);
    assert_eq!(residual(1e12, -1e12, 3e-7), 3e-7);
}
