use brewin_base::{Language, TextEdit};
use brewin_runner::bless;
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
