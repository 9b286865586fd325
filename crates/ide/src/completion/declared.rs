//! What the file declares or raises: types, their members, and exceptions.

use brewin_analysis::Loc;
use brewin_base::TextRange;
use brewin_hir::{Features, Position, Type};
use brewin_syntax::{SyntaxKind, SyntaxToken};
use rustc_hash::FxHashSet;

use super::{CompletionKind, Offers};
use crate::describe::{documentation, member_label, requirement, type_head};
use crate::exceptions;
use crate::markup::Markup;
use crate::type_names::{BUILT_IN, TypeKind};

impl Offers<'_> {
    fn add_type(&mut self, name: &str, kind: TypeKind, detail: String, documentation: Markup) {
        if self.wants(name) {
            self.add(name, CompletionKind::Class, detail, documentation, None).type_kind =
                Some(kind);
        }
    }

    /// The types that may follow `previous`, which is `:` or `new`.
    pub(super) fn types(&mut self, previous: &SyntaxToken) {
        let model = self.model;
        let user = previous.parent_ancestors().nth(1).map(|node| node.kind());
        for (name, doc) in BUILT_IN.into_iter().filter(|_| previous.kind() == SyntaxKind::Colon) {
            if name != "void" || user == Some(SyntaxKind::Func) {
                self.add_type(name, TypeKind::BuiltIn, String::new(), Markup::of_prose(doc));
            }
        }
        for definition in model.type_definitions() {
            // A field may have only its own struct's type, or that of one above.
            let is_below = model.range(definition).start() > previous.text_range().start();
            if !(is_below && user == Some(SyntaxKind::Member)) {
                let (detail, doc) =
                    (type_head(model, definition), documentation(model, definition));
                self.add_type(model.name(definition), TypeKind::Struct, detail, doc);
            }
        }
    }

    /// The fields of a struct, or what an interface asks for.
    pub(super) fn declared_members(&mut self, owner: Loc) {
        let model = self.model;
        for member in model.declared_members(owner) {
            let name = model.name(member);
            if model.declared_member(owner, name) != Some(member) || !self.wants(name) {
                continue;
            }
            let ty = model.declared_type(member);
            let params = requirement(model, member).map(|(_, names)| names);
            let (kind, detail) = match params {
                Some(_) => (CompletionKind::Method, member_label(model, member)),
                None if *ty == Type::Function => {
                    (CompletionKind::Method, model.rules().spell_type(ty))
                }
                None => (CompletionKind::Field, model.rules().spell_type(ty)),
            };
            let snippet = params.and_then(|names| self.call_snippet(name, names.into_iter()));
            self.add(name, kind, detail, documentation(model, member), snippet);
        }
    }

    /// `lambdaA`, for each interface `A`.
    pub(super) fn interface_lambdas(&mut self) {
        let (model, rules) = (self.model, self.model.rules());
        for definition in model.type_definitions().filter(|_| rules.has(Features::INTERFACES)) {
            let name = model.name(definition);
            let word = format!("lambda{name}");
            if !rules.lexicon().is_name(&word) && word.to_lowercase().starts_with(&self.typed) {
                let doc = format!("Makes a function that gives an object that fits `{name}`.");
                let snippet = self
                    .is_unwritten(Position::Expression)
                    .then(|| format!("{word}($1) {{\n\t$0\n}}"));
                let doc = Markup::of_prose(&doc);
                self.add(&word, CompletionKind::Keyword, String::new(), doc, snippet);
            }
        }
    }

    /// The strings that may follow `keyword`: for a `catch` those that are raised, and for a `raise`
    /// those that are caught too. With `quoted`, the quotes are written, and that is their inside.
    pub(super) fn exceptions(&mut self, keyword: &SyntaxToken, quoted: Option<TextRange>) {
        let (model, is_catch) = (self.model, keyword.kind() == SyntaxKind::CatchKw);
        let mut others = exceptions::all(model);
        others.retain(|other| quoted.is_none_or(|own| !other.range.contains_range(own)));
        let siblings = keyword.parent_ancestors().nth(1).filter(|_| is_catch);
        let handlers = siblings.iter().flat_map(|guard| guard.children());
        let caught_here: Vec<TextRange> = handlers
            .filter_map(|handler| brewin_syntax::ast::Catch::cast(handler)?.exception())
            .map(|exception| exception.text_range())
            .collect();
        let known = others.iter().filter(|other| caught_here.contains(&other.range));
        let mut known: FxHashSet<&str> = known.map(|other| other.text).collect();
        let written = others.iter().filter(|other| other.is_raised || !is_catch).map(|other| {
            (
                other.text,
                if other.is_raised { "raised in this file" } else { "caught in this file" },
            )
        });
        let division = model.rules().zero_division_raises.filter(|_| is_catch);
        for (text, detail) in written.chain(division.map(|text| (text, "a division by zero"))) {
            if !text.is_empty() && known.insert(text) && self.wants(text) {
                let label = if quoted.is_some() { text.to_owned() } else { format!("\"{text}\"") };
                self.add(
                    &label,
                    CompletionKind::Keyword,
                    detail.to_owned(),
                    Markup::default(),
                    None,
                );
            }
        }
    }
}
