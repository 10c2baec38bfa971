"""Processes that take jobs from one queue."""

import os
import threading
import time
from contextlib import closing, nullcontext
from functools import partial

import psutil
import pytest

from grader.workers.cores import Cores
from grader.workers.crew import Crew
from grader.workers.processes import CAN_FORK, Stopped

WARM = partial(exec, "import os, sys; sys.warmed_in = os.getpid()")
# What a crew holds is the names that a job's code sees, so a job is an expression.
OPENER = partial(nullcontext, {})


def started(warm, opener, size, cores):
    crew = Crew(warm, opener, size, cores)
    crew.allow(size)
    return crew


def job(expression):
    return partial(eval, expression)


def after_meeting(folder, others):
    """It ends only once so many processes have such a job at the same time."""
    code = f"""
import os, sys, time
open(os.path.join({str(folder)!r}, str(os.getpid())), "w").close()
end = time.monotonic() + 60
while len(os.listdir({str(folder)!r})) < {others} and time.monotonic() < end:
    time.sleep(0.01)
"""
    return job(f"exec({code!r}, globals()) or (os.getpid(), vars(sys).get('warmed_in'))")


def test_a_crew_grows_to_its_size_and_leaves_no_process(tmp_path):
    with closing(started(WARM, OPENER, 3, Cores(3))) as crew:
        meetings = [crew.submit(after_meeting(tmp_path, 3)) for _ in range(8)]
        squares = [crew.submit(job(f"{n} ** 2")) for n in range(200)]
        assert [square.result() for square in squares] == [n * n for n in range(200)]
        workers, warmed_in = (set(each) for each in zip(*(m.result() for m in meetings), strict=True))
        processes = [psutil.Process(pid) for pid in workers]
    assert (len(workers), len(warmed_in)) == (3, 1 if CAN_FORK else 3)
    assert psutil.wait_procs(processes, timeout=30)[1] == []


def test_a_process_in_which_typst_has_threads_is_not_copied_but_started_afresh(tmp_path):
    pages = "#pagebreak()".join("abcdefgh")
    typesetting = "__import__('importlib').import_module('grader.figures.typesetting')"
    typeset = job(f"len({typesetting}.compile_pages({pages!r}, 'png'))")
    with closing(started(WARM, OPENER, 2, Cores(2))) as crew:
        crew.allow(1)
        assert crew.submit(typeset).result(timeout=60) == 8
        crew.allow(2)
        meetings = [crew.submit(after_meeting(tmp_path, 2)) for _ in range(4)]
        assert len({meeting.result(timeout=90)[0] for meeting in meetings}) == 2
        assert {each.result(timeout=60) for each in [crew.submit(typeset) for _ in range(20)]} == {8}


def test_an_urgent_job_goes_first():
    cores = Cores(1)
    with closing(started(WARM, OPENER, 1, cores)) as crew:
        count = job("globals().setdefault('done', []).append(0) or len(done)")
        with cores.one():
            usual = [crew.submit(count) for _ in range(5)]
            urgent = crew.submit(count, urgent=True)
        assert urgent.result() <= 2 < usual[-1].result()


def test_the_jobs_of_a_process_that_has_died_fail_and_do_not_wait():
    with closing(started(partial(os._exit, 1), OPENER, 3, Cores(3))) as crew:
        for future in [crew.submit(job("1")) for _ in range(6)]:
            with pytest.raises(Stopped):
                future.result(timeout=60)


def test_no_more_work_runs_at_once_than_there_are_cores():
    cores, running, most = Cores(2), [], []

    def work(first):
        with cores.one(first=first):
            running.append(0)
            time.sleep(0.005)
            most.append(len(running))
            running.pop()

    threads = [threading.Thread(target=work, args=(n % 3 == 0,)) for n in range(30)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(60)
    assert (len(most), max(most)) == (30, 2)
