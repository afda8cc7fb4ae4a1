//! The metrics and the methods, by name.

use std::fmt;
use std::str::FromStr;

use crate::Error;
use crate::hausdorff::Variant;

/// How points are paired. The cost is always a sum of squared distances.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Metric {
    /// `partial`: each pattern point takes a scene point of its own.
    #[default]
    Partial,
    /// `hausdorff`: each pattern point takes its nearest scene point.
    Hausdorff,
    /// `hausdorff-sum`: that, and each scene point also takes its nearest pattern point.
    HausdorffSum,
    /// `hausdorff-max`: the larger of those two sums.
    HausdorffMax,
}

impl Metric {
    /// The variant of a nearest-neighbour metric, or `None` for the one-to-one metric.
    pub(crate) fn variant(self) -> Option<Variant> {
        match self {
            Self::Partial => None,
            Self::Hausdorff => Some(Variant::OneWay),
            Self::HausdorffSum => Some(Variant::Sum),
            Self::HausdorffMax => Some(Variant::Max),
        }
    }
}

/// How to search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// `global`: the proven optimum by branch and bound. It supports every option but a start
    /// and a region limit.
    #[default]
    Global,
    /// `exhaustive`: the optimum by visiting every region. In 1 or 2 dimensions, without a cap.
    Exhaustive,
    /// `slab`: a local minimum in polynomial time. In 1 or 2 dimensions, without a cap.
    Slab,
    /// `icp`: the local minimum that descent reaches from a start.
    Icp,
}

macro_rules! names {
    ($type:ident, $option:literal, $($variant:ident = $name:literal),*) => {
        impl $type {
            #[doc = concat!("Every ", $option, ".")]
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name on the command line and in JSON.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),*
                }
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl FromStr for $type {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self, Error> {
                Self::ALL.iter().copied().find(|choice| choice.name() == name).ok_or_else(|| {
                    let reason = format!("must be one of {}, not {name:?}", [$($name),*].join(", "));
                    Error::InvalidOption { name: $option, reason }
                })
            }
        }

        #[cfg(feature = "serde")]
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(self.name())
            }
        }
    };
}

names!(
    Metric,
    "metric",
    Partial = "partial",
    Hausdorff = "hausdorff",
    HausdorffSum = "hausdorff-sum",
    HausdorffMax = "hausdorff-max"
);
names!(Method, "method", Global = "global", Exhaustive = "exhaustive", Slab = "slab", Icp = "icp");
