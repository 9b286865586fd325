use std::path::Path;
use std::time::Duration;

use super::report::{Report, Verdict};
use crate::render;

/// XML cannot hold most control characters in any form, so they are spelt out.
fn escaped(text: &str) -> String {
    let text = render::visible(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn element(verdict: Verdict) -> Option<&'static str> {
    match verdict {
        Verdict::Passed | Verdict::Blessed => None,
        Verdict::Failed => Some("failure"),
        Verdict::NoExpectation => Some("skipped"),
        Verdict::Error | Verdict::Inaccessible => Some("error"),
    }
}

fn test_case(report: &Report) -> String {
    let path = Path::new(&report.file);
    let start = format!(
        r#"    <testcase name="{}" classname="{}" file="{}" time="{:.3}""#,
        escaped(&path.file_name().unwrap_or_default().to_string_lossy()),
        escaped(&path.parent().unwrap_or(path).to_string_lossy()),
        escaped(&report.file),
        report.duration.as_secs_f64()
    );
    let Some(name) = element(report.verdict) else { return start + "/>\n" };
    let message = escaped(report.message.as_deref().unwrap_or_default());
    let detail = escaped(&report.plain_detail());
    format!("{start}>\n      <{name} message=\"{message}\">{detail}</{name}>\n    </testcase>\n")
}

pub(super) fn to_xml(reports: &[Report], elapsed: Duration) -> String {
    let count =
        |name| reports.iter().filter(|report| element(report.verdict) == Some(name)).count();
    let totals = format!(
        r#"tests="{}" failures="{}" errors="{}" skipped="{}" time="{:.3}""#,
        reports.len(),
        count("failure"),
        count("error"),
        count("skipped"),
        elapsed.as_secs_f64()
    );
    let cases: String = reports.iter().map(test_case).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  \
         <testsuite name=\"brewin\" {totals}>\n{cases}  </testsuite>\n</testsuites>\n"
    )
}
