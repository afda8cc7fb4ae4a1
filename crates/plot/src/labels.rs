//! The words in a picture.

use std::path::Path;

use crate::svg::Font;

const AXES: [&str; 3] = ["x", "y", "z"];

/// The words in a picture. They may be any text.
#[derive(Clone, Debug)]
pub struct Labels {
    pattern: String,
    scene: String,
    axes: Vec<String>,
    pub(crate) caption: String,
}

impl Labels {
    /// Takes the names of the two sets. Of paths, the folders are left out unless they are what
    /// tells the two apart.
    pub fn new(pattern: &str, scene: &str) -> Self {
        let [pattern, scene] = match [pattern, scene].map(|name| Path::new(name).file_name()) {
            [Some(first), Some(second)] if first != second => {
                [first, second].map(|name| name.to_string_lossy().into_owned())
            }
            _ => [pattern, scene].map(str::to_owned),
        };
        Self { pattern, scene, axes: AXES.map(str::to_owned).to_vec(), caption: String::new() }
    }

    /// Names the axes after the scene's columns. A column that has only a number is x, y or z.
    pub fn axes(self, columns: &[String], unit: Option<&str>) -> Self {
        let axis = |(column, default): (&String, &str)| {
            let name = if column.parse::<usize>().is_ok() { default } else { column };
            match unit {
                Some(unit) if !name.contains(unit) => format!("{name} ({unit})"),
                _ => name.to_owned(),
            }
        };
        Self { axes: columns.iter().zip(AXES).map(axis).collect(), ..self }
    }

    /// Puts one line below the title.
    pub fn caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    pub(crate) fn axis(&self, axis: usize) -> &str {
        self.axes.get(axis).map_or("", String::as_str)
    }

    /// The two names, each cut short enough to share a line, around `relation`.
    pub(crate) fn title(&self, relation: &str) -> String {
        let [pattern, scene] =
            [&self.pattern, &self.scene].map(|name| Font::TITLE.fit(name, 310.0));
        format!("{pattern} {relation} {scene}")
    }
}
