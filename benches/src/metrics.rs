use shiftmatch::hausdorff::{self, Variant};
use shiftmatch::{Error, Options, PointSet, Solution, partial};

/// A search for a pattern in a scene.
pub type Search = fn(&PointSet, &PointSet, &Options) -> Result<Solution, Error>;

/// The global search of each metric, by name. The two-way metrics come last.
pub const METRICS: [(&str, Search); 4] = [
    ("hausdorff", |pattern, scene, options| {
        hausdorff::global(pattern, scene, Variant::OneWay, options)
    }),
    ("partial", partial::global),
    ("hausdorff-sum", |pattern, scene, options| {
        hausdorff::global(pattern, scene, Variant::Sum, options)
    }),
    ("hausdorff-max", |pattern, scene, options| {
        hausdorff::global(pattern, scene, Variant::Max, options)
    }),
];
