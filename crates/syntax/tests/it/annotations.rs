use brewin_base::Dialect;
use brewin_base::Language::Brewin;
use brewin_syntax::Parse;

fn dialect(text: &str) -> Option<Dialect> {
    Parse::new(Brewin, text).dialect_comment().map(|(dialect, _)| dialect)
}

#[test]
fn the_first_dialect_comment_counts() {
    assert_eq!(dialect("/* dialect: v2 */ /* dialect: v3 */"), Some(Dialect::V2));
    assert_eq!(dialect("/* a dialect */ func f() { x; /*dialect:V3*/ }"), Some(Dialect::V3));
    assert_eq!(dialect("/* dialect: v9 */"), None);
    assert_eq!(dialect("func f() { dialect(\"/* dialect: v2 */\"); }"), None);
}

#[test]
fn test_blocks_keep_their_lines_with_any_ending() {
    for ending in ["\n", "\r\n", "\r"] {
        let text =
            "/*\n  *IN* \n1\n*IN*\n*/ func f() { print(\"*OUT*\"); } /*\n*OUT*\n é \n\n\t*OUT*\n*/";
        let text = &text.replace('\n', ending);
        let parse = Parse::new(Brewin, text);
        assert_eq!(parse.input_block().unwrap().text_lines(text), ["1"]);
        let output = parse.output_block().unwrap();
        assert_eq!(output.text_lines(text), [" é ", ""]);
        assert_eq!(text[output.content], format!(" é {ending}{ending}"));
        assert_eq!(output.expected_error(text), None);
    }
}

#[test]
fn an_output_block_may_expect_an_error() {
    let text = "/*\n*OUT*\nErrorType.NAME_ERROR\n*OUT*\n*/";
    let block = Parse::new(Brewin, text).output_block().unwrap();
    assert_eq!(block.expected_error(text), Some("NAME_ERROR"));
}

#[test]
fn blocks_may_be_absent_empty_or_unclosed() {
    let output = |text| Parse::new(Brewin, text).output_block();
    assert_eq!(output("/* see *OUT* below */"), None);
    assert_eq!(output("/*\n*OUT*\n*OUT*\n*/").unwrap().lines, []);
    assert_eq!(output("/*\n*OUT*\n1\n*/").unwrap().closer, None);
}
