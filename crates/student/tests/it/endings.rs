use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use brewin_student::{Ending, Error, Job};

use crate::{job, toy};

#[test]
fn the_interpreter_gets_its_input_and_the_source_as_the_graders_pass_it() {
    let (_folder, student) = toy();
    let input = ["é".to_owned(), String::new()];
    let source = "self.log += self.inp\r\nout(source[20:25])\n";
    let outcome = student.run_fresh(&Job { input: &input, ..job(source) }).unwrap();
    assert_eq!(outcome.lines, ["é", "", "\n\nout"]);
    assert_eq!(outcome.ending, Ending::Finished);
}

#[test]
fn an_error_of_the_course_keeps_the_lines_before_it() {
    let (_folder, student) = toy();
    let outcome = student.run_fresh(&job("out('1'); self.error(ErrorType.NAME_ERROR)")).unwrap();
    assert_eq!(outcome.error_kind(), Some("NAME_ERROR"));
    assert_eq!(outcome.problem().unwrap(), "oops");
    assert_eq!(outcome.lines, ["1"]);
    assert_eq!(outcome.frames.last().unwrap().code, "exec(source)");
}

#[test]
fn a_traceback_holds_only_the_students_frames() {
    let (_folder, student) = toy();
    let mut worker = student.worker().unwrap();
    let places = |frames: &[brewin_student::Frame]| {
        Vec::from_iter(frames.iter().map(|it| format!("{}:{}", it.function, it.line)))
    };
    assert_eq!(places(&worker.run(&job("helper.fail()")).unwrap().frames), ["run:8", "fail:3"]);
    let deep = worker.run(&job("a = []\nfor _ in range(5000): a = [a]\ncopy.deepcopy(a)")).unwrap();
    assert!(deep.problem().unwrap().contains("RecursionError"));
    assert_eq!(places(&deep.frames), ["run:8"]);
}

#[test]
fn whatever_a_program_does_costs_only_that_program() {
    let (_folder, student) = toy();
    let mut worker = student.worker().unwrap();
    let mut cases = vec![
        ("exit()", "called `exit`"),
        ("input()", "read past the test's input"),
        ("os._exit(3)", "Python ended before your interpreter did"),
        ("sys.stdout.close(); raise KeyboardInterrupt", "crashed with KeyboardInterrupt"),
        ("self.kind = 'NAME'; 1 / 0", "gave 'NAME', not an `ErrorType`"),
        ("import gone", "interpreterv4.py imports `gone`"),
        ("out(5)", "holds the int 5"),
        ("self.log = ('a',)", "must return a list, not tuple"),
        ("out('a' * (17 << 20))", "the output limit"),
    ];
    if cfg!(target_os = "linux") {
        cases.push(("bytes(3 << 30)", "MemoryError"));
    }
    for (source, said) in cases {
        let outcome = worker.run_next(&job(source)).unwrap();
        let problem = outcome.problem().or(outcome.flaw).unwrap();
        assert!(problem.contains(said), "{source}: {problem}");
        let next = worker.run_next(&job("print('hi'); os.write(1, b'raw'); out('ok')")).unwrap();
        assert_eq!((next.lines, &*next.stray), (vec!["ok".to_owned()], "hi\n"), "{source}");
    }
}

#[test]
fn an_endless_run_is_stopped_even_if_it_catches_everything_or_never_yields() {
    let (_folder, student) = toy();
    let mut worker = student.worker().unwrap();
    let time = Duration::from_millis(200);
    for source in ["while True:\n  try: print('again')\n  except: pass", "9 ** 9 ** 9"] {
        let outcome = worker.run(&Job { time, ..job(source) }).unwrap();
        assert_eq!(outcome.ending, Ending::TimedOut { limit: time });
        assert_eq!(worker.run(&job("out('ok')")).unwrap().lines, ["ok"]);
    }
}

#[test]
fn cancelling_ends_a_run_and_its_process() {
    let (folder, student) = toy();
    let flag = Arc::new(AtomicBool::new(false));
    let mut worker = student.cancelled_by(flag.clone()).worker().unwrap();
    let pid = worker.run(&job("out(str(os.getpid()))")).unwrap().lines.remove(0);
    thread::scope(|scope| {
        let run = scope.spawn(|| worker.run(&job("open('running', 'w')\nwhile True: pass")));
        while !folder.path().join("running").exists() && !run.is_finished() {
            thread::sleep(Duration::from_millis(5));
        }
        flag.store(true, Ordering::Relaxed);
        assert_eq!(run.join().unwrap(), Err(Error::Cancelled));
    });
    if cfg!(target_os = "linux") {
        assert!(!std::path::Path::new("/proc").join(pid).exists());
    }
    assert_eq!(worker.run(&job("pass")), Err(Error::Cancelled));
}
