//! A database that has followed edits against a new one.

use brewin_analysis::Database;
use brewin_base::{Edition, TextEdit, TextRange, TextSize};
use brewin_testkit::{coursework, coursework_of};
use fastrand::Rng;

use crate::{cases, database};

#[test]
fn diagnostics_after_edits_are_those_of_a_new_database() {
    let later = Edition::ALL[1..].iter().copied().flat_map(coursework_of);
    let programs: Vec<_> = coursework().into_iter().chain(later).collect();
    for seed in 0..cases(24) {
        let mut rng = Rng::with_seed(seed);
        let (language, text) = rng.choice(&programs).unwrap();
        let mut db = database(*language, text);
        let dialect = db.rules().dialect.unwrap_or_default();
        let mut cursor = 0;
        for keystroke in 0..12 {
            let text = db.parse().text();
            if keystroke % 4 == 0 {
                cursor = text.floor_char_boundary(rng.usize(..text.len()));
            }
            let end = text.ceil_char_boundary(cursor + rng.usize(..3));
            let range = TextRange::new(TextSize::new(cursor as u32), TextSize::new(end as u32));
            let edit = TextEdit::replace(range, rng.choice(["", "i", "s", "1", " "]).unwrap());
            db.set(db.parse().edited(&edit), dialect);
            let fresh = Database::new(db.parse().with_text(db.parse().text()), dialect);
            assert_eq!(
                db.diagnostics(),
                fresh.diagnostics(),
                "seed {seed}:\n{}",
                db.parse().text()
            );
        }
    }
}
