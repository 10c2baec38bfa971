"""Processes that each hold something open, and take jobs for it from one queue."""

import itertools
import queue
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import AbstractContextManager, closing, nullcontext, suppress
from functools import partial
from typing import Any, Generic, TypeVar

from grader.errors import RadgraderError
from grader.workers import serving
from grader.workers.cores import Cores
from grader.workers.processes import CAN_FORK, Line, Stopped, Worker
from grader.workers.threads import usable_cores

Held = TypeVar("Held")
Outcome = TypeVar("Outcome")

_CLOSING, _URGENT, _USUAL = range(3)


class Crew(Generic[Held]):
    """A process calls `warm` as it starts, so that it is ready when the jobs come.

    Where it can fork, one process starts, and is copied when jobs pile up. So little is loaded twice.
    """

    def __init__(
        self,
        warm: Callable[[], None] | None,
        opener: Callable[[], AbstractContextManager[Held]],
        most: int,
        cores: Cores,
    ) -> None:
        """A job takes one of the `cores` while it is done."""
        self._warm, self._opener, self._most, self._cores = warm, opener, most, cores
        self._jobs: queue.PriorityQueue[tuple[int, int, Any, Future[Any]]] = queue.PriorityQueue()
        self._turn = itertools.count()
        self._workers: list[Worker] = []
        self._room = self._forks = 0

    @property
    def has_started(self) -> bool:
        return bool(self._workers)

    def allow(self, processes: int) -> None:
        """It may grow to so many. Those that it has stay."""
        self._room = min(processes, self._most)
        while len(self._workers) < min(self._room, 1 if CAN_FORK else self._room):
            self._workers.append(worker := Worker(self._most - 1 if CAN_FORK else 0))
            threading.Thread(target=self._feed, args=(worker, self._warm), daemon=True).start()

    def submit(self, job: Callable[[Held], Outcome], *, urgent: bool = False) -> Future[Outcome]:
        """Its exception is `Stopped` if the process that took it has ended."""
        future = Future[Outcome]()
        self._jobs.put((_URGENT if urgent else _USUAL, next(self._turn), job, future))
        return future

    def close(self) -> None:
        for _ in range(self._most):
            self._jobs.put((_CLOSING, next(self._turn), None, Future()))
        for worker in self._workers:
            worker.close()

    def _feed(self, line: Line, warm: Callable[[], None] | None = None) -> None:
        if warm:
            with suppress(RadgraderError):  # the first job meets the same cause
                line.call(warm)
        while (entry := self._jobs.get())[0] != _CLOSING:
            _, _, job, future = entry
            if CAN_FORK and isinstance(line, Worker):
                self._grow(line)
            try:
                with self._cores.one(first=True):
                    future.set_result(line.call(partial(serving.with_opened, self._opener, job)))
            except Exception as error:  # it is raised where the outcome is awaited
                future.set_exception(error)

    def _grow(self, first: Worker) -> None:
        while 1 + self._forks < min(self._room, 1 + self._jobs.qsize()):
            self._forks += 1
            with suppress(Stopped):
                threading.Thread(target=self._feed, args=(first.fork(),), daemon=True).start()


def each_called(jobs: Sequence[Callable[[], Outcome]], processes: int) -> Iterator[Outcome]:
    """Their outcomes in order, from at most so many processes."""
    if (size := min(processes, usable_cores())) < 2:
        yield from (job() for job in jobs)
        return
    with closing(Crew(None, nullcontext, size, Cores(size))) as crew:
        futures = [crew.submit(partial(_call, job)) for job in jobs]
        crew.allow(size)
        yield from (future.result() for future in futures)


def _call(job: Callable[[], Outcome], _: None) -> Outcome:
    return job()
