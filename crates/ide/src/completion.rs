mod declared;
mod keywords;
mod place;

use brewin_analysis::{Database, Loc, Model, Role, Visible};
use brewin_base::{TextRange, TextSize};
use brewin_hir::{Builtin, BuiltinDef, CallNotation, Expr, FnId, Position, Type, Types};
use brewin_syntax::{SyntaxKind, SyntaxToken, ast};
use place::{
    class_before_parent, exception_string, is_in_type_definition, is_inside_text, member_holder,
    precedes_binding, rest_of_line,
};
use rustc_hash::FxHashSet;

use crate::describe::{
    builtin_type, documentation, function_documentation, function_type, type_of,
};
use crate::markup::Markup;
use crate::tokens;
use crate::type_names::TypeKind;

/// In a file with more names than this, the client is asked to come back as the user types.
const MOST_OFFERED: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Variable,
    Field,
    Method,
    Function,
    Class,
    Keyword,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    /// For the name of a type, whose `kind` is `Class`.
    pub type_kind: Option<TypeKind>,
    /// Its type, and whose it is.
    pub detail: String,
    pub documentation: Markup,
    /// What to insert instead of the label, for a client that takes snippets.
    pub snippet: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completions {
    /// The part of a name that has been typed.
    pub range: TextRange,
    /// The whole of that name, which may go on after the cursor.
    pub word: TextRange,
    /// The most relevant first.
    pub items: Vec<Completion>,
    /// Longer pieces of code that fit here, for a client that takes snippets.
    pub templates: Vec<Completion>,
    pub is_incomplete: bool,
}

struct Offers<'db> {
    model: Model<'db>,
    typed: String,
    /// The code that follows the word on its line.
    rest: &'db str,
    /// A function is offered with parentheses for its arguments.
    adds_arguments: bool,
    found: Completions,
}

pub fn completions(db: &Database, offset: TextSize) -> Completions {
    let model = db.model();
    let token = tokens::before(db.parse(), offset);
    if let Some(text) = token.as_ref().filter(|token| is_inside_text(token, offset)) {
        let Some((keyword, inside)) = exception_string(text, offset) else {
            return Completions::default();
        };
        let mut offers = Offers::new(model, TextRange::new(inside.start(), offset), inside);
        offers.exceptions(&keyword, Some(inside));
        return offers.found;
    }
    let word = token.clone().filter(|token| {
        token.kind() == SyntaxKind::Ident
            || token.kind().is_keyword()
            || token.text().starts_with(char::is_alphabetic)
    });
    let range =
        TextRange::new(word.as_ref().map_or(offset, |word| word.text_range().start()), offset);
    let previous =
        word.as_ref().map_or(token, SyntaxToken::prev_token).and_then(tokens::significant);
    let mut offers = Offers::new(model, range, word.map_or(range, |word| word.text_range()));
    offers.fill(previous.as_ref());
    offers.found
}

/// An instance does not inherit from its own class, so a member of a class names that class.
fn origin_of_inherited(model: Model<'_>, write: Loc) -> String {
    let class = model.holders(write).iter().find_map(|&holder| match model.expr(holder) {
        Expr::Class { name, .. } => Some(format!(" (from the class {name})")),
        _ => None,
    });
    class.unwrap_or(" (inherited)".to_owned())
}

fn escape_snippet(text: &str) -> String {
    text.replace('\\', "\\\\").replace('$', "\\$").replace('}', "\\}")
}

impl<'db> Offers<'db> {
    fn new(model: Model<'db>, range: TextRange, word: TextRange) -> Offers<'db> {
        let rest = rest_of_line(model.parse().text(), word.end());
        let adds_arguments =
            model.rules().call_notation == CallNotation::Commas && !rest.starts_with('(');
        let found = Completions { range, word, ..Completions::default() };
        Offers { model, typed: model.text(range).to_lowercase(), rest, adds_arguments, found }
    }

    fn fill(&mut self, previous: Option<&SyntaxToken>) {
        use SyntaxKind::*;
        let (model, offset) = (self.model, self.found.range.start());
        let rules = model.rules();
        if let Some(object) = previous.and_then(member_holder) {
            let name = model.name_at(object.end()).filter(|&loc| model.range(loc) == object);
            return self.members(name.or_else(|| {
                model.covering(object, |_| true).filter(|&loc| model.range(loc) == object)
            }));
        }
        if let Some(class) = previous.and_then(class_before_parent) {
            return self.parents(&class);
        }
        let kind = previous.map(SyntaxToken::kind);
        match previous.map(|token| (token, token.kind())) {
            Some((token, Colon | NewKw)) if rules.lexicon().spelling(StructKw).is_some() => {
                return self.types(token);
            }
            Some((token, CatchKw)) => return self.exceptions(token, None),
            Some((token, RaiseKw)) => self.exceptions(token, None),
            Some((token, _)) if is_in_type_definition(token) => return,
            _ => {}
        }
        let is_in_parameters = previous.is_some_and(|token| {
            !matches!(token.kind(), RParen | RBracket)
                && token.parent_ancestors().take(3).any(|node| node.kind() == ParamList)
        });
        if is_in_parameters {
            return self.keywords(Position::Parameter, kind != Some(RefKw));
        }
        if let Some(keyword) = previous.filter(|token| token.kind() == FuncKw) {
            return self.function_templates(keyword.text());
        }
        if matches!(kind, Some(VarKw | BlockVarKw | ClassKw | NewKw | Dot))
            || previous.is_some_and(precedes_binding)
        {
            return;
        }
        let block = model.block_at(offset);
        if block.is_none() && rules.functions_are_items {
            let is_between_items = kind.is_none_or(|kind| matches!(kind, RBrace | RBracket));
            self.templates(Position::TopLevel, is_between_items);
            return self.keywords(
                Position::TopLevel,
                !rules.statements_are_forms || kind == Some(LBracket),
            );
        }
        self.variables(offset, |_| true);
        let is_in_header =
            previous.and_then(SyntaxToken::parent).is_some_and(|node| node.kind() == For);
        let starts_statement = match rules.statements_are_forms {
            true => matches!(kind, Some(LParen | LBracket)),
            false if is_in_header => false,
            false => kind.is_none_or(|kind| {
                matches!(
                    kind,
                    Semicolon | LBrace | RBrace | Newline | ThenKw | ElseKw | DoKw | FiKw | OdKw
                )
            }),
        };
        self.functions(
            starts_statement || rules.builtins_are_values || !rules.statements_are_forms,
        );
        let is_top_level = !rules.functions_are_items
            && block.is_none_or(|block| model.ancestors(block).nth(1).is_none());
        self.keywords(Position::Statement, starts_statement);
        self.keywords(Position::TopLevel, starts_statement && is_top_level);
        self.keywords(Position::Expression, true);
        self.interface_lambdas();
        self.templates(Position::Statement, starts_statement);
        let is_top_level_statement = is_top_level && !matches!(kind, Some(ThenKw | ElseKw | DoKw));
        self.inner_keywords(previous, block, starts_statement && !is_top_level_statement);
    }

    /// Whether there is room for the name and it fits what has been typed.
    fn wants(&mut self, name: &str) -> bool {
        let mut letters = name.chars().flat_map(char::to_lowercase);
        let fits = self.typed.chars().all(|typed| letters.any(|letter| letter == typed));
        let is_full =
            self.found.items.len() >= MOST_OFFERED && !name.eq_ignore_ascii_case(&self.typed);
        self.found.is_incomplete |= fits && is_full;
        fits && !is_full
    }

    /// A full list takes only the very name that has been typed.
    fn is_finished(&self) -> bool {
        self.found.is_incomplete && self.typed.is_empty()
    }

    fn add(
        &mut self,
        label: &str,
        kind: CompletionKind,
        detail: String,
        documentation: Markup,
        snippet: Option<String>,
    ) -> &mut Completion {
        let (label, position) = (label.to_owned(), self.found.items.len());
        let type_kind = None;
        self.found.items.push(Completion {
            label,
            kind,
            type_kind,
            detail,
            documentation,
            snippet,
        });
        &mut self.found.items[position]
    }

    fn call_snippet(&self, name: &str, params: impl Iterator<Item = String>) -> Option<String> {
        let holes: Vec<String> = (1..)
            .zip(params)
            .map(|(number, param)| format!("${{{number}:{}}}", escape_snippet(&param)))
            .collect();
        self.adds_arguments.then(|| format!("{}({})$0", escape_snippet(name), holes.join(", ")))
    }

    fn function_snippet(&self, name: &str, id: FnId) -> Option<String> {
        let (function, outline) = self.model.function(id);
        self.call_snippet(
            name,
            function.params.iter().map(|param| outline.variables[param.id].name.to_string()),
        )
    }

    fn members(&mut self, object: Option<Loc>) {
        let model = self.model;
        let declared = object.map_or(&Type::Unknown, |object| model.declared_type(object));
        let owner = model.type_definition(declared);
        owner.into_iter().for_each(|owner| self.declared_members(owner));
        if model.has_fixed_fields() || !declared.holds().contains(Types::OBJECT) {
            return;
        }
        let mut makers: Vec<Loc> =
            object.into_iter().flat_map(|object| model.makers(object)).collect();
        // Of an object that nothing is known about, any field in the file may be meant.
        let is_unknown = |object| model.types(object).is_empty() || *declared == Type::Object;
        if makers.is_empty() && owner.is_none() && object.is_none_or(is_unknown) {
            makers.extend(
                model
                    .exprs()
                    .filter(|(_, expr)| {
                        matches!(expr, Expr::NewObject | Expr::Class { .. } | Expr::Call { .. })
                    })
                    .map(|(loc, _)| loc),
            );
        }
        let is_being_typed = |write: &Loc| {
            model.focus(*write).contains_inclusive(self.found.range.end())
                || model.range(*write).contains(self.found.range.end())
        };
        let mut members = model.field_index().members(makers.iter().copied());
        members.retain(|member| !member.writes.iter().all(is_being_typed));
        members
            .retain(|own| owner.and_then(|owner| model.declared_member(owner, own.name)).is_none());
        for member in &members {
            if !self.wants(member.name) {
                continue;
            }
            let is_method = member.types == Types::FUNCTION;
            let kind = if is_method { CompletionKind::Method } else { CompletionKind::Field };
            let mut detail = type_of(model, &member.writes);
            if member.is_inherited {
                detail += &origin_of_inherited(model, member.writes[0]);
            }
            let snippet = model
                .functions(member.writes[0])
                .first()
                .filter(|_| is_method)
                .and_then(|&id| self.function_snippet(member.name, id));
            self.add(member.name, kind, detail, documentation(model, member.writes[0]), snippet);
        }
        let rules = model.rules();
        if let Some(proto) = rules.prototype_field.and_then(|field| rules.keyword(field))
            && !makers.is_empty()
            && members.iter().all(|member| member.name != proto.word)
            && self.wants(proto.word)
        {
            self.add(
                proto.word,
                CompletionKind::Field,
                format!("{} | {}", rules.type_name(Types::OBJECT), rules.type_name(Types::NIL)),
                Markup::of_prose(proto.doc),
                None,
            );
        }
    }

    /// What may stand as the parent of `class`: another class, or none.
    fn parents(&mut self, class: &ast::Class) {
        let model = self.model;
        let own_name = class.name();
        self.variables(class.syntax().text_range().start(), |visible| {
            let types = model.types(visible.loc);
            (types.is_empty() || types.contains(Types::CLASS))
                && own_name.as_ref().is_none_or(|own| own.text() != visible.name)
        });
        let none = model.rules().constants[0];
        for keyword in model.rules().keywords {
            self.keyword(keyword, keyword.word == none);
        }
    }

    fn variables(&mut self, offset: TextSize, fits: impl Fn(&Visible<'_>) -> bool) {
        let model = self.model;
        for visible in model.visible(offset) {
            if self.is_finished() {
                break;
            }
            if fits(&visible) {
                self.variable(visible.name, visible.loc, visible.caller);
            }
        }
    }

    fn variable(&mut self, name: &str, loc: Loc, caller: Option<FnId>) {
        let model = self.model;
        if !self.wants(name) {
            return;
        }
        let (function, mut detail) = (model.defined_function(loc), type_of(model, &[loc]));
        let kind = match model.types(loc) {
            _ if function.is_some() => CompletionKind::Function,
            Types::CLASS => CompletionKind::Class,
            _ => CompletionKind::Variable,
        };
        if model.role(loc) == Some(Role::Parameter { is_ref: true }) {
            detail.insert_str(0, &model.rules().param_prefix(true));
        }
        if let Some(caller) = caller {
            detail += &format!(" (from the caller {})", model.label(caller));
        }
        let snippet = function.and_then(|id| self.function_snippet(name, id));
        self.add(name, kind, detail, documentation(model, loc), snippet);
    }

    fn functions(&mut self, with_builtins: bool) {
        let (model, links) = (self.model, self.model.links());
        let taken: FxHashSet<String> =
            self.found.items.iter().map(|item| item.label.clone()).collect();
        let is_keyword = |builtin: &BuiltinDef| {
            builtin.action != Builtin::Convert && model.rules().keyword(builtin.name).is_some()
        };
        for builtin in model.rules().builtins.iter().filter(|builtin| {
            with_builtins && !is_keyword(builtin) && !taken.contains(builtin.name)
        }) {
            if self.wants(builtin.name) {
                let is_optional = builtin.arity == (0..=1);
                let params = builtin
                    .params
                    .iter()
                    .filter(|_| !is_optional)
                    .map(|(name, _)| (*name).to_owned());
                let snippet = self.call_snippet(builtin.name, params);
                self.add(
                    builtin.name,
                    CompletionKind::Function,
                    builtin_type(model.rules(), builtin),
                    Markup::of_prose(builtin.doc),
                    snippet,
                );
            }
        }
        for name in links.names() {
            if self.is_finished() {
                break;
            }
            for &id in links.overloads(name) {
                if self.wants(links.text(name)) {
                    let snippet = self.function_snippet(links.text(name), id);
                    self.add(
                        links.text(name),
                        CompletionKind::Function,
                        function_type(model, id),
                        function_documentation(model, id),
                        snippet,
                    );
                }
            }
        }
    }
}
