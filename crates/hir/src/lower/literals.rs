use brewin_syntax::{SyntaxKind, SyntaxToken};

use crate::{Literal, Numbers, Rules};

/// The value that a literal token has in the language.
pub fn literal(token: &SyntaxToken, rules: &Rules) -> Option<Literal> {
    let text = token.text();
    let has_floats = matches!(rules.numbers, Numbers::Floats | Numbers::Python);
    Some(match token.kind() {
        SyntaxKind::TrueKw => Literal::Bool(true),
        SyntaxKind::FalseKw => Literal::Bool(false),
        SyntaxKind::NilKw => Literal::Nil,
        SyntaxKind::Str => Literal::Str(string(text, rules.lexicon().has_escapes()).into()),
        SyntaxKind::Int if rules.numbers == Numbers::Int32 => {
            let digits = text.bytes().map(|digit| i32::from(digit - b'0'));
            Literal::Int(
                digits.fold(0i32, |n, digit| n.wrapping_mul(10).wrapping_add(digit)).into(),
            )
        }
        SyntaxKind::Int if rules.numbers != Numbers::Floats => {
            text.parse().map_or_else(|_| Literal::BigInt(text.into()), Literal::Int)
        }
        _ if has_floats => Literal::Float(text.parse::<f64>().ok()?.to_bits()),
        _ => return None,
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
