use brewin_base::{Language, TextEdit};
use brewin_runner::{bless, bless_with_input, set_input};
use brewin_syntax::Parse;

const MAIN: &str = "func main() { return; }";

/// What follows `MAIN` once it is blessed.
fn blessed(rest: &str, output: &str, error: Option<&str>) -> Result<String, String> {
    let text = format!("{MAIN}{rest}");
    let edit = bless(&Parse::new(Language::Brewin, &text), output, error)?.expect("a change");
    let text = TextEdit::apply_all(&text, &[edit]);
    assert_eq!(bless(&Parse::new(Language::Brewin, &text), output, error), Ok(None));
    Ok(text.strip_prefix(MAIN).unwrap().to_owned())
}

#[test]
fn a_new_block_goes_at_the_end_in_the_files_line_endings() {
    assert_eq!(blessed("", "1\n\n", None).unwrap(), "\n\n/*\n*OUT*\n1\n\n*OUT*\n*/\n");
    assert_eq!(blessed("\r\n", "", None).unwrap(), "\r\n\r\n/*\r\n*OUT*\r\n*OUT*\r\n*/\r\n");
}

#[test]
fn a_new_block_joins_the_input_blocks_comment() {
    assert_eq!(
        blessed("/*\n*IN*\n1\n*IN*\n*/", "2\n", None).unwrap(),
        "/*\n*IN*\n1\n*IN*\n\n*OUT*\n2\n*OUT*\n*/"
    );
}

#[test]
fn only_the_lines_of_a_block_change_and_an_error_replaces_the_output() {
    assert_eq!(
        blessed("/* why\r  *OUT* \rold\r\t*OUT*\r*/ ", "1\n", Some("NAME_ERROR")).unwrap(),
        "/* why\r  *OUT* \rErrorType.NAME_ERROR\r\t*OUT*\r*/ "
    );
}

#[test]
fn split_blocks_stay_split() {
    let split =
        |first, last| format!("/*\n*OUT*\n{first}*OUT*\n*IN*\n1\n*IN*\n*OUT*\n{last}*OUT*\n*/");
    assert_eq!(blessed(&split("a\n", "b\n"), "x\ny\nz\n", None), Ok(split("x\n", "y\nz\n")));
}

#[test]
fn what_a_block_cannot_hold_is_refused() {
    let cases = [
        ("", "ok\na */ b\n", "line 2 of the output"),
        ("", " *OUT*\n", "marker"),
        ("", "*IN*\n", "marker"),
        ("", "a\rb\n", "carriage return"),
        ("", "ErrorType.NAME_ERROR\n", "expected error"),
        ("/*\n*OUT*\n1\n*/", "1\n", "no closing"),
    ];
    for (rest, output, cause) in cases {
        let reason = blessed(rest, output, None).unwrap_err();
        assert!(reason.contains(cause), "{reason}");
    }
}

/// What follows `MAIN` once it expects `7` for this input.
fn with_input(rest: &str, input: &[&str]) -> Result<String, String> {
    let parse = Parse::new(Language::Brewin, &format!("{MAIN}{rest}"));
    let parse = parse.edited(&bless_with_input(&parse, input, "7\n", None)?.expect("a change"));
    assert_eq!(set_input(&parse, input), Ok(None));
    assert_eq!(bless_with_input(&parse, input, "7\n", None), Ok(None));
    Ok(parse.text().strip_prefix(MAIN).unwrap().to_owned())
}

#[test]
fn both_blocks_are_written_whichever_the_file_has() {
    let both = "\n\n/*\n*IN*\n3\n\n*IN*\n\n*OUT*\n7\n*OUT*\n*/\n";
    for rest in [
        "",
        "\n",
        "\n\n/*\n*OUT*\nold\n*OUT*\n*/\n",
        "\n\n/*\n*OUT*\n7\n*OUT*\n*/\n",
        "\n\n/*\n*IN*\n3\n*IN*\n*/\n",
        "\n\n/*\n*IN*\n3\n\n*IN*\n*/\n",
        "\n\n/*\n*IN*\n*IN*\n\n*OUT*\n*OUT*\n*/\n",
    ] {
        assert_eq!(with_input(rest, &["3", ""]).unwrap(), both, "{rest:?}");
    }
    assert_eq!(
        with_input("/*\r\n*OUT*\r\n*OUT*\r\né\r\n*IN*\r\n*IN*\r\n*/", &["3"]).unwrap(),
        "/*\r\n*OUT*\r\n7\r\n*OUT*\r\né\r\n*IN*\r\n3\r\n*IN*\r\n*/"
    );
}

#[test]
fn input_that_a_block_cannot_hold_is_refused() {
    for (rest, line, cause) in [
        ("", "a */ b", "line 1 of the input"),
        ("", "*OUT*", "marker"),
        ("", "a\nb", "line break"),
        ("/*\n*IN*\n1\n*/", "1", "no closing"),
    ] {
        let reason = with_input(rest, &[line]).unwrap_err();
        assert!(reason.contains(cause), "{reason}");
    }
}
