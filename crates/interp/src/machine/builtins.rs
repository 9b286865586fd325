//! The built-in functions, and the input and output under them.

use brewin_base::wording::{counted, shortened};
use brewin_hir::{Builtin, Fault, Rules, Types};

use super::failure::Stop;
use super::{Machine, Outcome};
use crate::code::Register;
use crate::heap::PAIR_BYTES;
use crate::value::{Text, Value};
use crate::{Host, Input, Limit, numbers};

fn bad_input(message: String) -> Stop {
    Stop::fault(Fault::BadInput, message)
}

fn not_an_integer(text: &str) -> Stop {
    bad_input(format!("the input `{}` is not an integer", shortened(text, 40)))
}

fn read_line(host: &mut dyn Host, rules: &Rules) -> Result<String, Stop> {
    match host.read_line() {
        Input::Line(line) => Ok(line),
        Input::End if rules.forgives_bad_input => Ok(String::new()),
        Input::End => Err(bad_input("the program reads input, but none is left".to_owned())),
        Input::Pending => Err(Stop::Outcome(Outcome::NeedsInput)),
    }
}

impl Machine {
    pub(super) fn check_argument(
        &self,
        builtin: usize,
        position: usize,
        value: Value,
    ) -> Result<(), Stop> {
        let (rules, def) = (self.code.rules, &self.code.rules.builtins[builtin]);
        if def.prints() && self.heap.holds_function(value) {
            return Err(Stop::fault(Fault::NotPrintable, rules.function_in_printed_list(def)));
        }
        if def.accepts(position).contains(value.kind()) {
            return Ok(());
        }
        let fault = if def.prints() { Fault::NotPrintable } else { Fault::WrongArgumentType };
        Err(Stop::fault(fault, rules.wrong_argument(def, position, value.kind())))
    }

    pub(super) fn call_builtin(
        &mut self,
        builtin: usize,
        first: Register,
        count: u32,
        host: &mut dyn Host,
    ) -> Result<Value, Stop> {
        let first = self.base() + first as usize;
        let arguments = first..first + count as usize;
        for (position, &argument) in self.stack[arguments.clone()].iter().enumerate() {
            self.check_argument(builtin, position, argument)?;
        }
        let (rules, def) = (self.code.rules, &self.code.rules.builtins[builtin]);
        Ok(match (def.action, &self.stack[arguments.clone()]) {
            (Builtin::Print { ends_line }, _) => {
                let mut text = String::new();
                for register in arguments {
                    self.print(self.stack[register], &mut text)?;
                }
                text.extend(ends_line.then_some('\n'));
                self.write(&text, host)?;
                match def.result {
                    Types::INT => Value::Int(0),
                    Types::BOOL => Value::True,
                    Types::VOID => Value::Void,
                    _ => Value::Nil,
                }
            }
            (Builtin::ReadLine { as_int: false }, _) => {
                self.heap.new_string(&read_line(host, rules)?)
            }
            (Builtin::ReadLine { as_int: true }, _) => {
                let line = read_line(host, rules)?;
                match numbers::parse_int(&line) {
                    Some(number) => self.heap.new_int(number),
                    None if rules.forgives_bad_input => Value::Int(0),
                    None => return Err(not_an_integer(&line)),
                }
            }
            (Builtin::ReadInt, _) => self.read_word_as_int(host)?,
            (Builtin::Convert, &[value]) => self.convert(value, def.result)?,
            (Builtin::MakeArray, elements) => self.heap.new_array(elements),
            (action @ (Builtin::Length | Builtin::Get | Builtin::StringLength), arguments) => {
                let value = self.reading_builtin(action, arguments);
                if let &[Value::Str(text)] = arguments
                    && !self.heap.is_ascii(text)
                {
                    self.charge(text.len());
                }
                value.expect("the arguments were checked")?
            }
            (Builtin::Set, &[Value::Array(array), Value::Int(index), value]) => {
                let position = self.position(array, index)?;
                self.heap.arrays[array][position] = value;
                value
            }
            (Builtin::Push, &[Value::Array(array), value]) => {
                self.heap.push_element(array, value);
                value
            }
            (Builtin::Pop, &[Value::Array(array)]) => {
                self.heap.arrays[array].pop().ok_or_else(|| {
                    Stop::fault(
                        Fault::OutOfRange,
                        "`pop` needs an element, but the array is empty".to_owned(),
                    )
                })?
            }
            (Builtin::Substring, &[Value::Str(text), Value::Int(start), Value::Int(count)]) => {
                self.charge(if self.heap.is_ascii(text) { 0 } else { text.len() });
                let part = self.substring(text, start, count).unwrap_or_default().to_owned();
                self.heap.new_string(&part)
            }
            // The inner loop takes every other call of these that passes the checks above.
            (Builtin::First | Builtin::Rest, [Value::EmptyList]) => {
                return Err(Stop::fault(Fault::OutOfRange, rules.empty_list(def)));
            }
            (Builtin::Append, &[front, back]) => self.append(front, back)?,
            (Builtin::Concatenate, &[a, b]) => self.concatenate(a, b)?,
            (Builtin::Operator(op), &[a, b]) => self.binary(op, a, b)?,
            (action, _) => unreachable!("the arguments of {action:?} were checked"),
        })
    }

    /// A call of a built-in that neither changes nor makes anything. `None` for any other call.
    pub(super) fn reading_builtin(
        &self,
        action: Builtin,
        arguments: &[Value],
    ) -> Option<Result<Value, Stop>> {
        let count = match (action, arguments) {
            (Builtin::Get, &[Value::Array(array), Value::Int(index)]) => {
                return Some(self.position(array, index).map(|at| self.heap.arrays[array][at]));
            }
            (Builtin::Length, &[Value::Array(array)]) => self.heap.arrays[array].len(),
            (Builtin::StringLength, &[Value::Str(text)]) if self.heap.is_ascii(text) => text.len(),
            (Builtin::StringLength, &[Value::Str(text)]) => self.heap.text(text).chars().count(),
            _ => return None,
        };
        Some(Ok(Value::Int(count as i64)))
    }

    fn append(&mut self, front: Value, back: Value) -> Result<Value, Stop> {
        let bytes = self.heap.list_length(front) * PAIR_BYTES;
        self.reserve(bytes)?;
        self.charge(bytes);
        let elements: Vec<Value> = self.heap.elements(front).collect();
        Ok(self.heap.prepend_all(&elements, back))
    }

    fn position(&self, array: usize, index: i64) -> Result<usize, Stop> {
        let length = self.heap.arrays[array].len();
        usize::try_from(index).ok().filter(|&index| index < length).ok_or_else(|| {
            let message =
                format!("the index {index} is outside an array of {}", counted(length, "element"));
            Stop::fault(Fault::OutOfRange, message)
        })
    }

    fn substring(&self, text: Text, start: i64, count: i64) -> Option<&str> {
        let (start, count) = (usize::try_from(start).ok()?, usize::try_from(count).ok()?);
        let whole = self.heap.text(text);
        if self.heap.is_ascii(text) {
            return whole.get(start..start + count);
        }
        let offset = |text: &str, chars| {
            text.char_indices().map(|(at, _)| at).chain([text.len()]).nth(chars)
        };
        let rest = &whole[offset(whole, start)?..];
        Some(&rest[..offset(rest, count)?])
    }

    fn read_word_as_int(&mut self, host: &mut dyn Host) -> Result<Value, Stop> {
        loop {
            if let Some(word) = self.unread_words.pop_front() {
                let number = numbers::parse_int(&word).filter(|_| !word.contains('_'));
                let (sign, digits) = number.ok_or_else(|| not_an_integer(&word))?.to_u32_digits();
                let low = digits.first().copied().unwrap_or(0) as i32;
                return Ok(Value::Int(
                    if sign == num_bigint::Sign::Minus { low.wrapping_neg() } else { low }.into(),
                ));
            }
            self.unread_words
                .extend(read_line(host, self.code.rules)?.split_whitespace().map(str::to_owned));
        }
    }

    /// Appends a value's printed form.
    pub(super) fn print(&mut self, value: Value, text: &mut String) -> Result<(), Stop> {
        let parts = match value {
            Value::Object(object) => self.printer().fields(object),
            _ => Vec::new(),
        };
        for part in parts.into_iter().map(|(_, part)| part).chain([value]) {
            if let Value::Big(index) = part {
                let bytes = self.heap.bigs[index].bits() as usize / 8;
                self.afford(4 * bytes, bytes)?;
            }
        }
        let start = text.len();
        if self.print_if_room(value, text) {
            return Ok(());
        }
        // Garbage may be what takes the room.
        text.truncate(start);
        self.collect();
        if self.print_if_room(value, text) { Ok(()) } else { Err(Stop::Limit(Limit::Heap)) }
    }

    fn print_if_room(&self, value: Value, text: &mut String) -> bool {
        let room = self.limits.heap_bytes.saturating_sub(self.heap.bytes);
        let most = self.limits.output_bytes.map_or(room, |most| most.min(room));
        self.printer().print(value, text, most);
        text.len() <= room
    }

    pub(super) fn write(&mut self, text: &str, host: &mut dyn Host) -> Result<(), Stop> {
        let room =
            self.limits.output_bytes.map_or(usize::MAX, |most| most.saturating_sub(self.written));
        let fitting = &text[..text.floor_char_boundary(room)];
        self.written = self.written.saturating_add(fitting.len());
        self.charge(text.len() + 256);
        if !host.write(fitting, self.place_range()) {
            return Err(Stop::Outcome(Outcome::Cancelled));
        }
        if fitting.len() < text.len() { Err(Stop::Limit(Limit::Output)) } else { Ok(()) }
    }
}
