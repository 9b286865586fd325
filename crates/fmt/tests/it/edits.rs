use brewin_base::Language::Brewin;
use brewin_base::{TextEdit, TextRange, TextSize};
use brewin_fmt::{Options, edits};
use brewin_syntax::Parse;

/// Formats the range between the two `$` marks.
fn in_range(marked: &str) -> String {
    let (start, end) = (marked.find('$').unwrap(), marked.rfind('$').unwrap() - 1);
    let range = TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32));
    let text = marked.replace('$', "");
    let edits = edits(&Parse::new(Brewin, &text), &Options::default(), Some(range)).unwrap();
    TextEdit::apply_all(&text, &edits)
}

#[test]
fn only_the_lines_of_the_range_change() {
    let expected = "func f(){ \n  a = 1;\n  b = 2;\nc=3;}";
    assert_eq!(in_range("func f(){ \na=$1;b$=2; \nc=3;}"), expected);
    assert_eq!(in_range("func f(){ \na=1;b=2;$$ \nc=3;}"), expected);
    assert_eq!(in_range("func f(){ \n$a=1;b=2; \n$c=3;}"), expected);
}

#[test]
fn a_range_of_everything_formats_everything() {
    assert_eq!(in_range("$\nfunc f()\n{a;}\n\n\n$"), "func f() {\n  a;\n}\n");
}

#[test]
fn a_range_past_the_end_is_clipped() {
    let range = TextRange::new(500.into(), 600.into());
    let found = edits(&Parse::new(Brewin, "func f(){\na;\n}"), &Options::default(), Some(range));
    assert_eq!(found.unwrap(), [TextEdit::insert(14.into(), "\n")]);
}

#[test]
fn edits_are_minimal() {
    let parse = Parse::new(Brewin, "func f() {\r\n   a=  1;\n}\r\n");
    let at = |start: u32, end: u32| TextRange::new(start.into(), end.into());
    let expected = [
        TextEdit::delete(at(14, 15)),
        TextEdit::insert(16.into(), " "),
        TextEdit::delete(at(18, 19)),
        TextEdit::replace(at(21, 22), "\r\n"),
    ];
    assert_eq!(edits(&parse, &Options::default(), None).unwrap(), expected);
}
