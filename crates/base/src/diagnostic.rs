use crate::{Code, TextEdit, TextRange};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// The line fails whenever it is reached, or does not parse.
    Error,
    /// The line fails on some paths, or is unlikely to do what was meant.
    Warning,
    Information,
    Hint,
}

impl Severity {
    pub fn name(self) -> &'static str {
        ["error", "warning", "information", "hint"][self as usize]
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub range: TextRange,
    /// One line that stands alone.
    pub message: String,
    /// The kind of error that a run raises here, as the language spells it.
    pub raises: Option<&'static str>,
    /// The part of a run that raises it, if that is more exact than "running this".
    pub raised_by: Option<&'static str>,
    /// Related places.
    pub labels: Vec<Label>,
    pub help: Option<String>,
    pub fixes: Vec<Fix>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub range: TextRange,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<TextEdit>,
}

impl Diagnostic {
    pub fn new(
        severity: Severity,
        code: Code,
        range: TextRange,
        message: impl Into<String>,
    ) -> Self {
        let message = message.into();
        let (labels, fixes) = (Vec::new(), Vec::new());
        let (raises, raised_by, help) = (None, None, None);
        Diagnostic { code, severity, range, message, raises, raised_by, labels, help, fixes }
    }

    pub fn error(code: Code, range: TextRange, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, code, range, message)
    }

    pub fn warning(code: Code, range: TextRange, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, code, range, message)
    }

    pub fn hint(code: Code, range: TextRange, message: impl Into<String>) -> Self {
        Self::new(Severity::Hint, code, range, message)
    }

    pub fn raising(mut self, kind: &'static str) -> Self {
        self.raises = Some(kind);
        self
    }

    pub fn with_label(mut self, range: TextRange, message: impl Into<String>) -> Self {
        self.labels.push(Label { range, message: message.into() });
        self
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn with_fix(
        mut self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = TextEdit>,
    ) -> Self {
        self.fixes.push(Fix { title: title.into(), edits: edits.into_iter().collect() });
        self
    }

    /// What a run does at this place, for the diagnostics that predict a failure.
    pub fn consequence(&self) -> Option<String> {
        let verb = if self.severity == Severity::Warning { "may raise" } else { "raises" };
        self.raises
            .map(|kind| format!("{} {verb} {kind}", self.raised_by.unwrap_or("running this")))
    }

    /// Moves every range in the diagnostic.
    pub fn map_ranges(mut self, map: impl Fn(TextRange) -> TextRange) -> Self {
        let labels = self.labels.iter_mut().map(|label| &mut label.range);
        let edits = self.fixes.iter_mut().flat_map(|fix| &mut fix.edits).map(|e| &mut e.range);
        for range in labels.chain(edits).chain([&mut self.range]) {
            *range = map(*range);
        }
        self
    }
}
