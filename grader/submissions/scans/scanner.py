"""Reading a file's pages in decoding processes, which are held to limits of time and memory."""

import os
import queue
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Collection, Generator
from contextlib import suppress
from pathlib import Path
from typing import Any

from grader.errors import UnreadableFile
from grader.sheets.pdf.corner_codes import PageName
from grader.submissions.scans import limits
from grader.submissions.scans.findings import PageFinding, Printed
from grader.submissions.scans.messages import Message, finding_from, receive, send
from grader.workers.processes import ENVIRONMENT
from grader.workers.progress import Progress, silent

_START = (
    "import sys; sys.path[:] = sys.argv[3:]; from grader.submissions.scans.decoder import serve; "
    "serve(*map(int, sys.argv[1:3]))"
)
_PAGES_WORTH_A_PROCESS = 8
_MOST_STOPS = 3  # then the rest of a file is given up
_END_SECONDS = 5
_GIVEN_UP = "It and the later pages were not read, since earlier ones failed."
_STOPPED = "Decoding it failed, or took more than the limits of time and memory allow. Scan it again."


class Scanner:
    """Its processes start when they are first needed, and serve file after file until it is closed."""

    def __init__(self, printed_as: Callable[[PageName], Printed | None], workers: int = 1) -> None:
        self._printed_as, self._workers = printed_as, workers
        self._messages: queue.SimpleQueue[tuple[_Process, Message]] = queue.SimpleQueue()
        self._idle: list[_Process] = []
        self._busy: dict[_Process, tuple[int, float]] = {}  # the page's position, and its deadline

    def pages(
        self,
        path: Path,
        most_pages: int,
        done: Collection[int] = (),
        without_typed: bool = False,
        progress: Progress = silent,
    ) -> Generator[PageFinding, None, None]:
        """In any order, without blank backs or the positions in `done`."""
        count, stops, left = 0, 0, deque([0])  # position 0 asks for the count
        try:
            while self._busy or left:
                while left and len(self._busy) < min(self._workers, 1 + count // _PAGES_WORTH_A_PROCESS):
                    self._begin(left.popleft(), [str(path.absolute()), without_typed])
                process, (kind, content, data) = self._next()
                if kind == "count":
                    if (count := int(content)) > most_pages:
                        raise UnreadableFile(f"It has more than {most_pages} pages.")
                    left.extend(position for position in range(1, count + 1) if position not in done)
                elif kind == "which":
                    self._tell(process, PageName(**content))
                elif kind == "page":
                    yield finding_from(content, data)
                else:
                    position = self._end(process, is_sound=kind == "done")
                    stops += kind != "done"
                    if content and count <= 1:
                        raise UnreadableFile(content)
                    if content:
                        yield PageFinding(position, fault=content)
                    if stops >= _MOST_STOPS and left:
                        yield PageFinding(left[0], fault=_GIVEN_UP)
                        left.clear()
                    if count >= _PAGES_WORTH_A_PROCESS:
                        progress("Reading pages", count - len(left) - len(self._busy), count)
        finally:
            for process in list(self._busy):
                self._end(process, is_sound=False)
            self._close_file()

    def close(self) -> None:
        while self._idle:
            self._idle.pop().close()

    def _close_file(self) -> None:
        """Windows lets nobody move or delete a file that a process has open."""
        while self._idle:
            self._begin(0, ["", False])
        while self._busy:
            process, (kind, _, _) = self._next()
            self._end(process, is_sound=kind == "done")

    def _begin(self, position: int, file: list[object]) -> None:
        process = self._idle.pop() if self._idle else _Process(self._messages)
        self._busy[process] = position, time.monotonic() + limits.PAGE_SECONDS
        process.send("read", [position, *file])

    def _next(self) -> tuple["_Process", Message]:
        while True:
            first = min(self._busy, key=lambda process: self._busy[process][1])
            try:
                process, message = self._messages.get(timeout=max(0, self._busy[first][1] - time.monotonic()))
            except queue.Empty:
                return first, ("stopped", _STOPPED, b"")
            if process in self._busy:
                return process, message
            if process in self._idle:  # it has died
                self._idle.remove(process)
                process.close()

    def _tell(self, process: "_Process", name: PageName) -> None:
        if printed := self._printed_as(name):
            process.send(
                "printed", [printed.layout, printed.places_today, printed.alphabets], printed.worksheet
            )
        else:
            process.send("printed")

    def _end(self, process: "_Process", *, is_sound: bool) -> int:
        if is_sound:
            self._idle.append(process)
        else:
            process.close()
        return self._busy.pop(process)[0]


class _Process:
    def __init__(self, messages: "queue.SimpleQueue[tuple[_Process, Message]]") -> None:
        bounds = str(limits.MAX_MEMORY_BYTES), str(int(limits.PAGE_SECONDS) + 1)
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, *bounds, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,  # decoders complain there of every flaw
            env=os.environ | ENVIRONMENT,
            start_new_session=True,  # Ctrl-C is for the parent
        )
        assert self._process.stdin
        self._orders = self._process.stdin
        self._listener = threading.Thread(target=self._listen, args=(messages,), daemon=True)
        self._listener.start()

    def send(self, kind: str, content: Any = None, data: bytes = b"") -> None:
        with suppress(OSError):  # the listener reports its end
            send(self._orders, kind, content, data)

    def close(self) -> None:
        self._process.kill()
        with suppress(OSError):
            self._orders.close()
        self._process.wait()
        self._listener.join(_END_SECONDS)  # on Windows, that was only a launcher, and Python ends after it

    def _listen(self, messages: "queue.SimpleQueue[tuple[_Process, Message]]") -> None:
        assert self._process.stdout
        with self._process.stdout as replies, suppress(EOFError):
            while True:
                messages.put((self, receive(replies)))
        messages.put((self, ("stopped", _STOPPED, b"")))
