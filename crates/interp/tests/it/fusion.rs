//! A plain run fuses instructions. `brewin` holds it to the debugger's run, which fuses none.

use brewin_base::{Dialect, Edition, Language};
use brewin_syntax::Parse;

use crate::{brewin, result_of};

#[test]
fn a_spelled_out_remainder_follows_division_for_every_operand() {
    let text = "func by(a, b) { return a - a / b * b; } func seven(a) { return a - a / 7 * 7; }
        func four(a) { return a - a / 4 * 4; } main:";
    brewin(&format!("{text} print(by(23, 5), seven(23), four(23), seven(true));"), "3231");
    brewin(&format!("{text} print(by(-23, 5), by(23, -5), seven(-23), four(-23));"), "2-251");
    brewin(&format!("{text} print(seven(100000000000000000000));"), "2");
    brewin(&format!("{text} print(seven(\"a\"));"), "!TYPE_ERROR");
    brewin("a = 23; a = a / 7; b = a * 7; c = a - b; print(a, b, c);", "321-18");
    brewin("a = 23; b = 7; b = a / b; c = b * b; d = a - c; print(b, c, d);", "3914");
}

#[test]
fn either_part_of_a_fused_instruction_may_overflow() {
    let text = "func f(a, b, c) { return a * b + c; } main: most = 9223372036854775807;";
    brewin(&format!("{text} print(f(most, 2, 1));"), "18446744073709551615");
    brewin(&format!("{text} print(f(most, 1, 1));"), "9223372036854775808");
    brewin(
        &format!("{text} i = most - 1; while (i < most + 2) {{ i = i + 1; }} print(i);"),
        "9223372036854775809",
    );
}

#[test]
fn comparisons_with_a_literal_hold_at_its_edges() {
    for limit in [0, 5, i64::from(i32::MAX)] {
        for n in limit - 1..=limit + 1 {
            let operators = ["<", "<=", "==", "!=", ">=", ">"];
            let holds = [n < limit, n <= limit, n == limit, n != limit, n >= limit, n > limit];
            for (op, holds) in operators.into_iter().zip(holds) {
                let text = format!(
                    "n = {n}; if (n {op} {limit}) {{ print(1); }} if (!(n {op} {limit})) {{ print(0); }}"
                );
                brewin(&text, if holds { "1" } else { "0" });
            }
        }
    }
}

#[test]
fn calls_work_from_functions_with_about_as_many_registers_as_a_byte_names() {
    for count in 245..260 {
        let variables: String = (0..count).map(|it| format!("v{it} = {it}; ")).collect();
        let maker = "func make(a, b, c) { return lambda(d) { return a + b + c + d; }; }
            func one() { return 1; }";
        let calls = "f = make(1, 2, 3); r = f(4); s = one(); print(r + s + v0 + v1 + v2);";
        brewin(&format!("{maker} main: {variables} {calls}"), "14");

        let variables: String = (0..count).map(|it| format!("var v{it}; v{it} = {it}; ")).collect();
        let text = format!(
            "func id(n) {{ return n; }}
            func main() {{ {variables} var t; t = id(v5) + v6 + v7 + v8; print(t + v0 + v1); }}"
        );
        let parse = Parse::of_edition(Language::Brewin, Edition::Fall2024, &text);
        assert_eq!(result_of(&parse, Dialect::V4, &[]), "27\n", "with {count} variables");
    }
}
