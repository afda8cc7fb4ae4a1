use std::fmt;

use crate::{Transform, Translation};

/// Something that a user should know before relying on a translation.
///
/// It displays as a sentence with advice, which names an option as the command line does: `--cap`
/// is [`Aligner::cap`](crate::Aligner::cap). The wording may change; [`Warning::code`] does not.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// `window-edge`: the translation lies on the edge of the window.
    WindowEdge,
    /// `range-edge`: the rotation or the scale lies on the edge of its range.
    #[non_exhaustive]
    RangeEdge {
        /// `rotation` or `scale`.
        option: &'static str,
        /// A wider range to search.
        range: (f64, f64),
    },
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
    /// `poor`: the pairs belong to two alignments, and the fit lies between them.
    #[non_exhaustive]
    Blend {
        /// How far apart the two are.
        distance: f64,
        /// A cap that parts them.
        suggested_cap: Option<f64>,
    },
    /// `poor`: most of the pattern pairs only after the rotation, scale or drift that is also
    /// warned of.
    Distorted,
    /// `poor`: far more of the pattern pairs after half a turn, or in a mirror.
    #[non_exhaustive]
    Flipped {
        /// Whether it takes a mirror.
        is_mirror: bool,
    },
    /// `ambiguous`: there is a rival.
    #[non_exhaustive]
    Ambiguous {
        /// Where the rival is.
        translation: Translation,
        /// What it costs.
        cost: f64,
    },
    /// `wide-valley`: the sets sample one surface or curve, and slide along each other. The verdict
    /// has proved that there is no rival beyond that valley, and has only sampled its slopes.
    #[non_exhaustive]
    WideValley {
        /// How far the valley reaches.
        reach: f64,
        /// The separation that proves the slopes too.
        separation: f64,
    },
    /// `second-alignment`: the points that are left over align as well, beyond chance.
    #[non_exhaustive]
    SecondAlignment {
        /// What takes them to the scene.
        transform: Transform,
        /// How many of them it pairs.
        matched: usize,
    },
    /// `verdict-stopped`: the optimum is proven, but the search for a rival was stopped.
    VerdictStopped,
    /// `rotation`: the scene is turned against the pattern.
    #[non_exhaustive]
    Rotation {
        /// The angle. In the plane, it is positive from the x axis towards the y axis.
        radians: f64,
        /// In the plane, a range of angles to search, in degrees.
        range: Option<(f64, f64)>,
    },
    /// `scale`: the scene is larger or smaller than the pattern, in 2 or 3 dimensions.
    #[non_exhaustive]
    Scale {
        /// A length in the scene over that in the pattern.
        factor: f64,
        /// A range of scales to search. In space it is one value.
        range: (f64, f64),
    },
    /// `drift`: the scene's clock runs at another rate than the pattern's, in 1 dimension.
    #[non_exhaustive]
    Drift {
        /// An interval in the scene over that in the pattern.
        factor: f64,
        /// A range of rates to search.
        range: (f64, f64),
    },
    /// `empty-frame`: a frame of a series has too few points to be registered.
    #[non_exhaustive]
    EmptyFrame {
        /// How many it has.
        points: usize,
    },
    /// `frame-stopped`: the series was stopped before this frame was done.
    FrameStopped,
    /// `poor`: a frame of a moving series fits only with a few points that stand still.
    StillRemnant,
    /// `bridged`: a frame has no transform of its own.
    #[non_exhaustive]
    Bridged {
        /// Whether it is between those of two other frames. If not, it is that of one.
        is_interpolated: bool,
    },
    /// `broken-chain`: the way to the first frame leads through one that is not clear.
    #[non_exhaustive]
    BrokenChain {
        /// The number of that frame.
        number: f64,
    },
    /// `merged-repeats`: the points of a frame come in clusters, and their centroids were aligned.
    #[non_exhaustive]
    MergedRepeats {
        /// About the radius of a cluster.
        radius: f64,
        /// How many sites the frame has.
        sites: usize,
    },
}

impl Warning {
    /// A short name for programs, as in the command line's JSON.
    pub fn code(&self) -> &'static str {
        match self {
            Self::WindowEdge => "window-edge",
            Self::RangeEdge { .. } => "range-edge",
            Self::PoorInWindow => "window-poor",
            Self::PoorLocalMinimum => "local-poor",
            Self::NothingMatched => "nothing-matched",
            Self::LongPairs { .. }
            | Self::FewPairs { .. }
            | Self::Blend { .. }
            | Self::Flipped { .. }
            | Self::StillRemnant
            | Self::Distorted => "poor",
            Self::EmptyFrame { .. } => "empty-frame",
            Self::FrameStopped => "frame-stopped",
            Self::Bridged { .. } => "bridged",
            Self::BrokenChain { .. } => "broken-chain",
            Self::MergedRepeats { .. } => "merged-repeats",
            Self::Ambiguous { .. } => "ambiguous",
            Self::WideValley { .. } => "wide-valley",
            Self::SecondAlignment { .. } => "second-alignment",
            Self::VerdictStopped => "verdict-stopped",
            Self::Rotation { .. } => "rotation",
            Self::Scale { .. } => "scale",
            Self::Drift { .. } => "drift",
        }
    }

    /// The option that removes a rotation, a scale or a drift.
    pub(crate) fn remedy(&self) -> Option<String> {
        let (option, (min, max)) = match *self {
            Self::Rotation { range, .. } => ("--rotation", range?),
            Self::Scale { range, .. } | Self::Drift { range, .. } => ("--scale", range),
            _ => return None,
        };
        Some(if min == max { format!("{option} {min}") } else { format!("{option} {min}:{max}") })
    }

    fn statement(&self) -> String {
        match *self {
            Self::WindowEdge => "the translation lies on the edge of the window, so a better one may lie outside".into(),
            Self::RangeEdge { option, .. } => format!("the {option} lies on the edge of its range, so a better one may lie outside"),
            Self::PoorInWindow => "nothing in the window fits well, so the answer may lie outside".into(),
            Self::PoorLocalMinimum => "the pairs at this local minimum may be chance".into(),
            Self::NothingMatched => "no point has a partner within the cap, so the translation means nothing".into(),
            Self::LongPairs { rms, spacing, .. } => format!(
                "the pairs are about as far apart (rms {}) as the scene's own points ({}), or farther",
                Brief(rms),
                Brief(spacing)
            ),
            Self::FewPairs { matched: 0, .. } => "there are no pairs".into(),
            Self::FewPairs { matched: 1, .. } => "one pair fits anywhere".into(),
            Self::FewPairs { matched, .. } => format!("chance would give {matched} pairs like these"),
            Self::Blend { distance, .. } => format!("the fit lies between two alignments that are {} apart", Brief(distance)),
            Self::Distorted => "most of the pattern pairs only once that is removed".into(),
            Self::Flipped { is_mirror: true } => "the scene holds the mirror image of the pattern".into(),
            Self::Flipped { .. } => "the scene holds the pattern after half a turn".into(),
            Self::Ambiguous { .. } => "another placement fits nearly as well".into(),
            Self::WideValley { reach, .. } => format!("the sets slide along each other, and rivals within {reach} of this fit were ruled out by sampling alone"),
            Self::SecondAlignment { transform, matched } => format!("{matched} of the points left over align as well, at {}", InWords(transform)),
            Self::EmptyFrame { points: 0 } => "the frame has no points".into(),
            Self::EmptyFrame { points } => format!("the frame has too few points: {points}"),
            Self::FrameStopped => "the series was stopped before this frame was done".into(),
            Self::StillRemnant => "only a few points fit, and they stand still as defects of the detector do".into(),
            Self::Bridged { is_interpolated: true } => "its transform is interpolated between the frames around it".into(),
            Self::Bridged { .. } => "its transform is not measured, but carried over".into(),
            Self::BrokenChain { number } => format!("the way to the first frame leads through frame {number}, which is not clear"),
            Self::MergedRepeats { radius, sites } => format!("the points come in clusters with a radius of about {}, and were aligned as {sites} sites", Brief(radius)),
            Self::VerdictStopped => "the optimum is proven, but the search for a rival was stopped, so there is no verdict".into(),
            Self::Rotation { radians, .. } => format!("the residuals show a rotation of {}°", Brief(radians.to_degrees())),
            Self::Scale { factor, .. } | Self::Drift { factor, .. } if !(0.5..2.0).contains(&factor) => {
                format!("the scene is {} times the size of the pattern, as if in other units", Brief(factor))
            }
            Self::Scale { factor, .. } => format!("the residuals show a change of scale of {}", Excess(factor)),
            Self::Drift { factor, .. } => format!("the residuals show a drift of {} in the scene", Excess(factor)),
        }
    }

    fn next_step(&self) -> Option<String> {
        Some(match *self {
            Self::WindowEdge | Self::PoorInWindow => "widen it".into(),
            Self::RangeEdge { option, range: (min, max) } => format!("try --{option} {min}:{max}"),
            Self::WideValley { separation, .. } => {
                format!("prove that too, slowly, with --separation {separation}")
            }
            Self::PoorLocalMinimum => "try --method global".into(),
            Self::Ambiguous { .. } => {
                "if you know roughly where the answer lies, set a --window".into()
            }
            Self::Blend { suggested_cap, .. }
            | Self::LongPairs { suggested_cap, .. }
            | Self::FewPairs { suggested_cap, .. } => {
                format!("try --cap {}", Brief(suggested_cap?))
            }
            _ => format!("remove it with {}", self.remedy()?),
        })
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.statement())?;
        self.next_step().map_or(Ok(()), |step| write!(f, ": {step}"))
    }
}

/// Written as `{"code": …, "message": …}`.
#[cfg(feature = "serde")]
impl serde::Serialize for Warning {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map([("code", self.code()), ("message", &self.to_string())])
    }
}

/// `value` to so many significant `digits`.
pub(crate) fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// A number to three significant digits.
pub(crate) struct Brief(pub(crate) f64);

impl fmt::Display for Brief {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rounded = rounded(self.0, 3);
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

/// The parts of a transform that do something.
struct InWords(Transform);

impl fmt::Display for InWords {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |x: &f64| rounded(*x, 8).to_string();
        write!(
            f,
            "the translation {}",
            Vec::from_iter(self.0.translation().iter().map(list)).join(", ")
        )?;
        if self.0.rotation() != 0.0 {
            write!(f, ", turned by {}°", rounded(self.0.rotation(), 5))?;
        }
        if self.0.scale() != 1.0 {
            write!(f, ", scaled by {}", rounded(self.0.scale(), 8))?;
        }
        f.write_str(if self.0.is_mirrored() { ", mirrored" } else { "" })
    }
}
