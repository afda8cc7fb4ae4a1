use crate::{Problem, Registration, Status, Transform, Uncertainty, Verdict, Warning};

/// Where one frame of a series lies, and how far that can be trusted.
///
/// The transform and the verdict are for the way to the first frame, or to the reference. The
/// pairs, the cost and the problem are those of the frame's own registration, which may be with the
/// previous frame. A bridged frame has none, and neither has the frame that is the reference.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Frame {
    pub(super) number: f64,
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub(super) transform: Transform,
    pub(super) verdict: Option<Verdict>,
    pub(super) bridged: bool,
    pub(super) points: usize,
    pub(super) matched: Option<usize>,
    rms: Option<f64>,
    cost: Option<f64>,
    status: Option<Status>,
    lower_bound: Option<f64>,
    cap: Option<f64>,
    problem: Option<Problem>,
    uncertainty: Option<Uncertainty>,
    pub(super) rival: Option<Transform>,
    pub(super) warnings: Vec<Warning>,
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub(super) advice: Option<String>,
}

impl Frame {
    /// The frame that the others are registered with.
    pub(super) fn reference(number: f64, points: usize, identity: Transform) -> Self {
        Self {
            number,
            transform: identity,
            verdict: Some(Verdict::Clear),
            bridged: false,
            points,
            matched: None,
            rms: None,
            cost: None,
            status: None,
            lower_bound: None,
            cap: None,
            problem: None,
            uncertainty: None,
            rival: None,
            warnings: Vec::new(),
            advice: None,
        }
    }

    /// A frame without a transform of its own. It has a stand-in until it is bridged.
    pub(super) fn gap(
        number: f64,
        points: usize,
        verdict: Option<Verdict>,
        warnings: Vec<Warning>,
    ) -> Self {
        let stand_in = super::seed::identity(1);
        Self { verdict, bridged: true, warnings, ..Self::reference(number, points, stand_in) }
    }

    /// A frame as it lies in the scene of its registration.
    pub(super) fn registered(number: f64, points: usize, found: &Registration) -> Self {
        let alignment = found.alignment();
        Self {
            verdict: found.verdict(),
            matched: Some(alignment.fit().matched()),
            rms: alignment.fit().rms(),
            cost: Some(alignment.cost()),
            status: Some(alignment.status()),
            lower_bound: alignment.lower_bound(),
            cap: Some(found.problem().cap()),
            problem: Some(found.problem().clone()),
            uncertainty: found.uncertainty(),
            rival: alignment.rival().map(|rival| rival.transform()),
            warnings: alignment.warnings().to_vec(),
            advice: alignment.advice().map(str::to_owned),
            ..Self::reference(number, points, found.transform())
        }
    }

    /// Its place in the series from 0, or the number given to
    /// [`Series::push_at`](crate::Series::push_at).
    pub fn number(&self) -> f64 {
        self.number
    }

    /// What takes its points to the first frame, or to the reference. The drift is the inverse.
    pub fn transform(&self) -> Transform {
        self.transform
    }

    /// The worst verdict on the way there. An empty or failed frame is [`Verdict::Poor`], and one
    /// that was stopped has none.
    pub fn verdict(&self) -> Option<Verdict> {
        self.verdict
    }

    /// Whether the verdict is [`Verdict::Clear`].
    pub fn is_clear(&self) -> bool {
        self.verdict == Some(Verdict::Clear)
    }

    /// Whether the transform is taken from the frames around it, for want of one of its own.
    pub fn is_bridged(&self) -> bool {
        self.bridged
    }

    /// How many points it has.
    pub fn points(&self) -> usize {
        self.points
    }

    /// How many of them have a partner. Repeats that were merged count once.
    pub fn matched(&self) -> Option<usize> {
        self.matched
    }

    /// The root-mean-square length of the pairs.
    pub fn rms(&self) -> Option<f64> {
        self.rms
    }

    /// The sum of squared distances, with the square of the cap for each unpaired point.
    pub fn cost(&self) -> Option<f64> {
        self.cost
    }

    /// Whether that cost is proven to be the lowest of the problem.
    pub fn status(&self) -> Option<Status> {
        self.status
    }

    /// A cost that no transform of the problem goes below.
    pub fn lower_bound(&self) -> Option<f64> {
        self.lower_bound
    }

    /// The problem that the proof is for.
    pub fn problem(&self) -> Option<&Problem> {
        self.problem.as_ref()
    }

    /// The standard errors of its own registration. Along a chain of frames they add up.
    pub fn uncertainty(&self) -> Option<Uncertainty> {
        self.uncertainty
    }

    /// The other transform that makes it ambiguous, in the sense of [`Frame::transform`].
    pub fn rival(&self) -> Option<Transform> {
        self.rival
    }

    /// What a user should know before relying on the transform.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The next step after a doubtful result, for a person. Its wording may change.
    pub fn advice(&self) -> Option<&str> {
        self.advice.as_deref()
    }
}
