"""Timing whole commands, and weighing them with all their child processes."""

import os
import shutil
import subprocess
import sysconfig
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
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


def radgrader(*words: str | Path) -> Command:
    if not (program := shutil.which("radgrader", path=sysconfig.get_path("scripts"))):
        raise BenchmarkError("radgrader is not installed in this environment.")
    return [program, *words]


def run(
    *commands: Command, weigh: bool = False, folders: Sequence[Path] = (), env: dict[str, str] | None = None
) -> Cost:
    """Start the commands together, each in its folder, and wait for the last."""
    with ExitStack() as cleanup:
        log = cleanup.enter_context(tempfile.TemporaryFile())
        start, peak, started = time.perf_counter(), 0, []
        for index, command in enumerate(commands):
            process = subprocess.Popen(
                command, cwd=folders[index] if folders else None, env=env, stdout=log, stderr=log
            )
            cleanup.enter_context(process)
            cleanup.callback(process.kill)
            started.append(process)
        for process in started:
            while process.poll() is None:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_SAMPLE_SECONDS if weigh else None)
                if weigh:
                    peak = max(peak, sum(map(_weight, psutil.Process().children(recursive=True))))
        seconds = time.perf_counter() - start
        for command, process in zip(commands, started, strict=True):
            if process.returncode:
                log.seek(0)
                words = log.read()[-2000:].decode(errors="replace")
                raise BenchmarkError(f"{' '.join(map(str, command[:5]))} failed:\n{words}")
    return Cost(seconds, peak)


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
