#![no_main]

use brewin_fmt::{Options, format};

fn words(text: &str) -> String {
    text.split_whitespace().collect()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((parse, _)) = brewin_fuzz::program(data) else { return };
    let options = Options { width: 20 + data.len() % 90, ..Options::default() };
    let Ok(formatted) = format(&parse, &options) else { return };
    assert_eq!(words(&formatted), words(parse.text()));
    assert_eq!(format(&parse.with_text(&formatted), &options), Ok(formatted));
});
