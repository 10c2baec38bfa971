"""Timing long commands in turns of a second or so, which a host's slow minute cannot tell apart.

Only for work that never waits by the clock, since a wait would pass for nothing during the others' turns.
"""

import subprocess
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field

import psutil

from benchmarks.commands import BenchmarkError, Command


@dataclass
class Side:
    commands: Sequence[Command]  # they run together
    turn: float  # seconds; about in proportion to its whole time, so that the sides end together
    seconds: float = 0
    started: list[subprocess.Popen[bytes]] = field(default_factory=list)

    @property
    def has_ended(self) -> bool:
        return bool(self.started) and all(process.poll() is not None for process in self.started)

    def take_turn(self) -> None:
        start, silent = time.perf_counter(), subprocess.DEVNULL
        self.signal(psutil.Process.resume)
        self.started = self.started or [
            subprocess.Popen(command, stdout=silent, stderr=silent) for command in self.commands
        ]
        for process in self.started:
            with suppress(subprocess.TimeoutExpired):
                process.wait(max(0, start + self.turn - time.perf_counter()))
        self.signal(psutil.Process.suspend)
        self.seconds += time.perf_counter() - start

    def signal(self, send: Callable[[psutil.Process], None]) -> None:
        for process in (each for each in self.started if each.poll() is None):
            with suppress(psutil.NoSuchProcess):
                parent = psutil.Process(process.pid)
                for member in (parent, *parent.children(recursive=True)):
                    with suppress(psutil.NoSuchProcess):
                        send(member)


def alternately(*sides: Side) -> list[float]:
    """The time that each side had to itself."""
    with ExitStack() as cleanup:
        for side in sides:
            cleanup.callback(side.signal, psutil.Process.kill)
        while running := [side for side in sides if not side.has_ended]:
            for side in running:
                side.take_turn()
    for process in (process for side in sides for process in side.started):
        if process.returncode:
            raise BenchmarkError(f"{process.args!r} ended with the status {process.returncode}.")
    return [side.seconds for side in sides]
