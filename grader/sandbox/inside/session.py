"""Running one notebook, statement by statement."""

import ast
import gc
import os
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from . import stand_ins
from .answers import Converter, HandedFunction, Recorder, Standing, is_first_cell_definition
from .causes import Cause, Causes
from .clock import Clock, TimeIsUp
from .executing import Executor
from .files import Folder
from .link import Link
from .magics import keeps_variables
from .needs import NoInput, need_in_cell, need_in_function
from .protocol import TIMED_OUT, Job, Step
from .shell import Shell
from .shield import Shield
from .statements import Statement, split


def run_job(link: Link, convert: Converter, end_after: Callable[[float], None] | None = None) -> None:
    job: Job = link.receive()
    if end_after:
        end_after(job["seconds_left"])
    scratch = str(Path.cwd())
    os.environ.pop("LD_LIBRARY_PATH", None)
    os.environ.update(dict.fromkeys(("HOME", "TMPDIR", "MPLCONFIGDIR"), scratch))
    if tempfile := sys.modules.get("tempfile"):
        vars(tempfile)["tempdir"] = scratch
    if random := sys.modules.get("numpy.random"):
        random.seed()  # or every fork would draw the same numbers
    # As in a kernel, the student's own modules come after Python's and before the installed ones.
    sys.path.insert(next((i for i, p in enumerate(sys.path) if "-packages" in p), len(sys.path)), scratch)
    sys.dont_write_bytecode = True
    gc.enable()
    Session(link, job, convert).run()


class Session:
    def __init__(self, link: Link, job: Job, convert: Converter) -> None:
        self._link = link
        self._job = job
        self._convert = convert
        folder = Folder(job["files"])
        job["files"].clear()
        stand_ins.install("".join(step["source"] for step in job["steps"]) + folder.helper_code)
        self._shell = Shell(folder)
        self._executor = Executor(self._shell, folder)
        self._recorder = Recorder(link, self._shell, job, convert)
        self._clock = Clock(link, job["timeout"], job["seconds_left"])
        self._causes = Causes()
        self._shield = Shield(self._shell.names, self._causes)
        self._has_counts = any(step["was_run"] for step in job["steps"])
        self._has_stopped = False  # whether "Run All" would have, and the student has run nothing since

    def run(self) -> None:
        self._clock.restart()
        for step in self._job["steps"]:
            self._run_cell(step)
        if self._recorder.functions:
            self._link.report_now("calls?")
            calls = self._link.receive()
            for part, handed in list(self._recorder.functions.items()):
                self._call_function(part, handed, calls[part])
        self._link.report_now("finished")

    def _run_cell(self, step: Step) -> None:
        self._has_stopped &= not step["was_run"]
        is_abandoned = self._has_stopped and self._has_counts
        if step["opens_exercise"] or not is_abandoned:
            self._shield.take_down()
        self._set_givens(step)
        if is_abandoned or step["tentative"] or not keeps_variables(step["source"]):
            self._shield.put_up()
        self._recorder.standing = (
            Standing.TEXT if step["was_text"] else Standing.UNREACHED if self._has_stopped else Standing.RUN
        )
        self._clock.restart()
        position = str(step["number"])
        if ending := self._job["skip"].get(position):
            whole = Statement(1, step["source"], SyntaxError())
            self._fail(step, whole, Cause(f"The code in {step['label']} {ending}.", ""), None)
            return
        self._link.reach(position)
        statements = split(step["source"])
        for statement in statements:  # Jupyter runs none of a cell that is not Python
            if isinstance(statement.node, SyntaxError) and not need_in_cell(step, statement.node, None):
                self._stop(step)
        for index, statement in enumerate(statements):
            if named := statement.number_named:  # half of all statements are givens, which cannot fail
                self._shell.names.update([named])
                self._causes.succeeded(statement)
            elif not is_first_cell_definition(statement):
                self._run_statement(step, statement, f"{position}.{index}")
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            self._attempt(lambda: pyplot.close("all"))  # as Jupyter does after each cell
        if not is_abandoned:
            self._shield.take_down()

    def _set_givens(self, step: Step) -> None:
        givens = step["fallback"] | step["assign"]
        self._shell.names.update(step["assign"])
        self._shell.fallback.update(givens)
        for name in step["assign"]:
            self._causes.spoiled.pop(name, None)
        if step["opens_exercise"]:
            self._shield.start_exercise(givens)

    def _run_statement(self, step: Step, statement: Statement, position: str) -> None:
        error = None
        if (ending := self._job["skip"].get(position)) is None:
            self._link.reach(position)
            if self._shield.is_up:
                self._attempt(lambda: self._shield.lend_copies(self._causes.names_used(statement)))
            error = self._attempt(partial(self._executor.execute, statement, step["count"]))
            if error is None and (cause := self._causes.succeeded(statement)):
                self._report_for_parts("doubt", statement, cause)
            ending = TIMED_OUT if isinstance(error, TimeIsUp) else None
        if ending or error is not None:
            code = statement.text.strip().partition("\n")[0][:80]
            place = f"{step['label']}, line {statement.line} (`{code}`)"
            text = f"The code in {place} {ending}." if ending else _describe(error, f" in {place}")
            self._fail(step, statement, Cause(text, need_in_cell(step, error, ending)), error)
        for index, skipped in enumerate(statement.imports_tried()):
            if any(self._shell.names.get(name) is None for name in skipped.names_changed()):
                self._run_statement(step, skipped, f"{position}.{index}")

    def _attempt(self, action: Callable[[], object]) -> BaseException | None:
        try:
            with self._clock:
                action()
        except MemoryError:
            self._link.give_up_for_memory()
        except BaseException as error:
            if isinstance(error, TimeIsUp):
                self._link.report("timed out")
                self._clock.restart()
            return error
        return None

    def _fail(self, step: Step, statement: Statement, own: Cause, error: BaseException | None) -> None:
        if step["tentative"]:
            return
        cause = self._causes.failed(statement, own, error)
        # A value left over from an earlier exercise must not pass for this one's result.
        for name in filter(self._shield.is_left_over, statement.names_replaced()):
            del self._shell.names[name]
        self._link.report("note", *cause)
        self._report_for_parts("error", statement, cause)
        # For want of something, the grader stops where the student's kernel went on.
        on_purpose = isinstance(error, SystemExit) or isinstance(statement.node, ast.Raise)
        went_on = own.need if step["saved_error"] else cause.need or statement.is_import or step["worked"]
        if not went_on or (on_purpose and cause.need in ("", "session")):
            self._stop(step, on_purpose=on_purpose)

    def _stop(self, step: Step, *, on_purpose: bool = False) -> None:
        """Jupyter would go no further in this cell."""
        self._shield.put_up()
        self._recorder.standing = min(self._recorder.standing, Standing.UNREACHED)
        self._has_stopped |= step["was_run"] or on_purpose

    def _report_for_parts(self, kind: str, statement: Statement, cause: Cause) -> None:
        for part in self._causes.texts_quoted(statement).intersection(self._job["parts"]):
            if self._recorder.may_answer(part):
                self._link.report(kind, part, *cause)

    def _call_function(self, part: str, handed: HandedFunction, calls: list[dict[str, float]]) -> None:
        outputs: list[Any] = []

        def call(arguments: dict[str, float]) -> None:
            outputs.append(self._convert(handed.call(arguments)))

        if (ending := self._job["skip"].get(part)) is None:
            self._link.reach(part)
            handed.restore(self._shell)
            for arguments in calls:
                self._clock.restart()
                error = self._attempt(partial(call, arguments))
                if isinstance(error, TimeIsUp):
                    ending = TIMED_OUT
                    self._link.report("need", "time")
                    break
                if error is not None:
                    own = Cause(_describe(error), need_in_function(self._job["steps"], error))
                    cause = self._causes.behind(error) or own
                    outputs.append({"error": cause.text})
                    if cause.need:
                        self._link.report("doubt", part, *cause)
        outputs += [{"error": f"The function {ending}."}] * (len(calls) - len(outputs))
        self._link.report("answer", part, {"outputs": outputs})


def _describe(error: BaseException | None, place: str = "") -> str:
    if isinstance(error, SystemExit):
        return f"exit() was called{place}."
    text = error.msg if isinstance(error, SyntaxError) else str(error)
    return f"{'EOFError' if isinstance(error, NoInput) else type(error).__name__}{place}: {text[:300]}"
