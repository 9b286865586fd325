//! The three forms in which the abstract tree is printed.

use std::io::{Result, Write};

use super::tree::{Element, Entry};

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// The kind, and the entries that are no nodes: `var name="x"`.
fn heading(element: &Element) -> Vec<String> {
    let own = element.entries.iter().filter_map(|(key, entry)| match entry {
        Entry::Text(text) => Some(format!("{key}={}", quoted(text))),
        Entry::Plain(text) => Some(format!("{key}={text}")),
        Entry::One(_) | Entry::Many(_) => None,
    });
    std::iter::once(element.kind.clone()).chain(own).collect()
}

/// Each child with its place in the parent: `op1`, `args[0]`.
fn children(element: &Element) -> Vec<(String, &Element)> {
    let mut all = Vec::new();
    for (key, entry) in &element.entries {
        match entry {
            Entry::One(child) => all.push((key.to_string(), child)),
            Entry::Many(list) => {
                all.extend(
                    list.iter().enumerate().map(|(at, child)| (format!("{key}[{at}]"), child)),
                );
            }
            Entry::Text(_) | Entry::Plain(_) => {}
        }
    }
    all
}

pub(super) fn text(out: &mut dyn Write, root: &Element) -> Result<()> {
    fn node(out: &mut dyn Write, element: &Element, indent: usize) -> Result<()> {
        writeln!(out, "{}", heading(element).join(" "))?;
        children(element).into_iter().try_for_each(|(place, child)| {
            write!(out, "{:indent$}{place}: ", "")?;
            node(out, child, indent + 2)
        })
    }
    node(out, root, 2)
}

/// Written by hand, since serde_json's numbers have at most 64 bits.
pub(super) fn json(out: &mut dyn Write, root: &Element) -> Result<()> {
    fn node(out: &mut dyn Write, element: &Element, indent: usize) -> Result<()> {
        let (inner, item) = (indent + 2, indent + 4);
        write!(out, "{{\n{:inner$}\"elem_type\": {}", "", quoted(&element.kind))?;
        for (key, entry) in &element.entries {
            write!(out, ",\n{:inner$}\"{key}\": ", "")?;
            match entry {
                Entry::Text(text) => write!(out, "{}", quoted(text))?,
                Entry::Plain(text) => write!(out, "{text}")?,
                Entry::One(child) => node(out, child, inner)?,
                Entry::Many(list) if list.is_empty() => write!(out, "[]")?,
                Entry::Many(list) => {
                    for (at, child) in list.iter().enumerate() {
                        write!(out, "{}\n{:item$}", if at == 0 { '[' } else { ',' }, "")?;
                        node(out, child, item)?;
                    }
                    write!(out, "\n{:inner$}]", "")?;
                }
            }
        }
        write!(out, "\n{:indent$}}}", "")
    }
    node(out, root, 0)?;
    writeln!(out)
}

pub(super) fn dot(out: &mut dyn Write, root: &Element) -> Result<()> {
    /// Graphviz reads HTML entities in a label too.
    fn escaped(text: &str) -> String {
        text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
    }

    fn node(out: &mut dyn Write, element: &Element, count: &mut usize) -> Result<()> {
        let own = *count;
        let lines: Vec<String> = heading(element).iter().map(|line| escaped(line)).collect();
        writeln!(out, "  n{own} [label=\"{}\"];", lines.join("\\n"))?;
        children(element).into_iter().try_for_each(|(place, child)| {
            *count += 1;
            writeln!(out, "  n{own} -> n{count} [label=\"{place}\"];")?;
            node(out, child, count)
        })
    }
    writeln!(out, "digraph ast {{\n  ordering=out;\n  node [shape=box];")?;
    node(out, root, &mut 0)?;
    writeln!(out, "}}")
}
