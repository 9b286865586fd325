//! The dialect whose syntax a text has. A half-typed text has one too.

use std::collections::BTreeSet;

use brewin_base::Dialect;
use brewin_hir::{Declarations, Rules, Type, Typing, forms_of_other_dialects};
use brewin_syntax::SyntaxKind::{Func, Param, TypeRef, VarDecl};
use brewin_syntax::{Parse, SyntaxKind, SyntaxNode, ast};

/// The names that `node` and all below it declare, but for the function where a run starts.
fn declared_names(node: &SyntaxNode, rules: &Rules) -> impl Iterator<Item = String> {
    let declares = |parent: SyntaxNode| matches!(parent.kind(), Func | Param | VarDecl);
    let names = node.descendants().filter(|node| node.kind() == SyntaxKind::Name);
    let own = names.filter(move |name| name.parent().is_some_and(declares));
    own.map(|name| name.to_string()).filter(|name| !rules.is_entry_function(name))
}

/// Whether the text gives its names types, as far as `rules` need them.
fn has_types(parse: &Parse, rules: &Rules) -> bool {
    match rules.typing {
        Typing::Dynamic => true,
        Typing::Annotated => parse.root().descendants().any(|node| node.kind() == TypeRef),
        // Many a name ends in such a letter by chance, and a typed program may have a slip.
        Typing::ByLastLetter => {
            let names = BTreeSet::from_iter(declared_names(&parse.root(), rules));
            let none = Declarations::default();
            let functions = parse.root().children().filter_map(ast::Function::cast);
            let results: BTreeSet<_> =
                functions.filter_map(|it| Some(it.name()?.to_string())).collect();
            let makes_objects = parse.text().contains('@');
            let untyped = names.iter().filter(|name| match none.lettered(name, rules) {
                Type::Object => !makes_objects,
                Type::Void => !results.contains(*name),
                named => named == Type::Unknown,
            });
            untyped.count() * 4 <= names.len()
        }
    }
}

/// How badly a dialect fits. Another dialect's syntax counts before missing types.
fn misfit(parse: &Parse, rules: &Rules) -> (usize, bool) {
    (forms_of_other_dialects(parse, rules), !has_types(parse, rules))
}

const FITS: (usize, bool) = (0, false);

/// The last dialect that fits, or else the last of those that come closest.
pub(crate) fn dialect(parse: &Parse) -> Dialect {
    let all = Vec::from_iter(Rules::of_parse(parse, Dialect::default()).dialects());
    let mut best = None;
    for rules in all.into_iter().rev() {
        let own = misfit(parse, rules);
        if best.is_none_or(|(least, _)| own < least) {
            best = Some((own, rules));
        }
        if own == FITS {
            break;
        }
    }
    best.and_then(|(_, rules)| rules.dialect).unwrap_or_default()
}

/// Another dialect that the text may be meant for, and under which it may do something else.
pub(crate) fn rival_dialect(parse: &Parse, guessed: &Rules) -> Option<Dialect> {
    let is_rival = |other: &&Rules| {
        let has_names = || declared_names(&parse.root(), guessed).next().is_some();
        let could_differ = match (guessed.typing, other.typing) {
            (Typing::ByLastLetter, Typing::ByLastLetter) => declares_a_name_twice(parse, guessed),
            (Typing::ByLastLetter, _) => has_names(),
            // Its names may be meant to have types, and lack them by mistake.
            (_, Typing::ByLastLetter) => return forms_of_other_dialects(parse, other) == 0,
            _ => true,
        };
        other.dialect != guessed.dialect && could_differ && misfit(parse, other) == FITS
    };
    let rivals = guessed.dialects().filter(is_rival);
    // The first dialect with types is the one to suggest, and else the last without.
    let (typed, dynamic): (Vec<_>, Vec<_>) = rivals.partition(|it| it.typing != Typing::Dynamic);
    let is_typed = guessed.typing != Typing::Dynamic;
    let rival =
        if is_typed { dynamic.last().or(typed.first()) } else { typed.first().or(dynamic.last()) };
    rival?.dialect
}

/// Only then does it matter whether a declaration may hide another.
fn declares_a_name_twice(parse: &Parse, rules: &Rules) -> bool {
    parse.root().children().any(|item| {
        let mut seen = BTreeSet::new();
        declared_names(&item, rules).any(|name| !seen.insert(name))
    })
}
