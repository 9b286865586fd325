//! What no client can cause: a panic.

use std::io::{self, BufReader, PipeReader};

use brewin_base::framing::read_frame;

use super::*;

fn ask(session: &mut Session, command: &str, arguments: Value) {
    let message = json!({"type": "request", "seq": 1, "command": command, "arguments": arguments});
    assert!(session.handle(&Request::parse(message.to_string().as_bytes()).unwrap()));
}

fn paused() -> (Session, PipeReader) {
    let (reader, writer) = io::pipe().unwrap();
    let mut session = Session::new(Box::new(writer));
    ask(&mut session, "launch", json!({"source": "func main() { x = 1; }", "stopOnEntry": true}));
    ask(&mut session, "configurationDone", json!({}));
    session.advance();
    (session, reader)
}

fn last_two(session: Session, reader: PipeReader) -> [Value; 2] {
    drop(session);
    let mut reader = BufReader::new(reader);
    let frames = std::iter::from_fn(|| read_frame(&mut reader));
    let all: Vec<Value> =
        frames.map(|body| serde_json::from_slice(&body.unwrap()).unwrap()).collect();
    all.last_chunk().unwrap().clone()
}

#[test]
fn a_panic_in_a_request_is_answered_and_the_session_goes_on() {
    let (mut session, reader) = paused();
    ask(&mut session, "panic", json!({}));
    ask(&mut session, "evaluate", json!({"expression": "6 * 7"}));
    assert!(session.has_panicked());
    let [refused, answered] = last_two(session, reader);
    assert_eq!((&refused["success"], &refused["message"]), (&json!(false), &json!(INTERNAL_ERROR)));
    assert_eq!(answered["body"]["result"], "42");
}

#[test]
fn a_panic_in_the_run_ends_it_and_says_so() {
    let (mut session, reader) = paused();
    session.or_end_run(|_| panic!("asked for"));
    let [said, ended] = last_two(session, reader);
    assert!(said["body"]["output"].as_str().unwrap().contains(INTERNAL_ERROR));
    assert_eq!(ended["event"], "terminated");
}
