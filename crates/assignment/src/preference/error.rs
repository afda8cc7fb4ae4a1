use super::MAX_ENTRIES;

/// Why preference lists, or a question about them, were refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The pattern is not a valid point set.
    #[error("in the pattern, {0}")]
    Pattern(shiftmatch_geometry::Error),
    /// The scene is not a valid point set.
    #[error("in the scene, {0}")]
    Scene(shiftmatch_geometry::Error),
    /// The pattern, the scene and the translation differ in dimension.
    #[error(
        "the pattern has dimension {pattern}, the scene {scene} and the translation {translation}"
    )]
    DimensionMismatch {
        /// The dimension of the pattern.
        pattern: usize,
        /// The dimension of the scene.
        scene: usize,
        /// The dimension of the translation.
        translation: usize,
    },
    /// A component of the translation is not finite, or is over ten times
    /// [`MAX_COORDINATE`](shiftmatch_geometry::MAX_COORDINATE) in size.
    #[error("the translation has the component {0:e}, which is out of range")]
    InvalidTranslation(f64),
    /// A list is shorter than the number of lists, as when the pattern is larger than the scene.
    #[error("list {list} has {found} scene points, but needs one for each of the {lists} lists")]
    ListTooShort {
        /// The index of the list.
        list: usize,
        /// Its length.
        found: usize,
        /// The number of lists.
        lists: usize,
    },
    /// A list or a matching names one scene point twice.
    #[error("scene point {0} appears twice")]
    Repeated(usize),
    /// A matching does not have one scene point for each list.
    #[error("the matching has {found} scene points instead of {expected}")]
    MatchingLength {
        /// The number of lists.
        expected: usize,
        /// The length of the matching.
        found: usize,
    },
    /// The lists would have more than [`MAX_ENTRIES`] entries in all.
    #[error("the lists would have more than {MAX_ENTRIES} entries")]
    TooManyEntries,
    /// An enumeration reached its limit.
    #[error("there are more than {limit} candidate matchings: raise the limit, or use fewer lists")]
    TooManyCandidates {
        /// The limit in force.
        limit: usize,
    },
}
