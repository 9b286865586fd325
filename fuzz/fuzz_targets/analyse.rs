#![no_main]

use brewin_analysis::Database;
use brewin_base::TextEdit;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((parse, dialect)) = brewin_fuzz::program(data) else { return };
    let db = Database::new(parse, dialect);
    for diagnostic in db.diagnostics() {
        assert!(db.parse().text().get(std::ops::Range::from(diagnostic.range)).is_some());
        for fix in &diagnostic.fixes {
            TextEdit::apply_all(db.parse().text(), &fix.edits);
        }
    }
});
