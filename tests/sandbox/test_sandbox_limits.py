"""Memory, threads, disk and output are capped, and nothing outlives a run."""

import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import psutil
import pytest
import support.notebooks
from support.notebooks import attempt, require_confinement, run, unconfined

from grader.errors import RadgraderError
from grader.sandbox.runner import Sandbox

MB = 2**20
WAITS = "import time; open('started', 'w').close(); time.sleep(60)"


@pytest.fixture(scope="module")
def confined():
    require_confinement()
    with Sandbox() as sandbox:
        yield sandbox


def test_memory_is_capped(confined):
    reserve = "import numpy as np\nheld = [np.empty(100 * 2**20, 'b') for _ in range({})]"  # never touched
    assert run(confined, reserve.format(8), 'answer("a.x", len(held))').answers == {"a.x": 8}
    reading = run(confined, reserve.format(12), 'answer("a.x", len(held))\nanswer("a.y", 1)')
    assert reading.answers == {"a.y": 1}
    assert "ran out of memory" in reading.errors["a.x"]


def test_the_environment_sets_the_memory(monkeypatch):
    require_confinement()
    cells = [
        "import numpy\nheld = numpy.empty(400 * 2**20, 'b')",
        'answer("a.x", len(held))\nanswer("a.y", 1)',
    ]
    monkeypatch.setenv("RADGRADER_NOTEBOOK_MB", "384")
    with Sandbox() as sandbox:
        reading = run(sandbox, *cells)
    assert (reading.answers, reading.lacking) == ({"a.y": 1}, {"a.x": "memory"})
    monkeypatch.setenv("RADGRADER_NOTEBOOK_MB", "2 GB")
    with pytest.raises(RadgraderError, match="RADGRADER_NOTEBOOK_MB must be a whole number"):
        Sandbox()


def test_a_listener_that_is_taken_is_named_as_the_cause():
    require_confinement()
    script = (
        "from grader.sandbox.inside import linux, seccomp\nfrom grader.sandbox.probe import confinement\n"
        "linux.call('prctl', 38, 1, 0, 0, 0)\n"  # no new privileges
        "seccomp._install(seccomp._program({}, otherwise=seccomp._ALLOW), seccomp._NEW_LISTENER)\n"
        "print(confinement())"
    )
    said = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert "holds=False" in said and "networkingMode=mirrored" in said


def test_the_memory_cap_cannot_be_raised_or_passed_by(confined):
    deeds = [
        "import resource as r; r.setrlimit(r.RLIMIT_AS, r.getrlimit(r.RLIMIT_AS))",
        "import mmap; mmap.mmap(-1, 4096)",
        "import ctypes; assert ctypes.CDLL(None).memfd_create(b'more', 0) >= 0",  # conda's os has none
    ]
    assert "done" not in attempt(confined, *deeds)
    with unconfined() as control:
        assert attempt(control, *deeds) == ["done"] * 3


COUNT = """
import os, threading
def make(n): {}
made = 0
for n in range(200):
    make(n)
    made += 1
answer("a.x", made)
"""


@pytest.mark.parametrize(
    ("deed", "most"),
    [
        ("t = threading.Thread(); t.start(); t.join()", 64),
        ("open(str(n), 'w').close()", 128),
        ("os.mkdir(str(n))", 128),
    ],
)
def test_threads_and_files_are_rationed(confined, deed, most):
    assert run(confined, COUNT.format(deed)).answers == {"a.x": most}


def test_open_files_are_capped(confined):
    assert 100 < run(confined, COUNT.format("os.dup(0)")).answers["a.x"] < 200


def test_the_size_of_a_file_is_capped(confined):
    write = "open('f', 'wb').write(bytes({}))"
    assert attempt(confined, write.format(8 * MB), write.format(9 * MB)) == ["done", "OSError"]


def test_folders_nested_beyond_the_longest_path_are_cleared(confined):
    dig = (
        'import os\nanswer("a.x", os.getcwd())\nfor _ in range(40): os.mkdir("d" * 200); os.chdir("d" * 200)'
    )
    reading = run(confined, dig)
    assert reading.notes == []
    assert list(Path(reading.answers["a.x"]).iterdir()) == []


def test_an_oversized_answer_costs_only_its_part(confined):
    reading = run(confined, 'answer("a.x", "x" * 2_000_000)\nanswer("a.y", "x" * 900_000)')
    assert list(reading.answers) == ["a.y"]
    assert "too long" in reading.errors["a.x"]


def test_recording_without_end_costs_only_that_statement(confined):
    reading = run(confined, 'while True: answer("a.x", "x" * 100_000)', 'answer("a.y", 1)')
    assert reading.answers["a.y"] == 1
    assert "recorded too much" in reading.notes[0]


def test_only_inert_values_come_out(confined):
    lines = [
        b"\x80\x04not json",
        b"[" * 100_000,
        b'["answer", "a.x", {"py/object": "os.system"}]',
        b'["answer", "a.y", [[[[[[[[[1]]]]]]]]]]',
        b'["answer", "a.z", [NaN, 1e999, "\\ud800"]]',
        b'["clock", NaN]',
        b'["note", "\\u001b[2J' + b"x" * 9000 + b'", "package ; rm -r"]',
    ]
    forged = b"\n".join([*lines, b""])
    reading = run(confined, f"import os\nos.write(answer.__self__._link._journal, {forged!r})")
    assert reading.answers == {"a.z": ["nan", "inf", "?"]}
    assert set(reading.errors) == {"a.x", "a.y"}
    assert reading.notes[0].isprintable() and len(reading.notes[0]) < 600
    assert reading.needs == []


def eventually(condition):
    for _ in range(3000):
        if found := condition():
            return found
        time.sleep(0.01)
    pytest.fail("waited in vain")


def has_ended(pid):
    with suppress(psutil.NoSuchProcess):
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    return True


def test_no_thread_process_or_file_outlives_the_sandbox():
    require_confinement()
    linger = "import os, threading, time\nthreading.Thread(target=time.sleep, args=[60]).start()"
    with Sandbox() as sandbox:
        cells = [linger, 'answer("a.x", [os.getpid(), os.getppid(), os.getcwd()])']
        notebook, server, scratch = run(sandbox, *cells).answers["a.x"]
        assert has_ended(int(notebook))
        assert not has_ended(int(server)) and Path(scratch).exists()
    assert has_ended(int(server)) and not Path(scratch).parent.exists()


def test_runs_leave_no_descriptor_open(confined):
    before = psutil.Process().num_fds()
    for cell in ("1", "import os; os._exit(1)"):
        run(confined, cell)
    assert psutil.Process().num_fds() <= before


def test_a_killed_server_is_not_blamed_on_the_notebook_and_is_replaced():
    require_confinement()
    with Sandbox(workers=1, timeout=60) as sandbox, ThreadPoolExecutor(1) as pool:
        server, scratch = run(sandbox, 'import os; answer("a.x", [os.getppid(), os.getcwd()])').answers["a.x"]
        interrupted = pool.submit(run, sandbox, WAITS)
        eventually(Path(scratch, "started").exists)
        psutil.Process(int(server)).kill()
        with pytest.raises(RadgraderError, match="was stopped"):
            interrupted.result()
        assert run(sandbox, 'answer("a.x", 1)').answers == {"a.x": 1}


GRADER = f"""
from support.notebooks import *
run({{}}(timeout=60), {WAITS!r})
"""


@pytest.mark.parametrize("kind", ["Sandbox", "unconfined"])
def test_nothing_outlives_a_killed_grader(tmp_path, kind):
    if kind == "Sandbox":
        require_confinement()
    tests = Path(support.notebooks.__file__).parents[1]
    environment = os.environ | {"TMPDIR": str(tmp_path), "PYTHONPATH": str(tests)}
    with subprocess.Popen([sys.executable, "-c", GRADER.format(kind)], env=environment) as grader:
        try:
            eventually(lambda: any("started" in names for _, _, names in os.walk(tmp_path)))
            descendants = [process.pid for process in psutil.Process(grader.pid).children(recursive=True)]
        finally:
            grader.kill()
    assert descendants
    eventually(lambda: all(map(has_ended, descendants)))
    if kind == "Sandbox":
        assert list(tmp_path.iterdir()) == []


@pytest.mark.skipif(sys.platform != "linux", reason="other systems may not enforce these limits")
def test_unconfined_code_still_has_its_memory_capped_and_its_processes_ended():
    cells = [
        "import subprocess, numpy\nheld = numpy.empty(2**31, 'b')",
        'answer("a.x", len(held))\nanswer("a.y", subprocess.Popen(["/bin/sleep", "60"]).pid)',
    ]
    with unconfined() as sandbox:
        reading = run(sandbox, *cells)
    assert "ran out of memory" in reading.errors["a.x"]
    eventually(lambda: has_ended(int(reading.answers["a.y"])))
