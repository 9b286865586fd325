use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Stdio};

use crate::{BREWIN, Desk, Ran, brewin, program};

#[test]
fn a_run_uses_the_real_streams() {
    let desk = Desk::with(&[("a.br", &program(r#"print(inputs("name?"), inputi() + 1);"#))]);
    desk.feed("run a.br", "Ann\n41").exits(0).prints("name?\nAnn42\n").reports("");
    desk.feed("run a.br", "Ann\n").exits(1).mentions("ErrorType.FAULT_ERROR");
}

#[test]
fn an_error_shows_its_kind_line_and_calls_after_the_output() {
    let text =
        format!("{}func half(n) {{\n  return n / 2;\n}}\n", program(r#"print(1); half("a");"#));
    let ran = Desk::with(&[("a.br", &text)]).run("run a.br");
    let (title, rest) = ran.exits(1).prints("1\n").stderr.split_once('\n').unwrap();
    assert!(title.starts_with("error[ErrorType.TYPE_ERROR]: "), "{title}");
    assert_eq!(
        rest,
        " --> a.br:5:10\n  |\n5 |   return n / 2;\n  |          ^^^^^\n  in half at a.br:5:10\n  in main at a.br:2:13\n"
    );
}

#[test]
fn a_syntax_error_runs_nothing() {
    brewin("run -", &program("print(1); x = 2")).exits(1).prints("").mentions("--> <stdin>:2:17");
}

#[test]
fn the_id_wins_over_the_extension_and_brewin_is_the_default() {
    let desk =
        Desk::with(&[("a.spy", "(+ 1 2)"), ("b.spy", "x := 1;"), ("c.txt", &program("print(4);"))]);
    desk.run("run a.spy").prints("3\n");
    desk.run("run b.spy --lang minila").prints("{'x': 1}\n");
    desk.run("run c.txt").prints("4\n");
    desk.feed("run - --display-name new.minila", "x := y;")
        .mentions("[UndefinedVar]")
        .mentions("new.minila:1:6");
}

#[test]
fn the_dialect_comes_from_flag_comment_folder_then_default() {
    let text = program("print(1 == true);");
    let commented = format!("/* dialect: v3 */ {text}");
    let desk =
        Desk::with(&[("a.br", &text), ("v2/tests/a.br", &text), ("v2/tests/b.br", &commented)]);
    for (arguments, expected) in [
        ("a.br", "true\n"),
        ("a.br --default-dialect v2", "false\n"),
        ("a.br --display-name v2/fails/unsaved.br", "false\n"),
        ("v2/tests/a.br --default-dialect v4", "false\n"),
        ("v2/tests/b.br", "true\n"),
        ("v2/tests/b.br --dialect v2", "false\n"),
    ] {
        desk.run(&format!("run {arguments}")).prints(expected);
    }
    Ran::of(desk.command(BREWIN, "run a.br").current_dir(desk.path("v2/tests")), "")
        .prints("false\n");
}

#[test]
fn colour_follows_the_environment() {
    let desk = Desk::with(&[("a.br", &program("print(x);"))]);
    let is_coloured = |variables: &[&str]| {
        let mut command = desk.command(BREWIN, "run a.br");
        Ran::of(command.envs(variables.iter().map(|name| (name, "1"))), "").stderr.contains('\x1b')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

fn start(desk: &Desk) -> (Child, BufReader<ChildStdout>) {
    let mut command = desk.command(BREWIN, "run a.br --max-time 60");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let output = BufReader::new(child.stdout.take().unwrap());
    (child, output)
}

#[test]
fn output_appears_before_a_read_and_during_a_silent_loop() {
    let desk = Desk::with(&[("a.br", &program(r#"print(inputs("?")); while (true) { x = 1; }"#))]);
    let (mut child, output) = start(&desk);
    let mut lines = output.lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "?");
    child.stdin.as_ref().unwrap().write_all(b"echo\n").unwrap();
    assert_eq!(lines.next().unwrap(), "echo");
    child.kill().unwrap();
    assert_eq!(child.wait_with_output().unwrap().stderr, b"", "the run had already ended");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let desk = Desk::with(&[("a.br", &program("while (true) { print(1); }"))]);
    let (child, output) = start(&desk);
    assert_eq!(output.lines().next().unwrap().unwrap(), "1");
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported() {
    let desk = Desk::with(&[("a.br", &program("print(1);"))]);
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    Ran::of(desk.command(BREWIN, "run a.br").stdout(full), "")
        .exits(2)
        .mentions("cannot write the output");
}
