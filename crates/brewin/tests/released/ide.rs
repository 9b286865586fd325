use std::fmt::Debug;
use std::ops::Range;

use brewin_analysis::Database;
use brewin_base::{Diagnostic, Dialect, Fix, TextEdit, TextRange, TextSize};
use brewin_hir::Rules;
use brewin_ide::*;
use brewin_interp::Limits;
use brewin_syntax::Parse;

fn exports() {
    let _: fn(&Database, TextSize) -> Vec<Fix> = assists;
    let _: fn(&Parse, Dialect) -> TextEdit = set_dialect;
    implements!(CallItem: Clone, Debug, Eq);
    fields!(open CallItem { name: String, detail: Option<String>, range: TextRange,
        focus: TextRange });
    implements!(Calls: Clone, Debug, Eq);
    fields!(open Calls { item: CallItem, ranges: Vec<TextRange> });
    let _: fn(&Database, TextSize) -> Vec<CallItem> = call_item;
    let _: fn(&Database, TextRange) -> Vec<Calls> = incoming_calls;
    let _: fn(&Database, TextRange) -> Vec<Calls> = outgoing_calls;
    implements!(CompletionKind: Copy, Debug, Eq);
    variants!(CompletionKind: Variable, Field, Method, Function, Class, Keyword);
    implements!(Completion: Clone, Debug, Eq);
    fields!(open Completion { label: String, kind: CompletionKind, detail: String,
        documentation: Markup, snippet: Option<String> });
    implements!(Completions: Clone, Debug, Default, Eq);
    fields!(open Completions { range: TextRange, items: Vec<Completion>, is_incomplete: bool });
    let _: fn(&Database, TextSize) -> Completions = completions;
    implements!(Fold: Copy, Debug, Eq);
    fields!(open Fold { range: TextRange, is_comment: bool });
    let _: fn(&Parse) -> Vec<Fold> = folds;
    implements!(Hover: Clone, Debug, Eq);
    fields!(open Hover { range: TextRange, contents: Markup });
    let _: fn(&Database, TextSize, Option<&Live>) -> Option<Hover> = hover;
    implements!(InlayKind: Copy, Debug, Eq);
    variants!(InlayKind: ParameterName, RefArgument, Captures, Output);
    implements!(InlayHint: Clone, Debug, Eq);
    fields!(open InlayHint { offset: TextSize, kind: InlayKind, label: String });
    let _: fn(&Database, TextRange) -> Vec<InlayHint> = inlay_hints;
    implements!(Live: Clone, Debug, Default, Eq);
    fields!(open Live { hints: Vec<InlayHint>, diagnostics: Vec<Diagnostic> });
    fn live_diagnostics_beyond<'l>(
        this: &'l Live,
        known: &'l [Diagnostic],
    ) -> impl Iterator<Item = &'l Diagnostic> {
        Live::diagnostics_beyond(this, known)
    }
    let _: fn(&Parse, Dialect, &dyn Fn() -> bool) -> Option<Live> = live_results;
    implements!(Markup: Clone, Debug, Default, Eq);
    let _: fn(&Markup) -> bool = Markup::is_empty;
    let _: fn(&Markup) -> String = Markup::markdown;
    let _: fn(&Markup) -> String = Markup::plain;
    implements!(Target: Copy, Debug, Eq);
    fields!(open Target { origin: TextRange, range: TextRange, focus: TextRange });
    let _: fn(&Database, TextSize) -> Vec<Target> = definitions;
    implements!(Reference: Copy, Debug, Eq);
    fields!(open Reference { range: TextRange, is_write: bool, is_definition: bool });
    let _: fn(&Database, TextSize) -> Vec<Reference> = references;
    implements!(SymbolKind: Copy, Debug, Eq);
    variants!(SymbolKind: Function, Class, Object, Variable, Method, Field);
    implements!(Symbol: Clone, Debug, Eq);
    fields!(open Symbol { name: String, detail: Option<String>, kind: SymbolKind,
        range: TextRange, focus: TextRange, children: Vec<Symbol> });
    let _: fn(&Parse) -> Vec<Symbol> = outline;
    let _: fn(&Database, TextSize) -> Result<TextRange, String> = prepare_rename;
    let _: fn(&Database, TextSize, &str) -> Result<Vec<TextEdit>, String> = rename;
    implements!(Failure: Clone, Debug, Eq);
    fields!(open Failure { kind: &'static str, message: String, range: TextRange,
        stack: Vec<(String, TextRange)>, is_inconclusive: bool });
    implements!(Ran: Clone, Debug, Eq);
    fields!(open Ran { output: String, failure: Option<Failure> });
    let _: fn(&Parse, Dialect, Option<Vec<String>>, Limits, &dyn Fn() -> bool) -> Option<Ran> = run;
    let _: fn(&Parse, &Rules) -> Option<TextRange> = entry_point;
    let _: fn(&Parse, TextSize) -> Vec<TextRange> = selection_ranges;
    implements!(TokenKind: Copy, Debug, Eq);
    variants!(TokenKind: Keyword, Comment, String, Number, Operator, Function, Method, Class,
        Parameter, Variable, Property);
    implements!(SemanticToken: Copy, Debug, Eq);
    fields!(open SemanticToken { range: TextRange, kind: TokenKind, modifiers: Modifiers });
    let _: fn(&Database, TextRange) -> Vec<SemanticToken> = semantic_tokens;
    implements!(Signature: Clone, Debug, Eq);
    fields!(open Signature { label: String, parameters: Vec<Range<usize>>,
        active_parameter: usize, documentation: Markup });
    implements!(SignatureHelp: Clone, Debug, Eq);
    fields!(open SignatureHelp { signatures: Vec<Signature>, active: usize });
    let _: fn(&Database, TextSize) -> Option<SignatureHelp> = signature_help;
    let _: fn(&Parse) -> Vec<(String, TextRange)> = syntax_tree;
    implements!(Modifiers: Copy, Debug, Eq);
    let _: fn(&Modifiers) -> u32 = Modifiers::bits;
    let _: [Modifiers; 6] = [
        Modifiers::DECLARATION,
        Modifiers::MODIFICATION,
        Modifiers::BUILT_IN,
        Modifiers::REFERENCE,
        Modifiers::CAPTURED,
        Modifiers::CALLER,
    ];
}
