//! The style of the Brewin of Fall 2026.

use brewin_base::{Edition, Language};
use brewin_fmt::{Options, format};
use brewin_syntax::Parse;
use expect_test::expect;

#[test]
fn forms_break_after_their_heads_and_members_line_up() {
    let text = r#"[ func inc[ n ][+n 1] ][func sign [n] [if [< n 0] "-" [if [== n 0] "" "+"]]]
        /* Starts here. */
        [func main[][seq[[numbers { 1 2 3 }][add [lambda [a b] [seq [] [print a] [+ a b]]]]]
        [print "a long line of text" [add 1 2] {}] /* why */

        [seq [[x 1][y 2]] x] ] ]"#;
    let parse = Parse::of_edition(Language::Brewin, Edition::Fall2026, text);
    expect![[r#"
        [func inc [n] [+ n 1]]

        [func sign [n]
          [if [< n 0]
            "-"
            [if [== n 0] "" "+"]]]

        /* Starts here. */
        [func main []
          [seq [[numbers {1 2 3}]
                [add
                  [lambda [a b]
                    [seq []
                      [print a]
                      [+ a b]]]]]
            [print
              "a long line of text"
              [add 1 2]
              {}] /* why */

            [seq [[x 1] [y 2]]
              x]]]
    "#]]
    .assert_eq(&format(&parse, &Options { width: 40, ..Options::default() }).unwrap());
}

#[test]
fn a_long_list_of_plain_values_fills_its_lines() {
    let text = "[func main [] [print {2 3 5 7 11 13 17 19 23 29 31 37 41 43 47 53 59 61 67 71}]]";
    let parse = Parse::of_edition(Language::Brewin, Edition::Fall2026, text);
    expect![[r#"
        [func main []
          [print
            {2 3 5 7 11 13 17 19 23 29
             31 37 41 43 47 53 59 61
             67 71}]]
    "#]]
    .assert_eq(&format(&parse, &Options { width: 30, ..Options::default() }).unwrap());
}
