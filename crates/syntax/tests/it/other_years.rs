//! One year's syntax in another year's file.

use brewin_base::Edition::*;
use brewin_base::{Code, TextEdit};
use expect_test::expect;

use crate::{explain, in_main, only_error};

#[test]
fn one_error_says_so_and_offers_the_other_year() {
    let mut report = String::new();
    for (edition, text) in [
        (Fall2023, "func main() { var x; var y; }"),
        (Fall2023, "/* dialect: v3 */ struct s { a: int; } func main(): void { a; }"),
        (Fall2023, "def f() { a; } def main() { a; }"),
        (Fall2024, "/* dialect: 2024 */ def main() { a; }"),
        (Fall2024, "interface A { a; } func main() { a; }"),
        (Fall2025, "func main() { var a; }"),
    ] {
        let error = only_error(edition, text);
        assert_eq!(error.code, Code::OtherEdition);
        report += &format!("{}\n", error.message);
        for fix in &error.fixes {
            report += &format!("  {}: {:?}\n", fix.title, TextEdit::apply_all(text, &fix.edits));
        }
    }
    expect![[r#"
        `var x;` belongs to a later year's Brewin: in Fall 2023 an assignment creates the variable
          Remove `var`: "func main() { x = nil; y = nil; }"
          Read this file as Fall 2024: "/* dialect: 2024 */\nfunc main() { var x; var y; }"
        `struct` belongs to Fall 2024's Brewin, but this file is read as Fall 2023
          Read this file as Fall 2024: "/* dialect: 2024 v3 */ struct s { a: int; } func main(): void { a; }"
        `def` belongs to Fall 2025's Brewin, but this file is read as Fall 2023
          Write `func`: "func f() { a; } func main() { a; }"
          Read this file as Fall 2025: "/* dialect: 2025 */\ndef f() { a; } def main() { a; }"
        `def` belongs to Fall 2025's Brewin, but this file is read as Fall 2024
          Write `func`: "/* dialect: 2024 */ func main() { a; }"
          Read this file as Fall 2025: "/* dialect: 2025 */ def main() { a; }"
        `interface` belongs to Fall 2025's Brewin, but this file is read as Fall 2024
          Read this file as Fall 2025: "/* dialect: 2025 */\ninterface A { a; } func main() { a; }"
        `func` belongs to the Brewin of Fall 2023 and Fall 2024, but this file is read as Fall 2025
          Write `def`: "def main() { var a; }"
          Read this file as Fall 2024: "/* dialect: 2024 */\nfunc main() { var a; }"
          Read this file as Fall 2023: "/* dialect: 2023 */\nfunc main() { var a; }"
    "#]].assert_eq(&report);
}

#[test]
fn later_forms_in_fall_2023() {
    let cases = [
        "try { a; } catch \"e\" { b; }",
        "raise \"e\";",
        "bvar x;",
        "x = lambdai(a) { return a; };",
        "x = lambda(&a) { return a; };",
        "f(&x);",
    ];
    expect![[r#"
        try { a; } catch "e" { b; }
          [try] Fall 2023's Brewin has no exceptions
        raise "e";
          [raise] Fall 2023's Brewin has no exceptions
        bvar x;
          [bvar] Brewin has no `bvar`: an assignment creates the variable
          => x = nil;
        x = lambdai(a) { return a; };
          [lambdai] a function without a name starts with `lambda`
          => x = lambda(a) { return a; };
        x = lambda(&a) { return a; };
          [&] Brewin marks a reference with `ref`, not `&`
          => x = lambda(ref a) { return a; };
        f(&x);
          [&] `ref` goes on the parameter, not on the argument
          => f(x);
    "#]]
    .assert_eq(&explain(Fall2023, in_main, &cases));
}
