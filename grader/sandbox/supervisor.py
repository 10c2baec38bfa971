"""Seeing one notebook through: watch the clock, and after a hang or crash run it again without the cause."""

import json
import time

from grader.errors import RadgraderError
from grader.model.reading import Reading
from grader.sandbox.cells import Notebook
from grader.sandbox.companions import packed
from grader.sandbox.inside.protocol import CRASHED, OUT_OF_MEMORY, TIMED_OUT, Job
from grader.sandbox.journal import Journal
from grader.sandbox.launch import START_SECONDS, Launcher, Process
from grader.sandbox.modules import wanted_modules
from grader.sandbox.plan import plan, without_definitions
from grader.sandbox.request import RunRequest

TIMEOUTS_PER_NOTEBOOK = 6
MAX_ATTEMPTS = 12
_LOOK_EVERY_SECONDS = 0.1


def supervise(launcher: Launcher, notebook: Notebook, request: RunRequest, timeout: float) -> Reading:
    notebook = without_definitions(notebook)
    files, left_out = packed(request.files)
    reading = Reading("notebook", notes=notebook.notes + left_out, flags=notebook.flags + left_out)
    helpers = (request.files[name].decode(errors="replace") for name in files if name.endswith(".py"))
    modules = wanted_modules(notebook, helpers)
    job = Job(
        steps=plan(notebook, request),
        parts=request.parts,
        functions=list(request.calls),
        curves=request.curves,
        files=files,
        timeout=timeout,
        seconds_left=TIMEOUTS_PER_NOTEBOOK * timeout,
        skip={},
    )
    for _ in range(MAX_ATTEMPTS):
        journal = Journal(reading, request.parts, timeout)
        process = launcher.start(modules)
        try:
            _begin(process, journal, job)
            began = time.monotonic()
            failure = _watch(process, journal, request, deadline=began + job["seconds_left"])
        finally:
            process.stop()
        if failure is None:
            return reading
        job["seconds_left"] -= time.monotonic() - began
        if job["seconds_left"] <= 0 or journal.position is None or journal.position in job["skip"]:
            break
        job["skip"] |= dict.fromkeys(journal.timed_out, TIMED_OUT) | {journal.position: failure}
    need = {TIMED_OUT: "time", OUT_OF_MEMORY: "memory"}.get(str(failure), "")
    journal.give_up(f"The notebook could not be run to its end: it {failure}.", need)
    return reading


def _begin(process: Process, journal: Journal, job: Job) -> None:
    """Hand over the job. Until the first clock starts no student's code has run, so a failure is ours."""
    process.send(json.dumps(job).encode() + b"\n")
    deadline = time.monotonic() + START_SECONDS
    while not journal.started:
        alive = process.wait(_LOOK_EVERY_SECONDS)
        journal.add(process.read_journal(journal.room))
        if not journal.started and (not alive or time.monotonic() > deadline):
            raise RadgraderError("The sandbox could not start Python. Is the temporary folder full?")


def _watch(process: Process, journal: Journal, request: RunRequest, deadline: float) -> str | None:
    """How the attempt failed, or None if it reached the end."""
    alive, calls_sent = True, False
    while not journal.finished:
        if journal.out_of_memory:
            return OUT_OF_MEMORY
        if journal.room <= 0:
            return "recorded too much"
        if not alive:
            return CRASHED
        # The process interrupts itself on time. The margin is for one that ignores this.
        if time.monotonic() > min(deadline, journal.clock_started + 1.2 * journal.clock_limit + 0.1):
            return TIMED_OUT
        if journal.wants_calls and not calls_sent:
            process.send(json.dumps(request.calls).encode() + b"\n")
            calls_sent = True
        alive = process.wait(_LOOK_EVERY_SECONDS)
        journal.add(process.read_journal(journal.room))
    return None
