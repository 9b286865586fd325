//! Large and tangled programs. These run on an ordinary test thread, so nothing may recurse on
//! the length of a chain of calls.

use brewin_base::{Code, Language, Severity};

use crate::database;

/// `body` is a function's body, with `NEXT` for the next function and `ID` for its own number.
fn chain(length: usize, body: &str, last: &str) -> String {
    let function = |id: usize| {
        format!(
            "func f{id}(n) {{ {} }}\n",
            body.replace("NEXT", &format!("f{}", id + 1)).replace("ID", &id.to_string())
        )
    };
    (0..length).map(function).collect::<String>()
        + &format!("func f{length}(n) {{ {last} }}\nfunc main() {{ far = 1; print(f0(3)); }}")
}

/// The analysis must follow it all, and find only the fault at the far end.
#[track_caller]
fn check(text: &str) {
    let db = database(Language::Brewin, text);
    let errors: Vec<_> = db
        .diagnostics()
        .iter()
        .filter(|diagnostic| diagnostic.severity == Severity::Error)
        .map(|error| (error.code, &text[error.range]))
        .collect();
    assert!(db.model().follows_calls());
    assert_eq!(errors, [(Code::WrongOperandType, "far + \"s\"")]);
}

const LAST: &str = "bad = far + \"s\"; return n;";

#[test]
fn a_long_chain_of_calls() {
    check(&chain(10_000, "vID = n + 1; return NEXT(vID);", LAST));
}

#[test]
fn a_chain_whose_calls_double_at_each_step() {
    check(&chain(2_000, "vID = NEXT(n); return vID + NEXT(n);", LAST));
}

#[test]
fn a_chain_of_loops_and_objects() {
    check(&chain(
        1_000,
        "oID = @; oID.x = n; oID.get = lambda() { return this.x; }; while (n > 0) { n = NEXT(oID.get()); } return n;",
        LAST,
    ));
}

#[test]
fn one_large_cycle_of_calls() {
    check(&chain(
        2_000,
        "o = @; o.x = n; if (n > 0) { return NEXT(o.x - 1); } return 0;",
        "bad = far + \"s\"; return f0(n);",
    ));
}

#[test]
fn a_program_too_tangled_to_follow_still_gets_what_is_sure() {
    let loops = (0..40).fold("print(nope);".to_owned(), |inner, _| {
        format!("x = 1; while (inputi()) {{ x = 1; {inner} x = \"s\"; }}")
    });
    let db = database(
        Language::Brewin,
        &format!("func f() {{ print(x); }} func main() {{ {loops} f(); }}"),
    );
    let errors: Vec<_> = db
        .diagnostics()
        .iter()
        .filter(|diagnostic| diagnostic.severity == Severity::Error)
        .map(|error| error.message.as_str())
        .collect();
    assert!(!db.model().follows_calls());
    assert_eq!(errors, ["`nope` is not defined here"]);
}
