"""Answers the requests of process.rs, one line of JSON each way.

As in the course's graders, the main thread imports the interpreter and another thread runs it.
A third one listens, so that it can tell where a run is stuck, and end the process once the
requests end.
"""

# A student's code may raise anything, and each case is reported.
# ruff: noqa: BLE001

from __future__ import annotations

import gc
import json
import os
import queue
import signal
import sys
import threading
from typing import Any

import brewin_memory
from brewin_faults import frames_of_error, frames_of_thread, missing_import, summary
from brewin_grading import grade, reset_streams, stray
from brewin_project import Project

MARK = b"\nbrewin-answer:"
# With these, `run` starts as deep in the stack as in the graders, and overflows it as soon.
PADDING_FRAMES = 3


def end_after(seconds: int) -> None:
    """Ends even a process whose parent is gone while one huge operation holds up every thread."""
    if hasattr(signal, "alarm"):
        signal.alarm(seconds)


class Worker:
    def __init__(self, file: str) -> None:
        # The student's code gets other standard streams, so it cannot disturb the conversation.
        self.requests, self.answers = open(os.dup(0), "rb"), open(os.dup(1), "wb")  # noqa: SIM115
        nothing = os.open(os.devnull, os.O_RDWR)
        for standard in range(3):
            os.dup2(nothing, standard)
        self.answering = threading.RLock()
        self.jobs: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self.project = Project(file)
        self.busy_thread = threading.get_ident()
        self.module: Any = None

    def answer(self, fields: dict[str, Any]) -> None:
        fields["stray"] = stray.kept.decode("utf-8", "replace")
        line = json.dumps(fields, ensure_ascii=False).encode("utf-8", "replace")
        with self.answering:
            self.answers.write(MARK + line + b"\n")
            self.answers.flush()

    def listen(self) -> None:
        try:
            for line in self.requests:
                request = json.loads(line)
                if request == "stop":
                    self.answering.acquire()
                    self.answer({"frames": frames_of_thread(self.project, self.busy_thread)})
                    break
                self.jobs.put(request)
        finally:
            os._exit(0)

    def load(self) -> dict[str, Any] | None:
        """The answer, if the import fails."""
        name = self.project.file_name
        reset_streams()
        try:
            self.module = self.project.load()
        except BaseException as error:
            refusal = missing_import(self.project, error)
            if refusal:
                return {"refusal": refusal}
            refusal = f"importing {name} failed with {summary(error)}"
            if isinstance(error, (EOFError, SystemExit)):
                refusal += '; put code that runs a program under `if __name__ == "__main__":`'
            return {"refusal": refusal, "frames": frames_of_error(self.project, error)}
        if not hasattr(self.module, "Interpreter"):
            return {"refusal": f"{name} defines no class `Interpreter`"}
        return None

    def serve(self, padding: int) -> None:
        if padding:
            return self.serve(padding - 1)
        self.busy_thread = threading.get_ident()
        try:
            while True:
                job = self.jobs.get()
                end_after(job["alarm"])
                answer = None
                if job["forget"]:
                    self.project.forget()
                    answer = self.load()
                reset_streams()
                self.answer(answer or grade(self.project, self.module, job["source"], job["input"]))
                end_after(0)
        except MemoryError:
            os._exit(brewin_memory.EXHAUSTED)
        finally:
            os._exit(1)


def main(file: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    worker = Worker(file)
    threading.Thread(target=worker.listen, daemon=True).start()
    brewin_memory.limit()
    refusal = worker.load()
    worker.answer(refusal or {"ending": {"type": "Finished"}})
    if refusal:
        sys.exit()
    gc.freeze()
    server = threading.Thread(target=worker.serve, args=(PADDING_FRAMES,))
    server.start()
    server.join()
