mod annotations;
mod brewin_2024;
mod brewin_2025;
mod brewin_2026;
mod habits;
mod incremental;
mod limits;
mod other_years;
mod properties;
mod recovery;
mod rules;
mod saved_files;
mod shapes;
mod strict_beeline;
mod strings;

use brewin_base::{Diagnostic, Edition, Language, TextEdit};
use brewin_syntax::{Parse, SyntaxToken};

/// A language in its default edition, or an edition of Brewin.
trait Reader: Copy {
    fn read(self, text: &str) -> Parse;
}

impl Reader for Language {
    fn read(self, text: &str) -> Parse {
        Parse::new(self, text)
    }
}

impl Reader for Edition {
    fn read(self, text: &str) -> Parse {
        Parse::of_edition(Language::Brewin, self, text)
    }
}

fn in_main(statements: &str) -> String {
    format!("func main() {{ {statements} }}")
}

fn tokens(parse: &Parse) -> Vec<SyntaxToken> {
    let tokens = parse.root().descendants_with_tokens().filter_map(|part| part.into_token());
    tokens.filter(|token| !token.text().trim().is_empty()).collect()
}

#[track_caller]
fn valid(language: impl Reader, text: &str) -> Parse {
    let parse = language.read(text);
    assert_eq!(parse.errors(), [], "{text}");
    parse
}

#[track_caller]
fn only_error(language: impl Reader, text: &str) -> Diagnostic {
    match <[Diagnostic; 1]>::try_from(language.read(text).errors()) {
        Ok([error]) => error,
        Err(errors) => panic!("not one error in\n{text:.2000}\n{errors:#?}"),
    }
}

/// The text after the error's fix, if it has one that keeps the edition. It must be valid.
#[track_caller]
fn fixed(language: impl Reader, text: &str, error: &Diagnostic) -> Option<String> {
    let text = TextEdit::apply_all(
        text,
        &error.fixes.iter().find(|fix| !fix.title.starts_with("Read this"))?.edits,
    );
    valid(language, &text);
    Some(text)
}

/// Each case, with the text and message of its only error, and what its fix makes of it.
#[track_caller]
fn explain(language: impl Reader, wrap: fn(&str) -> String, cases: &[&str]) -> String {
    let frame = wrap("\0");
    let (before, after) = frame.split_once('\0').unwrap();
    let mut report = String::new();
    for case in cases {
        let text = wrap(case);
        let error = only_error(language, &text);
        let mut lines =
            vec![(*case).to_owned(), format!("  [{}] {}", &text[error.range], error.message)];
        if let Some(text) = fixed(language, &text, &error) {
            lines.push(format!("  => {}", text[before.len()..text.len() - after.len()].trim_end()));
        }
        for line in lines {
            let visible = |c: char| {
                if c == ' ' || !(c.is_whitespace() || c.is_control() || c == '\u{200b}') {
                    c.to_string()
                } else {
                    c.escape_default().to_string()
                }
            };
            report.extend(line.chars().map(visible).chain(["\n".to_owned()]));
        }
    }
    report
}
