use brewin_base::TextRange;
use brewin_hir::Fault;

use crate::Limit;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuntimeError {
    pub fault: Fault,
    /// As the language spells it: `NAME_ERROR`.
    pub kind: &'static str,
    pub message: String,
    pub limit: Option<Limit>,
    pub range: TextRange,
    /// Which of the texts given to the machine `range` is in, counted from 0.
    pub source: usize,
    /// Innermost first. The middle of a deep stack is left out.
    pub stack: Vec<StackEntry>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StackEntry {
    pub function: String,
    /// What the function is doing.
    pub range: TextRange,
    pub source: usize,
    /// How many calls are left out between this one and the next.
    pub omitted_after: usize,
}

impl RuntimeError {
    /// The call stack, a line a call. `locate` writes an entry's position.
    pub fn stack_lines(&self, locate: impl Fn(&StackEntry) -> String) -> Vec<String> {
        let mut lines = Vec::new();
        for entry in &self.stack {
            lines.push(format!("in {} at {}", entry.function, locate(entry)));
            lines.extend(
                (entry.omitted_after > 0).then(|| format!("… {} more calls", entry.omitted_after)),
            );
        }
        lines
    }
}
