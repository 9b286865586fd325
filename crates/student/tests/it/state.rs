use brewin_student::Student;

use crate::{INTBASE, INTERPRETER, folder, job, toy};

const COUNT: &str = "
for kept in self.shared, helper.seen: kept.append(1); out(str(len(kept)))
out(str(sys.getrecursionlimit())); sys.setrecursionlimit(2000)";

#[test]
fn an_isolated_run_sees_nothing_of_the_earlier_ones() {
    let (_folder, student) = toy();
    for mut worker in student.workers(2).unwrap() {
        for _ in 0..3 {
            assert_eq!(worker.run(&job(COUNT)).unwrap().lines, ["1", "1", "1000"]);
        }
    }
}

#[test]
fn a_sequence_keeps_state_as_the_graders_do() {
    let (_folder, student) = toy();
    let outcomes = student.run_sequence(&[job(COUNT), job(COUNT)]).unwrap();
    assert_eq!(outcomes[0].lines, ["1", "1", "1000"]);
    assert_eq!(outcomes[1].lines, ["2", "2", "2000"]);
}

#[test]
fn modules_in_packages_and_those_that_import_only_once_are_isolated_too() {
    // Only the main thread may set a handler.
    let once = "import signal\nsignal.signal(signal.SIGTERM, signal.SIG_DFL)\nseen = []";
    for helper in ["from parts import state\nseen = state.seen", once] {
        let folder = folder(&[
            ("intbase.py", INTBASE),
            ("mine.py", INTERPRETER),
            ("helper.py", helper),
            ("parts/state.py", "seen = []"),
        ]);
        let student = Student::new(&folder.path().join("mine.py"), None).unwrap();
        let mut worker = student.worker().unwrap();
        for _ in 0..3 {
            assert_eq!(worker.run(&job(COUNT)).unwrap().lines, ["1", "1", "1000"], "{helper}");
        }
    }
}
