//! SVG pictures.

mod alignment;
mod axis;
mod diagram;
mod marks;
mod panel;
mod svg;

use std::path::Path;

pub(crate) use self::alignment::alignment;
pub(crate) use self::diagram::diagram;
use self::svg::Font;
use crate::inputs::Inputs;

/// The words in a picture. They may be any text.
#[derive(Debug)]
pub(crate) struct Labels {
    pattern: String,
    scene: String,
    axes: Vec<String>,
    caption: String,
}

impl Labels {
    /// Takes the names of the files and of the scene's columns. `caption` is one line.
    pub(crate) fn new(inputs: &Inputs, caption: String) -> Self {
        let [mut pattern, mut scene] =
            [&inputs.pattern, &inputs.scene].map(|file| file.name.clone());
        // Folders are left out unless they are what tells the files apart.
        if let [Some(first), Some(second)] =
            [&pattern, &scene].map(|name| Path::new(name).file_name())
            && first != second
        {
            [pattern, scene] = [first, second].map(|name| name.to_string_lossy().into_owned());
        }
        let axis = |(column, default): (&String, &str)| {
            let name = if column.parse::<usize>().is_ok() { default } else { column };
            match inputs.scene.unit {
                Some(unit) if !name.contains(unit) => format!("{name} ({unit})"),
                _ => name.to_owned(),
            }
        };
        let axes = inputs.scene.columns.iter().zip(["x", "y", "z"]).map(axis).collect();
        Self { pattern, scene, axes, caption }
    }

    fn axis(&self, axis: usize) -> &str {
        self.axes.get(axis).map_or("", String::as_str)
    }

    /// The two names, each cut short enough to share a line, around `relation`.
    fn title(&self, relation: &str) -> String {
        let [pattern, scene] =
            [&self.pattern, &self.scene].map(|name| Font::TITLE.fit(name, 310.0));
        format!("{pattern} {relation} {scene}")
    }
}
