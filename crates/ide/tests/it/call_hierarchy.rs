use brewin_base::Language::{self, *};
use brewin_ide::{Calls, call_item, incoming_calls, outgoing_calls};
use expect_test::{Expect, expect};

use crate::at_cursor;

/// `callers -> function -> callees`, each with the number of its calls.
#[track_caller]
fn check(language: Language, marked: &str, expected: Expect) {
    let (db, cursor) = at_cursor(language, marked);
    let list = |all: Vec<Calls>| {
        Vec::from_iter(
            all.iter().map(|calls| format!("{}×{}", calls.item.name, calls.ranges.len())),
        )
        .join(" ")
    };
    let lines = call_item(&db, cursor).into_iter().map(|item| {
        let (callers, callees) = (incoming_calls(&db, item.focus), outgoing_calls(&db, item.focus));
        format!("[{}] -> {} -> [{}]", list(callers), item.name, list(callees))
    });
    expected.assert_eq(&lines.collect::<Vec<_>>().join("\n"));
}

#[test]
fn calls_by_name_through_variables_and_as_methods() {
    check(
        Brewin,
        "func $0f() { g(); g(); } func g() { return; } func main() { f(); h = f; h(); }",
        expect!["[main×2] -> f -> [g×2]"],
    );
    check(
        Brewin,
        "func f() { return; } func main() { o = @; o.m = $0lambda() { f(); }; o.m(); }",
        expect!["[main×1] -> o.m -> [f×1]"],
    );
    check(
        Brewin,
        "func main() { o = @; o.m = lambda() { return; }; o.$0m(); }",
        expect!["[main×1] -> o.m -> []"],
    );
    check(Brewin, "func f() { return; }\nfunc $0main() {\n  f(", expect!["[] -> main -> [f×1]"]);
    check(Brewin, "func main() { $0x = 1; }", expect![""]);
}

#[test]
fn the_other_languages() {
    check(
        Minilang,
        "function $0f(n) { if (n) { f(n - 1); } } f(1);",
        expect!["[<top level>×1 f×1] -> f -> [f×1]"],
    );
    check(
        Oospy,
        "(def g () 1) (class A None (def $0m (self) (g))) ((attr (A) m))",
        expect!["[<top level>×1] -> m -> [g×1]"],
    );
}
