//! The few SVG elements that the pictures need. Positions are in pixels from the top left.

/// A position on the page.
pub(super) type Spot = [f64; 2];

/// The colour of text and frames.
pub(super) const INK: &str = "#24292f";
/// The colour of secondary text.
pub(super) const MUTED: &str = "#57606a";

/// A rectangle on the page.
#[derive(Clone, Copy, Debug)]
pub(super) struct Area {
    pub(super) left: f64,
    pub(super) top: f64,
    pub(super) width: f64,
    pub(super) height: f64,
}

impl Area {
    pub(super) const fn new(left: f64, top: f64, width: f64, height: f64) -> Self {
        Self { left, top, width, height }
    }

    pub(super) fn right(&self) -> f64 {
        self.left + self.width
    }

    pub(super) fn bottom(&self) -> f64 {
        self.top + self.height
    }

    pub(super) fn centre(&self) -> Spot {
        [self.left + self.width / 2.0, self.top + self.height / 2.0]
    }

    pub(super) fn contains(&self, [x, y]: Spot) -> bool {
        (self.left..=self.right()).contains(&x) && (self.top..=self.bottom()).contains(&y)
    }

    pub(super) fn outline(&self) -> String {
        let Self { left, top, width, height } = self;
        format!("M{left:.1} {top:.1}h{width:.1}v{height:.1}h{:.1}z", -width)
    }
}

/// The size, colour and weight of text.
#[derive(Clone, Copy, Debug)]
pub(super) struct Font {
    size: f64,
    colour: &'static str,
    bold: bool,
}

impl Font {
    pub(super) const TITLE: Self = Self { size: 19.0, colour: INK, bold: true };
    pub(super) const CAPTION: Self = Self { size: 14.0, colour: MUTED, bold: false };
    pub(super) const HEADING: Self = Self { size: 13.0, colour: INK, bold: true };
    pub(super) const LABEL: Self = Self { size: 13.0, colour: INK, bold: false };
    pub(super) const SMALL: Self = Self { size: 11.5, colour: MUTED, bold: false };

    /// An estimate, since the viewer picks the typeface.
    pub(super) fn width(&self, text: &str) -> f64 {
        let ems = |c| match c {
            ' ' | ',' | '.' | 'i' | 'l' | 'j' | 't' | 'f' | 'r' | '(' | ')' => 0.34,
            '\u{2e80}'.. => 1.0,
            _ => 0.62,
        };
        text.chars().map(ems).sum::<f64>() * self.size * if self.bold { 1.1 } else { 1.0 }
    }

    /// `text`, with as much left out of its middle as it takes to fit in `width`.
    pub(super) fn fit(&self, text: &str, width: f64) -> String {
        let text = printable(text);
        if self.width(&text) <= width {
            return text;
        }
        let chars: Vec<_> = text.chars().collect();
        let keep = |each: usize| -> String {
            chars[..each].iter().chain(&['…']).chain(&chars[chars.len() - each..]).collect()
        };
        let longer = (1..chars.len() / 2).map(keep).take_while(|cut| self.width(cut) <= width);
        longer.last().unwrap_or_else(|| keep(0))
    }
}

/// Which part of a text stands at its position.
#[derive(Clone, Copy, Debug)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
    /// The middle of a text that reads upwards.
    Upright,
}

/// A document in the making.
pub(super) struct Svg(String);

impl Svg {
    /// A white page with a title and a caption in its top 70 pixels.
    pub(super) fn new([width, height]: Spot, title: &str, caption: &str) -> Self {
        let mut svg = Self(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" role=\"img\" stroke-linecap=\"round\" \
             stroke-linejoin=\"round\" font-family=\"Helvetica, Arial, sans-serif\">\n\
             <title>{}</title>\n",
            escape(title)
        ));
        svg.fill(&Area::new(0.0, 0.0, width, height).outline(), "#fff");
        for (y, font, text) in [(34.0, Font::TITLE, title), (57.0, Font::CAPTION, caption)] {
            svg.text([24.0, y], font, Anchor::Start, &font.fit(text, width - 48.0));
        }
        svg
    }

    /// Writes any text as text, with its baseline at `[x, y]`.
    pub(super) fn text(&mut self, [x, y]: Spot, font: Font, anchor: Anchor, text: &str) {
        let placing = match anchor {
            Anchor::Start => String::new(),
            Anchor::Middle => " text-anchor=\"middle\"".into(),
            Anchor::End => " text-anchor=\"end\"".into(),
            Anchor::Upright => {
                format!(" text-anchor=\"middle\" transform=\"rotate(-90 {x:.1} {y:.1})\"")
            }
        };
        let weight = if font.bold { " font-weight=\"bold\"" } else { "" };
        self.0 += &format!(
            "<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{}\" fill=\"{}\"{weight}{placing}>{}</text>\n",
            font.size,
            font.colour,
            escape(text)
        );
    }

    /// Draws path data with presentation attributes. Neither may come from the user.
    pub(super) fn path(&mut self, data: &str, attributes: &str) {
        if !data.is_empty() {
            self.0 += &format!("<path {attributes} d=\"{data}\"/>\n");
        }
    }

    pub(super) fn fill(&mut self, data: &str, colour: &str) {
        self.path(data, &format!("fill=\"{colour}\""));
    }

    pub(super) fn stroke(&mut self, data: &str, colour: &str, width: f64) {
        self.path(data, &format!("fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width:.2}\""));
    }

    pub(super) fn finish(self) -> String {
        self.0 + "</svg>\n"
    }
}

/// The path data of straight lines through `spots`.
pub(super) fn polyline(spots: impl IntoIterator<Item = Spot>) -> String {
    let commands = std::iter::once('M').chain(std::iter::repeat('L'));
    commands.zip(spots).map(|(command, [x, y])| format!("{command}{x:.1} {y:.1}")).collect()
}

/// The path data of a circle.
pub(super) fn circle([x, y]: Spot, radius: f64) -> String {
    let (radius, across) = ((radius * 10.0).round() / 10.0, (radius * 10.0).round() / 5.0);
    let half = format!("a{radius} {radius} 0 1 0 ");
    format!("M{:.1} {y:.1}{half}{across} 0{half}-{across} 0", x - radius)
}

fn escape(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// Spells out the characters that XML forbids or that would break a line.
fn printable(text: &str) -> String {
    let shown = |c: char| match c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') {
        true => c.escape_default().to_string(),
        false => c.to_string(),
    };
    text.chars().map(shown).collect()
}
