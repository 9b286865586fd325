use brewin_base::{Language, TextEdit, TextRange, TextSize};
use brewin_ide::toggle_comment;
use brewin_syntax::Parse;

/// Toggles the lines of each `«…»`.
fn toggled(marked: &str) -> String {
    let (mut text, mut marks) = (String::new(), Vec::new());
    for part in marked.split(['«', '»']) {
        text += part;
        marks.push(TextSize::of(&text));
    }
    let selections: Vec<_> = marks.chunks_exact(2).map(|at| TextRange::new(at[0], at[1])).collect();
    let edits = toggle_comment(&Parse::new(Language::Brewin, &text), &selections).unwrap();
    TextEdit::apply_all(&text, &edits)
}

#[test]
fn each_selected_line_gets_a_comment_of_its_own() {
    assert_eq!(toggled("  a«» = 1;\r\nb = 2;"), "  /* a = 1; */\r\nb = 2;");
    assert_eq!(toggled("«a;\r\n\r\nb;\r\n»c;"), "/* a; */\r\n\r\n/* b; */\r\nc;");
    assert_eq!(toggled("«»a;«»\nb;\n«»/* c; */"), "/* a; */\nb;\nc;");
    assert_eq!(toggled("  «»\n"), "  /*  */\n");
    assert_eq!(toggled("«»/**/"), "");
}

#[test]
fn a_comment_in_the_lines_does_not_end_the_new_one() {
    assert_eq!(toggled("«»a; /* why */"), r"/* a; /* why *\/ */");
    assert_eq!(toggled("«/* why */\na;»"), "/* /* why *\\/ */\n/* a; */");
    assert_eq!(toggled("«»a; /* x\ny */ b;\nc;"), "/* a; /* x */\n/* y *\\/ b; */\nc;");
}

#[test]
fn one_comment_over_several_lines_is_opened_unless_it_is_a_test() {
    assert_eq!(toggled("/* a;\n«»b; */"), "a;\nb;");
    assert_eq!(toggled("/*\n*IN*«»\n*/"), "/* /* */\n/* *IN* */\n/* *\\/ */");
}

#[test]
fn the_program_still_parses_and_comes_back_as_it_was() {
    for body in [
        "print(\"*/\", \"*\\/\"); /* é */",
        "/* a */ x = 1; /* b **/",
        "/* one\n   two */\n\n  x = 2 *\n/* c */ 3;",
    ] {
        let program = |body: &str| format!("func main() {{\n{body}\nreturn;\n}}");
        let commented = toggled(&program(&format!("«{body}»")));
        assert!(!Parse::new(Language::Brewin, &commented).has_errors(), "{commented}");
        let selected = commented.replacen("{\n", "{\n«", 1).replace("\nreturn;", "»\nreturn;");
        assert_eq!(toggled(&selected), program(body));
    }
}

#[test]
fn other_kinds_of_comment_are_left_to_the_editor() {
    let parse = Parse::new(Language::Beeline, "var a");
    assert_eq!(toggle_comment(&parse, &[TextRange::default()]), None);
}
