//! The one HTML file.

use serde::Serialize;

use crate::Trace;

macro_rules! sources {
    ($($name:literal),* $(,)?) => {
        [$(include_str!(concat!("../page/", $name))),*]
    };
}

const TEMPLATE: &str = include_str!("../page/page.html");

const STYLES: &[&str] = &sources!["theme.css", "page.css", "source.css", "picture.css"];

/// Each module comes after those that it imports.
const MODULES: &[&str] = &sources![
    "dom.js",
    "history.js",
    "measure.js",
    "trees.js",
    "clusters.js",
    "layout.js",
    "routes.js",
    "figures.js",
    "arrows.js",
    "picture.js",
    "source.js",
    "story.js",
    "controls.js",
    "viewer.js",
    "editor.js",
    "main.js",
];

/// JSON in which nothing can end the element around it.
fn embedded(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default().replace('<', "\\u003c")
}

pub(crate) fn embedded_size(value: &impl Serialize) -> usize {
    embedded(value).len() + 1
}

/// The modules as one. A page that is opened from a disk may not import, so they share a scope.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.lines());
    let lines = lines.filter(|line| !line.starts_with("import "));
    lines.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect()
}

impl Trace {
    /// A page that needs nothing else.
    pub fn to_html(&self) -> String {
        // The trace goes in last, so that nothing in it is taken for a placeholder.
        TEMPLATE
            .replacen("/*STYLES*/", &STYLES.concat(), 1)
            .replacen("/*SCRIPT*/", &script(), 1)
            .replacen("/*TRACE*/", &embedded(self), 1)
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default() + "\n"
    }
}
