"""Timing whole commands, and weighing them with all their child processes."""

import os
import shutil
import subprocess
import sysconfig
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

import psutil

Command = Sequence[str | Path]

CAN_PIN = hasattr(os, "sched_setaffinity")
_SAMPLE_SECONDS = 0.5


class BenchmarkError(Exception):
    """A command failed or gave wrong results, so its time means nothing."""


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_bytes: int  # 0 unless it was weighed

    def __float__(self) -> float:
        return self.seconds


def radgrader(*words: str | Path) -> Command:
    if not (program := shutil.which("radgrader", path=sysconfig.get_path("scripts"))):
        raise BenchmarkError("radgrader is not installed in this environment.")
    return [program, *words]


@contextmanager
def started(
    commands: Sequence[Command], folders: Sequence[Path] = (), env: dict[str, str] | None = None
) -> Iterator[list[subprocess.Popen[bytes]]]:
    """The commands, each in its folder. Leave once they have ended; one that failed is then raised."""
    with ExitStack() as cleanup:
        log, processes = cleanup.enter_context(tempfile.TemporaryFile()), []
        for command, folder in zip_longest(commands, folders):
            process = subprocess.Popen(command, cwd=folder, env=env, stdout=log, stderr=log)
            processes.append(cleanup.enter_context(process))
            cleanup.callback(signal_family, process, psutil.Process.kill)
        yield processes
        for command, process in zip(commands, processes, strict=True):
            if process.returncode:
                log.seek(0)
                words = log.read()[-2000:].decode(errors="replace")
                raise BenchmarkError(f"{' '.join(map(str, command[:5]))} failed:\n{words}")


def signal_family(process: subprocess.Popen[bytes], send: Callable[[psutil.Process], None]) -> None:
    if process.poll() is None:
        with suppress(psutil.NoSuchProcess):
            parent = psutil.Process(process.pid)
            for member in (parent, *parent.children(recursive=True)):
                with suppress(psutil.NoSuchProcess):
                    send(member)


def run(
    *commands: Command, weigh: bool = False, folders: Sequence[Path] = (), env: dict[str, str] | None = None
) -> Cost:
    """Start the commands together, and wait for the last."""
    start, peak = time.perf_counter(), 0
    with started(commands, folders, env) as processes:
        for process in processes:
            while process.poll() is None:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_SAMPLE_SECONDS if weigh else None)
                if weigh:
                    peak = max(peak, sum(map(_weight, psutil.Process().children(recursive=True))))
        return Cost(time.perf_counter() - start, peak)


def _weight(process: psutil.Process) -> int:
    """On Linux the proportional set size, which counts a page that forks share only once."""
    with suppress(psutil.Error, AttributeError):
        return int(process.memory_full_info().pss)
    with suppress(psutil.Error):
        return int(process.memory_info().rss)
    return 0


@contextmanager
def on_cores(count: int) -> Iterator[None]:
    """Commands started meanwhile keep to so many cores."""
    if not CAN_PIN:
        yield
        return
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(allowed)[:count])
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)
