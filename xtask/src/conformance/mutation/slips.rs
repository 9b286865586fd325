//! The slips that learners make, as edits. None changes the number of lines.

use std::collections::{BTreeMap, BTreeSet};

use brewin_base::{Edition, Language, TextEdit, TextRange};
use brewin_syntax::{Parse, SyntaxKind as K, SyntaxNode, SyntaxToken};
use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Misspelling,
    OtherName,
    Literal,
    Operator,
    Input,
    Reference,
    ReturnValue,
    Argument,
    Receiver,
    Declaration,
    Type,
}

impl Kind {
    pub(super) fn title(self) -> &'static str {
        match self {
            Kind::Misspelling => "a misspelt name",
            Kind::OtherName => "another name",
            Kind::Literal => "a literal of another type",
            Kind::Operator => "another operator",
            Kind::Input => "inputs for inputi, or the reverse",
            Kind::Reference => "`ref` or `&` dropped or added",
            Kind::ReturnValue => "a result dropped or added",
            Kind::Argument => "an argument dropped or added",
            Kind::Receiver => "a receiver dropped",
            Kind::Declaration => "a declaration dropped or repeated",
            Kind::Type => "another type",
        }
    }
}

pub(super) struct Slip {
    pub(super) kind: Kind,
    pub(super) edit: TextEdit,
}

/// What a language lets a learner write in place of something else.
struct Vocabulary {
    operators: &'static [&'static str],
    /// One of each type.
    literals: &'static [(K, &'static str)],
    separator: &'static str,
    /// What stands before a reference parameter, if the language has any.
    reference: Option<&'static str>,
    /// Whether a slip may drop or repeat a `var`.
    declares: bool,
}

impl Vocabulary {
    fn of(parse: &Parse) -> Vocabulary {
        const NUMBER: (K, &str) = (K::Int, "1");
        const TEXT: (K, &str) = (K::Str, "\"1\"");
        const TRUE: (K, &str) = (K::TrueKw, "true");
        let (operators, literals, separator): (&[_], &[_], _) = match parse.language() {
            Language::Brewin if parse.edition() == Edition::Fall2026 => (
                &["+", "-", "*", "/", "<", ">=", "==", "!=", "!"],
                &[NUMBER, TEXT, (K::TrueKw, "#t"), (K::LBrace, "{1}")],
                " ",
            ),
            Language::Beeline => (
                &["+", "-", "*", "/", "<", ">=", "==", "!=", "=", "and", "or", "!"],
                &[NUMBER, TEXT, TRUE, (K::NilKw, "null")],
                ", ",
            ),
            Language::Minilang => (
                &["+", "-", "*", "/", "<", ">=", "==", "!=", "=", "&&", "||"],
                &[NUMBER, TEXT],
                ", ",
            ),
            Language::Minila => {
                (&["+", "-", "*", "/", "%", "<", ">", "=", "!=", "&&", "||"], &[NUMBER], ", ")
            }
            Language::Oospy => (
                &["+", "-", "*", "/", "="],
                &[NUMBER, (K::TrueKw, "True"), (K::NilKw, "None")],
                " ",
            ),
            _ => (
                &["+", "-", "*", "/", "<", ">=", "==", "!=", "&&", "||", "!"],
                &[NUMBER, TEXT, TRUE, (K::NilKw, "nil")],
                ", ",
            ),
        };
        let declares = matches!(parse.edition(), Edition::Fall2024 | Edition::Fall2025);
        let reference = match parse.lexicon().spelling(K::RefKw) {
            Some("&") => Some("&"),
            word => word.map(|_| "ref "),
        };
        Vocabulary { operators, literals, separator, reference, declares }
    }
}

fn tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    node.descendants_with_tokens().filter_map(|element| element.into_token())
}

fn is_name(token: &SyntaxToken) -> bool {
    token.kind() == K::Ident && token.text().starts_with(|c: char| c.is_alphabetic() || c == '_')
}

fn names_in(node: &SyntaxNode) -> Vec<String> {
    let names = tokens(node).filter(is_name).map(|token| token.text().to_owned());
    Vec::from_iter(names.collect::<BTreeSet<_>>())
}

/// A letter dropped, doubled or in the other case, or two letters swapped.
fn misspelt(name: &str, rng: &mut Rng) -> String {
    let mut letters: Vec<char> = name.chars().collect();
    let at = rng.u32(..letters.len() as u32) as usize;
    match rng.u8(..4) {
        0 if letters.len() > 1 => _ = letters.remove(at),
        1 if at > 0 => letters.swap(at - 1, at),
        2 if letters[at].is_ascii_alphabetic() => letters[at] = (letters[at] as u8 ^ 0x20).into(),
        _ => letters.insert(at, letters[at]),
    }
    letters.into_iter().collect()
}

struct Collector<'c> {
    text: &'c str,
    vocabulary: Vocabulary,
    names: Vec<String>,
    rng: &'c mut Rng,
    slips: BTreeMap<Kind, Vec<Slip>>,
}

impl Collector<'_> {
    fn add(&mut self, kind: Kind, range: TextRange, new: impl Into<String>) {
        let (old, edit) = (&self.text[range], TextEdit::replace(range, new));
        if old != edit.text && !old.contains(['\n', '\r']) {
            self.slips.entry(kind).or_default().push(Slip { kind, edit });
        }
    }

    /// `nearby` are the names of the function or statement that it stands in.
    fn name(&mut self, token: &SyntaxToken, nearby: &[String]) {
        let (range, typo) = (token.text_range(), misspelt(token.text(), self.rng));
        if !self.names.contains(&typo) {
            self.add(Kind::Misspelling, range, typo);
        }
        let pool = if self.rng.u8(..3) > 0 { nearby } else { &self.names };
        if let Some(other) = self.rng.choice(pool).cloned() {
            self.add(Kind::OtherName, range, other);
        }
        match token.text() {
            "inputi" => self.add(Kind::Input, range, "inputs"),
            "inputs" => self.add(Kind::Input, range, "inputi"),
            _ => {}
        }
    }

    fn token(&mut self, token: &SyntaxToken, nearby: &[String]) {
        let (range, parent) = (token.text_range(), token.parent().map(|node| node.kind()));
        let Vocabulary { operators, literals, .. } = self.vocabulary;
        let own_type = match token.kind() {
            K::Float => Some(K::Int),
            K::FalseKw => Some(K::TrueKw),
            kind @ (K::Int | K::Str | K::TrueKw | K::NilKw | K::At) => Some(kind),
            _ => literals.iter().find(|(_, text)| *text == token.text()).map(|(kind, _)| *kind),
        };
        if let Some(own_type) = own_type {
            for (_, other) in literals.iter().filter(|(kind, _)| *kind != own_type) {
                self.add(Kind::Literal, range, *other);
            }
        } else if is_name(token) {
            self.name(token, nearby);
        } else if token.kind() == K::Ident || matches!(parent, Some(K::Binary | K::Unary)) {
            for other in self.rng.choose_multiple(operators, 3) {
                self.add(Kind::Operator, range, *other);
            }
        }
    }

    /// Arguments or parameters: each dropped in turn, and one more at the end.
    fn list(&mut self, list: &SyntaxNode, extra: &str) {
        let (range, separator) = (list.text_range(), self.vocabulary.separator);
        let parts: Vec<String> = list.children().map(|part| part.to_string()).collect();
        let opener = list.children_with_tokens().find_map(|part| part.into_token());
        let (open, close) = match opener.as_ref().map(SyntaxToken::text) {
            Some("(") => ("(", ")"),
            Some("[") => ("[", "]"),
            _ => ("", ""),
        };
        let written = |parts: &[String]| format!("{open}{}{close}", parts.join(separator));
        for dropped in 0..parts.len() {
            let rest = [&parts[..dropped], &parts[dropped + 1..]].concat();
            self.add(Kind::Argument, range, written(&rest));
        }
        self.add(Kind::Argument, range, written(&[parts, vec![extra.to_owned()]].concat()));
    }

    fn node(&mut self, node: &SyntaxNode) {
        let (range, last) = (node.text_range(), node.last_child());
        match (node.kind(), last) {
            (K::ArgList, _) => self.list(node, "1"),
            // A call in brackets has no list when it has no arguments.
            (K::Call, Some(callee))
                if node.first_token().is_some_and(|it| it.kind() == K::LBracket)
                    && node.children().count() == 1 =>
            {
                self.add(Kind::Argument, callee.text_range(), format!("{callee} 1"));
            }
            (K::ParamList, _) => self.list(node, "extra"),
            (K::Param, Some(name)) if let Some(mark) = self.vocabulary.reference => {
                let mark = if name.text_range() == range { mark } else { "" };
                self.add(Kind::Reference, range, format!("{mark}{name}"));
            }
            (K::VarDecl, _) if self.vocabulary.declares => {
                self.add(Kind::Declaration, range, "");
                self.add(Kind::Declaration, range, format!("{node} {node}"));
            }
            (K::TypeRef, Some(name)) => {
                for other in ["int", "bool", "string", "void"] {
                    self.add(Kind::Type, name.text_range(), other);
                }
            }
            (K::Return, Some(value)) => {
                self.add(Kind::ReturnValue, range, "return;");
                self.add(Kind::ReturnValue, range, format!("{value};"));
            }
            (K::Return, None) => self.add(Kind::ReturnValue, range, "return 0;"),
            // A function without `return` yields its last statement, such as a bare name.
            (K::Block, Some(last)) if node.children().count() > 1 => {
                let value = last.first_child().filter(|_| last.kind() == K::ExprStmt);
                if value.as_ref().unwrap_or(&last).kind() == K::NameRef {
                    self.add(Kind::ReturnValue, last.text_range(), "");
                }
            }
            (K::Field, Some(name)) => self.add(Kind::Receiver, range, name.to_string()),
            _ => {}
        }
    }
}

/// The slips of each kind, shuffled. Some do not parse, and some are harmless.
pub(super) fn by_kind(parse: &Parse, rng: &mut Rng) -> Vec<Vec<Slip>> {
    let (root, vocabulary) = (parse.root(), Vocabulary::of(parse));
    let (text, names, slips) = (parse.text(), names_in(&root), BTreeMap::new());
    let mut collector = Collector { text, vocabulary, names, rng, slips };
    for item in root.children() {
        let nearby = names_in(&item);
        for token in tokens(&item).filter(|token| !token.kind().is_trivia()) {
            collector.token(&token, &nearby);
        }
        item.descendants().for_each(|node| collector.node(&node));
    }
    let mut kinds = Vec::from_iter(collector.slips.into_values());
    kinds.iter_mut().for_each(|slips| rng.shuffle(slips));
    kinds
}

#[cfg(test)]
mod tests {
    use super::*;

    fn slips(language: Language, text: &str, kind: Kind) -> Vec<String> {
        shown(&Parse::new(language, text), kind)
    }

    fn shown(parse: &Parse, kind: Kind) -> Vec<String> {
        let (text, all) = (parse.text(), by_kind(parse, &mut Rng::with_seed(0)));
        let own = all.into_iter().flatten().filter(|slip| slip.kind == kind);
        let shown = own.map(|slip| format!("{} -> {}", &text[slip.edit.range], slip.edit.text));
        Vec::from_iter(shown.collect::<BTreeSet<_>>())
    }

    #[test]
    fn parts_of_brewin_are_dropped_and_added() {
        let text = "func f(ref a, b) { if (b) { return; } return this.g(nil); }";
        let of = |kind| slips(Language::Brewin, text, kind);
        assert_eq!(of(Kind::Reference), ["b -> ref b", "ref a -> a"]);
        assert_eq!(of(Kind::Receiver), ["this.g -> g"]);
        assert_eq!(of(Kind::Literal), ["nil -> \"1\"", "nil -> 1", "nil -> true"]);
        let results = [
            "return this.g(nil); -> return;",
            "return this.g(nil); -> this.g(nil);",
            "return; -> return 0;",
        ];
        assert_eq!(of(Kind::ReturnValue), results);
        let arguments = [
            "(nil) -> ()",
            "(nil) -> (nil, 1)",
            "(ref a, b) -> (b)",
            "(ref a, b) -> (ref a)",
            "(ref a, b) -> (ref a, b, extra)",
        ];
        assert_eq!(of(Kind::Argument), arguments);
    }

    #[test]
    fn later_years_get_slips_in_declarations_types_and_references() {
        let of = |edition, text: &str, kind| {
            shown(&Parse::of_edition(Language::Brewin, edition, text), kind)
        };
        let typed = "func f(a) { var b: int; }";
        let declarations = ["var b: int; -> ", "var b: int; -> var b: int; var b: int;"];
        assert_eq!(of(Edition::Fall2024, typed, Kind::Declaration), declarations);
        let types = ["int -> bool", "int -> string", "int -> void"];
        assert_eq!(of(Edition::Fall2024, typed, Kind::Type), types);
        assert_eq!(of(Edition::Fall2024, typed, Kind::Reference), [""; 0]);
        let references = of(Edition::Fall2025, "def f(&a, b) { a; }", Kind::Reference);
        assert_eq!(references, ["&a -> a", "b -> &b"]);
    }

    #[test]
    fn each_language_gets_slips_in_its_own_words() {
        let of = |kind| slips(Language::Oospy, "(- (attr self x) 2)", kind);
        assert_eq!(of(Kind::Receiver), ["(attr self x) -> x"]);
        assert_eq!(of(Kind::Literal), ["2 -> None", "2 -> True"]);
        assert!(of(Kind::Argument).contains(&"(attr self x) 2 -> (attr self x) 2 1".to_owned()));
        assert!(of(Kind::Operator)[0].starts_with("- -> "));
        let text = "function f(a) { a = 1; a; }";
        assert_eq!(slips(Language::Minilang, text, Kind::ReturnValue), ["a; -> "]);
    }
}
