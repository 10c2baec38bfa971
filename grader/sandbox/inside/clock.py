"""Interrupting code that has run out of time."""

import signal
import time
from collections.abc import Callable

from .link import Link


class TimeIsUp(BaseException):
    """Not an Exception, so that `except Exception` in a student's loop lets it through."""


class Clock:
    """Times one cell. Use it as a context around students' code: nothing else is ever interrupted."""

    def __init__(self, link: Link, timeout: float, seconds_left: float) -> None:
        self._link = link
        self._timeout = timeout
        self._notebook_ends = time.monotonic() + seconds_left
        self._cell_ends = 0.0
        self._armed = False
        self._cancel: Callable[[], None] | None = None
        self._has_alarm = hasattr(signal, "setitimer")
        signal.signal(signal.SIGALRM if self._has_alarm else signal.SIGINT, self._interrupt)

    def restart(self) -> None:
        # Never all of what is left, so that many endless loops still leave time for the cells below them.
        seconds = max(0.01, min(self._timeout, (self._notebook_ends - time.monotonic()) / 4))
        self._cell_ends = time.monotonic() + seconds
        self._link.report("clock", seconds)

    def __enter__(self) -> None:
        seconds = max(0.01, self._cell_ends - time.monotonic())
        if self._has_alarm:
            signal.setitimer(signal.ITIMER_REAL, seconds)
        else:
            from threading import Timer  # once imported, it has work to do in every fork

            # A real signal, since `interrupt_main` does not wake `time.sleep`.
            (timer := Timer(seconds, signal.raise_signal, [signal.SIGINT])).start()
            self._cancel = timer.cancel
        self._armed = True

    def __exit__(self, *exception: object) -> None:
        self._armed = False
        if self._cancel:
            self._cancel()

    def _interrupt(self, *_: object) -> None:
        if self._armed:
            self._armed = False
            raise TimeIsUp
