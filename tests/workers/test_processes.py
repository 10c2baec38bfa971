"""Calling functions in other processes."""

import os
import subprocess
import sys
import time
from functools import partial

import psutil
import pytest

from grader import RadgraderError
from grader.workers import crew


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr(crew, "usable_cores", lambda: 2)


def results(function, jobs):
    return list(crew.each_called([partial(function, job) for job in jobs], 2))


def test_printing_in_a_process_does_not_disturb_its_replies():
    assert results(print, ["noise"] * 3) == [None] * 3


def test_a_message_for_the_user_comes_through():
    with pytest.raises(RadgraderError, match=r"^the cause$"):
        results(exec, ["from grader.errors import RadgraderError; raise RadgraderError('the cause')"])


def test_a_process_that_dies_is_reported():
    with pytest.raises(RadgraderError, match="processes stopped"):
        results(os._exit, [1])


def test_an_unguarded_script_runs_once_and_leaves_no_process_when_it_is_killed(tmp_path):
    script, started = tmp_path / "script.py", tmp_path / "started"
    job = f"import time; open({str(started)!r}, 'w').close(); time.sleep(60)"
    script.write_text(
        "from functools import partial\nfrom grader.workers import crew\n"
        "print('top', flush=True)\ncrew.usable_cores = lambda: 2\n"
        f"list(crew.each_called([partial(exec, {job!r})] * 2, 2))\n",
        "utf-8",
    )
    with subprocess.Popen([sys.executable, script], stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as run:
        while not started.exists():
            assert run.poll() is None
            time.sleep(0.01)
        assert len(psutil.Process(run.pid).children(recursive=True)) >= 2
        run.kill()
        # The workers hold this pipe too, so it closes only when they are gone.
        assert run.communicate(timeout=30)[0].split() == [b"top"]
