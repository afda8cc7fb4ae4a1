//! Ranges of values, and round numbers to label them with.

/// An interval of values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Span {
    pub(super) low: f64,
    pub(super) high: f64,
}

impl Span {
    /// The least span that holds `values`, or just zero if there are none.
    pub(super) fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let spans = values.into_iter().map(|value| Self { low: value, high: value });
        spans.reduce(Self::join).unwrap_or(Self { low: 0.0, high: 0.0 })
    }

    /// As [`Span::of`], but without the outermost values if they would squeeze the rest into a
    /// small part of the span.
    pub(super) fn of_most(values: impl IntoIterator<Item = f64>) -> Self {
        let mut values: Vec<_> = values.into_iter().collect();
        let all = Self::of(values.iter().copied());
        if values.len() < 8 {
            return all;
        }
        let (count, trimmed) = (values.len(), values.len().div_ceil(50));
        let mut nth = |rank| *values.select_nth_unstable_by(rank, f64::total_cmp).1;
        let core = Self { low: nth(trimmed), high: nth(count - 1 - trimmed) };
        let reach = core.widened(20.0 * core.length());
        let near = values.into_iter().filter(|&value| reach.contains(value));
        if core.length() > 0.0 { Self::of(near) } else { all }
    }

    pub(super) fn join(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub(super) fn length(self) -> f64 {
        self.high - self.low
    }

    pub(super) fn contains(self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    /// The greatest size of a value.
    pub(super) fn magnitude(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    /// A length, at least `wanted` and never zero, that floating point can divide up around here.
    pub(super) fn drawable(self, wanted: f64) -> f64 {
        let wanted = if wanted > 1e-200 { wanted } else { 2.0 };
        wanted.max(64.0 * f64::EPSILON * self.magnitude())
    }

    /// The span of this length with the same middle.
    pub(super) fn widened(self, length: f64) -> Self {
        let margin = (length - self.length()) / 2.0;
        Self { low: self.low - margin, high: self.high + margin }
    }

    /// How far along `value` is, from 0 to 1.
    pub(super) fn share(self, value: f64) -> f64 {
        (value - self.low) / self.length()
    }
}

/// The labelled positions of an axis.
#[derive(Debug, PartialEq)]
pub(super) struct Ticks {
    /// The share of the axis at which each stands, and its label.
    pub(super) marks: Vec<(f64, String)>,
    /// What has been subtracted from the labels to keep them short.
    offset: f64,
}

impl Ticks {
    /// At most about `count` multiples of 1, 2 or 5 times a power of ten.
    pub(super) fn new(span: Span, count: f64) -> Self {
        let exponent = |value: f64| value.log10().floor() as i32;
        let offset = if span.magnitude() > 5e3 * span.length() {
            let unit = exponent(span.length()) + 1;
            decimal((span.low / decimal(1.0, unit)).round(), unit)
        } else {
            0.0
        };
        let rest = Span { low: span.low - offset, high: span.high - offset };
        let least = span.length() / count;
        let unit = exponent(least);
        let digit =
            [1.0, 2.0, 5.0].into_iter().find(|&d| decimal(d, unit) >= least).unwrap_or(10.0);
        let step = decimal(digit, unit);
        let multiples = (rest.low / step).ceil() as i64..=(rest.high / step).floor() as i64;
        // One tick gives no scale.
        if multiples.clone().count() < 2 && count < 8.0 {
            return Self::new(span, 1.5 * count.max(1.0));
        }
        let values = multiples.map(|multiple| decimal(multiple as f64 * digit, unit));
        let is_plain = (1e-3..1e6).contains(&rest.magnitude());
        Self { marks: values.map(|v| (rest.share(v), spell(v, is_plain))).collect(), offset }
    }

    /// The name of the axis, with the offset if there is one.
    pub(super) fn name(&self, quantity: &str) -> String {
        if self.offset == 0.0 {
            return quantity.to_owned();
        }
        let spellings = [true, false].map(|is_plain| spell(self.offset.abs(), is_plain));
        let [plain, scientific] = &spellings;
        let offset = if plain.len() > scientific.len() + 4 { scientific } else { plain };
        format!("{quantity} {} {offset}", if self.offset > 0.0 { '−' } else { '+' })
    }
}

/// `value` to three significant digits.
pub(super) fn rounded(value: f64) -> String {
    let value = format!("{value:.2e}").parse().unwrap_or(value);
    spell(value, (1e-4..1e6).contains(&f64::abs(value)))
}

/// The `f64` nearest to a whole number times a power of ten, which prints without stray digits.
fn decimal(whole: f64, exponent: i32) -> f64 {
    format!("{whole}e{exponent}").parse().unwrap_or(0.0)
}

fn spell(value: f64, is_plain: bool) -> String {
    let value = value + 0.0;
    let text = if is_plain || value == 0.0 { value.to_string() } else { format!("{value:e}") };
    text.replace('-', "−")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn axis(low: f64, high: f64) -> String {
        let ticks = Ticks::new(Span { low, high }, 5.0);
        let labels: Vec<_> = ticks.marks.iter().map(|(_, label)| label.as_str()).collect();
        format!("{}: {}", ticks.name("x"), labels.join(" "))
    }

    #[test]
    fn labels_are_short_at_any_scale_and_offset() {
        assert_eq!(axis(-0.15, 0.33), "x: −0.1 0 0.1 0.2 0.3");
        assert_eq!(axis(0.0, 7e-9), "x: 0 2e−9 4e−9 6e−9");
        assert_eq!(axis(1e12 + 3.0, 1e12 + 45.0), "x − 1e12: 10 20 30 40");
        assert_eq!(axis(-4_512_395.0, -4_512_370.0), "x + 4512400: 5 10 15 20 25 30");
    }

    #[test]
    fn only_a_far_stray_is_left_out() {
        let with = |last| Span::of_most((0..20).map(f64::from).chain([last])).high;
        assert_eq!([with(40.0), with(1e12)], [40.0, 19.0]);
    }
}
