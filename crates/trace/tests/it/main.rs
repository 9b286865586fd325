//! What is recorded. tests/editors/page tests what the page makes of it.

mod bounds;
mod editions;
mod pictures;
mod properties;
mod sentences;

use std::collections::BTreeMap;
use std::path::Path;

use brewin_interp::BufferHost;
use brewin_runner::{Choices, Loaded, Origin};
use brewin_trace::{Options, Trace, record};
use serde_json::Value;

fn load(file: &str, text: &str) -> Loaded {
    Loaded::from_text(text, &Origin::of_label(Path::new(file)), &Choices::default())
}

/// No test depends on the clock, unless it sets a limit of its own.
fn options() -> Options {
    let mut options = Options::default();
    options.limits.time = None;
    options
}

fn trace_of(loaded: &Loaded, options: &Options) -> Trace {
    let mut host = BufferHost::new(loaded.block_input().unwrap_or_default());
    record(loaded, "test", options, &mut host).unwrap()
}

/// A trace as a reader of its JSON has it.
struct Recording(Value);

/// The parts of the picture at one step.
#[derive(Clone, Default)]
struct Picture(BTreeMap<String, Value>);

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

impl Recording {
    fn new(trace: &Trace) -> Recording {
        Recording(serde_json::from_str(&trace.to_json()).unwrap())
    }

    fn of(file: &str, text: &str) -> Recording {
        Recording::new(&trace_of(&load(file, text), &options()))
    }

    fn steps(&self) -> &[Value] {
        items(&self.0["steps"])
    }

    fn sentences(&self) -> String {
        self.steps().iter().map(|step| format!("{}\n", text(&step["sentence"]))).collect()
    }

    /// The first step whose sentence has these words, and its picture.
    #[track_caller]
    fn when(&self, words: &str) -> (&Value, Picture) {
        let mut picture = Picture::default();
        for step in self.steps() {
            picture.apply(step);
            if text(&step["sentence"]).contains(words) {
                return (step, picture);
            }
        }
        panic!("no sentence has {words:?}:\n{}", self.sentences());
    }

    #[track_caller]
    fn drawn(&self, words: &str) -> String {
        self.when(words).1.to_string()
    }
}

impl Picture {
    fn apply(&mut self, step: &Value) {
        for id in items(&step["unset"]) {
            assert!(self.0.remove(text(id)).is_some(), "{id} was never set");
        }
        let set = step["set"].as_object().into_iter().flatten();
        self.0.extend(set.map(|(id, part)| (id.clone(), part.clone())));
    }

    fn boxes(&self) -> impl Iterator<Item = (&String, &Value)> {
        self.0.iter().filter(|(_, part)| part["kind"] == "box")
    }

    /// `name=text`, with `->` for a pointer, `~>` for another name of a cell, and `()` if hidden.
    fn slots(&self, ids: &Value) -> String {
        let slot = |id: &Value| {
            let slot = &self.0[text(id)];
            let (arrow, target) = match (slot["shares"].as_str(), slot["to"].as_str()) {
                (Some(home), _) => ("~>", home),
                (_, Some(target)) => ("->", target),
                _ => ("=", text(&slot["text"])),
            };
            let shown = format!("{}{arrow}{target}", text(&slot["name"]));
            if slot["hidden"] == true { format!(" ({shown})") } else { format!(" {shown}") }
        };
        items(ids).iter().map(slot).collect()
    }
}

/// A line for each frame and each box.
impl std::fmt::Display for Picture {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        for id in items(&self.0["stack"]["frames"]) {
            let frame = &self.0[text(id)];
            write!(out, "{} {}:", text(id), text(&frame["title"]))?;
            for scope in items(&frame["scopes"]) {
                let label = scope["label"].as_str().map(|label| format!(" [{label}]"));
                write!(out, "{}{}", label.unwrap_or_default(), self.slots(&scope["slots"]))?;
            }
            writeln!(out)?;
        }
        for (id, figure) in self.boxes() {
            let copy = figure["copyOf"].as_str().map(|original| format!(", copy of {original}"));
            let (title, slots) = (text(&figure["title"]), self.slots(&figure["slots"]));
            writeln!(out, "{id} {title}{}:{slots}", copy.unwrap_or_default())?;
        }
        Ok(())
    }
}
