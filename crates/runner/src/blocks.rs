//! The edits that write a test's blocks.

use brewin_base::wording::shortened;
use brewin_base::{TextEdit, TextRange, TextSize};
use brewin_syntax::{Parse, TestBlock, line_ending};

use crate::Expectation;

const IN: &str = "*IN*";
const OUT: &str = "*OUT*";

/// The edit that makes a test's `*OUT*` block expect `wanted`. `None` if it already does.
pub(crate) fn set_output(parse: &Parse, wanted: &Expectation) -> Result<Option<TextEdit>, String> {
    let (text, lines) = (parse.text(), wanted.block_lines());
    let lines: Vec<&str> = lines.iter().map(String::as_str).collect();
    let expects_it = |parse: &Parse| {
        let block = parse.output_block().filter(|block| block.closer.is_some());
        let own = block.map(|block| Expectation::of_block(parse, &block));
        own.is_some_and(|own| own.lines == wanted.lines && own.error == wanted.error)
    };
    if expects_it(parse) {
        return Ok(None);
    }
    check_fit(&lines, "output")?;

    let eol = line_ending(text);
    let content = written(&lines, eol);
    let edit = match (parse.output_block(), parse.input_block().and_then(|block| block.closer)) {
        (Some(block), _) if block.closer.is_none() => {
            return Err("the `*OUT*` block has no closing `*OUT*` line".to_owned());
        }
        (Some(_), _) => refill(text, &parse.test_blocks(OUT), &lines),
        (None, Some(closer)) => {
            TextEdit::insert(closer.end(), format!("{eol}{eol}*OUT*{eol}{content}*OUT*"))
        }
        (None, None) => new_comment(text, OUT, &content),
    };

    let blessed = parse.edited(&edit);
    if expects_it(&blessed) {
        Ok(Some(edit))
    } else if let Some(error) = blessed.errors().first() {
        Err(error.message.clone())
    } else {
        Err(format!(
            "the output `{}` would be read as an expected error",
            shortened(&written(&lines, "\n"), 40)
        ))
    }
}

/// The edit that makes `lines` a test's input. `None` if they already are.
///
/// # Errors
///
/// Why a block cannot hold them.
pub fn set_input(parse: &Parse, lines: &[&str]) -> Result<Option<TextEdit>, String> {
    let (text, block) = (parse.text(), parse.input_block());
    let holds_them = |parse: &Parse| {
        let block = parse.input_block().filter(|block| block.closer.is_some());
        block.is_some_and(|block| block.text_lines(parse.text()) == lines)
    };
    if holds_them(parse) {
        return Ok(None);
    }
    check_fit(lines, "input")?;

    let eol = line_ending(text);
    let content = written(lines, eol);
    let edit = match (block, parse.test_blocks(OUT).first()) {
        (Some(block), _) if block.closer.is_none() => {
            return Err("the `*IN*` block has no closing `*IN*` line".to_owned());
        }
        (Some(_), _) => refill(text, &parse.test_blocks(IN), lines),
        (None, Some(output)) => {
            TextEdit::insert(output.opener.start(), format!("{IN}{eol}{content}{IN}{eol}{eol}"))
        }
        (None, None) => new_comment(text, IN, &content),
    };
    match holds_them(&parse.edited(&edit)) {
        true => Ok(Some(edit)),
        false => Err("the file ends inside a comment or a string".to_owned()),
    }
}

/// One edit that writes both blocks.
pub(crate) fn set_both(
    parse: &Parse,
    input: &[&str],
    wanted: &Expectation,
) -> Result<Option<TextEdit>, String> {
    let Some(first) = set_input(parse, input)? else { return set_output(parse, wanted) };
    let with_input = parse.edited(&first);
    let Some(second) = set_output(&with_input, wanted)? else { return Ok(Some(first)) };
    let new = with_input.edited(&second);
    let (old_end, new_end) = (TextSize::of(parse.text()), TextSize::of(new.text()));
    let start = first.range.start().min(second.range.start());
    let kept =
        (old_end - first.range.end()).min(TextSize::of(with_input.text()) - second.range.end());
    let text = &new.text()[TextRange::new(start, new_end - kept)];
    Ok(Some(TextEdit::replace(TextRange::new(start, old_end - kept), text)))
}

/// `what` says whose lines they are.
fn check_fit(lines: &[&str], what: &str) -> Result<(), String> {
    for (number, line) in (1..).zip(lines) {
        let problem = match line.trim() {
            IN | OUT => "would be read as a marker",
            _ if line.contains("*/") => "holds `*/`, which would end the comment",
            _ if line.contains('\r') => "holds a carriage return",
            _ if line.contains('\n') => "holds a line break",
            _ => continue,
        };
        return Err(format!("line {number} of the {what}, `{}`, {problem}", shortened(line, 40)));
    }
    Ok(())
}

/// A comment with one block, at the end of the file.
fn new_comment(text: &str, marker: &str, content: &str) -> TextEdit {
    let eol = line_ending(text);
    let gap = eol.repeat(if text.ends_with(['\n', '\r']) { 1 } else { 2 });
    let comment = format!("{gap}/*{eol}{marker}{eol}{content}{marker}{eol}*/{eol}");
    TextEdit::insert(TextSize::of(text), comment)
}

fn written(lines: &[&str], eol: &str) -> String {
    lines.iter().flat_map(|&line| [line, eol]).collect()
}

/// Each block keeps its number of lines, but the last takes what is left.
fn refill(text: &str, blocks: &[TestBlock], mut lines: &[&str]) -> TextEdit {
    let (mut range, mut new) = (TextRange::empty(blocks[0].content.start()), String::new());
    for (count, block) in (1..).zip(blocks) {
        let room = if count == blocks.len() { lines.len() } else { block.lines.len() };
        let own;
        (own, lines) = lines.split_at(room.min(lines.len()));
        new += &text[TextRange::new(range.end(), block.content.start())];
        new += &written(own, line_ending(&text[block.opener.end().into()..]));
        range = range.cover(block.content);
    }
    TextEdit::replace(range, new)
}
