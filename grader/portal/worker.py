"""Grading in the background. The queue is the record's unread notebooks, so it outlasts a crash."""

import logging
import threading
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from grader.assignment.folder import Assignment
from grader.assignment.grading.pipeline import settle
from grader.assignment.grading.remarking import update_results
from grader.assignment.grading.running import Pile, Running
from grader.assignment.helpers import Helpers
from grader.assignment.record.attempts import Attempt, attempts_of
from grader.assignment.record.database import Record, digest
from grader.assignment.record.members import all_members, sheet_holder
from grader.course.class_list import admit_latecomers, is_issued
from grader.errors import RadgraderError
from grader.portal.live_course import LiveFolders
from grader.workers.progress import silent

if TYPE_CHECKING:
    from grader.sandbox.runner import Sandbox

log = logging.getLogger(__name__)

BATCH = 12
IDLE_SECONDS = 2.0
RETRY_SECONDS = 30.0
_LOCK_GAP_SECONDS = 0.06  # whoever waits for the folder's lock looks every 0.05 s


def queue_length(record: Record) -> int:
    return int(record.value("SELECT count(*) FROM attempts WHERE how = ''"))


@dataclass
class _Backlog:
    """Of one assignment."""

    changed: set[str]  # students whose result is behind
    unchecked: list[str] = field(default_factory=list)  # after a crash, anyone's may be
    not_before: dict[int, float] = field(default_factory=dict)  # by attempt, after a failure
    settled: str = ""  # a fingerprint of what was last settled; empty if work has come since
    followed: object = None  # the state of the course's class list when it was last followed
    reported: str = ""


class Worker:
    """One for all assignments, which take turns, so that a course needs one sandbox."""

    def __init__(self, folders: LiveFolders, running: Running) -> None:
        self._folders, self._running = folders, running
        self.notice = running.why_not_run()
        self.runs_code = not (running.saved or self.notice)
        self._sandbox: Sandbox | None = None
        self._hidden: set[Path] = set()  # from the sandbox, outside the folder that is served
        self._backlogs: dict[str, _Backlog] = defaultdict(lambda: _Backlog(set()))
        for name, folder in folders.items():
            with suppress(RadgraderError), folder.open()[0] as assignment:
                self._backlogs[name].unchecked = [member.id for member in all_members(assignment.record)]
        self._wake, self._stopping = threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self._work, name="grading", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        """Finish the batch in hand. The rest of the queue waits for the next start."""
        self._stopping.set()
        self._wake.set()
        if self._thread.is_alive():
            self._thread.join()
        self._close_sandbox()

    def notify(self, name: str, student_id: str) -> None:
        self._backlogs[name].changed.add(student_id)
        self._wake.set()

    def grade_batch(self) -> bool:
        """One of each assignment. Whether there was anything to do."""
        return sum(map(self._grade, self._folders)) > 0

    def settle(self) -> None:
        """Catch up with edited settings and new sheets, and write grades.csv and report.html."""
        for name in self._folders:
            self._settle(name)

    def _grade(self, name: str) -> bool:
        backlog = self._backlogs[name]
        with self._folders[name].glance()[0] as assignment:
            if not (backlog.changed or backlog.unchecked or self._next_batch(assignment.record, backlog)):
                return False
        with self._folders[name].open()[0] as assignment:
            backlog.settled = ""
            with self._turn(assignment):
                # Asked again, because `grade` may have read them while it held the lock.
                if batch := self._next_batch(assignment.record, backlog):
                    self._read(assignment, batch, backlog)
                backlog.changed.update(attempt.student for attempt in batch)
                backlog.changed.update(
                    backlog.unchecked[:BATCH]
                )  # a few at a time, so that no notebook waits
                del backlog.unchecked[:BATCH]
                for _ in range(len(backlog.changed)):
                    member = sheet_holder(assignment.record, backlog.changed.pop())
                    update_results(assignment, [member] if member else [])
        return True

    def _settle(self, name: str) -> bool:
        backlog, (assignment, fault) = self._backlogs[name], self._folders[name].open()
        with assignment:
            if fault or (self._folders.is_course and not is_issued(assignment)):
                return False
            if self._folders.is_course and (stamp := self._folders.roster_stamp()) != backlog.followed:
                admit_latecomers(assignment)
                backlog.followed = stamp
            fingerprint = digest(assignment.fingerprint, assignment.record.rows("SELECT * FROM students"))
            if backlog.settled != fingerprint:
                with self._turn(assignment):
                    settle(assignment)
                backlog.settled = fingerprint
        backlog.reported = ""
        return False

    def _turn(self, assignment: Assignment) -> AbstractContextManager[None]:
        """In a course, a long run in one folder must not hold up the others."""
        return assignment.locked(_give_way if self._folders.is_course else silent)

    def _work(self) -> None:
        while True:
            is_last = self._stopping.is_set()
            self._wake.clear()
            if not is_last and self._with_each(self._grade):
                time.sleep(_LOCK_GAP_SECONDS)
            elif is_last or not self._wake.wait(IDLE_SECONDS):
                self._with_each(self._settle)
            if is_last:
                return

    def _with_each(self, step: Callable[[str], bool]) -> bool:
        has_worked, names = False, []
        with suppress(OSError):  # the folder is gone, which the record's watch reports
            names = list(self._folders)
        for name in names:
            try:
                has_worked |= step(name)
            except _Busy:
                continue
            except Exception as error:  # whatever it is, the queue must go on
                if str(error) != self._backlogs[name].reported:
                    is_ours = isinstance(error, RadgraderError)
                    log.error("Grading will be tried again: %s", error, exc_info=not is_ours)
                self._backlogs[name].reported = str(error)
        return has_worked

    def _next_batch(self, record: Record, backlog: _Backlog) -> list[Attempt]:
        """Oldest first, but everyone's first notebook before anyone's second."""
        turns: Counter[str] = Counter()
        ranked = []
        for number, student_id in record.rows("SELECT id, student FROM attempts WHERE how = '' ORDER BY id"):
            if backlog.not_before.get(number, 0) <= time.monotonic():
                turns[student_id] += 1
                ranked.append((turns[student_id], number, student_id))
        return [
            attempt
            for _, number, student_id in sorted(ranked)[:BATCH]
            for attempt in attempts_of(record, student_id)
            if attempt.id == number
        ]

    def _read(self, assignment: Assignment, batch: list[Attempt], backlog: _Backlog) -> None:
        pile = Pile(assignment, Helpers(assignment))
        try:
            if self.runs_code:
                pile.run(batch, self._sandbox_for(assignment))
            else:
                pile.read_saved(batch)
        finally:
            unread = {
                number for (number,) in assignment.record.rows("SELECT id FROM attempts WHERE how = ''")
            }
            if failed := unread.intersection(attempt.id for attempt in batch):
                log.warning("%d notebooks could not be run, and stay in the queue.", len(failed))
                backlog.not_before.update(dict.fromkeys(failed, time.monotonic() + RETRY_SECONDS))
                self._close_sandbox()

    def _sandbox_for(self, assignment: Assignment) -> "Sandbox":
        own = (folder.resolve() for folder in assignment.own_folders)
        hidden = {folder for folder in own if not folder.is_relative_to(self._folders.path.resolve())}
        if not (self._sandbox and hidden <= self._hidden):
            self._close_sandbox()
            self._sandbox, self._hidden = self._running.sandbox(assignment), hidden
        return self._sandbox

    def _close_sandbox(self) -> None:
        sandbox, self._sandbox = self._sandbox, None
        if sandbox:
            sandbox.close()


class _Busy(Exception):
    """Another run has the folder."""


def _give_way(*_: object) -> None:
    raise _Busy
