use brewin_base::Language;

#[track_caller]
fn check(text: &str, expected: &str) {
    let ending = if expected.starts_with('!') { "" } else { "\n" };
    crate::check(Language::Minila, text, &format!("{expected}{ending}"));
}

#[track_caller]
fn value(expression: &str, expected: &str) {
    check(&format!("x := {expression};"), &format!("{{'x': {expected}}}"));
}

#[test]
fn operators_group_by_level_and_to_the_left() {
    value("1 || 0 && 0", "0");
    value("1 < 2 = 1", "1");
    value("3 > 2 > 1", "0");
    value("2 + 3 * -4", "-10");
    value("17 % 10 % 4 - 1 - 1", "1");
}

#[test]
fn integers_have_no_size_limit() {
    value("4294967296 * 4294967296", "18446744073709551616");
}

#[test]
fn division_and_remainder_floor() {
    for (expression, expected) in
        [("-7 / 2", "-4"), ("-7 % 2", "1"), ("7 % -2", "-1"), ("7 / -2", "-4")]
    {
        value(expression, expected);
    }
    value("-100000000000000000001 % 10", "9");
}

#[test]
fn powers_of_two_divide_like_any_number() {
    for (expression, expected) in [
        ("29 / 8", "3"),
        ("29 % 8", "5"),
        ("-29 / 8", "-4"),
        ("-29 % 8", "3"),
        ("7 / 1", "7"),
        ("7 % 1", "0"),
        ("3221225477 % 1073741824", "5"),
        ("6442450949 % 2147483648", "5"),
        ("100000000000000000003 / 4", "25000000000000000000"),
        ("100000000000000000003 % 4", "3"),
    ] {
        value(expression, expected);
    }
}

#[test]
fn tests_give_one_or_zero_and_short_circuit() {
    for (expression, expected) in
        [("5 && 7", "1"), ("2 != 2", "0"), ("0 && 1 / 0", "0"), ("4 || missing", "1")]
    {
        value(expression, expected);
    }
}

#[test]
fn zero_is_false_and_bodies_may_be_empty() {
    check("if 0 then a := 1; else b := 2; fi if -1 then else c := 3; fi", "{'b': 2}");
    check("n := 3; s := 0; while n do s := s + n; n := n - 1; od", "{'n': 0, 's': 6}");
}

#[test]
fn the_two_errors() {
    check("x := y;", "!UndefinedVar");
    check("if 0 then y := 1; else fi x := y;", "!UndefinedVar");
    check("x := 1 / 0;", "!DivisionByZero");
    check("x := 1 % 0;", "!DivisionByZero");
}

#[test]
fn the_divisor_is_evaluated_and_checked_first() {
    check("x := zz / 0;", "!DivisionByZero");
    check("n := 0; x := (zz + 1) % n;", "!DivisionByZero");
    check("x := (1 / 0) / zz;", "!UndefinedVar");
    check("n := 2; x := zz / n;", "!UndefinedVar");
    check("n := 7; n := (n + 8) / (n - 3) % n;", "{'n': 3}");
}

#[test]
fn the_environment_prints_in_order_of_first_assignment() {
    check("", "{}");
    check("if 0 then a := 0; else fi z9 := 1; a := 2; z9 := 3;", "{'z9': 3, 'a': 2}");
}
