use serde_json::{Value, json};

use crate::{BREWIN, Desk, Ran, program};

fn last_printed(ran: &Ran) -> Value {
    let trace: Value = serde_json::from_str(&ran.stdout).unwrap();
    let mut steps = trace["steps"].as_array().unwrap().iter();
    let console = &steps.rfind(|step| step["console"].is_array()).unwrap()["console"];
    console.as_array().unwrap().last().unwrap()["printed"].clone()
}

#[test]
fn the_page_goes_beside_the_program_and_does_not_name_its_folder() {
    let desk = Desk::with(&[("private/a.br", &program("print(1);"))]);
    let ran = desk.run("trace private/a.br");
    assert_eq!(ran.exits(0).stdout, "wrote 3 steps to private/a.trace.html\n");
    let page = desk.read("private/a.trace.html");
    assert!(page.contains(r#"{"file":"a.br""#) && !page.contains("private/"));
    assert_eq!(desk.run("trace private/a.br --output -").exits(0).stdout, page);
}

#[test]
fn input_comes_from_the_flag_or_the_block_or_the_standard_input() {
    let echo = program("print(inputs());");
    let test = format!("{echo}/*\n*IN*\nblock\n*IN*\n*/\n");
    let desk = Desk::with(&[("a.br", &echo), ("b.br", &test), ("in.txt", "file\r\n")]);
    for (arguments, line) in [
        ("a.br", "piped\n"),
        ("b.br", "block\n"),
        ("b.br --input -", "piped\n"),
        ("b.br --input in.txt", "file\n"),
    ] {
        let ran = desk.feed(&format!("trace --format json {arguments}"), "piped\n");
        assert_eq!(last_printed(ran.exits(0)), json!(line), "{arguments}");
    }
}

#[test]
fn a_page_stays_out_of_the_folders_that_a_grader_reads() {
    let test = program("print(x);") + "/*\n*OUT*\nErrorType.NAME_ERROR\n*OUT*\n*/\n";
    let desk = Desk::with(&[("v4/fails/a.br", &test)]);
    let ran = desk.run("trace v4/fails/a.br");
    assert!(ran.exits(1).stderr.ends_with("the result that the test expects.\n"), "{ran:?}");
    assert!(desk.path("v4/a.trace.html").exists());
    assert!(!desk.path("v4/fails/a.trace.html").exists());
}

#[test]
fn a_failing_run_has_a_page_and_a_refused_one_has_none() {
    let desk = Desk::with(&[("a.br", &program("print(x);")), ("b.br", &program("print("))]);
    assert!(desk.run("trace a.br").exits(1).stderr.contains("NAME_ERROR"));
    assert!(desk.read("a.trace.html").contains("NAME_ERROR"));
    assert!(desk.run("trace b.br").exits(1).stderr.contains("b.br:2"));
    assert!(!desk.path("b.trace.html").exists());
}

#[test]
fn a_long_run_says_how_to_see_more() {
    let desk = Desk::with(&[("a.br", &program("while (true) { x = 1; }"))]);
    let ran = desk.run("trace a.br --max-steps 5 --output out.html");
    assert_eq!(ran.exits(0).stdout, "wrote 5 steps to out.html\n");
    assert!(ran.stderr.contains("after 5 steps, at line 2") && ran.stderr.contains("--max-steps"));
}

#[test]
fn wrong_usage_names_its_cause_and_loses_nothing() {
    let text = program("print(1);");
    let desk = Desk::with(&[("a.br", &text)]);
    for (arguments, cause) in [
        ("a.br --output ./a.br", "not overwritten"),
        ("a.br --output none/a.html", "cannot write none/a.html"),
        ("a.br --input none.txt", "none.txt"),
        ("a.br --format json --open", "`--open` needs a page"),
        ("a.br --max-steps 0", "--max-steps"),
        ("none.br", "none.br"),
    ] {
        let ran = desk.run(&format!("trace {arguments}"));
        assert!(ran.exits(2).stderr.contains(cause), "{ran:?}");
    }
    assert_eq!(desk.read("a.br"), text);
}

#[test]
fn a_browser_that_cannot_start_is_reported_and_the_page_stays() {
    let desk = Desk::with(&[("a.br", &program("print(1);"))]);
    let mut command = desk.command(BREWIN, "trace a.br --open");
    let ran = Ran::of(command.env("BROWSER", desk.path("no-browser")), "");
    assert!(ran.exits(2).stderr.contains("cannot open a.trace.html in a browser"), "{ran:?}");
    assert!(desk.path("a.trace.html").exists());
}
