//! Checks a property of a program, and reports a failure with the smallest program that shows it.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::time::{Duration, Instant};

use brewin_base::Language;
use brewin_shrink::{Verdict, shrink};

const LONGEST_SHRINKING: Duration = Duration::from_secs(30);

#[derive(Default)]
struct Failure {
    /// Where it panicked. Two failures are the same fault if this is the same.
    place: String,
    message: String,
}

thread_local! {
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
    static CAUGHT: RefCell<Failure> = RefCell::default();
}

/// Runs `work`, and keeps its panic off the screen. Other threads' panics print as usual.
fn catch<T>(work: impl FnOnce() -> T) -> Result<T, Failure> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_CATCHING.get() {
                return usual(info);
            }
            let place = info.location().map(ToString::to_string).unwrap_or_default();
            let message = info.payload_as_str().unwrap_or_default().to_owned();
            CAUGHT.set(Failure { place, message });
        }));
    });
    let was_catching = IS_CATCHING.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    IS_CATCHING.set(was_catching);
    result.map_err(|_| CAUGHT.take())
}

/// Gives `property(text)`. If that panics, so does this, with `seed` and the smallest program
/// found that panics at the same place.
///
/// `property` gets any part of the text, so it must limit its runs and must make its random
/// choices from `seed` afresh on each call.
#[track_caller]
pub fn check_property<T>(
    language: Language,
    seed: u64,
    text: &str,
    property: impl Fn(&str) -> T,
) -> T {
    let mut failure = match catch(|| property(text)) {
        Ok(result) => return result,
        Err(failure) => failure,
    };
    let deadline = Instant::now() + LONGEST_SHRINKING;
    let test = |smaller: &str| {
        if Instant::now() > deadline {
            return Verdict::Stop;
        }
        match catch(|| property(smaller)) {
            Err(again) if again.place == failure.place => {
                failure = again;
                Verdict::ShowsFault
            }
            _ => Verdict::LacksFault,
        }
    };
    // The shrinker parses, and a faulty parser would print a panic for every try.
    let small = catch(|| shrink(language, text, test)).unwrap_or_else(|_| text.to_owned());
    panic!(
        "seed {seed} fails. Its {language} program, shrunk from {} to {} bytes:\n\n{small}\n\n\
         As a string: {small:?}\nAt {}: {}",
        text.len(),
        small.len(),
        failure.place,
        failure.message
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_property_that_holds_gives_its_result() {
        assert_eq!(check_property(Language::Brewin, 0, "abc", str::len), 3);
    }

    #[test]
    fn a_failure_shrinks_without_turning_into_another() {
        let property = |text: &str| {
            assert!(text.contains("main"), "another fault");
            assert!(!text.contains('*'), "planted in {} bytes", text.len());
        };
        let text = "func main() {\n  x = 2;\n  print(x * 3);\n}\n";
        let report = catch(|| check_property(Language::Brewin, 7, text, property));
        let report = report.err().unwrap().message;
        let start = "seed 7 fails. Its Brewin program, shrunk from 41 to 5 bytes:\n\nmain*\n";
        assert!(report.starts_with(start) && report.ends_with("planted in 5 bytes"), "{report}");
    }
}
