use crate::{Transform, Translation};

/// A pattern point and the scene point it is paired with, by their indices from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pair {
    /// The index of the pattern point.
    pub pattern: usize,
    /// The index of the scene point.
    pub scene: usize,
}

/// Written as `[pattern, scene]`.
#[cfg(feature = "serde")]
impl serde::Serialize for Pair {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        [self.pattern, self.scene].serialize(serializer)
    }
}

/// The cost and the pairs at one translation, or at one [`Transform`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Fit {
    #[cfg_attr(feature = "serde", serde(flatten))]
    transform: Transform,
    cost: f64,
    rms: Option<f64>,
    matched: usize,
    pairs: Vec<Pair>,
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    reverse_pairs: Option<Vec<Pair>>,
}

impl Fit {
    /// `paired_cost` is the sum of the squared lengths of `pairs` and `reverse_pairs`.
    #[doc(hidden)]
    pub fn new(
        translation: Translation,
        cost: f64,
        paired_cost: f64,
        pairs: Vec<Pair>,
        reverse_pairs: Option<Vec<Pair>>,
    ) -> Self {
        let terms = pairs.len() + reverse_pairs.as_ref().map_or(0, Vec::len);
        let rms = (terms > 0).then(|| (paired_cost / terms as f64).sqrt());
        let transform = translation.into();
        Self { transform, cost, rms, matched: pairs.len(), pairs, reverse_pairs }
    }

    /// The same cost and pairs, as those of `transform`.
    #[doc(hidden)]
    pub fn with_transform(self, transform: Transform) -> Self {
        Self { transform, ..self }
    }

    /// The translation: `pattern + translation ≈ scene`, after any mirror, rotation and scale.
    pub fn translation(&self) -> Translation {
        self.transform.translation()
    }

    /// All that takes the pattern onto the scene.
    pub fn transform(&self) -> Transform {
        self.transform
    }

    /// The sum of squared distances, with the square of the cap for each unpaired point.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// The root-mean-square length of the pairs and reverse pairs, or `None` if there are none.
    pub fn rms(&self) -> Option<f64> {
        self.rms
    }

    /// How many pattern points have a partner.
    pub fn matched(&self) -> usize {
        self.matched
    }

    /// The partner of each pattern point that has one, in pattern order.
    pub fn pairs(&self) -> &[Pair] {
        &self.pairs
    }

    /// For the two-way metrics, the partner of each scene point that has one, in scene order.
    pub fn reverse_pairs(&self) -> Option<&[Pair]> {
        self.reverse_pairs.as_deref()
    }
}
