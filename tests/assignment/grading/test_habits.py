"""Notebooks that are right in a real kernel get their marks, whatever their habits."""

import json
from dataclasses import replace

import pytest
from support.courses import Course
from support.habits import ANSWER, FUNCTION, HABITS, NUMBER, Habit, Q, wrapped

from grader.assignment.grading.briefs import run_request
from grader.assignment.grading.notebook_marks import mark_notebook
from grader.assignment.settings.schema import read_settings
from grader.sandbox.runner import Sandbox
from grader.submissions.notebooks.parsing import parse_notebook
from grader.submissions.notebooks.saved import read_saved


class Bench:
    def __init__(self, course, kernel, sandbox):
        self.kernel, self.sandbox = kernel, sandbox
        self.handout, self.sheet = course.handout("s1"), course.sheet("s1")
        self.settings = read_settings(course.folder)

    def run(self, content, files=None):
        request = replace(run_request(self.sheet), files={k: v.encode() for k, v in (files or {}).items()})
        return self.sandbox.run(parse_notebook(content), request)

    def mark(self, reading, part=NUMBER, notebooks="best"):
        marks, flags = mark_notebook(replace(self.settings, notebooks=notebooks), self.sheet, reading)
        return marks[part], flags

    def worked(self, habit, folder):
        content = habit.notebook(self.handout, self.kernel, folder)
        return self.run(content, habit.files if habit.handed_in else {})


@pytest.fixture(scope="module")
def bench(built_with_a_function, kernel):
    with Sandbox(trust=True, timeout=60) as sandbox:
        yield Bench(Course(built_with_a_function), kernel, sandbox)


@pytest.mark.parametrize("name", HABITS)
def test_a_habit_costs_no_mark(bench, name, tmp_path):
    habit = HABITS[name]
    content = habit.notebook(bench.handout, bench.kernel, tmp_path)
    if name != "captured output":
        shown = read_saved(parse_notebook(content))
        assert habit.part in shown.answers, shown.errors
        assert habit.part == FUNCTION or bench.mark(shown)[0].verdict == "correct"
    reading = bench.run(content, habit.files if habit.handed_in else {})
    (best, flags), (by_run, _) = (bench.mark(reading, habit.part, rule) for rule in ("best", "run"))
    assert (best.verdict, by_run.verdict) == (habit.best, habit.by_run), reading.notes
    # What the grader lacks is told once for the class. A difference is this notebook's flag.
    differs = habit.by_run in ("wrong", "blank") or (habit.by_run == "review" and NUMBER in reading.answers)
    assert bool(flags) == differs or best.verdict == "review"


@pytest.mark.parametrize(
    "name", ["an attempt below an error", "an attempt below an exit", "cells below an exit", "Out"]
)
def test_a_habit_costs_no_mark_with_the_outputs_cleared(bench, name, tmp_path):
    notebook = json.loads(HABITS[name].notebook(bench.handout, bench.kernel, tmp_path))
    for cell in notebook["cells"]:
        cell.update(outputs=[], execution_count=None)
    assert bench.mark(bench.run(json.dumps(notebook).encode()))[0].verdict == "correct"


@pytest.mark.parametrize(
    ("cells", "verdict"),
    [
        (["import nunpy\nQ = nunpy.pi", ANSWER], "blank"),
        (["Q = float(open('nowhere.csv').read())", ANSWER], "blank"),
        (["import numpy\nQ = numpy.cosine(theta)", ANSWER], "blank"),
        (["Q = 5 W", ANSWER], "blank"),
        (["import thermotables\nQ = 5 * thermotables.cos(theta)", ANSWER], "wrong"),
        (["import thermotables\na = thermotables.cos(0)", "def distance(a, b): return a / b"], "wrong"),
        (["import numpy\ndef distance(a, b): return numpy.ln(a)"], "wrong"),
        (["def distance(a, b): return ln(a)"], "wrong"),
        (["k = 1 / 0", "def distance(a, b): return k"], "wrong"),
    ],
)
def test_the_students_own_fault_is_not_sent_to_review(bench, cells, verdict, tmp_path):
    habit = Habit(cells if ANSWER in cells else [*cells, f'answer("{FUNCTION}", distance)'])
    assert bench.mark(bench.worked(habit, tmp_path), habit.part)[0].verdict == verdict


def test_an_error_is_placed_as_the_student_sees_it_and_a_next_step_is_given(bench, tmp_path):
    mark, _ = bench.mark(bench.worked(Habit(["P = 1\nQ = cosine(theta)", ANSWER], order=[0, 0, 1]), tmp_path))
    assert mark.note.startswith("NameError in cell In [5], line 2 (`Q = cosine(theta)`)")
    assert "Restart the kernel and run all cells" in mark.note


@pytest.mark.parametrize("path", ["C:\\Users\\me\\Data.CSV", "/content/drive/MyDrive/data.csv", "DATA.csv"])
def test_a_path_on_the_students_computer_finds_the_file_that_was_handed_in(bench, path, tmp_path):
    habit = Habit([f"import numpy\n{Q} * numpy.loadtxt({path!r})", ANSWER], order=[], files={"data.csv": "1"})
    assert bench.mark(bench.worked(habit, tmp_path))[0].verdict == "correct"


@pytest.mark.parametrize("value", ["complex(Q, 5)", "[Q, 2 * Q]", "{'a': Q, 'b': 1}", "f'{Q} +/- 900'"])
def test_a_wrapper_does_not_make_two_values_one(bench, value, tmp_path):
    assert bench.mark(bench.worked(wrapped(value), tmp_path))[0].verdict == "unreadable"
