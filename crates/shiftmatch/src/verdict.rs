use std::fmt;

/// How far an optimum can be trusted to be the true alignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Verdict {
    /// The pairs are better than chance, and the search has proved that there is no rival.
    Clear,
    /// There is a rival: another local minimum, farther away than the separation, that costs at
    /// most twice as much or, with a cap, saves at least half as much against pairing nothing.
    Ambiguous,
    /// Unrelated sets would fit about as well, or the fit is not the alignment that its pairs
    /// show: it blends two, strays outweigh them, or it lacks a rotation or a scale.
    Poor,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Clear => "clear",
            Self::Ambiguous => "ambiguous",
            Self::Poor => "poor",
        })
    }
}
