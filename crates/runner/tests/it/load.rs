use std::path::Path;

use brewin_base::{Dialect, Language};
use brewin_runner::{Choices, Loaded, Origin};

#[test]
fn the_language_is_the_chosen_one_or_the_extensions_or_brewin() {
    let language = |path: &str, chosen| {
        let mut choices = Choices::default();
        choices.language = chosen;
        Loaded::from_text("", &Origin::of_file(Path::new(path)), &choices).parse.language()
    };
    assert_eq!(language("a.bee", Some(Language::Oospy)), Language::Oospy);
    assert_eq!(language("a.bee", None), Language::Beeline);
    assert_eq!(language("a.txt", None), Language::Brewin);
}

#[test]
fn the_dialect_is_the_flags_or_the_comments_or_the_folders_or_the_default() {
    let comment = "/* dialect: v2 */";
    let path = Path::new("v3/tests/a.br");
    for origin in [Origin::of_file(path), Origin::of_label(path)] {
        let mut choices = Choices::default();
        let dialect = |text, origin, choices| Loaded::from_text(text, origin, &choices).dialect;
        let nowhere = Origin::default();
        assert_eq!(dialect("", &nowhere, choices), Dialect::V4);
        choices.default_dialect = Some(Dialect::V1);
        assert_eq!(dialect("", &nowhere, choices), Dialect::V1);
        assert_eq!(dialect("", &origin, choices), Dialect::V3);
        assert_eq!(dialect(comment, &origin, choices), Dialect::V2);
        choices.dialect = Some(Dialect::V4);
        assert_eq!(dialect(comment, &origin, choices), Dialect::V4);
    }
}
