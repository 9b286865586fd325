//! Answers each request once, and then does what it set going.

use std::io::Write;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{Receiver, TryRecvError};
use std::time::Instant;

use serde_json::{Value, json};

use crate::breakpoints::{Breakpoints, Wish};
use crate::debuggee::Debuggee;
use crate::host::Filters;
use crate::protocol::{self, Client, Launch, Refusal, Source, THREAD};
use crate::request::Request;
use crate::run::Move;
use crate::script::Script;
use crate::stack;
use crate::wire::{Category, Wire};

const INTERNAL_ERROR: &str = "the debugger has hit a bug of its own, which is no fault of your \
    program; please report it with the adapter's log";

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
    filters: Filters,
    /// Breakpoints that came before the launch, and what the client was told of each.
    early: Vec<(Source, Vec<Wish>, Vec<Value>)>,
    last_breakpoint_id: u64,
    has_panicked: bool,
}

impl Session {
    pub(crate) fn new(client: Box<dyn Write>) -> Session {
        Session {
            wire: Wire::new(client),
            client: Client::default(),
            debuggee: None,
            is_configured: false,
            filters: Filters { errors: true, raises: false },
            early: Vec::new(),
            last_breakpoint_id: 0,
            has_panicked: false,
        }
    }

    pub(crate) fn has_panicked(&self) -> bool {
        self.has_panicked
    }

    /// Serves until the client disconnects or goes away.
    pub(crate) fn serve(&mut self, inbox: &Receiver<Result<Request, String>>) {
        while !self.wire.is_closed() {
            let is_busy = self.debuggee.as_ref().is_some_and(Debuggee::is_busy);
            let message = match is_busy.then(|| inbox.try_recv()) {
                None => inbox.recv().ok(),
                Some(Err(TryRecvError::Empty)) => {
                    self.or_end_run(Session::advance);
                    continue;
                }
                Some(received) => received.ok(),
            };
            match message {
                Some(Ok(request)) if self.handle(&request) => {}
                Some(Err(why)) => {
                    tracing::warn!("a message was ignored: {why}");
                    self.wire.say(&format!("A message was ignored: {why}."));
                }
                _ => return,
            }
        }
    }

    fn advance(&mut self) {
        if let Some(debuggee) = &mut self.debuggee {
            debuggee.advance(self.filters, &mut self.wire);
        }
        self.wire.pace();
    }

    /// Does what moves the run. After a panic in that, the run's state cannot be trusted.
    fn or_end_run(&mut self, action: impl FnOnce(&mut Session)) {
        if panic::catch_unwind(AssertUnwindSafe(|| action(self))).is_ok() {
            return;
        }
        self.has_panicked = true;
        tracing::error!("the run was ended after a panic");
        self.wire.output(Category::Stderr, &format!("The run has ended: {INTERNAL_ERROR}.\n"));
        self.carry_out(Sequel::Terminate);
    }

    /// Returns whether the session goes on. Arguments and refusals quote the user's program, so
    /// neither is logged.
    fn handle(&mut self, request: &Request) -> bool {
        let started = Instant::now();
        // At this level the span is there for a panic, whatever else is logged.
        let _span =
            tracing::error_span!("request", command = request.command, seq = request.seq).entered();
        let answer = panic::catch_unwind(AssertUnwindSafe(|| self.answer(request)));
        let answer = answer.unwrap_or_else(|_| {
            self.has_panicked = true;
            tracing::error!("refused after a panic");
            Err(INTERNAL_ERROR.into())
        });
        let (success, (result, sequel)) = match answer {
            Ok((body, sequel)) => (true, (Ok(body), sequel)),
            Err(refusal) => (false, (Err(refusal), Sequel::Nothing)),
        };
        self.wire.respond(request, result);
        tracing::debug!(success, time = ?started.elapsed(), "answered");
        let goes_on = !matches!(sequel, Sequel::Disconnect);
        if goes_on {
            self.or_end_run(|session| session.carry_out(sequel));
        }
        goes_on
    }

    fn carry_out(&mut self, sequel: Sequel) {
        match (sequel, &mut self.debuggee) {
            (Sequel::Initialized, _) => self.wire.event("initialized", json!({})),
            (Sequel::Launched, _) => self.place_early_breakpoints(),
            (Sequel::Move(wanted), Some(debuggee)) => debuggee.begin(wanted, &mut self.wire),
            (Sequel::Pause, Some(debuggee)) => debuggee.pause(&mut self.wire),
            (Sequel::Terminate, Some(debuggee)) => debuggee.end(None, &mut self.wire),
            (Sequel::Terminate, None) => self.wire.event("terminated", json!({})),
            _ => {}
        }
        if let Some(debuggee) = self.debuggee.as_mut().filter(|_| self.is_configured) {
            debuggee.start(&mut self.wire);
        }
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
                let all = [protocol::ERROR_FILTER, protocol::RAISE_FILTER];
                let [errors, raises] = all.map(|own| asked.filters.iter().any(|on| on == own));
                self.filters = Filters { errors, raises };
                let known = asked.filters.iter().map(|filter| all.contains(&filter.as_str()));
                let set: Value = known.map(|is_known| json!({"verified": is_known})).collect();
                Ok(json!({"breakpoints": set}))
            }
            "threads" => Ok(json!({"threads": [{"id": THREAD, "name": "main"}]})),
            "stackTrace" => {
                let Debuggee { run, script, .. } = stopped(&mut self.debuggee)?;
                Ok(stack::trace(run, script, &request.arguments()?))
            }
            "scopes" => {
                let Debuggee { run, script, view, .. } = stopped(&mut self.debuggee)?;
                view.scopes(run, script, &request.arguments()?)
            }
            crate::moment::MOMENT => {
                let Debuggee { run, script, .. } = stopped(&mut self.debuggee)?;
                Ok(crate::moment::moment(run, script))
            }
            protocol::INLINE_VALUES => {
                let Debuggee { run, script, .. } = stopped(&mut self.debuggee)?;
                stack::inline_values(run, script, &request.arguments()?)
            }
            "variables" => {
                let Debuggee { run, view, .. } = stopped(&mut self.debuggee)?;
                view.variables(run, &request.arguments()?)
            }
            "setVariable" => {
                let debuggee = launched(&mut self.debuggee)?;
                debuggee.check_stopped().map_err(|refusal| refusal.text)?;
                let Debuggee { run, script, view, .. } = debuggee;
                view.set_variable(run, script, &request.arguments()?)
            }
            "completions" => self.completions(&request.arguments()?),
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
            #[cfg(test)]
            "panic" => panic!("asked for"),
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

    fn completions(&mut self, asked: &protocol::Completions) -> Result<Value, Refusal> {
        // Then what is typed is the program's input.
        let Ok(Debuggee { run, script, .. }) = stopped(&mut self.debuggee) else {
            return Ok(json!({"targets": []}));
        };
        let outermost = run.machine.depth().saturating_sub(1);
        let level = asked.frame_id.map_or(Ok(outermost), |id| stack::level_of(id, run))?;
        Ok(crate::completions::suggest(&run.machine, script.rules, level, asked, &self.client))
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
        let positions = script.points(first, last).iter().map(|&start| script.position(start));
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

#[cfg(test)]
mod tests;
