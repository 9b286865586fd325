use crate::{Desk, brewin};

#[test]
fn an_input_goes_on_while_something_is_open() {
    let typed = "func twice(n)\n{\n  return n * 2; /* a (\n */\n}\ntwice(\n4)\n\"(\" + \"a\"\n";
    brewin("repl", typed).exits(0).prints("8\n\"(a\"\n").reports("");
    brewin("repl --lang beeline", "if (true)\nprint \"a\nb\"\n1 / 4\n")
        .prints("a\nb\n0.25\n")
        .reports("");
    brewin("repl --lang minila", "n := 2\nwhile n do\nn := n - 1;\nod\n")
        .prints("{'n': 2}\n{'n': 0}\n");
    brewin("repl --lang minilang", "function f() {\n7;\n}\nf()\n").shows("7\n").reports("");
    brewin("repl --lang oospy", "(+ 1\n2)\n").prints("3\n");
}

#[test]
fn the_state_survives_errors_of_every_kind() {
    let typed =
        "x = 1\nfunc f() { return 1 / 0; }\nx = = 2\n\"open\nf()\nwhile (true) { x = 5; }\nx\n";
    brewin("repl --max-time 0.05", typed)
        .exits(0)
        .prints("5\n")
        .mentions("syntax-error")
        .mentions("unclosed-text")
        .mentions("in f at <input 2>:1:19")
        .mentions("time limit");
}

#[test]
fn a_program_reads_the_lines_that_follow_it() {
    brewin("repl", "n = inputi(\"n?\")\n20\nn + 1\ninputs()")
        .prints("n?\n21\n")
        .mentions("none is left");
}

#[test]
fn an_unfinished_last_input_is_reported() {
    brewin("repl", "if (true) {\n").mentions("error[");
}

#[test]
fn minila_shows_an_expressions_value() {
    brewin("repl --lang minila", "1 + 2\nx := 4\nx * x;\nx = 4\n")
        .prints("3\n{'x': 4}\n16\n1\n")
        .reports("");
}

#[test]
fn the_dialect_counts() {
    brewin("repl --dialect v2", "1 == true").prints("false\n");
}

#[test]
fn commands_load_list_reset_and_quit() {
    let desk = Desk::with(&[("my lib.br", "func one() { return 1; }")]);
    desk.feed("repl", ":load my lib.br\nx = one()\n:vars\n:reset\n:vars\none()\n:what\n:quit\n2\n")
        .prints("x = 1\n")
        .mentions("there is no function `one`")
        .mentions("`:what` is not a command");
}

#[test]
fn the_prompt_of_fall_2026_takes_functions_and_expressions() {
    let typed = "[func f [n] 0]\n[func f [n]\n  {n \"a\"}]\n[cons 1\n[f 2]]\n[car {}]\n[if #t 1 2]\n[seq [[x 3]] x]\n";
    brewin("repl --edition 2026", typed)
        .exits(0)
        .prints("{1 2 \"a\"}\n1\n3\n")
        .mentions("the list is empty");
}

#[test]
fn a_function_does_not_see_the_variables_of_a_prompt() {
    let typed = "var x\nx = 1\nfunc f() { return x; }\nfunc g() { x = 2; }\nf()\ng()\nx\n";
    brewin("repl --edition 2024 --dialect v2", typed).prints("1\n").mentions("`x` is not defined");
}

#[test]
fn a_delayed_value_keeps_the_variables_of_the_prompt_as_they_were() {
    let typed = "var x\nvar y\nx = 1\nx = x + 1\ny = x / 0\nx = 7\n:vars\ny\n:vars\n\
        try { print(y); } catch \"div0\" { print(x); }\nx = x + 1\nx\n";
    let variables = "x = 7\ny = <delayed: x / 0>\n";
    brewin("repl --edition 2024", typed)
        .prints(&format!("{variables}{variables}7\n8\n"))
        .mentions("nothing catches the exception \"div0\"");
}

#[test]
fn a_variable_of_the_prompt_keeps_its_declared_type() {
    let typed = "var b: bool\nb = 5\nb\nb = \"a\"\nprint(1 / 0); var b: string;\nb = 0\nb\n\
        var b: int\nb = 5\nb\nprint(b)\n";
    brewin("repl --edition 2024 --dialect v3", typed)
        .prints("true\nfalse\n5\n5\n")
        .mentions("`b` must be a bool, not a string");
}

#[test]
fn a_later_definition_changes_what_an_earlier_function_means() {
    let typed = "func f(): bool { return g(2); }\nf()\n\
        func g(n: int): int { return n; }\nf()\n\
        func g(b: bool): string { print(b); }\nf()\n\
        func make(): node { return new node; }\nmake()\n\
        struct node { n: int; }\nmake()\nstruct node { s: string; }\nmake()\n";
    brewin("repl --edition 2024 --dialect v3", typed)
        .prints("true\ntrue\nnode {n: 0}\nnode {s: \"\"}\n")
        .mentions("there is no function `g`")
        .mentions("in f at <input 1>:1:25")
        .mentions("there is no type `node`");
}

#[test]
fn a_function_that_was_replaced_does_not_come_back() {
    let typed = "func f(): bool { return g(); }\nfunc f(): int { return 2; }\n\
        func g(): int { return 1; }\nf()\n";
    brewin("repl --edition 2024 --dialect v3", typed).prints("2\n").reports("");
}

#[test]
fn the_prompt_of_fall_2025_takes_overloads_lambdas_and_interfaces() {
    let typed = "def usev(xA) { print(xA.ni); }\ninterface A { ni; }\nusev(@)\n\
        var xo\nxo = @\nxo.ni = 1\nusev(xo)\n\
        def usev(&ni) { ni = ni + 1; }\nvar i\nusev(i)\n\
        var xf\nxf = lambdai() { i = i + 10; return i; }\nxf() + xf()\ni\n\
        var usev\nvar xi\ndef xi() { return 4; }\nxi() + xi\n";
    brewin("repl --edition 2025", typed).prints("1\n32\n1\n4\n").mentions("it has no field `ni`");
}

#[test]
fn another_years_syntax_suggests_the_flag() {
    brewin("repl", "var x;\n").mentions("with `--edition 2024` or `--edition 2025`\n");
    brewin("repl", "def f() { return; }\n").mentions("with `--edition 2025`\n");
    brewin("repl", "[+ 1 2]\n").mentions("with `--edition 2026`\n");
    brewin("repl", "var x: int;\n").mentions("with `--edition 2024 --dialect v3`\n");
    brewin("repl --edition 2024", "struct a { n: int; }\n").reports(
        "error[needs-dialect]: `struct` needs dialect v3, but this file is v4
 --> <input 1>:1:1
  |
1 | struct a { n: int; }
  | ^^^^^^
  |
help: start the prompt with `--dialect v3`
",
    );
}

#[test]
fn a_try_waits_for_its_catch_and_a_type_for_its_body() {
    let typed = "try\n{ raise \"a\"; }\ncatch \"a\" { print(1); }\n";
    brewin("repl --edition 2024", typed).prints("1\n").reports("");
    let typed = "struct a\n{ n: int; }\nnew a\n";
    brewin("repl --edition 2024 --dialect v3", typed).prints("a {n: 0}\n").reports("");
    brewin("repl --edition 2025", "interface A\n{ ni; }\n").reports("");
}
