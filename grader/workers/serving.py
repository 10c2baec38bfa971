"""The other end: a process that calls what it is sent, until its pipe closes."""

import gc
import os
import pickle
import queue
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, ExitStack, suppress
from typing import Any, NoReturn

from grader.errors import RadgraderError
from grader.workers.garbage import collect_rarely

_OWN_THREADS = 2

_held: list[Any] = []  # what the first order made, for the later ones
_closing = ExitStack()
_pipes: list[int] = []
_copies: list[int] = []


def main() -> None:
    collect_rarely()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Windows has no sessions
    orders, replies = os.dup(0), os.dup(1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)  # on Windows, some imports block while a thread reads it
    os.dup2(2, 1)  # an exercise may print
    _serve(orders, replies)


def with_opened(opener: Callable[[], AbstractContextManager[Any]], job: Callable[[Any], Any]) -> Any:
    if not _held:
        _held.append(_closing.enter_context(opener()))
    return job(_held[0])


def fork(orders: int, replies: int, others: Sequence[int]) -> None:
    """The copy serves these two pipes. `others` are those of copies to come."""
    assert sys.platform == "linux"
    _held.clear()
    _closing.close()  # a connection to SQLite must not pass into a fork
    gc.freeze()  # a collection would touch, and so copy, every page
    # A library's threads, such as Typst's, are missing in a fork, which might wait for them for ever.
    has_others = len(os.listdir("/proc/self/task")) > _OWN_THREADS  # noqa: PTH208
    with warnings.catch_warnings(action="ignore"):  # of the thread that listens, which holds nothing
        copy = os.fork()
    is_copy = not copy
    _copies[:] = [] if is_copy else [*_copies, copy]
    for end in (*others, *_pipes) if is_copy else (orders, replies):
        os.close(end)
    if is_copy:
        try:
            if has_others:
                for standard, end in enumerate((orders, replies)):
                    os.dup2(end, standard)
                    os.close(end)
                os.execv(sys.executable, sys.orig_argv)
            _serve(orders, replies)
        finally:
            os._exit(1)


def _serve(orders: int, replies: int) -> NoReturn:
    _pipes[:] = orders, replies
    incoming, outgoing = os.fdopen(orders, "rb"), os.fdopen(replies, "wb")
    waiting: queue.SimpleQueue[Callable[[], Any]] = queue.SimpleQueue()

    def listen() -> None:
        """The pipe closes with the parent, however that ends, and even a job under way stops then."""
        try:
            while True:
                waiting.put(pickle.load(incoming))
        finally:
            for copy in _copies:  # their pipes have closed too
                with suppress(OSError):
                    os.waitpid(copy, 0)
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        try:
            outcome = waiting.get()()
        except RadgraderError as error:
            outcome = error
        with suppress(BrokenPipeError):
            pickle.dump(outcome, outgoing)
            outgoing.flush()
