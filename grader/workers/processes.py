"""Running Python work in other processes, which end when this one does.

They are started afresh, so unlike multiprocessing's they never import the caller's script.
Pickles pass only between radgrader's own processes, none of which runs a student's code.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import IO, TypeVar

from grader.errors import RadgraderError
from grader.workers import serving

Outcome = TypeVar("Outcome")

CAN_FORK = sys.platform == "linux"  # on macOS, system libraries may crash in a fork
_END_SECONDS = 1
_START = f"import sys; sys.path[:] = sys.argv[1:]; from {serving.__name__} import main; main()"
ENVIRONMENT = {
    # The other cores have processes of their own.
    "OPENBLAS_NUM_THREADS": "1",
    "RAYON_NUM_THREADS": "1",
    # Or glibc hands memory back after each page, and asks for it again.
    "MALLOC_MMAP_THRESHOLD_": str(2**25),
    "MALLOC_TRIM_THRESHOLD_": str(2**27),
}


class Stopped(RadgraderError):
    """A process ended before it had answered."""


class Line:
    """To one other process."""

    def __init__(self, orders: IO[bytes], replies: IO[bytes]) -> None:
        self._orders, self._replies = orders, replies

    def call(self, function: Callable[[], Outcome]) -> Outcome:
        try:
            pickle.dump(function, self._orders)
            self._orders.flush()
            outcome: Outcome = pickle.load(self._replies)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError) as error:
            raise Stopped(
                "One of radgrader's processes stopped, perhaps for want of memory. Run it again to carry on."
            ) from error
        if isinstance(outcome, RadgraderError):
            raise outcome
        return outcome

    def hang_up(self) -> None:
        """The process ends when it notices."""
        with suppress(OSError):
            self._orders.close()

    def close(self) -> None:
        """Returns once the process has ended."""
        self.hang_up()
        with suppress(ValueError), self._replies:  # it may be closed already
            self._replies.read()


class Worker(Line):
    def __init__(self, forks: int = 0) -> None:
        """`forks` is how often it may be asked to fork."""
        self._forks: list[Line] = []
        self._spare: list[tuple[Line, int, int]] = []  # each with the pipes' other ends
        for _ in range(forks):
            (their_orders, orders), (replies, their_replies) = os.pipe(), os.pipe()
            line = Line(os.fdopen(orders, "wb"), os.fdopen(replies, "rb"))
            self._spare.append((line, their_orders, their_replies))
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            pass_fds=self._spare_ends(),
            env=os.environ | ENVIRONMENT,
            start_new_session=True,  # Ctrl-C is for the parent
        )
        for end in self._spare_ends():
            os.close(end)
        assert self._process.stdin and self._process.stdout
        super().__init__(self._process.stdin, self._process.stdout)

    def fork(self) -> Line:
        """A copy that starts with all that this one has loaded and compiled."""
        line, orders, replies = self._spare[-1]
        self._forks.append(line)
        del self._spare[-1]
        self.call(partial(serving.fork, orders, replies, self._spare_ends()))
        return line

    def close(self) -> None:
        lines = [*self._forks, *(line for line, *_ in self._spare)]
        for line in (*lines, self):
            line.hang_up()
        # Left to itself it clears its copies away, but a library may hold it up.
        deadline = threading.Timer(_END_SECONDS, self._process.kill)
        deadline.start()
        super().close()
        deadline.cancel()
        for line in lines:
            line.close()
        self._process.wait()

    def _spare_ends(self) -> list[int]:
        return [end for _, *ends in self._spare for end in ends]
