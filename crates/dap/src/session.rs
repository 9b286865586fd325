//! Answers each request once, and then does what it set going.

use std::sync::mpsc::{Receiver, TryRecvError};

use serde_json::{Value, json};

use crate::breakpoints::{Breakpoints, Wish};
use crate::debuggee::Debuggee;
use crate::protocol::{self, Client, Launch, Refusal, Request, Source, THREAD};
use crate::run::Move;
use crate::script::Script;
use crate::view;
use crate::wire::Wire;

/// What follows a response. The events that it causes must not come before that response.
enum Sequel {
    Nothing,
    Initialized,
    Launched,
    Move(Move),
    Pause,
    Terminate,
    Disconnect,
}

pub(crate) struct Session {
    wire: Wire,
    client: Client,
    debuggee: Option<Debuggee>,
    is_configured: bool,
    stops_on_error: bool,
    /// Breakpoints that came before the launch, and what the client was told of each.
    early: Vec<(Source, Vec<Wish>, Vec<Value>)>,
    last_breakpoint_id: u64,
}

impl Session {
    pub(crate) fn new() -> Session {
        Session {
            wire: Wire::new(),
            client: Client::default(),
            debuggee: None,
            is_configured: false,
            stops_on_error: true,
            early: Vec::new(),
            last_breakpoint_id: 0,
        }
    }

    /// Serves until the client disconnects or goes away.
    pub(crate) fn serve(&mut self, inbox: &Receiver<Result<Request, String>>) {
        while !self.wire.is_closed() {
            self.wire.flush();
            let message = match self.debuggee.as_mut().filter(|debuggee| debuggee.is_busy()) {
                None => inbox.recv().ok(),
                Some(debuggee) => match inbox.try_recv() {
                    Err(TryRecvError::Empty) => {
                        debuggee.advance(self.stops_on_error, &mut self.wire);
                        continue;
                    }
                    received => received.ok(),
                },
            };
            match message {
                Some(Ok(request)) if self.handle(&request) => {}
                Some(Err(why)) => self.wire.say(&format!("A message was ignored: {why}.")),
                _ => return,
            }
        }
    }

    /// Returns whether the session goes on.
    fn handle(&mut self, request: &Request) -> bool {
        let (result, sequel) = match self.answer(request) {
            Ok((body, sequel)) => (Ok(body), sequel),
            Err(refusal) => (Err(refusal), Sequel::Nothing),
        };
        self.wire.respond(request, result);
        match (sequel, &mut self.debuggee) {
            (Sequel::Disconnect, _) => return false,
            (Sequel::Initialized, _) => self.wire.event("initialized", json!({})),
            (Sequel::Launched, _) => self.place_early_breakpoints(),
            (Sequel::Move(wanted), Some(debuggee)) => debuggee.begin(wanted, &mut self.wire),
            (Sequel::Pause, Some(debuggee)) => debuggee.pause(&mut self.wire),
            (Sequel::Terminate, Some(debuggee)) => debuggee.end(None, &mut self.wire),
            (Sequel::Terminate, None) => self.wire.event("terminated", json!({})),
            _ => {}
        }
        if let Some(debuggee) = self.debuggee.as_mut().filter(|_| self.is_configured) {
            debuggee.start();
        }
        true
    }

    fn answer(&mut self, request: &Request) -> Result<(Value, Sequel), Refusal> {
        let sequel = match &*request.command {
            "initialize" => {
                self.client = request.arguments()?;
                return Ok((protocol::capabilities(), Sequel::Initialized));
            }
            "launch" if self.debuggee.is_some() => {
                return Err("a program is already launched".into());
            }
            "launch" => {
                self.debuggee = Some(Debuggee::launch(request.arguments()?, &self.client)?);
                Sequel::Launched
            }
            "attach" => return Err("there is no process to attach to: use `launch`".into()),
            "configurationDone" => {
                self.is_configured = true;
                Sequel::Nothing
            }
            "continue" => {
                return Ok((json!({"allThreadsContinued": true}), self.moving(Move::Continue)?));
            }
            "next" => self.moving(Move::StepOver)?,
            "stepIn" => self.moving(Move::StepIn)?,
            "stepOut" => self.moving(Move::StepOut)?,
            "stepBack" => self.moving(Move::StepBack)?,
            "reverseContinue" => self.moving(Move::ReverseContinue)?,
            "pause" if launched(&mut self.debuggee)?.run.debugs() => Sequel::Pause,
            "pause" => return Err("a run without debugging cannot be paused".into()),
            "terminate" => Sequel::Terminate,
            "disconnect" => Sequel::Disconnect,
            _ => return Ok((self.query(request)?, Sequel::Nothing)),
        };
        Ok((json!({}), sequel))
    }

    fn moving(&mut self, wanted: Move) -> Result<Sequel, Refusal> {
        stopped(&mut self.debuggee).map(|_| Sequel::Move(wanted))
    }

    /// The requests that cause no event.
    fn query(&mut self, request: &Request) -> Result<Value, Refusal> {
        match &*request.command {
            "setBreakpoints" => Ok(self.set_breakpoints(&request.arguments()?)),
            "breakpointLocations" => Ok(self.breakpoint_locations(&request.arguments()?)),
            "setExceptionBreakpoints" => {
                let asked: protocol::SetExceptionBreakpoints = request.arguments()?;
                let known = asked.filters.iter().map(|filter| filter == protocol::ERROR_FILTER);
                self.stops_on_error = known.clone().any(|is_known| is_known);
                let set: Value = known.map(|is_known| json!({"verified": is_known})).collect();
                Ok(json!({"breakpoints": set}))
            }
            "threads" => Ok(json!({"threads": [{"id": THREAD, "name": "main"}]})),
            "stackTrace" => {
                let Debuggee { run, script, .. } = stopped(&mut self.debuggee)?;
                Ok(view::stack_trace(run, script, &request.arguments()?))
            }
            "scopes" => {
                let Debuggee { run, view, .. } = stopped(&mut self.debuggee)?;
                view.scopes(run, &request.arguments()?)
            }
            "variables" => {
                let Debuggee { run, view, .. } = stopped(&mut self.debuggee)?;
                view.variables(run, &request.arguments()?)
            }
            "evaluate" => self.evaluate(&request.arguments()?),
            "exceptionInfo" => stopped(&mut self.debuggee)?.exception_info(),
            "source" => {
                let protocol::SourceText { source, source_reference } = request.arguments()?;
                let script = &launched(&mut self.debuggee)?.script;
                match script.is(&source.unwrap_or(Source { path: None, source_reference })) {
                    true => Ok(json!({"content": script.text()})),
                    false => Err("this source is not the program being debugged".into()),
                }
            }
            other => Err(format!("the request `{other}` is not supported").into()),
        }
    }

    fn evaluate(&mut self, asked: &protocol::Evaluate) -> Result<Value, Refusal> {
        let debuggee = launched(&mut self.debuggee)?;
        if debuggee.is_waiting_for_input() && asked.context.as_deref() == Some("repl") {
            debuggee.run.give_input(&asked.expression);
            return Ok(json!({"result": "", "variablesReference": 0}));
        }
        // Consoles show the short form of a refusal, so it must be one that people can read.
        debuggee.check_stopped().map_err(|refusal| refusal.text)?;
        debuggee.view.evaluate(&mut debuggee.run, &debuggee.script, asked, &mut self.wire)
    }

    fn set_breakpoints(&mut self, asked: &protocol::SetBreakpoints) -> Value {
        let own = self.debuggee.as_ref().filter(|debuggee| debuggee.script.is(&asked.source));
        let mut wishes: Vec<Wish> = Vec::new();
        for asked in asked.wishes() {
            let old = own.and_then(|own| own.run.breakpoints.id_of(&asked, &own.script));
            let id =
                old.filter(|&id| wishes.iter().all(|wish| wish.id != id)).unwrap_or_else(|| {
                    self.last_breakpoint_id += 1;
                    self.last_breakpoint_id
                });
            wishes.push(Wish { id, asked });
        }
        let mut placed = match &mut self.debuggee {
            Some(debuggee) => place(debuggee, &asked.source, &wishes),
            None => self.promise(&asked.source, wishes),
        };
        for breakpoint in placed.iter_mut().filter(|_| asked.source_modified == Some(true)) {
            if breakpoint["verified"] == true && self.debuggee.is_some() {
                breakpoint["message"] =
                    "The file has changed since the launch. Restart to debug the new text.".into();
            }
        }
        json!({"breakpoints": placed})
    }

    /// A file as it is saved, for requests that come before the launch.
    fn preview(&self, source: &Source) -> Option<Script> {
        let launch = Launch { program: source.path.clone(), ..Launch::default() };
        Script::load(&launch, &self.client, Default::default()).ok().map(|(script, _)| script)
    }

    fn promise(&mut self, source: &Source, wishes: Vec<Wish>) -> Vec<Value> {
        let pending = |wish: &Wish| wish.unverified("pending", "The program is not launched yet.");
        let told = match self.preview(source) {
            Some(script) => Breakpoints::default().replace(&wishes, &script, 0),
            None => wishes.iter().map(pending).collect(),
        };
        self.early.retain(|(earlier, ..)| earlier != source);
        self.early.push((source.clone(), wishes, told.clone()));
        told
    }

    fn place_early_breakpoints(&mut self) {
        let Some(debuggee) = &mut self.debuggee else { return };
        for (source, wishes, told) in self.early.drain(..) {
            let placed = place(debuggee, &source, &wishes).into_iter().zip(told);
            for (breakpoint, _) in placed.filter(|(placed, told)| placed != told) {
                self.wire
                    .event("breakpoint", json!({"reason": "changed", "breakpoint": breakpoint}));
            }
        }
    }

    fn breakpoint_locations(&self, asked: &protocol::BreakpointLocations) -> Value {
        let preview = self.debuggee.is_none().then(|| self.preview(&asked.source)).flatten();
        let script = self.debuggee.as_ref().map(|debuggee| &debuggee.script).or(preview.as_ref());
        let Some(script) = script.filter(|script| script.is(&asked.source)) else {
            return json!({"breakpoints": []});
        };
        let first = script.offset(asked.line, asked.column.unwrap_or(0));
        let last_line = asked.end_line.unwrap_or(asked.line);
        let last = script.offset(last_line, asked.end_column.unwrap_or(u32::MAX));
        let positions = script.statements(first, last).iter().map(|&start| script.position(start));
        let found: Value =
            positions.map(|(line, column)| json!({"line": line, "column": column})).collect();
        json!({"breakpoints": found})
    }
}

fn launched(debuggee: &mut Option<Debuggee>) -> Result<&mut Debuggee, Refusal> {
    debuggee.as_mut().ok_or_else(|| "no program is launched".into())
}

fn stopped(debuggee: &mut Option<Debuggee>) -> Result<&mut Debuggee, Refusal> {
    let debuggee = launched(debuggee)?;
    debuggee.check_stopped().map(|()| debuggee)
}

fn place(
    Debuggee { script, run, .. }: &mut Debuggee,
    source: &Source,
    wishes: &[Wish],
) -> Vec<Value> {
    let problem = match (run.debugs(), script.is(source)) {
        (true, true) => return run.breakpoints.replace(wishes, script, run.progress.tick),
        (true, false) => "This file is not the program being debugged.",
        (false, _) => "The program runs without debugging.",
    };
    wishes.iter().map(|wish| wish.unverified("failed", problem)).collect()
}
