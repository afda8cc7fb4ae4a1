use crate::review::Review;
use crate::{
    Fit, Method, Metric, Pair, Solution, Stats, Status, Transform, Translation, Verdict, Warning,
};

/// The [`Solution`] of a search, with what there is to say about trusting it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Alignment {
    metric: Metric,
    method: Method,
    #[cfg_attr(feature = "serde", serde(flatten))]
    solution: Solution,
    #[cfg_attr(feature = "serde", serde(flatten))]
    review: Review,
}

impl Alignment {
    pub(crate) fn new(metric: Metric, method: Method, solution: Solution, review: Review) -> Self {
        let review = review.suited_to(method, solution.status());
        Self { metric, method, solution, review }
    }

    /// How points were paired.
    pub fn metric(&self) -> Metric {
        self.metric
    }

    /// How the search was done.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The best transform found, which takes the pattern to the scene.
    pub fn transform(&self) -> Transform {
        self.fit().transform()
    }

    /// Its translation. Without a rotation, a scale or a mirror, `pattern + translation ≈ scene`.
    pub fn translation(&self) -> Translation {
        self.solution.translation()
    }

    /// The sum of squared distances there, with the square of the cap for each unpaired point.
    pub fn cost(&self) -> f64 {
        self.solution.cost()
    }

    /// The partner of each pattern point that has one, in pattern order.
    pub fn pairs(&self) -> &[Pair] {
        self.solution.pairs()
    }

    /// The translation, the cost and the pairs together, with their root-mean-square length.
    pub fn fit(&self) -> &Fit {
        self.solution.fit()
    }

    /// Whether this is the optimum, a local minimum, or the best so far.
    pub fn status(&self) -> Status {
        self.solution.status()
    }

    /// A cost that no translation in the window goes below, or `None` from a local method.
    pub fn lower_bound(&self) -> Option<f64> {
        self.solution.lower_bound()
    }

    /// The runners-up that [`Aligner::top`](crate::Aligner::top) asked for, best first.
    pub fn alternatives(&self) -> &[Fit] {
        self.solution.alternatives()
    }

    /// The time and the work that the search took, without the verdict.
    pub fn stats(&self) -> &Stats {
        self.solution.stats()
    }

    /// The verdict, if [`Aligner::verdict`](crate::Aligner::verdict) asked for one and the status
    /// is [`Status::Optimal`]. [`Metric::HausdorffMax`] gets none but [`Verdict::Poor`].
    pub fn verdict(&self) -> Option<Verdict> {
        self.review.verdict
    }

    /// The best rival, if the verdict is [`Verdict::Ambiguous`].
    pub fn rival(&self) -> Option<&Fit> {
        self.review.rival.as_ref()
    }

    /// A cap to try, if the verdict is [`Verdict::Poor`] and another cap might help.
    pub fn suggested_cap(&self) -> Option<f64> {
        self.review.suggested_cap
    }

    /// What a user should know before relying on the translation.
    pub fn warnings(&self) -> &[Warning] {
        &self.review.warnings
    }

    /// The same fit as a poor one, for a caller who knows that it was picked from many.
    pub(crate) fn into_poor(self, advice: &str) -> Self {
        let warning = Warning::FewPairs { matched: self.pairs().len(), suggested_cap: None };
        let (verdict, advice) = (Some(Verdict::Poor), Some(advice.to_owned()));
        Self {
            review: Review { verdict, advice, warnings: vec![warning], ..Review::default() },
            ..self
        }
    }

    /// The same fit as an ambiguous one, for a caller who knows of another alignment.
    pub(crate) fn into_ambiguous(mut self, advice: String) -> Self {
        (self.review.verdict, self.review.advice) = (Some(Verdict::Ambiguous), Some(advice));
        self
    }

    /// Adds a rival from outside what was searched.
    pub(crate) fn with_rival(mut self, rival: Fit) -> Self {
        let warning = Warning::Ambiguous { translation: rival.translation(), cost: rival.cost() };
        self.review.rival = Some(rival);
        self.with_warning(warning)
    }

    /// Adds a warning from outside the search, such as that of a second alignment.
    pub(crate) fn with_warning(mut self, warning: Warning) -> Self {
        self.review.warnings.push(warning);
        self
    }

    /// The next step after a stop, a poor local minimum or a verdict that is not clear, such as
    /// `try --cap 0.3`. It is for a person, and its wording may change. Each option that it names
    /// is also a method of [`Aligner`](crate::Aligner).
    pub fn advice(&self) -> Option<&str> {
        self.review.advice.as_deref()
    }
}
