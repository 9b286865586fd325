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
    brewin("repl --edition 2024", "").exits(2).mentions("Fall 2024 is not supported");
}
