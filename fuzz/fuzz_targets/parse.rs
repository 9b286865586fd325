#![no_main]

use brewin_base::{TextEdit, TextRange, TextSize};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((parse, _)) = brewin_fuzz::program(data) else { return };
    let text = parse.text();
    assert_eq!(parse.root().to_string(), text);
    for fix in parse.errors().iter().flat_map(|error| &error.fixes).take(5) {
        TextEdit::apply_all(text, &fix.edits);
    }
    let [start, end] =
        [0, 2].map(|more| TextSize::new(text.floor_char_boundary(text.len() / 2 + more) as u32));
    let edited = parse.edited(&TextEdit::replace(
        TextRange::new(start, end),
        &text[..text.floor_char_boundary(3)],
    ));
    assert_eq!(edited, parse.with_text(edited.text()));
});
