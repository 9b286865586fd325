//! Where a stopped run stands, in the terms that `brewin trace` needs to get there too.

use serde_json::{Value, json};

use crate::run::Run;
use crate::script::Script;

pub(crate) const MOMENT: &str = "brewin/moment";

pub(crate) fn moment(run: &Run, script: &Script) -> Value {
    let rules = script.rules;
    json!({
        // A failure is in the midst of a statement, and is a step of its own.
        "step": run.progress.tick + u64::from(run.progress.before.is_none()),
        "text": script.text(),
        "input": run.record.input,
        "language": rules.language.id(),
        "edition": rules.language.has_editions().then(|| rules.edition.id()),
        "dialect": rules.dialect.map(|dialect| dialect.id()),
    })
}
