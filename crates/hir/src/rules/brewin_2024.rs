//! The built-ins, keywords and templates of the Brewin of Fall 2024.

use super::Position::{Expression, Inner, Statement, TopLevel};
use super::builtins::{TEXTUAL, console};
use super::keywords::{ELSE_SNIPPET, FALSE, IF_SNIPPET, TRUE, keyword};
use super::templates::{IF_ELSE, TEST, TEST_ERROR, TEST_INPUT, template};
use super::{BuiltinDef, Features, Keyword};
use crate::Types;

pub(super) const TYPED_PRINTABLE: Types = TEXTUAL.union(Types::NIL);

pub(super) const TYPED_BUILTINS: &[BuiltinDef] =
    &console(&[("values", TYPED_PRINTABLE)], &[("prompt", TYPED_PRINTABLE)], Types::VOID);

const FUNC_DOC: &str = "Defines a top-level function. It sees only its parameters and its own variables. Functions overload by parameter count.";
const VAR_DOC: &str = "Makes a variable for the rest of its block. It starts as `nil`, or in `v3` as its type's default.";

const fn keywords(func: &'static str, var: &'static str) -> [Keyword; 14] {
    [
        keyword("func", TopLevel, func, FUNC_DOC),
        keyword("struct", TopLevel, "struct ${1:name} {\n\t${2:field}: ${3:int};\n}", "Defines a type with named fields. Structs stand above the functions, and are shared, never copied.").needing(Features::ANNOTATIONS),
        keyword("var", Statement, var, VAR_DOC),
        keyword("return", Statement, "return $0;", "Ends the function. Without a value it yields `nil`, or in `v3` its type's default. In `v4` the value is delayed.").needing(Features::CONTROL_FLOW),
        keyword("if", Statement, IF_SNIPPET, "Runs its block if the condition is `true`. In `v3` an integer other than 0 counts as `true`.").needing(Features::CONTROL_FLOW),
        keyword("else", Inner, ELSE_SNIPPET, "Runs its block if the condition does not hold. There is no `else if`: put the `if` inside the block.").needing(Features::CONTROL_FLOW),
        keyword("for", Statement, "for (${1:i} = ${2:0}; $1 < ${3:n}; $1 = $1 + 1) {\n\t$0\n}", "Runs the first assignment, then the block and the second assignment for as long as the condition holds. Declare the variable before the loop.").needing(Features::CONTROL_FLOW),
        keyword("new", Expression, "new $0", "Makes a struct whose fields hold their types' defaults.").needing(Features::OBJECTS),
        keyword("try", Statement, "try {\n\t$1\n} catch \"${2:error}\" {\n\t$0\n}", "Runs its block. An exception that is raised meanwhile goes to the first `catch` with the same string. A delayed value raises where it is forced, not where it was made.").needing(Features::EXCEPTIONS),
        keyword("catch", Inner, "catch \"${1:error}\" {\n\t$0\n}", "Runs its block if the `try` raised this string. Errors such as `TYPE_ERROR` cannot be caught.").needing(Features::EXCEPTIONS),
        keyword("raise", Statement, "raise \"$1\";", "Raises a string as an exception. If nothing catches it, the run ends with `FAULT_ERROR`.").needing(Features::EXCEPTIONS),
        keyword("nil", Expression, "", "No value. In `v3` it is a struct variable that refers to nothing.").needing(Features::CONSTANTS),
        TRUE.needing(Features::CONSTANTS),
        FALSE.needing(Features::CONSTANTS),
    ]
}

pub(super) const KEYWORDS: &[Keyword] =
    &keywords("func ${1:name}($2) {\n\t$0\n}", "var ${1:name};");

pub(super) const TYPED_KEYWORDS: &[Keyword] =
    &keywords("func ${1:name}($2): ${3:void} {\n\t$0\n}", "var ${1:name}: ${2:int};");

const fn templates(main: &'static str) -> [Keyword; 6] {
    [
        template("main", TopLevel, "The function where a run starts", main),
        TEST,
        TEST_INPUT,
        TEST_ERROR,
        template(
            "dialect",
            TopLevel,
            "Names the file's edition and dialect",
            "/* dialect: 2024 ${1|v4,v3,v2,v1|} */",
        ),
        IF_ELSE.needing(Features::CONTROL_FLOW),
    ]
}

pub(super) const TEMPLATES: &[Keyword] = &templates("func main() {\n\t$0\n}");
pub(super) const TYPED_TEMPLATES: &[Keyword] = &templates("func main(): void {\n\t$0\n}");
