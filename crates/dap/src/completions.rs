//! Suggestions in the debug console. Finding them runs nothing.

use std::collections::HashSet;

use brewin_hir::Rules;
use brewin_interp::{Machine, ValueRef};
use serde_json::{Value, json};

use crate::path;
use crate::protocol::{Client, Completions};

/// Prototypes may form a ring.
const MOST_PROTOTYPES: usize = 100;

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn ending(text: &str, is_wanted: impl Fn(char) -> bool) -> &str {
    &text[text.trim_end_matches(is_wanted).len()..]
}

/// The fields of the value that a path such as `list.next` names, inherited ones too.
fn fields(machine: &Machine, level: usize, path: &str) -> Vec<String> {
    let (name, parts) = path.split_at(path.find('.').unwrap_or(path.len()));
    let variable = machine.variables(level).into_iter().find(|variable| variable.name == name);
    let value = variable.and_then(|variable| path::follow(machine, variable.value, parts));
    let parts_of = |value: ValueRef| match machine.element_count(value) {
        Some(_) => Vec::new(),
        None => machine.parts(value, 0, usize::MAX),
    };
    let prototype = |&value: &ValueRef| {
        let is_link = |name: &str| ["proto", "(class)", "(parent)"].contains(&name);
        parts_of(value).into_iter().find(|part| is_link(&part.name)).map(|part| part.value)
    };
    let chain = std::iter::successors(value, prototype).take(MOST_PROTOTYPES);
    chain.flat_map(parts_of).map(|part| part.name).filter(|name| !name.starts_with('(')).collect()
}

pub(crate) fn suggest(
    machine: &Machine,
    rules: &Rules,
    level: usize,
    asked: &Completions,
    client: &Client,
) -> Value {
    let number = asked.line.map_or(0, |line| line.saturating_sub(client.first_line()));
    let line = asked.text.split('\n').nth(number as usize).unwrap_or_default();
    let column = asked.column.saturating_sub(client.first_column()) as usize;
    let units: Vec<u16> = line.encode_utf16().take(column).collect();
    let before = String::from_utf16_lossy(&units);
    let word = ending(&before, is_in_name);

    let mut names: Vec<(String, &str)> = Vec::new();
    match before[..before.len() - word.len()].strip_suffix('.') {
        _ if before.matches('"').count() % 2 == 1 => {}
        Some(rest) => {
            let path = ending(rest, |character| is_in_name(character) || character == '.');
            names.extend(fields(machine, level, path).into_iter().map(|name| (name, "field")));
        }
        None => {
            names.extend(machine.variables(level).into_iter().map(|it| (it.name, "variable")));
            let builtins = rules.builtins.iter().map(|builtin| builtin.name);
            let functions = machine.function_names().into_iter().chain(builtins);
            names.extend(functions.map(|name| (name.to_owned(), "function")));
        }
    }
    let mut seen = HashSet::new();
    names.retain(|(name, _)| name.starts_with(word) && seen.insert(name.clone()));
    // Editors count `start` from 0, however they count columns.
    let length = word.encode_utf16().count();
    let start = units.len().saturating_sub(length);
    let target =
        |(label, kind)| json!({"label": label, "type": kind, "start": start, "length": length});
    json!({"targets": names.into_iter().map(target).collect::<Value>()})
}
