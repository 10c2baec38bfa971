"""Building and marking in other processes."""

import os
from functools import partial

import pytest
from support.courses import Course, scores, wrong

from grader import RadgraderError, grade
from grader.assignment import helpers
from grader.assignment.building import handouts, issuing, writing
from grader.assignment.folder import Assignment
from grader.assignment.grading import intake, remarking
from grader.assignment.record import database
from grader.sandbox.probe import confinement
from grader.submissions.collecting.collect import collect
from grader.workers import crew

MISTAKEN = {"s1": [], "s2": ["collector.eta"], "s3": ["collector.Q_rad"], "s4": [], "s5": ["collector.eta"]}


@pytest.fixture
def elsewhere(monkeypatch):
    def from_now_on():
        monkeypatch.setattr(helpers, "MARKING", helpers.Worth(1, 3))
        monkeypatch.setattr(handouts, "BUILDING", helpers.Worth(1, 3))
        monkeypatch.setattr(helpers, "usable_cores", lambda: 3)
        monkeypatch.setattr(remarking, "_MARKED_TOGETHER", 1)
        monkeypatch.setattr(database, "_BATCH_SECONDS", 0)  # each student is marked as soon as can be

    return from_now_on


def handed_in(folder):
    course = Course.built(folder, size=6)
    for student, mistaken in MISTAKEN.items():
        course.hand_in(f"{student}.ipynb", course.notebook(student, wrong(*mistaken)))
    # The later of two counts, though the earlier one is read first and is better.
    course.hand_in("s4 again.ipynb", course.notebook("s4", wrong("collector.Q_water")), minute=5)
    return course


def graded(course, **options):
    grades = grade(course.folder, **options).as_json()
    pages = [path.read_bytes() for path in sorted(course.folder.glob("feedback/*"))]
    return grades, pages, course.text("grades.csv"), course.text("report.html")


@pytest.mark.parametrize("saved", [True, False])
def test_everything_is_the_same_as_from_one_process(tmp_path, monkeypatch, elsewhere, saved):
    if not (saved or confinement().holds):
        pytest.skip("code cannot be confined here")
    first, second = handed_in(tmp_path / "alone"), handed_in(tmp_path / "shared")
    alone = graded(first, saved=saved)
    elsewhere()
    monkeypatch.delattr(Assignment, "plan")  # so that this process could not do the work
    assert graded(second, saved=saved) == alone
    assert alone[0]["students"]["s4"]["parts"]["collector.Q_water"]["verdict"] == "wrong"


def test_what_a_dead_process_leaves_is_done_here(tmp_path, monkeypatch, elsewhere):
    first, second = handed_in(tmp_path / "alone"), handed_in(tmp_path / "shared")
    expected = scores(grade(first.folder, saved=True))
    elsewhere()
    monkeypatch.setattr(helpers, "Crew", lambda _, *others: crew.Crew(partial(os._exit, 1), *others))
    assert scores(grade(second.folder, saved=True)) == expected


def test_a_process_starts_before_the_files_are_read_and_only_if_there_is_work(
    tmp_path, monkeypatch, elsewhere
):
    course, events, worker = handed_in(tmp_path / "week"), [], crew.Worker
    elsewhere()
    monkeypatch.setattr(crew, "Worker", lambda forks: events.append("process") or worker(forks))
    monkeypatch.setattr(crew, "CAN_FORK", False)
    monkeypatch.setattr(intake, "collect", lambda paths: events.append("files") or collect(paths))
    for expected in (["process"] * 3 + ["files"], ["files"]):
        events.clear()
        grade(course.folder, saved=True)
        assert events == expected


def test_a_fault_of_the_settings_is_told_as_without_other_processes(tmp_path, elsewhere):
    course = handed_in(tmp_path / "week")
    course.append('[exercise.collector]\nparts = ["etta"]')
    elsewhere()
    with pytest.raises(RadgraderError, match="there is no part 'etta'"):
        grade(course.folder, saved=True)


def test_helpers_draw_the_same_numbers_and_write_the_same_bytes(tmp_path, monkeypatch, elsewhere):
    def built(name):
        folder = Course.built(tmp_path / name, ("collector", "cupola"), 5, ("notebook", "pdf")).folder
        files = [*folder.glob("*/s*"), folder / "print.pdf"]
        return {path.relative_to(folder): path.read_bytes() for path in files}

    alone = built("alone")
    elsewhere()
    monkeypatch.setattr(writing, "_RENDERERS", {})  # so that this process could not do the work
    monkeypatch.delattr(issuing, "draw")
    assert len(alone) == 16
    assert built("shared") == alone
