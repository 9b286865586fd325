//! Values as text: as a program prints them, and as tools describe them.

use std::fmt::Write;

use brewin_base::wording::{counted, shortened};
use brewin_hir::{FnId, NameId, Numbers, Receiver, Typing};
use rustc_hash::FxHashSet;

use crate::code::Code;
use crate::heap::Heap;
use crate::value::Value;
use crate::{numbers, spelling};

#[derive(Clone, Copy)]
pub(crate) struct Printer<'m> {
    pub(crate) code: &'m Code,
    pub(crate) heap: &'m Heap,
}

const PREVIEWED_PARTS: usize = 8;
const PREVIEWED_CHARS: usize = 200;

/// A name as Python's `repr` writes a string.
fn quoted(name: &str) -> String {
    let name = name.replace('\\', "\\\\");
    match name.contains('\'') && !name.contains('"') {
        true => format!("\"{name}\""),
        false => format!("'{}'", name.replace('\'', "\\'")),
    }
}

impl<'m> Printer<'m> {
    /// Where types are annotated, every object is a struct.
    pub(crate) fn struct_name(self, object: usize) -> Option<&'m str> {
        (self.code.rules.typing == Typing::Annotated)
            .then(|| self.code.class_names[self.heap.objects[object].class_name as usize].as_str())
    }

    /// The expression of a thunk.
    pub(crate) fn delayed_text(self, thunk: FnId) -> String {
        let (body, function) = self.code.definition(thunk);
        spelling::spelt(body, self.code.rules, function.body)
    }

    pub(crate) fn delayed_label(self, thunk: FnId) -> String {
        format!("<delayed: {}>", shortened(&self.delayed_text(thunk), PREVIEWED_CHARS))
    }

    /// Appends the printed form, or a part of it that makes `out` longer than `most`.
    pub(crate) fn print(self, value: Value, out: &mut String, most: usize) {
        match value {
            Value::Array(array) => self.print_array(array, out, most),
            Value::List(_) => {
                self.print_list(value, out, most, |part, out| self.print_simple(part, out))
            }
            Value::Object(object) if self.code.rules.prints_own_fields => {
                self.print_dictionary(&self.fields(object), out, most);
            }
            _ => self.print_simple(value, out),
        }
    }

    /// As Python prints one. An object inside it shows only its class.
    fn print_dictionary(self, pairs: &[(NameId, Value)], out: &mut String, most: usize) {
        out.push('{');
        for (position, &(name, value)) in pairs.iter().enumerate() {
            if out.len() > most {
                return;
            }
            out.push_str(if position == 0 { "" } else { ", " });
            *out += &(quoted(self.code.links.text(name)) + ": ");
            self.print_simple(value, out);
        }
        out.push('}');
    }

    fn print_array(self, outermost: usize, out: &mut String, most: usize) {
        let mut path = vec![(outermost, 0)];
        let mut on_path = FxHashSet::from_iter([outermost]);
        out.push('[');
        while let Some((array, position)) = path.pop().filter(|_| out.len() <= most) {
            let Some(&element) = self.heap.arrays[array].get(position) else {
                on_path.remove(&array);
                out.push(']');
                continue;
            };
            path.push((array, position + 1));
            out.push_str(if position == 0 { "" } else { ", " });
            match element {
                Value::Array(inner) if on_path.insert(inner) => {
                    path.push((inner, 0));
                    out.push('[');
                }
                _ => self.print_simple(element, out),
            }
        }
    }

    /// `leaf` appends an element that has no elements of its own.
    fn print_list(
        self,
        list: Value,
        out: &mut String,
        most: usize,
        leaf: impl Fn(Value, &mut String),
    ) {
        // What is left of each list that is open.
        let mut path = vec![list];
        let mut is_first = true;
        out.push('{');
        while let Some(rest) = path.pop().filter(|_| out.len() <= most) {
            let Some(pair) = self.heap.pair(rest) else {
                out.push('}');
                continue;
            };
            path.push(pair.rest);
            out.push_str(if is_first { "" } else { " " });
            is_first = matches!(pair.first, Value::List(_));
            if is_first {
                path.push(pair.first);
                out.push('{');
            } else {
                leaf(pair.first, out);
            }
        }
    }

    fn print_simple(self, value: Value, out: &mut String) {
        let Printer { code, heap } = self;
        let rules = code.rules;
        let class_name = |class: usize| &code.class_names[heap.objects[class].class_name as usize];
        // Writing to a string cannot fail.
        let _ = match value {
            Value::Str(text) => out.write_str(heap.text(text)),
            Value::Int(number) => write!(out, "{number}"),
            Value::Big(index) => write!(out, "{}", heap.bigs[index]),
            Value::Float(bits) => out.write_str(&match rules.numbers {
                Numbers::Floats => numbers::six_decimals(f64::from_bits(bits)),
                _ => numbers::shortest(f64::from_bits(bits)),
            }),
            Value::False => out.write_str(rules.constants[1]),
            Value::True => out.write_str(rules.constants[2]),
            Value::Nil | Value::Unbound | Value::Cell(_) => out.write_str(rules.constants[0]),
            Value::Void => out.write_str(rules.type_name(value.kind())),
            Value::Thunk(index) => out.write_str(&self.delayed_label(heap.thunks[index].function)),
            Value::Builtin(index) => {
                out.write_str(&rules.builtin_form.replace("{}", rules.builtins[index].name))
            }
            Value::Closure(index) => {
                let (body, function) = code.definition(heap.closures[index].function);
                let name = function.name.map(|name| body.outline.variables[name].name.as_str());
                write!(out, "<function {}>", name.unwrap_or("<lambda>"))
            }
            Value::Class(class) => write!(out, "<class '{}'>", class_name(class)),
            Value::Object(index) => match heap.objects[index].proto {
                Value::Class(class) => write!(out, "<{} object>", class_name(class)),
                _ => out.write_str(self.struct_name(index).unwrap_or("object")),
            },
            Value::Array(_) => out.write_str("[...]"),
            Value::EmptyList => out.write_str("{}"),
            Value::List(_) => out.write_str("{...}"),
            Value::Overloads(name) => {
                write!(out, "<function {}>", code.links.text(NameId(name as u32)))
            }
        };
    }

    /// A short line for a debugger, a prompt or a hover. Strings are quoted, and things with an
    /// identity show it as `#n` if `shows_identity`.
    pub(crate) fn describe(self, value: Value, shows_identity: bool) -> String {
        let head = self.summary(value, shows_identity);
        let part = |value| self.summary(value, shows_identity);
        let (parts, count, brackets): (Vec<String>, _, _) = match value {
            Value::Object(index) => {
                let fields = self.fields(index);
                let shown = fields.iter().take(PREVIEWED_PARTS);
                let shown = shown.map(|&(name, value)| {
                    format!("{}: {}", self.code.links.text(name), part(value))
                });
                (shown.collect(), fields.len(), ['{', '}'])
            }
            Value::Array(index) => {
                let elements = &self.heap.arrays[index];
                (
                    elements.iter().take(PREVIEWED_PARTS).map(|&e| part(e)).collect(),
                    elements.len(),
                    ['[', ']'],
                )
            }
            _ => return head,
        };
        let more = if count > parts.len() { ", …" } else { "" };
        format!("{head} {}{}{more}{}", brackets[0], parts.join(", "), brackets[1])
    }

    /// An object's own fields, with `proto` last where the language has it.
    pub(crate) fn fields(self, index: usize) -> Vec<(NameId, Value)> {
        let object = &self.heap.objects[index];
        let has_proto = self.code.rules.receiver == Receiver::This && !object.proto.is_unbound();
        let own = object.fields.iter().map(|field| (field.name, field.value));
        let all = own.chain(has_proto.then_some((NameId::PROTO, object.proto)));
        all.map(|(name, slot)| (name, self.heap.read(slot))).collect()
    }

    fn summary(self, value: Value, shows_identity: bool) -> String {
        let mut text = String::new();
        match value {
            Value::Str(string) => {
                let string = self.heap.text(string);
                let shown: String = string.chars().take(PREVIEWED_CHARS).collect();
                let more = if shown.len() < string.len() { "…" } else { "" };
                text = format!("\"{}{more}\"", shown.replace('\n', "\\n").replace('\r', "\\r"));
            }
            Value::Big(index) if self.heap.bigs[index].bits() > 100_000 => {
                let digits = self.heap.bigs[index].bits() as f64 * std::f64::consts::LOG10_2;
                text = format!("an int of about {digits:.0} digits");
            }
            Value::Closure(index) => {
                let (body, function) = self.code.definition(self.heap.closures[index].function);
                text = function.signature(&body.outline, self.code.rules);
            }
            Value::List(_) => {
                let leaf = |part, out: &mut String| *out += &self.summary(part, false);
                self.print_list(value, &mut text, PREVIEWED_CHARS, leaf);
                if text.len() > PREVIEWED_CHARS {
                    let length = counted(self.heap.list_length(value), "element");
                    return format!("{} ({length})", shortened(&text, PREVIEWED_CHARS / 2));
                }
            }
            Value::Array(index) => text = format!("array({})", self.heap.arrays[index].len()),
            _ => self.print_simple(value, &mut text),
        }
        let text = shortened(&text, 2 * PREVIEWED_CHARS);
        match value {
            Value::Object(index) | Value::Closure(index) | Value::Array(index)
                if shows_identity =>
            {
                format!("{text} #{}", index + 1)
            }
            _ => text,
        }
    }
}
