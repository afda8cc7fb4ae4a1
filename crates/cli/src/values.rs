//! Parsers for the values of options.

use std::str::FromStr;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use shiftmatch::{Interval, Translation};

/// One of `all` by its name. Help, messages and completions list the names.
pub(crate) fn one_of<T>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T>
where
    T: Copy + FromStr<Err = shiftmatch::Error> + Send + Sync,
{
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(|name| name.parse())
}

/// Any number but NaN.
fn number(text: &str) -> Result<f64, String> {
    let value = text.trim().parse::<f64>().ok().filter(|value| !value.is_nan());
    value.ok_or_else(|| format!("'{text}' is not a number"))
}

pub(crate) fn positive(text: &str) -> Result<f64, String> {
    let value = number(text)?;
    if value > 0.0 && value.is_finite() {
        Ok(value)
    } else {
        Err("it must be positive and finite".into())
    }
}

pub(crate) fn not_negative(text: &str) -> Result<f64, String> {
    let value = number(text)?;
    if value >= 0.0 { Ok(value) } else { Err("it must be 0 or more".into()) }
}

pub(crate) fn count(text: &str) -> Result<usize, String> {
    let count = text.parse().ok().filter(|&count| count > 0);
    count.ok_or_else(|| "it must be a whole number, 1 or more".into())
}

pub(crate) fn seconds(text: &str) -> Result<Duration, String> {
    Ok(Duration::try_from_secs_f64(not_negative(text)?).unwrap_or(Duration::MAX))
}

fn components(text: &str) -> Result<Translation, String> {
    let components = text.split(',').map(number).collect::<Result<Vec<_>, _>>()?;
    Translation::try_from(&components[..])
        .map_err(|_| "give 1, 2 or 3 numbers, such as 4,-2.5".into())
}

/// `X`, `X,Y` or `X,Y,Z`.
pub(crate) fn translation(text: &str) -> Result<Translation, String> {
    let translation = components(text)?;
    let finite = translation.iter().all(|component| component.is_finite());
    if finite { Ok(translation) } else { Err("it must be finite".into()) }
}

/// `MIN:MAX`, two corners. A side may be infinite.
pub(crate) fn window(text: &str) -> Result<(Translation, Translation), String> {
    const FORM: &str = "give the lowest and the highest corner, such as -5,0:5,20";
    let corners: Vec<_> = text.split(':').collect();
    let [min, max] = corners[..] else { return Err(FORM.into()) };
    let (min, max) = (components(min)?, components(max)?);
    let ordered = min.len() == max.len() && min.iter().zip(&*max).all(|(low, high)| low <= high);
    if ordered { Ok((min, max)) } else { Err(FORM.into()) }
}

/// `MIN:MAX` or one value, each read by `end`.
fn interval(text: &str, end: fn(&str) -> Result<f64, String>) -> Result<Interval, String> {
    let (min, max) = text.split_once(':').unwrap_or((text, text));
    let (min, max) = (end(min)?, end(max)?);
    if min <= max { Ok((min..=max).into()) } else { Err("give the lower end first".into()) }
}

/// `any`, `MIN:MAX` or `DEG`.
pub(crate) fn rotation(text: &str) -> Result<Interval, String> {
    let degrees = |text: &str| {
        let degrees = number(text).ok().filter(|degrees| degrees.is_finite());
        degrees.ok_or_else(|| "give any, a range in degrees such as -5:5, or one angle".into())
    };
    if text == "any" { Ok(Interval::ANY_ROTATION) } else { interval(text, degrees) }
}

/// `MIN:MAX` or `FACTOR`.
pub(crate) fn scale(text: &str) -> Result<Interval, String> {
    interval(text, positive)
}
