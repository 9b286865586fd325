//! What the client sends, as far as the adapter reads it.

use serde::Deserialize;
use serde_json::{Value, json};

/// A run is one thread.
pub(crate) const THREAD: i64 = 1;

/// The kinds of exception breakpoint.
pub(crate) const ERROR_FILTER: &str = "error";
pub(crate) const RAISE_FILTER: &str = "raise";

/// The adapter's own event and request, which the editors' plugins know.
pub(crate) const WAITING_FOR_INPUT: &str = "brewin/waitingForInput";
pub(crate) const INLINE_VALUES: &str = "brewin/inlineValues";

/// Why a request failed.
pub(crate) struct Refusal {
    /// One of the protocol's own words for the cause.
    pub(crate) code: Option<&'static str>,
    pub(crate) text: String,
}

impl Refusal {
    pub(crate) fn not_stopped() -> Refusal {
        Refusal { code: Some("notStopped"), text: "the program is not paused".to_owned() }
    }
}

impl<T: Into<String>> From<T> for Refusal {
    fn from(text: T) -> Refusal {
        Refusal { code: None, text: text.into() }
    }
}

pub(crate) fn capabilities() -> Value {
    json!({
        "supportsConfigurationDoneRequest": true,
        "supportsConditionalBreakpoints": true,
        "supportsHitConditionalBreakpoints": true,
        "supportsLogPoints": true,
        "supportsBreakpointLocationsRequest": true,
        "supportsStepBack": true,
        "supportsEvaluateForHovers": true,
        "supportsClipboardContext": true,
        "supportsDelayedStackTraceLoading": true,
        "supportsExceptionInfoRequest": true,
        "supportsTerminateRequest": true,
        "supportsSetVariable": true,
        "supportsCompletionsRequest": true,
        "completionTriggerCharacters": ["."],
        "exceptionBreakpointFilters": [{
            "filter": ERROR_FILTER,
            "label": "Run-time errors",
            "description": "Stop where the program fails",
            "default": true,
        }, {
            "filter": RAISE_FILTER,
            "label": "Raised exceptions",
            "description": "Stop where an exception is raised, even one that is caught",
            "default": false,
        }],
    })
}

/// The arguments of `initialize`: how the client counts, and what it can show.
#[derive(Clone, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Client {
    lines_start_at1: Option<bool>,
    columns_start_at1: Option<bool>,
    path_format: Option<String>,
    pub(crate) supports_variable_type: Option<bool>,
}

impl Client {
    pub(crate) fn first_line(&self) -> u32 {
        self.lines_start_at1.unwrap_or(true).into()
    }

    pub(crate) fn first_column(&self) -> u32 {
        self.columns_start_at1.unwrap_or(true).into()
    }

    pub(crate) fn uses_uris(&self) -> bool {
        self.path_format.as_deref() == Some("uri")
    }
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Launch {
    pub(crate) program: Option<String>,
    pub(crate) source: Option<String>,
    pub(crate) language: Option<String>,
    pub(crate) dialect: Option<String>,
    pub(crate) default_dialect: Option<String>,
    /// A year, as a string or a number.
    pub(crate) edition: Option<serde_json::Value>,
    pub(crate) default_edition: Option<serde_json::Value>,
    pub(crate) input: Option<Vec<String>>,
    pub(crate) stop_on_entry: Option<bool>,
    pub(crate) no_debug: Option<bool>,
    pub(crate) max_call_depth: Option<std::num::NonZeroUsize>,
    /// In MiB.
    pub(crate) max_heap: Option<std::num::NonZeroUsize>,
}

#[derive(Clone, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Source {
    pub(crate) path: Option<String>,
    pub(crate) source_reference: Option<i64>,
}

#[derive(Clone, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "camelCase")]
pub(crate) struct SourceBreakpoint {
    pub(crate) line: u32,
    pub(crate) column: Option<u32>,
    pub(crate) condition: Option<String>,
    pub(crate) hit_condition: Option<String>,
    pub(crate) log_message: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct SetBreakpoints {
    pub(crate) source: Source,
    breakpoints: Option<Vec<SourceBreakpoint>>,
    /// The older form of `breakpoints`.
    lines: Option<Vec<u32>>,
    pub(crate) source_modified: Option<bool>,
}

impl SetBreakpoints {
    pub(crate) fn wishes(&self) -> Vec<SourceBreakpoint> {
        let on_line = |&line| SourceBreakpoint { line, ..SourceBreakpoint::default() };
        let by_line = || self.lines.iter().flatten().map(on_line).collect();
        self.breakpoints.clone().unwrap_or_else(by_line)
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct BreakpointLocations {
    pub(crate) source: Source,
    pub(crate) line: u32,
    pub(crate) column: Option<u32>,
    pub(crate) end_line: Option<u32>,
    pub(crate) end_column: Option<u32>,
}

#[derive(Deserialize)]
pub(crate) struct SetExceptionBreakpoints {
    #[serde(default)]
    pub(crate) filters: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct StackTrace {
    pub(crate) start_frame: Option<usize>,
    pub(crate) levels: Option<usize>,
}

/// The arguments of a request about one frame.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Frame {
    pub(crate) frame_id: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Variables {
    pub(crate) variables_reference: usize,
    pub(crate) filter: Option<String>,
    pub(crate) start: Option<usize>,
    pub(crate) count: Option<usize>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Evaluate {
    pub(crate) expression: String,
    pub(crate) frame_id: Option<usize>,
    pub(crate) context: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct SetVariable {
    pub(crate) variables_reference: usize,
    pub(crate) name: String,
    pub(crate) value: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Completions {
    pub(crate) frame_id: Option<usize>,
    pub(crate) text: String,
    pub(crate) line: Option<u32>,
    pub(crate) column: u32,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct SourceText {
    pub(crate) source: Option<Source>,
    pub(crate) source_reference: Option<i64>,
}
