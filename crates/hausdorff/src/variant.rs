/// Which nearest-neighbour distances make up the cost.
///
/// The *forward* sum runs over the pattern points and the *backward* sum over the scene points.
/// Each adds up the squared distances to the nearest point of the other set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Variant {
    /// The forward sum alone: the metric `hausdorff`.
    #[default]
    OneWay,
    /// The forward plus the backward sum: the metric `hausdorff-sum`.
    Sum,
    /// The larger of the two sums: the metric `hausdorff-max`.
    Max,
}
