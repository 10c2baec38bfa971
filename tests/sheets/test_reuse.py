"""What lets Typst reuse one student's layout for the next, and that reuse changes nothing."""

import re

import pytest
from support.courses import Course

from grader.figures.lettering import SETTINGS, label_size, label_to_typst
from grader.figures.typesetting import compile_typst
from grader.sheets.solution import solution_source
from grader.sheets.templating import Templates
from grader.sheets.worksheet import worksheet_source

STRING = re.compile(r'"(?:\\.|[^"\\])*"')


@pytest.fixture(scope="module")
def sheets(tmp_path_factory):
    course = Course.built(tmp_path_factory.mktemp("reuse"), ["bowl"], size=2)
    return course.sheet("s1"), course.sheet("s2")


@pytest.mark.parametrize("write", [worksheet_source, solution_source])
def test_two_students_sources_differ_only_inside_strings(sheets, write):
    first, second = (write(sheet, Templates()) for sheet in sheets)
    assert first != second
    assert STRING.sub('""', first) == STRING.sub('""', second)


@pytest.mark.parametrize("label", ["$T_1 = 1471\\,\\mathrm{K}$", "wall 17, 2.58 m", r"$a\hspace{2em}7$"])
def test_a_label_measured_with_other_digits_has_its_own_size(label):
    page = "#set page(width:auto,height:auto,margin:0pt)\n"
    drawn = compile_typst(f"{page}#{{{SETTINGS}box({label_to_typst(label)})}}", "svg")
    size = re.search(rb'viewBox="0 0 ([\d.]+) ([\d.]+)"', drawn).groups()
    assert label_size(label) == pytest.approx(tuple(map(float, size)), abs=0.3)  # points
