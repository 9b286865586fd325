use brewin_base::wording::shortened;
use brewin_base::{TextEdit, TextRange, TextSize};
use brewin_syntax::{Parse, TestBlock, line_ending};

const OUT: &str = "*OUT*";

/// The edit that makes a test's `*OUT*` block expect a run's result: the error of `error_kind`
/// (`NAME_ERROR`) if there was one, else `output`. `None` if the block already does.
///
/// # Errors
///
/// Why a block cannot hold this result.
pub fn bless(
    parse: &Parse,
    output: &str,
    error_kind: Option<&str>,
) -> Result<Option<TextEdit>, String> {
    let text = parse.text();
    let error_line = error_kind.map(|kind| format!("ErrorType.{kind}"));
    let lines: Vec<&str> = error_line.as_deref().unwrap_or(output).split_terminator('\n').collect();
    let expects_it = |parse: &Parse| {
        parse.output_block().is_some_and(|block| {
            block.closer.is_some()
                && block.expected_error(parse.text()) == error_kind
                && (error_kind.is_some() || block.text_lines(parse.text()) == lines)
        })
    };
    if expects_it(parse) {
        return Ok(None);
    }
    for (number, line) in (1..).zip(&lines) {
        let problem = match line.trim() {
            "*IN*" | "*OUT*" => "would be read as a marker",
            _ if line.contains("*/") => "holds `*/`, which would end the comment",
            _ if line.contains('\r') => "holds a carriage return",
            _ => continue,
        };
        return Err(format!("line {number} of the output, `{}`, {problem}", shortened(line, 40)));
    }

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
        (None, None) => {
            let gap = eol.repeat(if text.ends_with(['\n', '\r']) { 1 } else { 2 });
            let comment = format!("{gap}/*{eol}*OUT*{eol}{content}*OUT*{eol}*/{eol}");
            TextEdit::insert(TextSize::of(text), comment)
        }
    };

    let blessed = TextEdit::apply_all(text, std::slice::from_ref(&edit));
    let blessed = Parse::new(parse.language(), &blessed);
    if expects_it(&blessed) {
        Ok(Some(edit))
    } else if let Some(error) = blessed.errors().first() {
        Err(error.message.clone())
    } else {
        Err(format!("the output `{}` would be read as an expected error", shortened(output, 40)))
    }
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
