use brewin_analysis::{Database, Loc, Model, Role, Route, Thing};
use brewin_base::TextRange;
use brewin_hir::{Expr, Rules, Type, Types};
use brewin_syntax::{Parse, SyntaxKind, SyntaxToken};

use crate::navigation::declares;
use crate::type_names::{self, TypeKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Keyword,
    Comment,
    String,
    Number,
    Operator,
    Function,
    Method,
    Class,
    Parameter,
    Variable,
    Property,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Modifiers: u32 {
        const DECLARATION = 1;
        const MODIFICATION = 1 << 1;
        const BUILT_IN = 1 << 2;
        /// A `ref` parameter.
        const REFERENCE = 1 << 3;
        const CAPTURED = 1 << 4;
        /// A caller supplies it.
        const CALLER = 1 << 5;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SemanticToken {
    /// It may span lines.
    pub range: TextRange,
    pub kind: TokenKind,
    /// For the name of a type, whose `kind` is `Class`.
    pub type_kind: Option<TypeKind>,
    pub modifiers: Modifiers,
}

/// The tokens that overlap `range`, in order.
pub fn semantic_tokens(db: &Database, range: TextRange) -> Vec<SemanticToken> {
    let model = db.model();
    let overlaps = |own: TextRange| own.start() < range.end() && range.start() < own.end();
    let names =
        model.exprs_near(range).map(|(loc, _)| loc).filter(|&loc| overlaps(model.focus(loc)));
    let mut found: Vec<SemanticToken> =
        names.inspect(|_| db.check_cancelled()).filter_map(|loc| name_token(model, loc)).collect();
    let first = db.parse().root().token_at_offset(range.start()).right_biased();
    let all = std::iter::successors(first, SyntaxToken::next_token)
        .take_while(|token| token.text_range().start() < range.end());
    found.extend(all.filter_map(|token| written_token(&token, model.rules())));
    // A keyword may stand for a built-in too.
    found.sort_by_key(|token| (token.range.start(), token.kind != TokenKind::Keyword));
    found.dedup_by_key(|token| token.range.start());
    if model.rules().has_test_blocks {
        found = with_test_blocks(found, db.parse());
        found.retain(|token| overlaps(token.range));
    }
    found
}

/// Cuts the markers and lines of the `*IN*` and `*OUT*` blocks out of their comments.
fn with_test_blocks(tokens: Vec<SemanticToken>, parse: &Parse) -> Vec<SemanticToken> {
    let mut parts = Vec::new();
    for block in [parse.input_block(), parse.output_block()].into_iter().flatten() {
        let Some(closer) = block.closer else { continue };
        parts.extend([block.opener, closer].map(|marker| (marker, TokenKind::Keyword)));
        parts.extend(block.lines.iter().map(|&line| (line, TokenKind::String)));
    }
    parts.sort_by_key(|&(range, kind)| (range.start(), kind != TokenKind::Keyword));
    let mut pieces = Vec::with_capacity(tokens.len());
    for token in tokens {
        let mut done = token.range.start();
        let first = parts.partition_point(|part| part.0.start() < done);
        for &(range, kind) in
            parts[first..].iter().take_while(|part| part.0.end() <= token.range.end())
        {
            // One block may be written inside the other.
            if done <= range.start() {
                pieces.push(SemanticToken { range: TextRange::new(done, range.start()), ..token });
                pieces.push(SemanticToken { range, kind, ..token });
                done = range.end();
            }
        }
        pieces.push(SemanticToken { range: TextRange::new(done, token.range.end()), ..token });
    }
    pieces.retain(|piece| !piece.range.is_empty());
    pieces
}

/// A token that is no name in an expression.
fn written_token(token: &SyntaxToken, rules: &Rules) -> Option<SemanticToken> {
    let (kind, type_kind, modifiers) = if type_names::is_required_parameter(token) {
        (TokenKind::Parameter, None, Modifiers::DECLARATION)
    } else if !type_names::is_type_name(token) {
        (lexical_kind(token)?, None, Modifiers::empty())
    } else if type_names::is_definition(token) {
        (TokenKind::Class, Some(type_names::defined_kind(rules)), Modifiers::DECLARATION)
    } else if type_names::built_in_doc(rules, token.text()).is_some() {
        (TokenKind::Class, Some(TypeKind::BuiltIn), Modifiers::BUILT_IN)
    } else {
        (TokenKind::Class, Some(TypeKind::Struct), Modifiers::empty())
    };
    Some(SemanticToken { range: token.text_range(), kind, type_kind, modifiers })
}

fn lexical_kind(token: &SyntaxToken) -> Option<TokenKind> {
    Some(match token.kind() {
        SyntaxKind::Comment => TokenKind::Comment,
        SyntaxKind::Str => TokenKind::String,
        SyntaxKind::Int | SyntaxKind::Float => TokenKind::Number,
        SyntaxKind::And | SyntaxKind::Or if token.text().starts_with(char::is_alphabetic) => {
            TokenKind::Keyword
        }
        kind if kind.is_keyword() || kind == SyntaxKind::At => TokenKind::Keyword,
        kind if kind.is_operator() => TokenKind::Operator,
        _ => return None,
    })
}

fn name_token(model: Model<'_>, name: Loc) -> Option<SemanticToken> {
    let (role, definitions) = (model.role(name)?, model.definitions(name));
    let is_field = model.is_field(name);
    let is_special = match is_field {
        true => model.rules().is_prototype_field(model.name(name)),
        false => model.rules().is_receiver(model.name(name)),
    };
    let mut modifiers = match role {
        Role::Read | Role::Callee => Modifiers::empty(),
        Role::Write if !declares(model, name) => Modifiers::MODIFICATION,
        _ => Modifiers::DECLARATION,
    };
    let mut kind = TokenKind::Variable;
    for definition in definitions.iter().filter(|_| !is_special) {
        modifiers |= match definition.route {
            Route::Caller => Modifiers::CALLER,
            Route::CapturedByCopy | Route::CapturedByReference => Modifiers::CAPTURED,
            _ => Modifiers::empty(),
        };
        match model.role(definition.loc) {
            Some(Role::Parameter { is_ref }) if definition.route != Route::Caller => {
                kind = TokenKind::Parameter;
                modifiers.set(Modifiers::REFERENCE, is_ref);
            }
            _ if model.defined_function(definition.loc).is_some() => kind = TokenKind::Function,
            _ if model.is_field(definition.loc) => kind = TokenKind::Property,
            _ => {}
        }
    }
    let is_builtin = matches!(model.expr(name), Expr::Builtin(_))
        || (definitions.is_empty() && matches!(model.things(name)[..], [Thing::Builtin(_)]));
    modifiers.set(Modifiers::BUILT_IN, is_builtin || is_special);
    let is_function = *model.declared_type(name) == Type::Function;
    let kind = match (kind, if is_function { Types::FUNCTION } else { model.types(name) }) {
        (_, types) if is_field && (role == Role::Callee || types == Types::FUNCTION) => {
            TokenKind::Method
        }
        _ if is_field => TokenKind::Property,
        _ if is_builtin || (role == Role::Callee && definitions.is_empty()) => TokenKind::Function,
        (TokenKind::Variable, Types::CLASS) => TokenKind::Class,
        _ => kind,
    };
    Some(SemanticToken { range: model.focus(name), kind, type_kind: None, modifiers })
}
