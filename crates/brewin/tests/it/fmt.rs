use crate::{Desk, brewin, program};

const MESSY: &str = "func main(){print( 1 );}";

#[test]
fn check_only_reports_and_a_plain_fmt_writes() {
    let tidy = program("print(1);");
    let desk = Desk::with(&[("a.br", MESSY), ("b.br", &tidy), ("sub/c.minila", "x:=1;")]);
    desk.run("fmt --check a.br b.br").exits(1).prints("would format a.br\n");
    assert_eq!(desk.read("a.br"), MESSY);
    desk.run("fmt .").exits(0).prints("").reports("2 files formatted, 1 already in shape\n");
    assert_eq!((desk.read("a.br"), desk.read("sub/c.minila")), (tidy, "x := 1;\n".to_owned()));
    desk.run("fmt --check .").exits(0);
}

#[test]
fn the_standard_input_goes_to_the_standard_output() {
    brewin("fmt -", MESSY).exits(0).prints(&program("print(1);")).reports("");
    brewin("fmt - --tabs", MESSY).shows("\n\tprint");
    brewin("fmt - --indent 4", MESSY).shows("\n    print");
    assert!(
        brewin("fmt - --width 16", &program("print(111, 222, 333);")).stdout.lines().count() > 3
    );
    brewin("fmt --check -", MESSY).exits(1).prints("would format <stdin>\n");
}

#[test]
fn a_file_with_a_syntax_error_is_left_alone_and_the_rest_go_on() {
    let broken = "func main(){print(1)}";
    let desk = Desk::with(&[("a.br", broken), ("b.br", MESSY)]);
    desk.run("fmt a.br b.br").exits(1).mentions("missing `;`").mentions("a.br is left as it is");
    assert_eq!((desk.read("a.br"), desk.read("b.br")), (broken.to_owned(), program("print(1);")));
    brewin("fmt -", broken).exits(1).prints(broken);
}

#[test]
fn a_read_only_file_is_reported_and_kept() {
    let desk = Desk::with(&[("a.br", MESSY)]);
    let mut permissions = desk.path("a.br").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(desk.path("a.br"), permissions).unwrap();
    desk.run("fmt a.br").exits(2).reports("error: cannot write a.br: it is read-only\n");
    assert_eq!(desk.read("a.br"), MESSY);
}
