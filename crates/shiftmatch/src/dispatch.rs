//! Hands an input to the search that its metric, method and ranges call for.

use std::cell::RefCell;

use shiftmatch_search::Input;
use shiftmatch_search::engine::{self, Rival};

use crate::hausdorff::Variant;
use crate::partial::OneToOne;
use crate::similarity::Partners;
use crate::similarity::engine::{self as turning, Turned};
use crate::{Error, Fit, Method, Metric, Options, Solution, Translation, hausdorff, partial};

/// A finished search, which can go on to look for a rival.
pub(crate) struct Search {
    solution: Solution,
    metric: Metric,
    route: Route,
}

enum Route {
    Translation,
    /// The translation of a pattern that was turned first, with the input and the result of that.
    Known(Box<(Turned, RefCell<Input>, Solution)>),
    Ranges(Partners),
}

impl Search {
    /// Searches `input`, which was made from `options`.
    pub(crate) fn run(
        input: &Input,
        options: &Options,
        metric: Metric,
        method: Method,
    ) -> Result<Self, Error> {
        let takes_ranges = matches!(metric, Metric::Partial | Metric::Hausdorff)
            && matches!(method, Method::Global | Method::Icp);
        let (solution, route) = if let Some(turned) = Turned::if_known(input, takes_ranges)? {
            let options = turned.options(input, options);
            let mut inner = Input::new(&turned.pattern, &input.scene, &options)?;
            inner.rival_follows = input.rival_follows;
            let found = translate(&inner, &options, metric, method)?;
            let solution = found.clone().map_fits(|fit| turned.outwards(fit));
            (solution, Route::Known(Box::new((turned, RefCell::new(inner), found))))
        } else if let Some(feature) = input.ranges.name() {
            let refuse = |method| Err(Error::Unsupported { method, feature });
            let partners = match metric {
                Metric::Partial => Partners::OneToOne,
                Metric::Hausdorff => Partners::Nearest,
                Metric::HausdorffSum => return refuse("the metric hausdorff-sum"),
                Metric::HausdorffMax => return refuse("the metric hausdorff-max"),
            };
            let solution = match method {
                Method::Global => turning::global(input, partners)?,
                Method::Icp => turning::icp(input, partners)?,
                Method::Exhaustive => return refuse("the exhaustive method"),
                Method::Slab => return refuse("the slab method"),
            };
            (solution, Route::Ranges(partners))
        } else {
            (translate(input, options, metric, method)?, Route::Translation)
        };
        Ok(Self { solution, metric, route })
    }

    pub(crate) fn solution(&self) -> &Solution {
        &self.solution
    }

    pub(crate) fn into_solution(self) -> Solution {
        self.solution
    }

    /// The rival of the optimum. `input` is the one that was searched, but for its runners-up.
    pub(crate) fn rival(&self, input: &Input, solution: &Solution) -> Rival {
        match &self.route {
            Route::Translation => engine::rival(input, objective(self.metric), solution),
            Route::Known(known) => {
                let (turned, mut inner, found) = (&known.0, known.1.borrow_mut(), &known.2);
                (inner.separation, inner.top) = (input.separation, input.top);
                match engine::rival(&inner, objective(self.metric), found) {
                    Rival::Found(rival) => Rival::Found(turned.outwards(rival)),
                    other => other,
                }
            }
            Route::Ranges(partners) => turning::rival(input, *partners, solution),
        }
    }
}

fn objective(metric: Metric) -> &'static dyn engine::Metric {
    match metric {
        Metric::Partial => &OneToOne,
        Metric::Hausdorff => &Variant::OneWay,
        Metric::HausdorffSum => &Variant::Sum,
        Metric::HausdorffMax => &Variant::Max,
    }
}

fn translate(
    input: &Input,
    options: &Options,
    metric: Metric,
    method: Method,
) -> Result<Solution, Error> {
    let (pattern, scene) = (&input.pattern, &input.scene);
    match (method, metric.variant()) {
        (Method::Global, None) => {
            input.check_one_to_one().and_then(|()| engine::global(input, &OneToOne))
        }
        (Method::Global, Some(variant)) => engine::global(input, &variant),
        (Method::Exhaustive, None) => partial::exhaustive(pattern, scene, options),
        (Method::Exhaustive, Some(variant)) => {
            hausdorff::exhaustive(pattern, scene, variant, options)
        }
        (Method::Slab, None) => partial::slab(pattern, scene, options),
        (Method::Slab, Some(variant)) => hausdorff::slab(pattern, scene, variant, options),
        (Method::Icp, None) => partial::icp(pattern, scene, options),
        (Method::Icp, Some(variant)) => hausdorff::icp(pattern, scene, variant, options),
    }
}

/// The cost and the pairs of the transform with the known values of `input` and the translation `at`.
pub(crate) fn distance(input: Input, metric: Metric, at: Translation) -> Result<Fit, Error> {
    if metric == Metric::Partial {
        input.check_one_to_one()?;
    }
    turning::distance(input, objective(metric), at)
}
