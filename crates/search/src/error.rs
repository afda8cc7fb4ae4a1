use std::fmt;

/// Which of the two point sets is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// The set that is moved.
    Pattern,
    /// The set that stays.
    Scene,
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Pattern => "pattern",
            Self::Scene => "scene",
        })
    }
}

/// Why a search was refused or left unfinished.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The pattern or the scene is not a valid point set.
    #[error("in the {role}, {cause}")]
    Points {
        /// The set at fault.
        role: Role,
        /// What is wrong with it.
        cause: shiftmatch_geometry::Error,
    },
    /// The pattern and the scene differ in dimension.
    #[error("the pattern is {pattern}-dimensional but the scene is {scene}-dimensional")]
    DimensionMismatch {
        /// The dimension of the pattern.
        pattern: usize,
        /// The dimension of the scene.
        scene: usize,
    },
    /// Without a cap, one-to-one matching needs a scene point for every pattern point.
    #[error(
        "the pattern has {pattern} points but the scene only {scene}, so they cannot all be \
         paired one to one: swap the two, or set a cap so that points may stay unpaired"
    )]
    PatternTooLarge {
        /// The number of pattern points.
        pattern: usize,
        /// The number of scene points.
        scene: usize,
    },
    /// An option or argument has a value that makes no sense.
    #[error("the {name} {reason}")]
    InvalidOption {
        /// The option, such as `cap`.
        name: &'static str,
        /// What is required of it, such as `must be positive`.
        reason: String,
    },
    /// A method cannot handle an option or this kind of input.
    #[error("{method} does not support {feature}")]
    Unsupported {
        /// The method, such as `the slab method`.
        method: &'static str,
        /// What it cannot handle, such as `a cap`.
        feature: &'static str,
    },
    /// The subdivision has more regions than [`Options::region_limit`](crate::Options::region_limit).
    #[error("there are more than {limit} regions: raise the region limit, or use fewer points")]
    TooManyRegions {
        /// The limit in force.
        limit: usize,
    },
    /// The pattern has more points than an exact method can handle.
    #[error("the pattern has {found} points, and the exact methods take at most {limit}")]
    TooManyPatternPoints {
        /// The number of pattern points.
        found: usize,
        /// The most that the method takes.
        limit: usize,
    },
    /// A call that has no partial result was cancelled or ran out of time.
    #[error("stopped before there was a result")]
    Stopped,
}
