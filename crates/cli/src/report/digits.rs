//! How many digits a person is shown.

use shiftmatch::{Fit, PointSet};

use crate::text;

/// `value` to this many significant digits, but never coarser than a whole number.
pub(crate) fn significant(value: f64, digits: i32) -> String {
    if value.abs() >= 1e15 {
        return format!("{value:.*e}", digits as usize - 1);
    }
    rounded(value, f64::from(digits - 1) - value.abs().log10().floor())
}

/// The components of a translation that a search has found.
///
/// They are shown to a ten-thousandth of the pairs' rms length, whatever their size, but not down
/// into the rounding error of the paired coordinates.
pub(super) fn translation(fit: &Fit, pattern: &PointSet, scene: &PointSet) -> String {
    let meaningful = (4.0 - fit.rms().unwrap_or(0.0).log10()).ceil();
    let component = |(axis, &value): (usize, &f64)| {
        let ends =
            fit.pairs().iter().flat_map(|p| [pattern[p.pattern][axis], scene[p.scene][axis]]);
        let size = ends.fold(value.abs(), |size, end| size.max(end.abs()));
        let reliable = (-(f64::EPSILON * size).log10()).floor();
        rounded(value, meaningful.min(reliable))
    };
    fit.translation().iter().enumerate().map(component).collect::<Vec<_>>().join(", ")
}

pub(super) fn rounded(value: f64, decimals: f64) -> String {
    // The smallest squared distance is near 10⁻¹¹⁶.
    let text = format!("{value:.*}", decimals.clamp(0.0, 150.0) as usize);
    text::exact(text.parse().unwrap_or(value) + 0.0)
}

#[cfg(test)]
mod tests {
    use shiftmatch::Pair;

    use super::*;

    fn shown(from: f64, shift: f64, rms: f64) -> String {
        let pairs = vec![Pair { pattern: 0, scene: 0 }];
        let fit = Fit::new(shift.into(), rms * rms, rms * rms, pairs, None);
        let set = |value: f64| PointSet::new(&[value]).unwrap();
        translation(&fit, &set(from), &set(from + shift))
    }

    #[test]
    fn a_translation_is_as_fine_as_its_fit() {
        assert_eq!(shown(500.0, 59.361_523_7, 1.1), "59.3615");
        assert_eq!(shown(5432.0, 1_544_711_069_965.015_9, 127.0), "1544711069965.02");
        assert_eq!(shown(1e-8, 3.141_592_653e-9, 2e-11), "3.141593e-9");
        assert_eq!(shown(1.0, 0.1 + 0.2, 0.0), "0.3");
        assert_eq!(shown(1000.0, -3e-15, 1e-14), "0");
        assert_eq!(shown(0.0, 0.0, 0.0), "0");
    }

    #[test]
    fn costs_keep_their_whole_part() {
        let shown =
            [0.0, 1194.04664, 13_246_756.4, 1.234_567_8e-20, 2.5e40].map(|x| significant(x, 6));
        assert_eq!(shown, ["0", "1194.05", "13246756", "1.23457e-20", "2.50000e40"]);
    }
}
