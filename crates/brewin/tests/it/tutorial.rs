//! Follows docs/tutorial.md in an empty folder.

use crate::Desk;

const TUTORIAL: &str = include_str!("../../../../docs/tutorial.md");
const ORIGINAL: &str = include_str!("../../../../examples/interpreterv1.py");
const PRACTICE: &str = "practice/interpreterv1.py";

/// `…` stands for any text, and alone on a line for any lines.
fn fits(shown: &str, output: &str) -> bool {
    let pattern = shown.replace("…\n", "…");
    let mut pieces = pattern.split('…');
    let rest = output.strip_prefix(pieces.next().unwrap());
    let rest = pieces.fold(rest, |rest, piece| Some(rest?.split_once(piece)?.1));
    rest.is_some_and(|rest| rest.is_empty() || pattern.ends_with('…'))
}

#[test]
fn its_commands_print_what_it_shows() {
    let desk = Desk::with(&[("double.br", ""), (PRACTICE, ORIGINAL)]);
    let mut codes = Vec::new();
    for block in TUTORIAL.replace("\r\n", "\n").split("```").skip(1).step_by(2) {
        let (kind, text) = block.split_once('\n').unwrap();
        let (first, rest) = text.split_once('\n').unwrap();
        match kind {
            "brewin" => desk.write("double.br", desk.read("double.br") + text),
            "diff" => desk.write(PRACTICE, ORIGINAL.replace(&first[1..], rest[1..].trim_end())),
            "console" => {
                let (feeder, arguments) = first.split_once("brewin ").unwrap();
                let input = feeder.strip_prefix("$ echo ").unwrap_or("").replace(" | ", "\n");
                let ran = desk.feed(arguments, input);
                assert!(fits(rest, &ran.stdout), "{first}\n{ran:#?}");
                codes.push(ran.code.unwrap());
            }
            other => panic!("a block of `{other}` is not tested"),
        }
    }
    // Only the hunt, which finds a bug, fails.
    assert_eq!(codes, [0, 0, 0, 1, 0, 0]);
    assert!(desk.read("double.trace.html").contains("A number?"));
}
