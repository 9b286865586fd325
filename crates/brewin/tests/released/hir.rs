use std::fmt::Debug;
use std::hash::Hash;

use brewin_base::{Code, Diagnostic, Dialect, Language, TextSize};
use brewin_hir::*;
use brewin_syntax::{GreenNode, Parse, SyntaxToken};

fn exports() {
    implements!(Fault: Copy, Debug, Eq, Hash);
    variants!(open Fault: MissingMain, UndefinedVariable, UndefinedFunction, UndefinedField,
        UndefinedMethod, DuplicateDefinition, OverloadedFunctionValue, NoMatchingFunction,
        WrongArgumentCount, WrongArgumentType, NotCallable, NotAnObject, WrongOperandType,
        WrongConditionType, InvalidProto, NotPrintable, DivisionByZero, OutOfRange,
        BadInput, PrototypeCycle, LimitExceeded);
    let _: fn(Fault) -> Code = Fault::code;
    let _: fn(&SyntaxToken, &Rules) -> Option<Literal> = literal;
    implements!(Mode: Copy, Debug, Eq);
    variants!(Mode: File, Interactive);
    fn item_nodes<'p>(
        parse: &'p Parse,
        rules: &Rules,
        mode: Mode,
    ) -> impl Iterator<Item = (TextSize, GreenNode)> + use<'p> {
        brewin_hir::item_nodes(parse, rules, mode)
    }
    let _: fn(&GreenNode, &'static Rules, Mode) -> Lowered = lower_item;
    let _: fn(Option<Dialect>, &Parse, Option<Dialect>) -> Dialect = choose_dialect;
    implements!(Program: Debug);
    let _: fn(&Parse, Dialect, Mode) -> Result<Program, Vec<Diagnostic>> = Program::lower;
    let _: fn(Language, Dialect) -> &'static Rules = Rules::of;
}
