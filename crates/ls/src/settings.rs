//! The `brewin` section of the client's settings.

use std::time::Duration;

use brewin_base::wording::listed;
use brewin_base::{Code, Dialect, Edition};
use brewin_interp::Limits;
use brewin_runner::Choices;
use serde_json::Value;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Settings {
    pub(crate) choices: Choices,
    pub(crate) disabled: Vec<Code>,
    pub(crate) hints_parameter_names: bool,
    pub(crate) hints_ref_arguments: bool,
    pub(crate) hints_captures: bool,
    pub(crate) hints_delays: bool,
    pub(crate) shows_live_results: bool,
    pub(crate) explores: bool,
    pub(crate) shows_code_lenses: bool,
    pub(crate) format_width: usize,
    pub(crate) run_limits: Limits,
}

impl Default for Settings {
    fn default() -> Self {
        Settings::read(&[]).0
    }
}

/// Clients nest settings, or write dotted keys, with or without the section's name.
fn lookup<'v>(value: &'v Value, path: &str) -> Option<&'v Value> {
    let nested = || {
        path.match_indices('.').find_map(|(at, _)| lookup(value.get(&path[..at])?, &path[at + 1..]))
    };
    value.get(path).or_else(nested).filter(|found| !found.is_null())
}

/// Whether any setting of ours has a value here, right or wrong.
pub(crate) fn holds_any(layer: &Value) -> bool {
    let mut reader = Reader { layers: &[layer], problems: Vec::new(), has_found: false };
    reader.settings();
    reader.has_found
}

/// A string's own text, or how any other value is written: a year may come as a number.
pub(crate) fn word(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

struct Reader<'v> {
    layers: &'v [&'v Value],
    problems: Vec<String>,
    has_found: bool,
}

impl<'v> Reader<'v> {
    fn get<T>(
        &mut self,
        path: &str,
        wanted: &str,
        convert: impl Fn(&'v Value) -> Option<T>,
    ) -> Option<T> {
        let value = self.layers.iter().find_map(|layer| {
            lookup(layer, &format!("brewin.{path}")).or_else(|| lookup(layer, path))
        })?;
        self.has_found = true;
        let converted = convert(value);
        if converted.is_none() {
            self.problems.push(format!("The setting brewin.{path} must be {wanted}, not {value}."));
        }
        converted
    }

    fn switch(&mut self, path: &str) -> bool {
        self.get(path, "true or false", Value::as_bool).unwrap_or(true)
    }

    fn count(&mut self, path: &str) -> Option<usize> {
        self.get(path, "a positive number", |value| {
            value.as_f64().filter(|&count| count >= 1.0).map(|count| count as usize)
        })
    }

    /// One of `all`, or `None` for `auto`.
    fn choice<T: Copy>(&mut self, path: &str, all: &[T], id: fn(T) -> &'static str) -> Option<T> {
        let wanted = listed(["auto"].into_iter().chain(all.iter().map(|&one| id(one))), "or");
        self.get(path, &wanted, |value| {
            let given = word(value).to_ascii_lowercase();
            let found = all.iter().copied().find(|&one| id(one) == given);
            (found.is_some() || given == "auto").then_some(found)
        })?
    }

    fn settings(&mut self) -> Settings {
        let mut run_limits = Limits::default();
        let seconds = |value: &Value| {
            Duration::try_from_secs_f64(value.as_f64().filter(|&seconds| seconds > 0.0)?).ok()
        };
        run_limits.time =
            self.get("run.maxTime", "a positive number", seconds).or(Some(Duration::from_secs(10)));
        run_limits.output_bytes = self.count("run.maxOutput").or(Some(1 << 20));
        run_limits.heap_bytes = self
            .count("run.maxHeap")
            .map_or(run_limits.heap_bytes, |mib| mib.saturating_mul(1 << 20));
        run_limits.call_depth = self.count("run.maxCallDepth").unwrap_or(run_limits.call_depth);
        // Lua writes an empty list as an empty table.
        let list = |value: &Value| {
            value
                .as_array()
                .cloned()
                .or_else(|| value.as_object().filter(|table| table.is_empty()).map(|_| Vec::new()))
        };
        let mut disabled = Vec::new();
        for name in self.get("diagnostics.disabled", "a list of codes", list).unwrap_or_default() {
            match name.as_str().and_then(Code::from_name) {
                Some(code) => disabled.push(code),
                None => self.problems.push(format!("The setting brewin.diagnostics.disabled lists {name}, which is no diagnostic's code.")),
            }
        }
        let mut choices = Choices::default();
        choices.default_dialect = self.choice("dialect", Dialect::ALL, Dialect::id);
        choices.default_edition = self.choice("edition", Edition::ALL, Edition::id);
        Settings {
            choices,
            disabled,
            hints_parameter_names: self.switch("inlayHints.parameterNames"),
            hints_ref_arguments: self.switch("inlayHints.refArguments"),
            hints_captures: self.switch("inlayHints.captures"),
            hints_delays: self.switch("inlayHints.delays"),
            shows_live_results: self.switch("liveResults.enabled"),
            explores: self.switch("liveResults.explore"),
            shows_code_lenses: self.switch("codeLens.enabled"),
            format_width: self
                .count("format.width")
                .unwrap_or(brewin_fmt::Options::default().width),
            run_limits,
        }
    }
}

impl Settings {
    /// Of the layers that have a setting, the first counts. Also returns what is wrong with them.
    pub(crate) fn read(layers: &[&Value]) -> (Settings, Vec<String>) {
        let mut reader = Reader { layers, problems: Vec::new(), has_found: false };
        (reader.settings(), reader.problems)
    }
}
