//! A run's errors speak the program's language.

use brewin_base::Dialect;
use brewin_base::Language::{self, *};
use brewin_interp::{Limits, Machine, Outcome, Purpose};

#[track_caller]
fn check(language: Language, text: &str, expected: &str) {
    let program = crate::lower(language, Dialect::V4, text);
    match crate::run_to_end(Machine::new(program, Purpose::Run, Limits::default()), &[]).1 {
        Outcome::Failed(error) => assert_eq!(error.message, expected),
        other => panic!("{other:?}"),
    }
}

#[test]
fn oospy_has_instances_and_attributes() {
    let square = |text: &str, expected: &str| {
        let class = "(class Square None (begin (set side 1) (def grow (self by) by)))";
        check(Oospy, &format!("{class} (set sq (Square)) {text}"), expected);
    };
    square("(attr sq area)", "`sq` has no attribute `area`");
    square("((attr sq shrink))", "`sq` has no method `shrink`");
    square("((attr sq grow))", "`(attr sq grow)` takes 2 arguments, but gets 1");
    square(
        "(attr (attr sq side) x)",
        "`(attr sq side)` has no attributes: it is an int, not an instance",
    );
    square("(sq)", "`sq` cannot be called: it is an instance, not a function or class");
    square("(Sqare)", "there is no function or class `Sqare`");
    square("(class C sq 1)", "a class's parent must be a class or `None`, not an instance");
}

#[test]
fn brewin_has_objects_and_fields() {
    let main = |text: &str, expected: &str| check(Brewin, &crate::with_main(text), expected);
    main("o = @; print(o.area);", "`o` has no field `area`");
    main("o = 1; print(o.area);", "`o` has no fields: it is an int, not an object");
    main("o = @; o.f = 1; o.f();", "`o.f` cannot be called: it is an int, not a function");
}

#[test]
fn beeline_has_numbers_and_null() {
    check(Beeline, "var a\nvar a", "`a` is already defined in this block");
    check(Beeline, "1 - null", "`-` cannot take a number and `null`: it takes numbers");
}
