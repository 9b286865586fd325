//! A launched program, from before its start to its end, and the events that tell of it.

use brewin_base::wording::shortened;
use brewin_interp::{Limit, Limits, RuntimeError};
use serde_json::{Value, json};

use crate::expression::Evaluator;
use crate::host::{Filters, Point, PointKind, Record};
use crate::protocol::{Client, Launch, Refusal, THREAD};
use crate::run::{Arrival, Move, Reason, Run};
use crate::script::Script;
use crate::view::View;
use crate::wire::{Category, Wire};

enum Phase {
    /// The client is still setting breakpoints.
    Ready {
        stops_on_entry: bool,
    },
    Running,
    Paused,
    Failed(Box<RuntimeError>),
    Ended,
}

pub(crate) struct Debuggee {
    pub(crate) script: Script,
    pub(crate) run: Run,
    pub(crate) view: View,
    phase: Phase,
    /// Going back and failing again prints nothing new.
    has_shown_failure: bool,
}

impl Debuggee {
    pub(crate) fn launch(launch: Launch, client: &Client) -> Result<Debuggee, String> {
        let mut limits = Limits::default();
        limits.call_depth = launch.max_call_depth.map_or(limits.call_depth, usize::from);
        limits.heap_bytes =
            launch.max_heap.map_or(limits.heap_bytes, |mib| mib.get().saturating_mul(1 << 20));
        let (script, machine) = Script::load(&launch, client, limits)?;
        let record = Record::new(launch.input.or_else(|| script.block_input()));
        let evaluator = Evaluator::new(script.rules, script.declarations(), limits);
        Ok(Debuggee {
            script,
            run: Run::new(machine, evaluator, record, launch.no_debug != Some(true)),
            view: View::new(client.supports_variable_type == Some(true)),
            phase: Phase::Ready { stops_on_entry: launch.stop_on_entry == Some(true) },
            has_shown_failure: false,
        })
    }

    pub(crate) fn is_busy(&self) -> bool {
        matches!(self.phase, Phase::Running) && self.run.is_busy()
    }

    pub(crate) fn is_waiting_for_input(&self) -> bool {
        matches!(self.phase, Phase::Running) && self.run.is_waiting_for_input()
    }

    pub(crate) fn check_stopped(&self) -> Result<(), Refusal> {
        match self.phase {
            Phase::Paused | Phase::Failed(_) => Ok(()),
            Phase::Ended => Err("the program has ended".into()),
            Phase::Ready { .. } | Phase::Running => Err(Refusal::not_stopped()),
        }
    }

    pub(crate) fn start(&mut self, wire: &mut Wire) {
        if let Phase::Ready { stops_on_entry } = self.phase {
            // nvim-dap can pause only a thread that it was told of.
            wire.event("thread", json!({"reason": "started", "threadId": THREAD}));
            self.run.start(stops_on_entry);
            self.phase = Phase::Running;
        }
    }

    pub(crate) fn begin(&mut self, wanted: Move, wire: &mut Wire) {
        self.view.expire();
        let is_backward = matches!(wanted, Move::StepBack | Move::ReverseContinue);
        if matches!(self.phase, Phase::Failed(_)) && !is_backward {
            return self.end(Some(1), wire);
        }
        self.run.begin(wanted);
        self.phase = Phase::Running;
    }

    pub(crate) fn pause(&mut self, wire: &mut Wire) {
        match self.phase {
            Phase::Ready { .. } => self.phase = Phase::Ready { stops_on_entry: true },
            Phase::Running => {
                if let Some(Arrival::Stopped(reason)) = self.run.pause() {
                    self.stop(reason, wire);
                }
            }
            _ => {}
        }
    }

    pub(crate) fn advance(&mut self, filters: Filters, wire: &mut Wire) {
        match self.run.advance(filters, wire) {
            Some(Arrival::Stopped(reason)) => self.stop(reason, wire),
            Some(Arrival::Failed(error)) => self.fail(error, filters.errors, wire),
            Some(Arrival::Finished) => self.end(Some(0), wire),
            None => {}
        }
    }

    fn stop(&mut self, reason: Reason, wire: &mut Wire) {
        self.phase = Phase::Paused;
        if matches!(reason, Reason::Pause) {
            wire.cut_backlog();
        }
        let body = match reason {
            Reason::Entry => json!({"reason": "entry"}),
            Reason::Step => json!({"reason": "step"}),
            Reason::Pause => json!({"reason": "pause"}),
            Reason::Raise => {
                let text = self.raise().map(|(exception, _)| exception);
                json!({"reason": "exception", "description": "Paused on an exception", "text": text})
            }
            Reason::Breakpoint(hit) => {
                hit.problem.iter().for_each(|problem| wire.say(problem));
                json!({"reason": "breakpoint", "hitBreakpointIds": hit.ids})
            }
        };
        tell_stopped(body, wire);
    }

    fn kind_of(&self, error: &RuntimeError) -> String {
        format!("{}{}", self.script.rules.error_prefix, error.kind)
    }

    fn stack_of(&self, error: &RuntimeError) -> Vec<String> {
        error.stack_lines(|entry| self.script.location(entry.range.start()))
    }

    fn fail(&mut self, error: Box<RuntimeError>, stops: bool, wire: &mut Wire) {
        let headline = format!("{}: {}", self.kind_of(&error), error.message);
        if !std::mem::replace(&mut self.has_shown_failure, true) {
            let field = match error.limit {
                Some(Limit::CallDepth) => Some("maxCallDepth"),
                Some(Limit::Heap | Limit::Product) => Some("maxHeap"),
                _ => None,
            };
            // A bad declaration fails before there is any call to tell where.
            let place = (error.stack.is_empty() && !error.range.is_empty())
                .then(|| format!("at {}", self.script.location(error.range.start())));
            let calls =
                self.stack_of(&error).into_iter().chain(place).map(|line| format!("  {line}\n"));
            let help = field.map(|field| {
                format!("`{field}` in the launch configuration changes this limit.\n")
            });
            let details: String = calls.chain(help).collect();
            wire.output(Category::Stderr, &format!("{headline}\n{details}"));
        }
        if !(stops && self.run.debugs() && self.run.machine.depth() > 0) {
            return self.end(Some(1), wire);
        }
        self.phase = Phase::Failed(error);
        let description = "Paused on a run-time error";
        tell_stopped(
            json!({"reason": "exception", "description": description, "text": headline}),
            wire,
        );
    }

    /// The exception that the run is paused at, in quotes, and whether anything will catch it.
    fn raise(&self) -> Option<(String, bool)> {
        let Point { kind: PointKind::Raise { is_caught }, .. } = self.run.progress.before? else {
            return None;
        };
        Some((format!("\"{}\"", shortened(self.run.machine.raised()?, 200)), is_caught))
    }

    pub(crate) fn exception_info(&self) -> Result<Value, Refusal> {
        if let Some((exception, is_caught)) = self.raise() {
            let fate = if is_caught { "a `catch` will take it" } else { "nothing will catch it" };
            let description = format!("{exception} is raised, and {fate}");
            return Ok(
                json!({"exceptionId": exception, "description": description, "breakMode": "always"}),
            );
        }
        let Phase::Failed(error) = &self.phase else {
            return Err("the program is not stopped at an error".into());
        };
        Ok(json!({
            "exceptionId": self.kind_of(error),
            "description": error.message,
            "breakMode": "unhandled",
            "details": {"message": error.message, "stackTrace": self.stack_of(error).join("\n")},
        }))
    }

    /// A program that is ended from outside has no exit code.
    pub(crate) fn end(&mut self, exit_code: Option<u8>, wire: &mut Wire) {
        if matches!(std::mem::replace(&mut self.phase, Phase::Ended), Phase::Ended) {
            return;
        }
        match exit_code {
            Some(code) => wire.event("exited", json!({"exitCode": code})),
            None => wire.cut_backlog(),
        }
        wire.event("terminated", json!({}));
    }
}

fn tell_stopped(mut body: Value, wire: &mut Wire) {
    (body["threadId"], body["allThreadsStopped"]) = (THREAD.into(), true.into());
    wire.event("stopped", body);
}
