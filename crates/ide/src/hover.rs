mod declared;

use brewin_analysis::{Database, Loc, Model, Role, Route, Thing};
use brewin_base::wording::listed;
use brewin_base::{LineIndex, TextRange, TextSize};
use brewin_hir::{Expr, FunctionKind, Types};
use brewin_syntax::{SyntaxKind, SyntaxToken};

use crate::describe::{
    builtin_type, comment, function_type, member_label, on_lines, requirement, type_names, type_of,
};
use crate::markup::{Markup, code_span};
use crate::type_names::{is_required_parameter, is_type_name};
use crate::{Live, delays, exceptions, tokens};

const MOST_MEMBERS: usize = 24;
const MOST_CALLERS: usize = 5;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hover {
    pub range: TextRange,
    pub contents: Markup,
}

/// `live` must be for the same text.
pub fn hover(db: &Database, offset: TextSize, live: Option<&Live>) -> Option<Hover> {
    let (model, token) = (db.model(), tokens::at(db.parse(), offset)?);
    let (rules, range) = (model.rules(), token.text_range());
    let mut contents = Markup::default();
    let name = model.name_at(offset).filter(|&name| model.focus(name) == range);
    let expr = model.exprs_near(range).find(|&(loc, expr)| {
        model.focus(loc) == range
            && model.role(loc).is_none()
            && !matches!(expr, Expr::Delay { .. })
    });
    match (name, expr) {
        (Some(name), _) => describe_name(db, name, &token, &mut contents),
        _ if is_type_name(&token) => declared::describe_type(model, token.text(), &mut contents),
        _ if is_required_parameter(&token) => {
            let ty = rules.spell_type(&db.declarations().lettered(token.text(), rules));
            contents.code(rules.language.id(), format!("{}: {ty}", token.text()));
            contents.maybe_prose(declared::letter(db, &token, false));
        }
        (_, Some((loc, &Expr::Function(local))))
            if model.body(loc).outline.functions[local].kind != FunctionKind::Type =>
        {
            contents.code(rules.language.id(), type_of(model, &[loc]));
            contents.maybe_prose(declared::letter(db, &token, true));
        }
        (_, Some((loc, Expr::NewObject))) => {
            contents.code(rules.language.id(), rules.words.object.to_owned() + &members(model, loc))
        }
        (_, Some((loc, Expr::Binary { .. } | Expr::Literal(_))))
            if !model.types(loc).is_empty() =>
        {
            contents.code(rules.language.id(), type_names(rules, model.types(loc)));
        }
        _ => {}
    }
    let is_special = match name {
        Some(name) if matches!(model.expr(name), Expr::Builtin(_)) => false,
        Some(name) if model.is_field(name) => rules.is_prototype_field(token.text()),
        Some(_) => rules.is_receiver(token.text()),
        None => !matches!(token.kind(), SyntaxKind::Ident | SyntaxKind::Comment),
    };
    if let Some(keyword) = rules.keyword(token.text()).filter(|_| is_special) {
        contents.prose(keyword.doc);
    }
    if token.kind() == SyntaxKind::Str {
        contents.maybe_prose(describe_exception(model, offset));
    }
    if rules.is_lazy && !token.kind().is_trivia() {
        contents.maybe_prose(delays::describe_forcing(model, range));
        contents.maybe_prose(delays::describe_delay(model, range));
    }
    contents.maybe_prose(live.and_then(|live| live.values_at(range)));
    (!contents.is_empty()).then_some(Hover { range, contents })
}

/// Where the string after a `raise` or a `catch` is raised and caught.
fn describe_exception(model: Model<'_>, offset: TextSize) -> Option<String> {
    let (alike, lines) = (exceptions::alike(model, offset), LineIndex::new(model.parse().text()));
    let is_division = model.rules().zero_division_raises == Some(alike.first()?.text);
    let sentence = |verb: &str, is_raised: bool| {
        let own = alike.iter().filter(|exception| exception.is_raised == is_raised);
        Some(format!("{verb} {}.", on_lines(&lines, own.map(|own| own.range), "and")?))
    };
    let division = is_division.then(|| "A division by zero raises it.".to_owned());
    let sentences = [division, sentence("Raised", true), sentence("Caught", false)];
    Some(Vec::from_iter(sentences.into_iter().flatten()).join(" "))
}

/// ` { … }`, with a line for each member.
fn braced(mut members: impl Iterator<Item = String>) -> String {
    let mut lines: Vec<String> = members.by_ref().take(MOST_MEMBERS).collect();
    lines.extend(
        Some(members.count()).filter(|&rest| rest > 0).map(|rest| format!("… {rest} more")),
    );
    if lines.is_empty() { " {}".to_owned() } else { format!(" {{\n  {}\n}}", lines.join("\n  ")) }
}

fn members(model: Model<'_>, loc: Loc) -> String {
    if let Some(definition) = model.type_definition(model.declared_type(loc)) {
        return declared::members(model, definition);
    }
    if model.has_fixed_fields() || !model.types(loc).intersects(Types::OBJECT | Types::CLASS) {
        return String::new();
    }
    let members = model.field_index().members(model.makers(loc));
    braced(members.iter().map(|member| {
        let origin = if member.is_inherited { " (inherited)" } else { "" };
        format!("{}: {}{origin}", member.name, type_of(model, &member.writes))
    }))
}

fn describe_name(db: &Database, name: Loc, word: &SyntaxToken, contents: &mut Markup) {
    let model = db.model();
    let (rules, definitions) = (model.rules(), model.definitions(name));
    let is_function = |loc| model.role(loc) == Some(Role::Function);
    let names_function = match definitions.first() {
        Some(definition) => is_function(definition.loc),
        None => model.role(name) == Some(Role::Callee) && !model.is_field(name),
    };
    let letter = declared::letter(db, word, names_function);
    let method = model.declaration_of(name).filter(|&member| requirement(model, member).is_some());
    let functions: Vec<_> =
        definitions.iter().map(|definition| model.defined_function(definition.loc)).collect();
    let code = match (&model.things(name)[..], functions.into_iter().collect::<Option<Vec<_>>>()) {
        (&[Thing::Builtin(builtin)], _) if builtin.name == model.name(name) => {
            contents.code(rules.language.id(), builtin_type(rules, builtin));
            return contents.prose(builtin.doc);
        }
        (_, Some(functions))
            if !functions.is_empty()
                && functions.iter().all(|id| model.functions(name).contains(id)) =>
        {
            functions.iter().map(|&id| function_type(model, id)).collect::<Vec<_>>().join("\n")
        }
        _ if let Some(method) = method => member_label(model, method),
        _ if definitions.is_empty() && model.types(name).is_empty() && model.is_reached(name) => {
            return contents.maybe_prose(letter);
        }
        _ => {
            let is_ref = definitions.iter().any(|definition| {
                model.role(definition.loc) == Some(Role::Parameter { is_ref: true })
            });
            let prefix =
                rules.param_prefix(is_ref && rules.receiver_name != Some(model.name(name)));
            format!(
                "{prefix}{}: {}{}",
                model.name(name),
                type_of(model, &[name]),
                members(model, name)
            )
        }
    };
    contents.code(rules.language.id(), code);
    contents.maybe_prose(letter);
    contents.maybe_prose(origins(model, name));
    let documented =
        definitions.iter().map(|definition| definition.loc).chain([name]).take(MOST_CALLERS);
    if let Some(text) = documented.into_iter().find_map(|loc| comment(model, loc)) {
        contents.quote(text);
    }
}

/// Where the binding comes from, in words.
fn origins(model: Model<'_>, name: Loc) -> Option<String> {
    let definitions = model.definitions(name);
    let owners = |wanted: &dyn Fn(Route, Loc) -> bool| {
        let matching =
            definitions.iter().filter(|definition| wanted(definition.route, definition.loc));
        let mut owners: Vec<_> =
            matching.map(|definition| model.enclosing_function(definition.loc)).collect();
        owners.dedup();
        let mut labels: Vec<String> =
            owners.iter().take(MOST_CALLERS).map(|&id| code_span(&model.label(id))).collect();
        labels.extend(
            (owners.len() > MOST_CALLERS).then(|| format!("{} more", owners.len() - MOST_CALLERS)),
        );
        (!labels.is_empty())
            .then(|| (listed(labels, "or"), if owners.len() == 1 { "" } else { "s" }))
    };
    let mut phrases = Vec::new();
    if let Some(origin) = declared::origin(model, name) {
        phrases.push(origin);
    } else if let Expr::Field { object, is_implicit: false, .. } = *model.expr(name) {
        let own: Vec<Loc> = model.makers(name.to(object)).collect();
        let is_inherited =
            |write: Loc| !model.holders(write).iter().any(|holder| own.contains(holder));
        let inherited = definitions.iter().find(|definition| is_inherited(definition.loc));
        phrases.extend(inherited.map(|definition| match *model.expr(definition.loc) {
            Expr::Field { object, is_implicit: false, .. } => format!(
                "inherited from {}",
                code_span(model.text(model.range(definition.loc.to(object))))
            ),
            _ => "from its class".to_owned(),
        }));
    } else if !model.rules().is_receiver(model.name(name)) {
        let is_parameter = |loc| matches!(model.role(loc), Some(Role::Parameter { .. }));
        let parameters = owners(&|route, loc| route == Route::Direct && is_parameter(loc));
        phrases.extend(parameters.map(|(owner, _)| format!("a parameter of {owner}")));
        phrases.extend(
            owners(&|route, _| route == Route::Caller)
                .map(|(owners, s)| format!("from the caller{s} {owners}")),
        );
        phrases.extend(
            owners(&|route, _| route == Route::CapturedByCopy)
                .map(|(owners, _)| format!("captured by copy from {owners}")),
        );
        phrases.extend(
            owners(&|route, _| route == Route::CapturedByReference)
                .map(|(owners, _)| format!("{} {owners}", model.rules().words.shared_from)),
        );
        if definitions.is_empty() && !model.is_reached(name) {
            phrases.push("no run gets here yet, so nothing supplies it".to_owned());
        }
    }
    (!phrases.is_empty()).then(|| phrases.join("; "))
}
