//! The reports on a student's interpreter as text, in which nothing is said over and over.

use brewin_base::wording::counted;

use crate::commands::test::report::{Report, Verdict};

/// An interpreter that prints for debugging does so in every test.
const MOST_NOTES: usize = 3;

pub(in crate::commands::test) fn to_text(reports: &[Report], is_verbose: bool) -> String {
    let (mut text, mut notes, mut said) = (String::new(), 0, Vec::new());
    for report in reports {
        if report.is_setup_fault {
            if !said.contains(&&report.message) {
                said.push(&report.message);
                let count = reports.iter().filter(|it| it.message == report.message).count();
                let file = if count > 1 { counted(count, "test") } else { report.file.clone() };
                text.extend(Report { file, ..report.clone() }.to_text(is_verbose));
            }
            continue;
        }
        let is_note = report.verdict == Verdict::Passed && report.message.is_some() && !is_verbose;
        notes += usize::from(is_note);
        if !is_note || notes <= MOST_NOTES {
            text.extend(report.to_text(is_verbose));
        }
    }
    if notes > MOST_NOTES {
        let more = counted(notes - MOST_NOTES, "more test");
        text += &format!("{more} passed with a note; `--verbose` lists them\n");
    }
    text
}
