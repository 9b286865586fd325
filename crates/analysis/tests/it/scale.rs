//! Large and tangled programs. These run on an ordinary test thread, so nothing may recurse on
//! the length of a chain of calls.

use brewin_base::{Code, Language, Severity, TextSize};

use crate::database;

/// `body` is a function's body, with `NEXT` for the next function and `ID` for its own number.
fn chain(length: usize, body: &str, last: &str) -> String {
    let function = |id: usize| {
        let body = body.replace("NEXT", &format!("f{}", id + 1)).replace("ID", &id.to_string());
        format!("func f{id}(n) {{ {body} }}\n")
    };
    (0..length).map(function).collect::<String>()
        + &format!(
            "func f{length}(n) {{ {last} }}\nfunc main() {{ far = 1; print(f0(inputi())); }}"
        )
}

fn errors(text: &str) -> Vec<(Code, &str)> {
    let db = database(Language::Brewin, text);
    let errors =
        db.diagnostics().iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
    errors.map(|error| (error.code, &text[error.range])).collect()
}

/// The analysis must find the fault at the far end, and no other.
#[track_caller]
fn check(text: &str) {
    assert_eq!(errors(text), [(Code::WrongOperandType, "far + \"s\"")]);
}

const LAST: &str = "bad = far + \"s\"; return n;";

#[test]
fn a_long_chain_of_calls() {
    let text = chain(10_000, "vID = n + 1; return NEXT(vID);", LAST);
    check(&text);
    assert!(database(Language::Brewin, &text).model().follows_calls());
}

#[test]
fn a_chain_whose_calls_double_at_each_step() {
    check(&chain(2_000, "vID = NEXT(n); return vID + NEXT(n);", LAST));
}

const LOOPS_AND_OBJECTS: &str = "oID = @; oID.x = n; oID.get = lambda() { return this.x; }; while (n > 0) { n = NEXT(oID.get()); } return n;";

#[test]
fn a_chain_of_loops_and_objects() {
    check(&chain(1_000, LOOPS_AND_OBJECTS, LAST));
}

#[test]
fn one_large_cycle_of_calls() {
    let body = "o = @; o.x = n; if (n > 0) { return NEXT(o.x - 1); } return 0;";
    check(&chain(2_000, body, "bad = far + \"s\"; return f0(n);"));
}

/// A `main` with a misspelt field, after `before`.
fn main_after(before: &str) -> String {
    format!(
        "func area(box) {{ return box.width * 2; }}
         func main() {{ box = @; box.width = 3; {before} print(area(box), box.widht); }}"
    )
}

fn tangle(count: usize) -> String {
    let function = |i: usize| {
        let (j, k) = ((i + 1) % count, (7 * i + 3) % count);
        format!(
            "func f{i}(n) {{ if (n <= 0) {{ return 0; }} x{i} = n; return f{j}(n - 1) + f{k}(n - 2); }}\n"
        )
    };
    (0..count).map(function).collect::<String>() + &main_after("print(f0(inputi()));")
}

fn constructors(count: usize) -> String {
    let function = |i: usize| {
        format!(
            "func make{i}(rest) {{ o = @; o.v = {i}; o.next = rest; o.get = lambda() {{ return this.v; }};
             o.set = lambda(v) {{ this.v = v; }}; return o; }}\n"
        )
    };
    let calls: String = (0..count).map(|i| format!("all = make{i}(all);\n")).collect();
    let walk = "while (all != nil) { all.set(all.get() + 1); all = all.next; }";
    (0..count).map(function).collect::<String>()
        + &main_after(&format!("all = nil; {calls} {walk}"))
}

fn nested_loops(depth: usize) -> String {
    let open = |i| format!("i{i} = 0; while (i{i} < inputi()) {{ ");
    let close = |i| format!("i{i} = i{i} + 1; }} ");
    main_after(&(0..depth).map(open).chain((0..depth).rev().map(close)).collect::<String>())
}

#[test]
fn a_tangle_hides_no_error_outside_it() {
    for text in [tangle(30), tangle(2_000), constructors(1_000), nested_loops(40)] {
        assert_eq!(errors(&text), [(Code::UndefinedField, "widht")]);
    }
}

#[test]
fn each_function_that_was_skipped_has_one_note_and_no_other_does() {
    for (text, first) in [(tangle(2_000), "f0"), (nested_loops(40), "main")] {
        let db = database(Language::Brewin, &text);
        let notes =
            db.diagnostics().iter().filter(|diagnostic| diagnostic.code == Code::PartlyChecked);
        let noted: Vec<&str> = notes.map(|note| &text[note.range]).collect();
        assert_eq!(noted[0], first);
        assert!(noted.windows(2).all(|pair| pair[0] != pair[1]) && !noted.contains(&"area"));
    }
}

#[test]
fn a_name_that_goes_through_a_tangle_keeps_its_definition() {
    let text = chain(200, "vID = NEXT(n); return vID + NEXT(n);", "return far;");
    let db = database(Language::Brewin, &text);
    let (model, at) = (db.model(), |offset: usize| TextSize::new(offset as u32));
    assert!(!model.follows_calls());
    let (read, written) = (text.find("far;").unwrap(), text.find("far =").unwrap());
    let names = model.occurrences(model.name_at(at(read)).unwrap());
    assert_eq!(
        names.iter().map(|&name| model.focus(name).start()).collect::<Vec<_>>(),
        [at(read), at(written)]
    );
}

#[test]
fn the_work_grows_no_faster_than_the_program() {
    let shapes: [fn(usize) -> String; 4] = [
        tangle,
        constructors,
        |length| chain(length, "vID = NEXT(n); return vID + NEXT(n);", LAST),
        |length| chain(length, LOOPS_AND_OBJECTS, LAST),
    ];
    for (number, shape) in shapes.into_iter().enumerate() {
        let [small, large] =
            [200, 2_000].map(|size| database(Language::Brewin, &shape(size)).model().work());
        // A small program may be followed in full, which takes less than blurring it.
        assert!(large < 12 * small.max(20_000), "shape {number}: {small} steps, then {large}");
    }
}
