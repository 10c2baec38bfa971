"""Where the work that needs the exercises is done: in other processes if there is enough, or else here."""

import gc
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from itertools import islice
from pathlib import Path
from typing import Generic, NamedTuple, Self, TypeVar

from grader.assignment.folder import Assignment
from grader.assignment.settings.schema import Settings
from grader.bank import Bank
from grader.workers.cores import Cores
from grader.workers.crew import Crew
from grader.workers.processes import Stopped
from grader.workers.threads import usable_cores

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

_AHEAD = 24
_LIBRARIES = ("numpy", "jinja2", "grader.sheets.markup.html")  # loaded while a core would be idle


class Worth(NamedTuple):
    questions: int  # make up for the start of one process
    most: int  # processes


MARKING = Worth(150, 16)
BUILDING = Worth(30, 8)  # each takes about 350 MB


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


class Helpers:
    def __init__(self, assignment: Assignment, worth: Worth | None = None) -> None:
        """By default they are for marking."""
        self._assignment, self._worth, self._size = assignment, worth or MARKING, 0
        # Notebooks take these too, so that marking beside them cannot make one run out of time.
        self.cores = Cores(count := usable_cores())
        self._most = min(count, self._worth.most) if count > 1 else 0
        warm = partial(_warm, assignment.settings, assignment.own_folders)
        self._crew = Crew(warm, partial(Assignment, assignment.path, served=True), self._most, self.cores)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._crew.close()

    @property
    def are_elsewhere(self) -> bool:
        return self._crew.has_started

    def expect(self, students: int) -> None:
        """Start loading the exercises in other processes, if so many students are worth it."""
        worth = students * len(self._assignment.settings.all_exercises) // self._worth.questions
        self._size = max(self._size, min(worth, self._most))
        self._crew.allow(self._size)

    def keep_to_half(self) -> None:
        """Of the processes, until more work is expected."""
        self._crew.allow(self._size // 2)

    def ask(self, job: Callable[[Assignment], Outcome], *, urgent: bool = False) -> Task[Outcome]:
        """The job sees only what is committed."""
        return Task(
            job, self._assignment, self._crew.submit(job, urgent=urgent) if self.are_elsewhere else None
        )

    def each(
        self, jobs: Iterable[Callable[[Assignment], Outcome]], *, urgent: bool = False
    ) -> Iterator[Outcome]:
        """Their outcomes in order. Only a few are asked ahead, so memory does not grow with their number."""
        tasks = (self.ask(job, urgent=urgent) for job in jobs)
        asked = deque(islice(tasks, _AHEAD))
        while asked:
            yield asked.popleft().outcome()
            asked.extend(islice(tasks, 1))


def lots_of(items: Sequence[Item], size: int) -> Iterator[Sequence[Item]]:
    return (items[start : start + size] for start in range(0, len(items), size))


def _warm(settings: Settings, own_folders: list[Path]) -> None:
    """Without the record, which is busy with the files that are being taken in."""
    from grader.assignment.settings.plan import Plan

    Plan(settings, Bank(own_folders))
    for module in _LIBRARIES:
        import_module(module)
    gc.freeze()
