use brewin_interp::Limits;
use brewin_runner::Difference::*;
use brewin_runner::{
    Choices, Difference, End, Expectation, Loaded, NotATest, Origin, Ran, Unblessed, printed_lines,
};

fn ran(body: &str, blocks: &str, typed: Option<Vec<String>>) -> (Loaded, Ran) {
    let text = format!("func main() {{ {body} }}\n/*\n{blocks}\n*/");
    let loaded = Loaded::from_text(&text, &Origin::default(), &Choices::default());
    let mut limits = Limits::default();
    limits.steps = Some(100_000);
    let ran = loaded.run(typed, limits, &|| false).unwrap();
    (loaded, ran)
}

/// The difference, and the line of the block that it is shown on.
fn judged(body: &str, expected: &str) -> Option<(Difference, String)> {
    let (loaded, ran) = ran(body, &format!("*OUT*\n{expected}\n*OUT*"), None);
    let mismatch = loaded.expectation().unwrap().unwrap().judge(&ran.lines(), ran.end())?;
    Some((mismatch.difference, loaded.parse.text()[mismatch.place.unwrap()].to_owned()))
}

#[test]
fn the_first_difference_is_told_with_its_line() {
    let (name, own) = ("ErrorType.NAME_ERROR", str::to_owned);
    for (body, expected, difference, line) in [
        ("print(1); print(3);", "1\n2", OtherLine { expected: own("2"), printed: own("3") }, "2"),
        ("print(1);", "1\n2", MissingLine { expected: own("2") }, "2"),
        ("print(1); print(2);", "1", ExtraLine { printed: own("2") }, "*OUT*"),
        ("print(1); print(x);", "1", ExtraError, "*OUT*"),
        ("print(1);", name, MissingError { expected: own("NAME_ERROR") }, name),
        (
            "x = -nil;",
            name,
            OtherError { expected: own("NAME_ERROR"), raised: own("TYPE_ERROR") },
            name,
        ),
    ] {
        assert_eq!(judged(body, expected), Some((difference, own(line))), "{body}");
    }
}

#[test]
fn an_expected_error_ignores_the_lines_before_it_and_may_be_a_limit() {
    assert_eq!(judged("print(1); print(x);", "ErrorType.NAME_ERROR"), None);
    assert_eq!(judged("while (true) { x = 1; }", "ErrorType.FAULT_ERROR"), None);
}

#[test]
fn an_unfinished_run_is_judged_by_its_whole_lines_and_a_crash_never_passes() {
    let expected = Expectation::of_result(&["1", "23"], None);
    let passes = |output, end| expected.judge(&printed_lines(output, end), end).is_none();
    assert!(passes("1\n2", End::Pending) && passes("1\n23", End::Finished));
    assert!(!passes("1\n2\n", End::Pending) && !passes("1\n23\n", End::Aborted));
}

#[test]
fn an_unclosed_block_of_either_kind_is_neither_judged_nor_blessed() {
    for open in ["*IN*", "*OUT*"] {
        let (loaded, ran) = ran("print(1);", &format!("{open}\n1"), None);
        let fault = loaded.expectation().unwrap_err();
        assert!(matches!(&fault, NotATest::Unclosed { marker, .. } if marker == open));
        assert_eq!(loaded.bless(&ran, None), Err(Unblessed::NotATest(fault)));
    }
}

#[test]
fn a_slip_in_the_input_is_no_result_unless_the_test_is_about_it() {
    let needs_input = |blocks, typed: Option<Vec<String>>| {
        let (loaded, ran) = ran("print(inputi());", blocks, typed.clone());
        loaded.result_of(&ran, typed.is_some()).is_err_and(|why| why.needs_input)
    };
    assert!(needs_input("", None) && needs_input("", Some(vec!["x".to_owned()])));
    assert!(!needs_input("*IN*\nx\n*IN*", None));
    assert!(!needs_input("*OUT*\nErrorType.FAULT_ERROR\n*OUT*", None));
}
