//! `align`, `register` and `distance`. Each returns the attributes of its inputs and of its result.

use pyo3::prelude::*;
use shiftmatch::{
    Aligner, Fit, Method, Metric, Options, Pair, PointSet, Registrar, Tracker, Translation,
};
use shiftmatch_plot::Labels;

use crate::failure::Outcome;
use crate::fields::{self, Fields, fill};
use crate::keywords::{Keywords, Rotation};
use crate::source::{Source, read_pair};
use crate::transform::Parts;
use crate::worker::{self, Control, Report};

type Answer<'py> = PyResult<(Fields<'py>, Fields<'py>)>;

/// The options that searches and registrations have in common.
#[derive(Clone, Copy)]
pub(crate) struct Choices {
    metric: Metric,
    cap: Option<f64>,
    rotation: Option<shiftmatch::Interval>,
    scale: Option<shiftmatch::Interval>,
    mirror: Option<bool>,
    window: Option<(Translation, Translation)>,
    max_shift: Option<f64>,
    hint: Option<shiftmatch::Transform>,
}

/// Calls the method of `$builder` for each choice that is made, but the metric and the hint.
macro_rules! choose {
    ($choices:expr, $builder:expr, $type:ty) => {{
        let choices = $choices;
        let all = choices.cap.into_iter().fold($builder, <$type>::cap);
        let all = choices.rotation.into_iter().fold(all, <$type>::rotation);
        let all = choices.scale.into_iter().fold(all, <$type>::scale);
        let all = choices.mirror.into_iter().fold(all, <$type>::mirror);
        let all = choices.window.into_iter().fold(all, |all, (min, max)| all.window(min, max));
        choices.max_shift.into_iter().fold(all, <$type>::max_shift)
    }};
}

impl Choices {
    pub(crate) fn of(keywords: &Keywords) -> PyResult<Self> {
        Ok(Self {
            metric: keywords.get("metric")?.unwrap_or_default(),
            cap: keywords.get("cap")?,
            rotation: keywords.get("rotation")?.map(|Rotation(degrees)| degrees),
            scale: keywords.get("scale")?,
            mirror: keywords.get("mirror")?,
            window: keywords.get("window")?,
            max_shift: keywords.get("max_shift")?,
            hint: keywords.get("hint")?,
        })
    }

    fn options(self) -> Options {
        self.hint.into_iter().fold(choose!(self, Options::new(), Options), Options::hint)
    }

    pub(crate) fn tracker(self) -> Tracker {
        choose!(self, Tracker::new().metric(self.metric), Tracker)
    }

    fn fix(self, registrar: Registrar) -> Registrar {
        let registrar = choose!(self, registrar.metric(self.metric), Registrar);
        self.hint.into_iter().fold(registrar, Registrar::hint)
    }
}

/// The optimum of a stated problem.
#[pyfunction]
pub(crate) fn align<'py>(
    py: Python<'py>,
    pattern: Source,
    scene: Source,
    keywords: Keywords<'py>,
) -> Answer<'py> {
    let choices = Choices::of(&keywords)?;
    let method: Method = keywords.get("method")?.unwrap_or_default();
    let verdict = keywords.get("verdict")?.unwrap_or(method == Method::Global);
    let options = keywords.set(choices.options(), "top", Options::top)?;
    let options = keywords.set(options, "separation", Options::separation)?;
    let options = keywords.set(options, "start", |all, start: Translation| all.start(start))?;
    let options = keywords.set(options, "region_limit", Options::region_limit)?;
    let (inputs, alignment) = worker::run(py, &keywords, move |control| {
        let inputs = read_pair(pattern, scene)?;
        let aligner = Aligner::new(inputs.scene().points())?.options(control.over(options));
        let aligner = aligner.metric(choices.metric).method(method).verdict(verdict);
        let alignment = aligner.align(inputs.pattern().points())?;
        Ok((inputs, alignment))
    })?;
    Ok((fields::inputs(py, &inputs)?, fields::alignment(py, &alignment, &inputs)?))
}

/// The optimum of a problem that is chosen for the data.
#[pyfunction]
pub(crate) fn register<'py>(
    py: Python<'py>,
    pattern: Source,
    scene: Source,
    keywords: Keywords<'py>,
) -> Answer<'py> {
    let (choices, second) = (Choices::of(&keywords)?, keywords.get("second_alignment")?);
    let (inputs, registration) = worker::run(py, &keywords, move |control| {
        let inputs = read_pair(pattern, scene)?;
        let (pattern, scene) = (inputs.pattern(), inputs.scene());
        let registrar = supervised(choices.fix(Registrar::new(scene.points())?), control);
        let registrar = second.into_iter().fold(registrar, Registrar::second_alignment);
        let registrar =
            scene.brightness().into_iter().try_fold(registrar, Registrar::brightness)?;
        let registration = match pattern.brightness() {
            Some(brightness) => registrar.register_with_brightness(pattern.points(), brightness),
            None => registrar.register(pattern.points()),
        }?;
        Ok((inputs, registration))
    })?;
    Ok((fields::inputs(py, &inputs)?, fields::registration(py, &registration, &inputs)?))
}

fn supervised(registrar: Registrar, control: Control) -> Registrar {
    let registrar = registrar.cancel(&control.cancel);
    let registrar = control.time_limit.into_iter().fold(registrar, Registrar::time_limit);
    let Some(mailbox) = control.mailbox else { return registrar };
    registrar
        .progress(move |stage, &progress| mailbox.post(Report { stage: Some(stage), progress }))
}

/// The cost and the pairs at one transform.
#[pyfunction]
pub(crate) fn distance<'py>(
    py: Python<'py>,
    pattern: Source,
    scene: Source,
    keywords: Keywords<'py>,
) -> Answer<'py> {
    let (choices, at) = (Choices::of(&keywords)?, keywords.get::<Translation>("at")?);
    let (inputs, fit) = worker::run(py, &keywords, move |control| {
        let inputs = read_pair(pattern, scene)?;
        let (pattern, scene) = (inputs.pattern().points(), inputs.scene().points());
        let at = at.unwrap_or(Translation::from_components(&[0.0; 3][..pattern.dimension()]));
        let aligner = Aligner::new(scene)?.options(control.over(choices.options()));
        let fit = aligner.metric(choices.metric).distance(pattern, at)?;
        Ok((inputs, fit))
    })?;
    let result = fill!(fields::fit(py, &fit, &inputs)?; metric: choices.metric.name())?;
    Ok((fields::inputs(py, &inputs)?, result))
}

/// The attributes of `Points` that a picture shows.
#[derive(FromPyObject)]
pub(crate) struct Shown<'py> {
    name: String,
    coordinates: numpy::PyReadonlyArray2<'py, f64>,
    columns: Vec<String>,
    unit: Option<String>,
}

impl Shown<'_> {
    pub(crate) fn points(&self) -> Outcome<PointSet> {
        let array = self.coordinates.as_array();
        Ok(PointSet::from_coordinates(array.ncols(), array.iter().copied().collect())?)
    }

    pub(crate) fn labels(&self, scene: &Self) -> Labels {
        Labels::new(&self.name, &scene.name).axes(&scene.columns, scene.unit.as_deref())
    }
}

/// Draws a fit as SVG. The pairs are positions in the two sets.
#[pyfunction]
pub(crate) fn picture(
    py: Python,
    sets: (Shown, Shown),
    transform: Parts,
    pairs: (Vec<[usize; 2]>, Option<Vec<[usize; 2]>>),
    paired_cost: f64,
    caption: String,
) -> Outcome<String> {
    let labels = sets.0.labels(&sets.1).caption(caption);
    let (pattern, scene, transform) = (sets.0.points()?, sets.1.points()?, transform.checked()?);
    let typed = |pairs: Vec<[usize; 2]>| {
        pairs.into_iter().map(|[pattern, scene]| Pair { pattern, scene }).collect()
    };
    let (pairs, reverse) = (typed(pairs.0), pairs.1.map(typed));
    let fit = Fit::new(transform.translation(), paired_cost, paired_cost, pairs, reverse);
    Ok(worker::run(py, &Keywords::NONE, move |_| {
        Ok(shiftmatch_plot::alignment(&pattern, &scene, &fit.with_transform(transform), &labels))
    })?)
}
