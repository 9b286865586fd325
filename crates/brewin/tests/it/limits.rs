use brewin_base::limits::{SOURCE_BYTES, TREE_DEPTH};

use crate::{Desk, brewin, program, test_file};

#[test]
fn each_flag_sets_its_limit_and_the_error_names_both() {
    for (flag, value, body, limit) in [
        ("--max-call-depth", "10", "main();", "call depth limit of 10"),
        ("--max-heap", "4", r#"s = "a"; while (true) { s = s + s; }"#, "heap limit of 4 MiB"),
        ("--max-time", "0.05", "while (true) { x = 1; }", "time limit of 0.05 s"),
        ("--max-output", "5", "while (true) { print(1); }", "output limit of 5 bytes"),
    ] {
        let ran = brewin(&format!("run - {flag} {value}"), &program(body));
        ran.exits(1).mentions("ErrorType.FAULT_ERROR").mentions(limit).mentions(flag);
    }
}

#[test]
fn endless_recursion_has_a_short_report() {
    let ran = brewin("run -", &program("main();"));
    ran.exits(1).mentions("limit of 200,000").mentions("more calls");
    assert!(ran.stderr.lines().count() < 30);
}

#[test]
fn a_file_past_the_size_limit_is_refused() {
    let desk = Desk::with(&[("a.br", &" ".repeat(SOURCE_BYTES + 1))]);
    for command in ["run", "check", "fmt", "ast"] {
        desk.run(&format!("{command} a.br")).exits(2).mentions("limit of 16 MiB");
    }
}

#[test]
fn a_deep_tree_goes_through_every_command_and_a_deeper_one_is_refused() {
    let shapes: [fn(usize) -> String; 3] = [
        |depth| format!("print({}1{});", "(".repeat(depth), ")".repeat(depth)),
        |depth| format!("print(1{});", " * 1".repeat(depth)),
        |depth| format!("{}print(1);{}", "if (true) {".repeat(depth / 2), "}".repeat(depth / 2)),
    ];
    let desk = Desk::with(&[]);
    for shape in shapes {
        desk.write("deep.br", test_file(&shape(TREE_DEPTH as usize - 10), "1\n"));
        for command in
            ["run", "check", "ast", "ast --format json", "ast --format dot", "fmt", "test"]
        {
            desk.run(&format!("{command} deep.br")).exits(0);
        }
        desk.write("deeper.br", program(&shape(TREE_DEPTH as usize * 20)));
        desk.run("run deeper.br").exits(1).mentions("limit-exceeded").mentions("1,000");
    }
}
