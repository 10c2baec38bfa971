"""Folders and handouts as releases wrote them. The samples are never regenerated.

Format 1: collector and kebab for four sample students. s1 is graded, with eta and x wrong and x adjusted to
0.5 of 2. The notebook of s2 (all right) and the PDF of s3 (Q_water wrong) are not graded yet.
"""

import math
import shutil
from pathlib import Path

import pytest
from support.courses import Course, run_command, scores

import grader


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(Path(__file__).parent / "1", tmp_path / "hw")


def test_marks_adjustments_and_handouts_hold(folder):
    grades = grader.grade(folder, trust=True)
    assert scores(grades) == {"s1": 10.5, "s2": 13, "s3": 10, "s4": None}
    assert (grades.problems, grades.notices) == ([], [])
    assert "Right method." in Course(folder).text("feedback/s1.html")


def test_issued_numbers_and_links_hold(folder, capsys):
    grader.build(folder, ["notebook"])
    issued = grader.key(folder)["s4"]["collector"]
    assert (issued["givens"]["qs"], issued["givens"]["A"]) == (840, 5.8)
    assert issued["answers"]["Q_rad"] == pytest.approx(840 * 5.8 * math.cos(math.radians(34)))
    assert run_command(capsys, "export", folder, "links")[0] == 0
    assert "/link/96ba63c94ef56d3318417078873240f832fb3d25" in Course(folder).text("exports/links.csv")
