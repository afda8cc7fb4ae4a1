use std::fmt;

use crate::Translation;

/// Something that a user should know before relying on a translation.
///
/// It displays as a sentence with advice. The wording may change; [`Warning::code`] does not.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// `window-edge`: the translation lies on the edge of the window.
    WindowEdge,
    /// `window-poor`: nothing in the window fits well, so the answer may lie outside it.
    PoorInWindow,
    /// `local-poor`: a local method has ended at pairs that are no better than chance.
    PoorLocalMinimum,
    /// `nothing-matched`: no point has a partner within the cap.
    NothingMatched,
    /// `poor`: the pairs are about as far apart as the scene's own points.
    #[non_exhaustive]
    LongPairs {
        /// The root-mean-square length of the pairs.
        rms: f64,
        /// The median distance from a paired scene point to its neighbour.
        spacing: f64,
        /// A cap that might help.
        suggested_cap: Option<f64>,
    },
    /// `poor`: chance would pair as many points.
    #[non_exhaustive]
    FewPairs {
        /// How many pattern points have a partner.
        matched: usize,
        /// A cap that might help.
        suggested_cap: Option<f64>,
    },
    /// `ambiguous`: there is a rival.
    #[non_exhaustive]
    Ambiguous {
        /// Where the rival is.
        translation: Translation,
        /// What it costs.
        cost: f64,
    },
    /// `verdict-stopped`: the optimum is proven, but the search for a rival was stopped.
    VerdictStopped,
    /// `rotation`: the scene is turned against the pattern.
    #[non_exhaustive]
    Rotation {
        /// The angle. In the plane, it is positive from the x axis towards the y axis.
        radians: f64,
    },
    /// `scale`: the scene is larger or smaller than the pattern, in 2 or 3 dimensions.
    #[non_exhaustive]
    Scale {
        /// A length in the scene over that in the pattern.
        factor: f64,
    },
    /// `drift`: the scene's clock runs at another rate than the pattern's, in 1 dimension.
    #[non_exhaustive]
    Drift {
        /// An interval in the scene over that in the pattern.
        factor: f64,
    },
}

impl Warning {
    /// A short name for programs, as in the command line's JSON.
    pub fn code(&self) -> &'static str {
        match self {
            Self::WindowEdge => "window-edge",
            Self::PoorInWindow => "window-poor",
            Self::PoorLocalMinimum => "local-poor",
            Self::NothingMatched => "nothing-matched",
            Self::LongPairs { .. } | Self::FewPairs { .. } => "poor",
            Self::Ambiguous { .. } => "ambiguous",
            Self::VerdictStopped => "verdict-stopped",
            Self::Rotation { .. } => "rotation",
            Self::Scale { .. } => "scale",
            Self::Drift { .. } => "drift",
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const UNREMOVED: &str = "which no translation can remove";
        match *self {
            Self::WindowEdge => f.write_str("the translation lies on the edge of the window, so a better one may lie outside: widen it"),
            Self::PoorInWindow => f.write_str("nothing in the window fits well, so the answer may lie outside: widen it"),
 Self::PoorLocalMinimum => f.write_str("the pairs at this local minimum may be chance: try the global method"),
 Self::NothingMatched => f.write_str("no point has a partner within the cap, so the translation means nothing"),
            Self::LongPairs { rms, spacing, suggested_cap } => {
                let (rms, spacing) = (Brief(rms), Brief(spacing));
                write!(f, "the pairs are about as far apart (rms {rms}) as the scene's own points ({spacing}), or farther: ")?;
                advise(f, suggested_cap, "so that points without a partner stay unpaired")
            }
            Self::FewPairs { matched: 0, suggested_cap } => advise(f, suggested_cap, "to pair more points"),
 Self::FewPairs { matched, suggested_cap } => {
                let pairs = if matched == 1 { "pair is" } else { "pairs are" };
                write!(f, "{matched} {pairs} too few to tell from chance: ")?;
                advise(f, suggested_cap, "which suits the spacing of the scene")
            }
            Self::Ambiguous { .. } => f.write_str(
                "another translation fits nearly as well: if you know roughly where the answer lies, set a window",
            ),
            Self::VerdictStopped => f.write_str("the optimum is proven, but the search for a rival was stopped, so there is no verdict"),
            Self::Rotation { radians } => write!(f, "the residuals show a rotation of {}°, {UNREMOVED}", Brief(radians.to_degrees())),
            Self::Scale { factor } => write!(f, "the residuals show a change of scale of {}, {UNREMOVED}", Excess(factor)),
            Self::Drift { factor } => write!(f, "the residuals show a drift of {} in the scene, {UNREMOVED}", Excess(factor)),
        }
    }
}

fn advise(f: &mut fmt::Formatter<'_>, suggested_cap: Option<f64>, why: &str) -> fmt::Result {
    match suggested_cap {
        Some(cap) => {
            write!(f, "try a cap of {}, {why}", Brief(cap))
        }
        None => {
            f.write_str("check that the two sets overlap, and have the same units and orientation")
        }
    }
}

/// Written as `{"code": …, "message": …}`.
#[cfg(feature = "serde")]
impl serde::Serialize for Warning {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map([("code", self.code()), ("message", &self.to_string())])
    }
}

/// A number to three significant digits.
struct Brief(f64);

impl fmt::Display for Brief {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rounded: f64 = format!("{:.2e}", self.0).parse().unwrap_or(self.0);
        if rounded == 0.0 || (1e-4..1e7).contains(&rounded.abs()) {
            write!(f, "{rounded}")
        } else {
            write!(f, "{rounded:e}")
        }
    }
}

/// How far a factor is from 1, in per cent or in parts per million.
struct Excess(f64);

impl fmt::Display for Excess {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, excess) = (if self.0 < 1.0 { '-' } else { '+' }, (self.0 - 1.0).abs());
        if excess < 1e-3 {
            write!(f, "{sign}{} ppm", Brief(1e6 * excess))
        } else {
            write!(f, "{sign}{}%", Brief(100.0 * excess))
        }
    }
}
