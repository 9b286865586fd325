//! Files as people save them.

use std::fs;

use crate::{BREWIN, Desk, Ran, brewin, program, test_file};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

/// Each saves a text that has LF endings and only Latin-1 characters.
const FORMS: [fn(&str) -> Vec<u8>; 7] = [
    |text| text.into(),
    |text| format!("\u{feff}{text}").into(),
    |text| text.replace('\n', "\r\n").into(),
    |text| text.replace('\n', "\r").into(),
    |text| utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes),
    |text| utf16(text, u16::to_be_bytes),
    |text| text.chars().map(|c| c as u8).collect(),
];

#[test]
fn every_form_gives_the_clean_files_results() {
    let failing = test_file("print(\"é\");\n\tprint(\"é\", nope);", "é\n");
    let cases = [
        ("A.BR", &*failing, &["run", "check", "ast", "test"][..]),
        ("A.BEE", "// é\nprint \"é\n\"\nprint nope", &["run", "check"]),
        ("A.MINILANG", "println(\"é\");\n1 / 0;", &["run", "minilang"]),
        ("A.MINILA", "x := 1;\ny := z;", &["run"]),
        ("A.SPY", "(set é 1)\n(+ é nope)", &["run", "oospy"]),
    ];
    let desk = Desk::with(&[]);
    for (name, text, commands) in cases {
        let results = FORMS.map(|save| {
            desk.write(name, save(text));
            let results = commands.iter().map(|command| desk.run(&format!("{command} {name}")));
            results.map(|ran| format!("{ran:?}")).collect::<String>()
        });
        assert!(results[0].starts_with("Ran { code: Some(1)"), "{}", results[0]);
        results.iter().for_each(|result| assert_eq!(*result, results[0]));
    }
}

#[test]
fn fmt_and_bless_write_back_in_the_form_that_they_found() {
    let desk = Desk::with(&[]);
    for save in FORMS {
        desk.write("a.br", save("func main(){\nprint( \"é\" );}\n/*\n*OUT*\nold\n*OUT*\n*/\n"));
        desk.run("fmt a.br").exits(0);
        assert_eq!(
            fs::read(desk.path("a.br")).unwrap(),
            save(&test_file("print(\"é\");", "old\n"))
        );
        desk.run("test --bless a.br").exits(0);
        assert_eq!(fs::read(desk.path("a.br")).unwrap(), save(&test_file("print(\"é\");", "é\n")));
    }
}

#[test]
fn a_programs_input_may_be_in_any_form() {
    let desk = Desk::with(&[("a.br", &program("print(inputi() + 1, inputs(), inputs(), 0);"))]);
    for save in FORMS {
        desk.feed("run a.br", save("1\n\ncafé\n")).exits(0).prints("2café0\n");
    }
}

#[test]
fn odd_folder_names_are_no_obstacle() {
    let folder = "My [Proj] #1 & é's 100%";
    let desk = Desk::with(&[(
        &format!("{folder}/v2/tests/-a b.Br"),
        &test_file("print(1 == true);", "false\n"),
    )]);
    for command in ["test", "check", "fmt --check"] {
        Ran::of(desk.command(BREWIN, command).arg(folder), "").exits(0);
    }
}

#[test]
fn pasted_characters_are_named_with_their_fix() {
    for (body, name) in [
        ("print(“a”);", "curly quote"),
        ("x\u{a0}= 1;", "no-break space"),
        ("x\u{200b} = 1;", "zero-width space"),
    ] {
        brewin("run -", &program(body)).exits(1).mentions(name).mentions("help: ");
    }
}

#[test]
fn what_is_no_program_gets_one_clear_message_from_every_command() {
    let desk = Desk::with(&[
        ("empty.br", ""),
        ("2024.br", &program("var x; var y; x = 1; z = 2; w = 3;")),
        ("2025.br", "/* dialect: 2023 */\ndef main() {\n  print(1);\n}\n"),
        ("lisp.br", "(class main\n  (method main () (print 1)))\n"),
    ]);
    desk.write("brotli.br", b"\x1b\x0e\x00\xf8\x8d\x94\x6e\xde\x44\x55\x86\x96");
    let cases = [
        ("brotli.br", 2, "binary file"),
        ("gone.br", 2, "no such file"),
        ("empty.br", 1, "empty-file"),
        ("2024.br", 1, "other-edition"),
        ("2025.br", 1, "other-edition"),
        ("lisp.br", 1, "other-edition"),
    ];
    for (name, code, cause) in cases {
        for command in ["run", "check", "fmt", "ast", "test"] {
            let ran = desk.run(&format!("{command} {name}"));
            let all = format!("{}{}", ran.exits(code).stdout, ran.stderr);
            assert_eq!(all.matches(cause).count(), 1, "{command}: {all}");
            assert!(all.matches("error[").count() <= 1, "{command}: {all}");
        }
    }
}
