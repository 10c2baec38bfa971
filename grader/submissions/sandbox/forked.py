"""The grader's end of the confined way to run: Linux only."""

import json
import os
import queue
import select
import socket
import subprocess
import tempfile
from collections.abc import Iterable
from contextlib import ExitStack, suppress

from grader.errors import RadgraderError
from grader.submissions.sandbox.access import Access
from grader.submissions.sandbox.inside import linux, seccomp
from grader.submissions.sandbox.inside.scratch import empty, remove
from grader.submissions.sandbox.launch import START_SECONDS, command, environment, prepare_folder


class ForkServer:
    """A warm interpreter that forks once for each run. No student's data ever passes through it."""

    def __init__(self, access: Access, preload: Iterable[str], workers: int) -> None:
        self.folder = prepare_folder(access, confined=True)
        self.free_scratch: queue.SimpleQueue[str] = queue.SimpleQueue()
        for number in range(workers):
            self.free_scratch.put(f"scratch{number}")
        self.control, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
        with theirs, (self.folder / "log").open("wb") as log:
            self._server = subprocess.Popen(
                command(self.folder, "serve", *preload),
                stdin=theirs.fileno(),
                stdout=log,
                stderr=log,
                cwd=self.folder,
                env=environment(self.folder),
                start_new_session=True,  # Ctrl-C is for the grader; the server follows when the socket closes
            )

    def start(self, modules: set[str]) -> "ConfinedProcess":
        return ConfinedProcess(self, modules)

    def last_words(self) -> str:
        with suppress(OSError, IndexError):
            return (self.folder / "log").read_text(errors="replace").strip().splitlines()[-1]
        return "its server has stopped"

    def close(self) -> None:
        self.control.close()
        self._server.kill()  # the kernel takes its children with it
        self._server.wait()
        remove(self.folder)


class ConfinedProcess:
    def __init__(self, server: ForkServer, modules: set[str]) -> None:
        with ExitStack() as cleanup:
            scratch = server.free_scratch.get()
            cleanup.callback(server.free_scratch.put, scratch)
            empty(server.folder / scratch)
            cleanup.callback(empty, server.folder / scratch)
            self._journal = cleanup.enter_context(tempfile.TemporaryFile(dir=server.folder, buffering=0))
            self._channel, theirs = socket.socketpair()
            cleanup.enter_context(self._channel)
            self._channel.settimeout(START_SECONDS)
            with theirs:
                order = json.dumps([scratch, sorted(modules)]).encode()
                socket.send_fds(server.control, [order], [theirs.fileno(), self._journal.fileno()])
            greeting, handles, _, _ = socket.recv_fds(self._channel, 1, 2)
            for handle in handles:
                cleanup.callback(os.close, handle)
            if len(handles) == 2:
                self._handle, listener = handles
                cleanup.callback(self._kill)
            # The second byte comes once every lock is in place.
            if len(handles) != 2 or not greeting or not self._channel.recv(1):
                raise RadgraderError(f"The sandbox could not start: {server.last_words()}")
            self._cleanup = cleanup.pop_all()
        self._channel.settimeout(5)
        self._rations = seccomp.Rations(listener)
        self._journal_read = 0
        self._events = select.poll()
        for source in (self._handle, listener, self._channel.fileno()):
            self._events.register(source, select.POLLIN)

    def send(self, line: bytes) -> None:
        with suppress(OSError):  # a process that does not listen is found dead or overdue
            self._channel.sendall(line)

    def wait(self, seconds: float) -> bool:
        for source, event in self._events.poll(seconds * 1000):
            if source == self._handle:
                return False
            if event & (select.POLLHUP | select.POLLERR):
                self._events.unregister(source)
            elif source == self._rations.listener:
                self._rations.decide()
            else:
                self._channel.recv(4096)
        return True

    def read_journal(self, limit: int) -> bytes:
        journal = self._journal.fileno()
        unread = max(0, os.fstat(journal).st_size - self._journal_read)
        data = os.pread(journal, min(limit, unread), self._journal_read)
        self._journal_read += len(data)
        return data

    def stop(self) -> None:
        self._cleanup.close()

    def _kill(self) -> None:
        linux.kill(self._handle)
        ended = select.poll()
        ended.register(self._handle, select.POLLIN)
        ended.poll()
