use std::fmt;

/// What a registration is trying, or has tried.
///
/// It displays as a few words, which may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Stage {
    /// The transform that was given as a hint.
    Hint,
    /// Any translation.
    Translation,
    /// A few degrees of rotation and a few per cent of scale, or the drift of a clock.
    SmallChange,
    /// Any rotation.
    Rotation,
    /// The pattern with x negated.
    Mirror,
    /// Any scale from 10⁻¹² to 10¹², as between other units.
    Scale,
    /// The brightest points alone.
    Brightest,
    /// The proof of the chosen problem, and its verdict.
    Proof,
    /// A second alignment, of the points that the first leaves over.
    Leftovers,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Hint => "the hint",
            Self::Translation => "translations",
            Self::SmallChange => "small changes",
            Self::Rotation => "rotations",
            Self::Mirror => "a mirror",
            Self::Scale => "other scales",
            Self::Brightest => "the brightest points",
            Self::Proof => "the proof",
            Self::Leftovers => "the points left over",
        })
    }
}
