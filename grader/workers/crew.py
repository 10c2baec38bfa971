"""Processes that each hold something open, and take jobs for it from one queue."""

import itertools
import queue
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import AbstractContextManager, suppress
from functools import partial
from typing import Any, Generic, TypeVar

from grader.errors import RadgraderError
from grader.workers import serving
from grader.workers.cores import Cores
from grader.workers.processes import CAN_FORK, Line, Stopped, Worker

Held = TypeVar("Held")
Outcome = TypeVar("Outcome")

_CLOSING, _URGENT, _USUAL = range(3)


class Crew(Generic[Held]):
    """It starts at once and calls `warm`, so that it is ready when the jobs come.

    Where it can fork, one process starts, and is copied when jobs pile up. So little is loaded twice.
    """

    def __init__(
        self,
        warm: Callable[[], None],
        opener: Callable[[], AbstractContextManager[Held]],
        size: int,
        cores: Cores,
    ) -> None:
        """A job takes one of the `cores` while it is done."""
        self.size = self.room = size  # it may be kept from growing for a while
        self._opener, self._cores, self._turn, self._count = opener, cores, itertools.count(), 1
        self._jobs: queue.PriorityQueue[tuple[int, int, Any, Future[Any]]] = queue.PriorityQueue()
        self._workers = [Worker(size - 1)] if CAN_FORK else [Worker() for _ in range(size)]
        for worker in self._workers:
            threading.Thread(target=self._feed, args=(worker, warm), daemon=True).start()

    def submit(self, job: Callable[[Held], Outcome], *, urgent: bool = False) -> Future[Outcome]:
        """Its exception is `Stopped` if the process that took it has ended."""
        future = Future[Outcome]()
        self._jobs.put((_URGENT if urgent else _USUAL, next(self._turn), job, future))
        return future

    def close(self) -> None:
        for _ in range(self.size):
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
        while self._count < min(self.room, self._jobs.qsize()):
            self._count += 1
            with suppress(Stopped):
                threading.Thread(target=self._feed, args=(first.fork(),), daemon=True).start()
