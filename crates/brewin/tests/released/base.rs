use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;
use std::io;
use std::io::BufRead;
use std::io::Write;
use std::path::Path;

use brewin_base::*;

fn exports() {
    let _: &[Code] = Code::ALL;
    let _: fn(Code) -> &'static str = Code::name;
    variants!(open Code: InvalidCharacter, InvalidLiteral, UnclosedText, SyntaxError,
        MissingToken, ForeignSyntax, EmptyBlock, EmptyFile, NeedsParentheses, OtherEdition,
        LimitExceeded, NeedsDialect, BeyondV1, MissingMain, UndefinedVariable,
        UndefinedFunction, UndefinedField, UndefinedMethod, DuplicateDefinition,
        WrongArgumentCount, WrongArgumentType, OverloadedFunctionValue, NotCallable,
        NotAnObject, WrongOperandType, WrongConditionType, InvalidProto, NotPrintable,
        DivisionByZero, OutOfRange, BadInput, PrototypeCycle, PossiblyUndefined,
        AmbiguousAssignment, NeverEvaluated, UnreachableCode, AssignmentToThis,
        DuplicateFunction, UnusedVariable, UnusedParameter, UnusedFunction, LostChange,
        CourseSolutionDiffers, OutputMismatch);
    implements!(Code: Copy, Debug, Ord, Hash);
    let _: fn(&str) -> Option<Code> = Code::from_name;
    let _: fn(Code) -> bool = Code::is_lexical;
    let _: fn(Code) -> bool = Code::marks_unneeded_code;
    implements!(Code: Display);
    implements!(Severity: Copy, Debug, Ord, Hash);
    variants!(Severity: Error, Warning, Information, Hint);
    let _: fn(Severity) -> &'static str = Severity::name;
    implements!(Diagnostic: Clone, Debug, Eq);
    fields!(open Diagnostic { code: Code, severity: Severity, range: TextRange, message: String,
        raises: Option<&'static str>, labels: Vec<Label>, help: Option<String>,
        fixes: Vec<Fix> });
    implements!(Label: Clone, Debug, Eq);
    fields!(Label { range: TextRange, message: String });
    implements!(Fix: Clone, Debug, Eq);
    fields!(Fix { title: String, edits: Vec<TextEdit> });
    fn diagnostic_new(
        severity: Severity,
        code: Code,
        range: TextRange,
        message: impl Into<String>,
    ) -> Diagnostic {
        Diagnostic::new(severity, code, range, message)
    }
    fn diagnostic_error(code: Code, range: TextRange, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(code, range, message)
    }
    fn diagnostic_warning(code: Code, range: TextRange, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(code, range, message)
    }
    fn diagnostic_hint(code: Code, range: TextRange, message: impl Into<String>) -> Diagnostic {
        Diagnostic::hint(code, range, message)
    }
    let _: fn(Diagnostic, &'static str) -> Diagnostic = Diagnostic::raising;
    fn diagnostic_with_label(
        this: Diagnostic,
        range: TextRange,
        message: impl Into<String>,
    ) -> Diagnostic {
        Diagnostic::with_label(this, range, message)
    }
    fn diagnostic_with_help(this: Diagnostic, help: impl Into<String>) -> Diagnostic {
        Diagnostic::with_help(this, help)
    }
    fn diagnostic_with_fix(
        this: Diagnostic,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = TextEdit>,
    ) -> Diagnostic {
        Diagnostic::with_fix(this, title, edits)
    }
    let _: fn(&Diagnostic) -> Option<String> = Diagnostic::consequence;
    fn diagnostic_map_ranges(this: Diagnostic, map: impl Fn(TextRange) -> TextRange) -> Diagnostic {
        Diagnostic::map_ranges(this, map)
    }
    implements!(TextEdit: Clone, Debug, Eq);
    fields!(TextEdit { range: TextRange, text: String });
    fn textedit_replace(range: TextRange, text: impl Into<String>) -> TextEdit {
        TextEdit::replace(range, text)
    }
    fn textedit_insert(offset: TextSize, text: impl Into<String>) -> TextEdit {
        TextEdit::insert(offset, text)
    }
    let _: fn(TextRange) -> TextEdit = TextEdit::delete;
    let _: fn(&str, &[TextEdit]) -> String = TextEdit::apply_all;
    fn read_frame(input: &mut impl BufRead) -> Option<Result<Vec<u8>, String>> {
        brewin_base::framing::read_frame(input)
    }
    fn write_frame(output: &mut impl Write, body: &[u8]) -> io::Result<()> {
        brewin_base::framing::write_frame(output, body)
    }
    implements!(Language: Copy, Debug, Default, Eq, Hash);
    variants!(open Language: Brewin, Beeline, Minilang, Minila, Oospy);
    let _: &[Language] = Language::ALL;
    let _: fn(Language) -> &'static str = Language::id;
    let _: fn(Language) -> &'static [&'static str] = Language::extensions;
    let _: fn(&str) -> Option<Language> = Language::from_id;
    let _: fn(&Path) -> Option<Language> = Language::from_path;
    implements!(Language: Display);
    implements!(Dialect: Copy, Debug, Default, Ord, Hash);
    variants!(Dialect: V1, V2, V3, V4);
    let _: &[Dialect] = Dialect::ALL;
    let _: fn(Dialect) -> &'static str = Dialect::id;
    let _: fn(&str) -> Option<Dialect> = Dialect::from_id;
    let _: fn(&Path) -> Option<Dialect> = Dialect::from_path;
    implements!(Dialect: Display);
    let _: usize = limits::SOURCE_BYTES;
    let _: u32 = limits::TREE_DEPTH;
    let _: usize = limits::THREAD_STACK_BYTES;
    implements!(LineCol: Copy, Debug, Ord);
    fields!(LineCol { line: u32, column: u32 });
    implements!(ColumnUnit: Copy, Debug, Eq);
    variants!(ColumnUnit: Utf8, Utf16, Char);
    let _: fn(ColumnUnit, &str) -> u32 = ColumnUnit::measure;
    fn lines_with_endings(text: &str) -> impl Iterator<Item = &str> {
        brewin_base::lines_with_endings(text)
    }
    implements!(LineIndex: Clone, Debug, Eq);
    let _: fn(&str) -> LineIndex = LineIndex::new;
    let _: fn(&LineIndex, TextSize) -> u32 = LineIndex::line_of;
    let _: fn(&LineIndex, &str, u32) -> TextRange = LineIndex::line_range;
    let _: fn(&LineIndex, &str, TextSize, ColumnUnit) -> LineCol = LineIndex::line_col;
    let _: fn(&LineIndex, &str, LineCol, ColumnUnit) -> TextSize = LineIndex::offset;
    let _: fn(usize, &str) -> String = wording::counted;
    fn listed(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
        brewin_base::wording::listed(items, conjunction)
    }
    let _: fn(&str, usize) -> String = wording::shortened;
}
