"""Where the work that needs the exercises is done: in other processes if there is enough, or else here."""

import gc
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Generic, Self, TypeVar

from grader.assignment.folder import Assignment
from grader.assignment.settings.schema import Settings
from grader.bank import Bank
from grader.workers.cores import Cores
from grader.workers.crew import Crew
from grader.workers.processes import Stopped
from grader.workers.threads import usable_cores

Outcome = TypeVar("Outcome")

_QUESTIONS_WORTH_A_PROCESS = 150
_MOST_PROCESSES = 16


@dataclass(frozen=True)
class Task(Generic[Outcome]):
    job: Callable[[Assignment], Outcome]
    assignment: Assignment
    elsewhere: Future[Outcome] | None

    @property
    def is_done(self) -> bool:
        return bool(self.elsewhere and self.elsewhere.done())

    def outcome(self) -> Outcome:
        """Call once, between whole changes of the record. What no other process has done is done now."""
        if self.elsewhere:
            if not self.is_done:
                self.assignment.record.commit()  # or each might wait for the other
            with suppress(Stopped):
                return self.elsewhere.result()
        return self.job(self.assignment)


class Markers:
    def __init__(self, assignment: Assignment) -> None:
        self._assignment = assignment
        self._crew: Crew[Assignment] | None = None
        # Notebooks take these too, so that marking beside them cannot make one run out of time.
        self.cores = Cores(usable_cores())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._crew:
            self._crew.close()

    @property
    def are_elsewhere(self) -> bool:
        return self._crew is not None

    def expect(self, students: int) -> None:
        """Start loading the exercises in another process, if so many students are worth it."""
        assignment = self._assignment
        worth = students * len(assignment.settings.all_exercises) // _QUESTIONS_WORTH_A_PROCESS
        if worth and not self._crew and usable_cores() > 1:
            warm = partial(_warm, assignment.settings, assignment.own_folders)
            opener = partial(Assignment, assignment.path, served=True)
            self._crew = Crew(warm, opener, min(worth, usable_cores(), _MOST_PROCESSES), self.cores)

    def keep_to(self, share: float) -> None:
        """Of the processes that it may have."""
        if self._crew:
            self._crew.room = int(share * self._crew.size)

    def ask(self, job: Callable[[Assignment], Outcome], *, urgent: bool = False) -> Task[Outcome]:
        """The job sees only what is committed."""
        return Task(job, self._assignment, self._crew.submit(job, urgent=urgent) if self._crew else None)


def _warm(settings: Settings, own_folders: list[Path]) -> None:
    """Without the record, which is busy with the files that are being taken in."""
    from grader.assignment.settings.plan import Plan

    Plan(settings, Bank(own_folders))
    import_module("grader.marking.copying")  # it comes last, when there is nothing to do beside it
    gc.freeze()
