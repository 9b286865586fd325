use brewin_base::Language;

const FAILS: &str = "!BeelineRuntimeError";

#[track_caller]
fn check(text: &str, expected: &str) {
    crate::check(Language::Beeline, text, expected);
}

#[track_caller]
fn value(expression: &str, expected: &str) {
    check(&format!("print \"\" + ({expression})"), expected);
}

#[test]
fn a_statement_ends_at_a_newline_or_a_brace() {
    check("print \"a\"\n{ print \"b\" }\nprint \"c\"", "abc");
    check("if (\ntrue\n)\nprint \"a\"\n\nelse\nprint \"b\"", "a");
    check("var n = 1\nwhile (\nn > 0\n)\n{ n = n - 1 }\nprint \"\" + n", "0");
    check("print \"a\" +\n\"b\"", "!syntax-error");
}

#[test]
fn a_body_is_any_statement() {
    check("if (false) print \"a\"\nelse if (true) print \"b\"\nelse print \"c\"", "b");
    check("var n = 0\nwhile (n < 3) n = n + 1\nprint \"\" + n", "3");
}

#[test]
fn empty_blocks_and_files_are_valid() {
    for text in ["", "\n\n", "// nothing\n", "{}", "if (true) {\n}"] {
        check(text, "");
    }
}

#[test]
fn assignment_is_an_expression_that_groups_right() {
    check("var a\nvar b\na = b = 3\nprint \"\" + a + b + (a = 4) + a", "3344");
    check("var a = 1\nprint \"\" + (a + (a = 5))", "6");
}

#[test]
fn operators_group_by_level() {
    value("true or true and false", "true");
    value("1 < 2 == 2 < 3", "true");
    value("1 + 2 * -3", "-5");
    value("!true == false", "true");
    value("8 / 2 / 2 - 1 - 1", "0");
}

#[test]
fn the_forms_of_numbers_strings_and_names() {
    check("var _a1 = .5 + 1.5 + 12\nprint \"\" + _a1", "14");
    check("print \"a\\n\nb\"", "a\\n\nb");
    check("print \"a\r\nb\"", "a\nb");
    for wrong in ["1.", "1e6"] {
        let result = crate::result(Language::Beeline, Default::default(), wrong, &[]);
        assert!(["!invalid-literal", "!syntax-error"].contains(&result.as_str()), "{result}");
    }
}

#[test]
fn a_number_prints_with_up_to_six_decimals() {
    value("1 / 3", "0.333333");
    value("2 / 3", "0.666667");
    value("100", "100");
    value("-0", "-0");
    value(".0000001", "0");
    value("100000000000000000000", "100000000000000000000");
}

#[test]
fn concatenation_converts_all_but_null() {
    check("print 1 + \"a\" + true", "1atrue");
    check("print \"a\" + null", FAILS);
    check("print true + 1", FAILS);
}

#[test]
fn operands_are_checked() {
    for wrong in ["1 / 0", "-true", "!1", "\"a\" < \"b\"", "\"a\" * 2", "true and 5", "0 or true"] {
        value(wrong, FAILS);
    }
    check("print 1", FAILS);
    check("if (1) {}", FAILS);
    check("while (null) {}", FAILS);
}

#[test]
fn different_types_are_unequal() {
    value("1 == \"1\"", "false");
    value("true != 1", "true");
    check("var a\nprint \"\" + (a == null)", "true");
}

#[test]
fn a_skipped_operand_is_not_checked() {
    value("false and 5", "false");
    value("true or missing", "true");
}

#[test]
fn a_block_is_a_scope_and_an_initialiser_sees_the_outer_one() {
    check("var a = 1\n{\nvar a = a + 1\nprint \"\" + a\n}\nprint \"\" + a", "21");
    check("{ var a = 1 }\nprint \"\" + a", FAILS);
    check(
        "var i = 0\nwhile (i < 2) {\nvar t\nprint \"\" + (t == null)\nt = i = i + 1\n}",
        "truetrue",
    );
}

#[test]
fn bad_names_fail_only_when_reached() {
    check("var a\nprint \"x\"\nvar a", &format!("x{FAILS}"));
    check("print \"x\"\nb = 1", &format!("x{FAILS}"));
    check("if (false) {\nvar a\nvar a\nb\n}\nprint \"x\"", "x");
}

#[test]
fn a_syntax_error_runs_nothing() {
    check("print \"x\"\nvar = 1", "!syntax-error");
}
