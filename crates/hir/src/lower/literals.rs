use brewin_base::wording::shortened;
use brewin_base::{Code, Diagnostic, TextEdit};
use brewin_syntax::{SyntaxKind, SyntaxToken};

use crate::{Literal, Numbers, Rules};

/// The value that a literal token has in the language.
pub fn literal(token: &SyntaxToken, rules: &Rules) -> Option<Literal> {
    let text = token.text();
    let digits = || text.replace('_', "");
    let has_floats = matches!(rules.numbers, Numbers::Floats | Numbers::Python);
    Some(match token.kind() {
        SyntaxKind::TrueKw => Literal::Bool(true),
        SyntaxKind::FalseKw => Literal::Bool(false),
        SyntaxKind::NilKw => Literal::Nil,
        SyntaxKind::Str => Literal::Str(string(text, rules.lexicon().has_escapes()).into()),
        SyntaxKind::Int if rules.integers_wrap() => Literal::Int(wrapped(text).into()),
        SyntaxKind::Int if rules.numbers != Numbers::Floats => {
            let digits = digits();
            digits.parse().map_or_else(|_| Literal::BigInt(digits.into()), Literal::Int)
        }
        _ if has_floats => Literal::Float(digits().parse::<f64>().ok()?.to_bits()),
        _ => return None,
    })
}

fn wrapped(digits: &str) -> i32 {
    let digits = digits.bytes().map(|digit| i32::from(digit - b'0'));
    digits.fold(0, |number, digit| number.wrapping_mul(10).wrapping_add(digit))
}

/// The warning for a literal that does not fit the language's integers.
pub(super) fn check_size(token: &SyntaxToken, rules: &Rules) -> Option<Diagnostic> {
    let text = token.text();
    let has_limit = token.kind() == SyntaxKind::Int && rules.integers_wrap();
    (has_limit && text.parse::<i32>().is_err()).then(|| {
        let (shown, value) = (shortened(text, 24), wrapped(text));
        let message = format!("`{shown}` does not fit in 32 bits, so it wraps round to {value}");
        Diagnostic::warning(Code::WrappingLiteral, token.text_range(), message)
            .with_help(format!("the largest integer is {}", i32::MAX))
    })
}

/// The warning for `#true` and `1x`, which are two tokens where tokens need no space between them.
pub(super) fn check_end(token: &SyntaxToken) -> Option<Diagnostic> {
    let may_run_on =
        matches!(token.kind(), SyntaxKind::Int | SyntaxKind::TrueKw | SyntaxKind::FalseKw);
    let name =
        may_run_on.then(|| token.next_token())?.filter(|next| next.kind() == SyntaxKind::Ident)?;
    let (value, rest) = (shortened(token.text(), 20), shortened(name.text(), 20));
    let message = format!("`{value}{rest}` is read as `{value}` and then the name `{rest}`");
    let warning = Diagnostic::warning(
        Code::ForeignSyntax,
        token.text_range().cover(name.text_range()),
        message,
    );
    Some(match (token.text(), name.text()) {
        ("#t", "rue") | ("#f", "alse") => {
            warning.with_fix(format!("Write `{value}`"), [TextEdit::delete(name.text_range())])
        }
        _ => warning.with_fix("Insert a space", [TextEdit::insert(name.text_range().start(), " ")]),
    })
}

fn string(token: &str, has_escapes: bool) -> String {
    let mut inside = token.chars();
    inside.next();
    inside.next_back();
    // A string that spans lines means the same however the file ends its lines.
    let inside = inside.as_str().replace("\r\n", "\n").replace('\r', "\n");
    if !has_escapes {
        return inside;
    }
    let mut chars = inside.chars();
    std::iter::from_fn(|| match chars.next()? {
        '\\' => chars.next().map(|escaped| match escaped {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            other => other,
        }),
        plain => Some(plain),
    })
    .collect()
}
