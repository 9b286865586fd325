use std::ops::RangeInclusive;

use crate::{BinaryOp, Types};

/// What a built-in does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    /// Writes its arguments.
    Print {
        ends_line: bool,
    },
    /// Prints its argument, if any, and reads a line.
    ReadLine {
        as_int: bool,
    },
    /// Reads the next word as an integer.
    ReadInt,
    MakeArray,
    Length,
    Get,
    Set,
    Push,
    Pop,
    Substring,
    Concatenate,
    StringLength,
    Operator(BinaryOp),
    /// A list's first element.
    First,
    /// A list without its first element.
    Rest,
    /// A value, then a list's elements.
    Prepend,
    /// The elements of two lists.
    Append,
    ListLength,
    /// Turns its argument into the type of its result.
    Convert,
}

#[derive(Debug, PartialEq, Eq)]
pub struct BuiltinDef {
    pub name: &'static str,
    pub action: Builtin,
    /// Each parameter's name and what it takes. The last stands for any further ones.
    pub params: &'static [(&'static str, Types)],
    pub arity: RangeInclusive<usize>,
    /// Empty if it depends on the arguments.
    pub result: Types,
    /// Markdown.
    pub doc: &'static str,
}

impl BuiltinDef {
    pub fn accepts(&self, position: usize) -> Types {
        self.params.get(position).or(self.params.last()).map_or(Types::all(), |param| param.1)
    }

    /// Whether it writes its arguments, so that a wrong type means no printed form.
    pub fn prints(&self) -> bool {
        matches!(self.action, Builtin::Print { .. } | Builtin::ReadLine { .. })
    }
}

pub(super) const fn fixed(
    name: &'static str,
    action: Builtin,
    params: &'static [(&'static str, Types)],
    result: Types,
    doc: &'static str,
) -> BuiltinDef {
    BuiltinDef { name, action, params, arity: params.len()..=params.len(), result, doc }
}

const ANY: Types = Types::all();
const INT: Types = Types::INT;
const STR: Types = Types::STR;
const VARIES: Types = Types::empty();
pub(super) const TEXTUAL: Types = INT.union(Types::BOOL).union(STR);
const ARRAY: (&str, Types) = ("array", Types::ARRAY);

pub(super) type Params = &'static [(&'static str, Types)];

pub(super) const BREWIN: &[BuiltinDef] =
    &console(&[("values", TEXTUAL)], &[("prompt", TEXTUAL)], Types::NIL);

/// `print`, `inputi` and `inputs`.
pub(super) const fn console(values: Params, prompt: Params, printed: Types) -> [BuiltinDef; 3] {
    [
        BuiltinDef {
            arity: 0..=usize::MAX,
            ..fixed(
                "print",
                Builtin::Print { ends_line: true },
                values,
                printed,
                "Writes integers, booleans and strings with nothing between them, then a newline.",
            )
        },
        BuiltinDef {
            arity: 0..=1,
            ..fixed(
                "inputi",
                Builtin::ReadLine { as_int: true },
                prompt,
                INT,
                "Reads a line of input as an integer. A prompt is printed first, on a line of its own.",
            )
        },
        BuiltinDef {
            arity: 0..=1,
            ..fixed(
                "inputs",
                Builtin::ReadLine { as_int: false },
                prompt,
                STR,
                "Reads a line of input as a string. A prompt is printed first, on a line of its own.",
            )
        },
    ]
}

pub(super) const BEELINE: &[BuiltinDef] = &[fixed(
    "print",
    Builtin::Print { ends_line: false },
    &[("text", STR)],
    Types::NIL,
    "Writes a string, with no newline after it. To print a number, write `\"\" + n`.",
)];

pub(super) const MINILANG: &[BuiltinDef] = &[
    fixed(
        "print",
        Builtin::Print { ends_line: false },
        &[("value", ANY)],
        INT,
        "Writes a value and yields 0.",
    ),
    fixed(
        "println",
        Builtin::Print { ends_line: true },
        &[("value", ANY)],
        INT,
        "Writes a value and a newline, and yields 0.",
    ),
    fixed("readint", Builtin::ReadInt, &[], INT, "Reads the next integer from the input."),
    BuiltinDef {
        arity: 0..=usize::MAX,
        ..fixed(
            "mkarr",
            Builtin::MakeArray,
            &[("elements", ANY)],
            Types::ARRAY,
            "Makes an array of its arguments. Arrays are shared, never copied.",
        )
    },
    fixed("len", Builtin::Length, &[ARRAY], INT, "The number of elements in an array."),
    fixed(
        "get",
        Builtin::Get,
        &[ARRAY, ("index", INT)],
        VARIES,
        "The element at an index, counted from 0.",
    ),
    fixed(
        "set",
        Builtin::Set,
        &[ARRAY, ("index", INT), ("value", ANY)],
        VARIES,
        "Replaces the element at an index and yields the new value.",
    ),
    fixed(
        "push",
        Builtin::Push,
        &[ARRAY, ("value", ANY)],
        VARIES,
        "Adds an element at the end and yields it.",
    ),
    fixed(
        "pop",
        Builtin::Pop,
        &[ARRAY],
        VARIES,
        "Removes the last element and yields it. An empty array is an error.",
    ),
    fixed(
        "substr",
        Builtin::Substring,
        &[("text", STR), ("start", INT), ("count", INT)],
        STR,
        "A part of a string, or `\"\"` unless the part lies wholly inside it.",
    ),
    fixed(
        "strcat",
        Builtin::Concatenate,
        &[("first", STR), ("second", STR)],
        STR,
        "Two strings joined.",
    ),
    fixed(
        "strlen",
        Builtin::StringLength,
        &[("text", STR)],
        INT,
        "The number of characters in a string.",
    ),
];

const fn operator(name: &'static str, op: BinaryOp, doc: &'static str) -> BuiltinDef {
    fixed(name, Builtin::Operator(op), &[("a", ANY), ("b", ANY)], VARIES, doc)
}

pub(super) const OOSPY: &[BuiltinDef] = &[
    operator("+", BinaryOp::Add, "The sum of two numbers."),
    operator("-", BinaryOp::Subtract, "The first number less the second."),
    operator("*", BinaryOp::Multiply, "The product of two numbers."),
    operator("/", BinaryOp::Divide, "The first number divided by the second, always as a float."),
    operator(
        "=",
        BinaryOp::Equal,
        "`True` if two values are equal. An instance equals only itself.",
    ),
];
