use std::fmt::Debug;

use brewin_base::{Diagnostic, TextEdit, TextRange};
use brewin_fmt::*;
use brewin_syntax::Parse;

fn exports() {
    implements!(Indent: Copy, Debug, Eq);
    variants!(Indent: Spaces(u8), Tabs);
    implements!(Options: Copy, Debug, Eq);
    fields!(Options { indent: Indent, width: usize });
    implements!(Options: Default);
    let _: fn(&Parse, &Options) -> Result<String, Box<Diagnostic>> = format;
    let _: fn(&Parse, &Options, Option<TextRange>) -> Result<Vec<TextEdit>, Box<Diagnostic>> =
        edits;
}
