//! Changes to a program that must keep its result.

use anyhow::{Result, anyhow};
use brewin_analysis::Database;
use brewin_base::TextEdit;
use brewin_runner::Loaded;
use brewin_syntax::{Parse, SyntaxKind, SyntaxToken};

/// It leaves a name's last letter alone, which may be its type.
const PREFIX: &str = "renamed_";

pub(super) fn formatted(loaded: &Loaded) -> Result<String> {
    // A narrow page breaks most of the lines that can be broken.
    let options = brewin_fmt::Options { width: 30, ..Default::default() };
    brewin_fmt::format(&loaded.parse, &options).map_err(|error| anyhow!(error.message))
}

fn names(parse: &Parse) -> impl Iterator<Item = SyntaxToken> + use<> {
    let tokens = parse.root().descendants_with_tokens().filter_map(|part| part.into_token());
    tokens.filter(|token| token.kind() == SyntaxKind::Ident)
}

/// The text after a rename at each name where one is allowed.
pub(super) fn renamed(loaded: &Loaded) -> Result<String> {
    let mut database = Database::new(loaded.parse.clone(), loaded.dialect);
    for index in 0..names(&loaded.parse).count() {
        let parse = database.parse();
        let name = names(parse).nth(index).ok_or(anyhow!("a rename has lost a name"))?;
        let (place, new_name) = (name.text_range().start(), format!("{PREFIX}{}", name.text()));
        if !name.text().starts_with(PREFIX)
            && let Ok(edits) = brewin_ide::rename(&database, place, &new_name)
        {
            let text = TextEdit::apply_all(parse.text(), &edits);
            database = Database::new(parse.with_text(&text), loaded.dialect);
        }
    }
    Ok(database.parse().text().to_owned())
}

#[cfg(test)]
mod tests {
    use brewin_runner::{Choices, Origin};

    use super::*;

    #[test]
    fn every_name_that_may_change_is_renamed() {
        let text = "def onei(ai) { return ai; } def main() { print(onei(1)); }";
        let loaded = Loaded::from_text(text, &Origin::default(), &Choices::default());
        let expected = text.replace("onei", "renamed_onei").replace("ai)", "renamed_ai)");
        assert_eq!(renamed(&loaded).unwrap(), expected.replace("ai;", "renamed_ai;"));
    }
}
