//! Renaming. It is tried out first: every name in the result must mean what it meant before.

mod types;

use brewin_analysis::{Database, Loc, Model, Role, Thing};
use brewin_base::{Code, LineIndex, TextEdit, TextRange, TextSize};
use brewin_hir::Expr;
use brewin_syntax::SyntaxKind;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::tokens;
use crate::type_names::{self, is_required_parameter, is_type_name};

/// At how many of its definitions and uses the new name is checked against what is visible.
const PLACES_CHECKED: usize = 8;

/// Why a name has a meaning that it would lose or gain by renaming.
fn reserved(model: Model<'_>, name: Loc, text: &str) -> Option<String> {
    let rules = model.rules();
    let is_function = model
        .definitions(name)
        .iter()
        .any(|definition| model.role(definition.loc) == Some(Role::Function));
    let meaning = match model.is_field(name) {
        true if rules.is_prototype_field(text) => "the field that holds the prototype",
        false if rules.is_receiver(text) => "the object that a method is called on",
        false if is_function && rules.is_entry_function(text) => "where a run starts",
        _ => return None,
    };
    Some(format!("`{text}` is {meaning}"))
}

#[derive(Clone, Copy)]
enum Subject {
    Name(Loc),
    Type,
    /// A parameter of an interface's method, which nothing refers to.
    RequiredParameter,
}

fn subject(model: Model<'_>, offset: TextSize) -> Option<(Subject, TextRange)> {
    let name = model.name_at(offset).map(|name| (Subject::Name(name), model.focus(name)));
    let type_name = || type_names::at(model, offset).filter(|own| own.contains_inclusive(offset));
    name.or_else(|| Some((Subject::Type, type_name()?))).or_else(|| {
        let word = tokens::at(model.parse(), offset).filter(is_required_parameter)?;
        Some((Subject::RequiredParameter, word.text_range()))
    })
}

fn is_built_in(model: Model<'_>, name: Loc) -> bool {
    let text = model.name(name);
    let is_builtin = |&loc: &Loc| {
        model
            .things(loc)
            .iter()
            .any(|thing| matches!(thing, Thing::Builtin(builtin) if builtin.name == text))
    };
    model.rules().builtin(text).is_some()
        && model
            .occurrences(name)
            .iter()
            .any(|loc| is_builtin(loc) && model.role(*loc) != Some(Role::Write))
}

fn renameable(model: Model<'_>, offset: TextSize) -> Result<(Subject, TextRange), String> {
    let (subject, range) = subject(model, offset).ok_or("there is no name here to rename")?;
    let text = model.text(range);
    let is_built_in = match subject {
        Subject::Name(name) if let Some(reason) = reserved(model, name, text) => {
            return Err(format!("{reason}, so it cannot be renamed"));
        }
        Subject::Name(name) => is_built_in(model, name),
        Subject::Type => type_names::built_in_doc(model.rules(), text).is_some(),
        Subject::RequiredParameter => false,
    };
    if is_built_in {
        return Err(format!("`{text}` is built in, so it cannot be renamed"));
    }
    if let Some(offset) = lost_to_syntax_error(model, text) {
        return Err(format!(
            "a syntax error hides what the `{text}` on line {} means: mend that first",
            line_at(model, offset)
        ));
    }
    Ok((subject, range))
}

/// Where the word stands in code that the parser had to skip, which a rename would leave behind.
fn lost_to_syntax_error(model: Model<'_>, word: &str) -> Option<TextSize> {
    let parse = Some(model.parse()).filter(|parse| parse.has_errors())?;
    let names = model.exprs().map(|(loc, _)| loc).filter(|&loc| model.role(loc).is_some());
    let understood: FxHashSet<TextRange> = names.map(|loc| model.focus(loc)).collect();
    tokens::all(parse)
        .filter(|token| token.kind() == SyntaxKind::Ident && token.text() == word)
        .filter(|token| !is_type_name(token) && !is_required_parameter(token))
        .map(|token| token.text_range())
        .find(|range| !understood.contains(range))
        .map(TextRange::start)
}

/// The range of the name, or why it cannot be renamed.
pub fn prepare_rename(db: &Database, offset: TextSize) -> Result<TextRange, String> {
    renameable(db.model(), offset).map(|(_, range)| range)
}

pub fn rename(db: &Database, offset: TextSize, new_name: &str) -> Result<Vec<TextEdit>, String> {
    let model = db.model();
    let (subject, range) = renameable(model, offset)?;
    if !model.rules().lexicon().is_name(new_name) {
        return Err(format!("`{new_name}` is not a name in {}", model.rules().language));
    }
    if model.text(range) == new_name {
        return Ok(Vec::new());
    }
    match (subject, types::changed_letter(db, model.text(range), new_name)) {
        (Subject::Type, _) => types::rename(model, range, new_name),
        (_, Some(reason)) => Err(reason),
        (Subject::RequiredParameter, None) => Ok(vec![TextEdit::replace(range, new_name)]),
        (Subject::Name(name), None) => rename_name(db, name, new_name),
    }
}

fn rename_name(db: &Database, name: Loc, new_name: &str) -> Result<Vec<TextEdit>, String> {
    let model = db.model();
    let occurrences = model.occurrences(name);
    if let Some(reason) =
        reserved(model, name, new_name).or_else(|| taken(model, &occurrences, new_name))
    {
        return Err(reason);
    }
    let edits: Vec<TextEdit> =
        occurrences.iter().map(|&loc| TextEdit::replace(model.focus(loc), new_name)).collect();

    let parse = model.parse().with_text(&TextEdit::apply_all(model.parse().text(), &edits));
    let renamed = Database::new(parse, model.rules().dialect.unwrap_or_default());
    let clashes = |db: &Database| {
        db.diagnostics()
            .iter()
            .filter(|diagnostic| diagnostic.code == Code::DuplicateDefinition)
            .count()
    };
    if clashes(&renamed) > clashes(db) {
        return Err(format!("`{new_name}` is already defined in the same block"));
    }
    if let Some(first) = edits.first()
        && let Some(reason) = types::joined_member(renamed.model(), first.range, edits.len())
    {
        return Err(reason);
    }
    match first_change_of_meaning(model, renamed.model()) {
        None => Ok(edits),
        Some(loc) => Err(format!(
            "`{new_name}` would collide: the `{}` on line {} would mean something else than it does now",
            model.name(loc),
            line(model, loc)
        )),
    }
}

fn line_at(model: Model<'_>, offset: TextSize) -> u32 {
    LineIndex::new(model.parse().text()).line_of(offset) + 1
}

fn line(model: Model<'_>, loc: Loc) -> u32 {
    line_at(model, model.focus(loc).start())
}

/// Says so if the new name already stands for something beside the old one.
fn taken(model: Model<'_>, occurrences: &[Loc], new_name: &str) -> Option<String> {
    let (fields, variables): (Vec<Loc>, Vec<Loc>) =
        occurrences.iter().partition(|&&loc| model.is_field(loc));
    if !fields.is_empty() {
        let declared = types::taken_member(model, &fields, new_name);
        if declared.is_some() || model.has_fixed_fields() {
            return declared;
        }
        let members =
            model.field_index().members(fields.iter().flat_map(|&field| model.holders(field)));
        let other = members.iter().find(|member| member.name == new_name)?;
        return Some(format!(
            "the {} already has {} `{new_name}`, from line {}",
            model.rules().words.object,
            brewin_hir::with_article(model.rules().words.field),
            line(model, other.writes[0])
        ));
    }
    if model.rules().builtin(new_name).is_some() {
        return Some(format!("`{new_name}` is the name of a built-in"));
    }
    if let Some(&function) =
        model.links().find(new_name).and_then(|id| model.links().overloads(id).first())
    {
        return Some(format!(
            "`{new_name}` is already the function on line {}",
            line(model, model.function_loc(function))
        ));
    }
    let is_top_level = variables.iter().any(|&loc| model.role(loc) == Some(Role::Function));
    let ends = variables
        .iter()
        .take(PLACES_CHECKED)
        .chain(variables.iter().skip(PLACES_CHECKED).rev().take(PLACES_CHECKED));
    ends.filter(|_| !is_top_level).find_map(|&loc| {
        // A parameter's scope is the function's body.
        let body = model.parent(loc).and_then(|parent| match *model.expr(parent) {
            Expr::Function(local) => Some(loc.to(model.body(loc).outline.functions[local].body)),
            _ => None,
        });
        let offset = body.map_or(model.range(loc).start(), |body| {
            (model.range(body).start() + TextSize::new(1)).min(model.range(body).end())
        });
        let other = model.visible(offset).find(|visible| visible.name == new_name)?;
        Some(format!(
            "`{new_name}` is already visible there: it is defined on line {}",
            line(model, other.loc)
        ))
    })
}

/// Each name in the order of the text, with the positions in that order of its definitions.
fn meanings(model: Model<'_>) -> Vec<(Loc, Vec<Option<usize>>)> {
    let mut names: Vec<Loc> =
        model.exprs().map(|(loc, _)| loc).filter(|&loc| model.role(loc).is_some()).collect();
    names.sort_by_key(|&loc| model.focus(loc).start());
    let positions: FxHashMap<Loc, usize> = names.iter().copied().zip(0..).collect();
    let meaning = |&loc: &Loc| {
        let mut sources: Vec<_> = model
            .definitions(loc)
            .iter()
            .map(|definition| positions.get(&definition.loc).copied())
            .collect();
        sources.dedup();
        (loc, sources)
    };
    names.iter().map(meaning).collect()
}

fn first_change_of_meaning(before: Model<'_>, after: Model<'_>) -> Option<Loc> {
    let (old, new) = (meanings(before), meanings(after));
    let changed = old
        .iter()
        .zip(new.iter().map(Some).chain([None]))
        .find(|(old, new)| new.is_none_or(|new| old.1 != new.1));
    changed.map(|(old, _)| old.0)
}
