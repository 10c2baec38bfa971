"""Timing long commands in turns of a second or so, which a host's slow minute cannot tell apart.

Only for work that never waits by the clock, since a wait would pass for nothing during the others' turns.
"""

import subprocess
import time
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field

import psutil

from benchmarks.commands import Command, signal_family, started


@dataclass
class Side:
    commands: Sequence[Command]  # they run together
    turn: float  # seconds; about in proportion to its whole time, so that the sides end together
    seconds: float = 0
    processes: list[subprocess.Popen[bytes]] = field(default_factory=list)

    @property
    def has_ended(self) -> bool:
        return bool(self.processes) and all(process.poll() is not None for process in self.processes)

    def take_turn(self, cleanup: ExitStack) -> None:
        start = time.perf_counter()
        for process in self.processes:
            signal_family(process, psutil.Process.resume)
        self.processes = self.processes or cleanup.enter_context(started(self.commands))
        for process in self.processes:
            with suppress(subprocess.TimeoutExpired):
                process.wait(max(0, start + self.turn - time.perf_counter()))
        for process in self.processes:
            signal_family(process, psutil.Process.suspend)
        self.seconds += time.perf_counter() - start


def alternately(*sides: Side) -> list[float]:
    """The time that each side had to itself."""
    with ExitStack() as cleanup:
        while running := [side for side in sides if not side.has_ended]:
            for side in running:
                side.take_turn(cleanup)
    return [side.seconds for side in sides]
