import html
import json
import re

import nbformat
import numpy as np
import pytest
import sympy
from markdown_it import MarkdownIt
from nbclient import NotebookClient
from support.courses import Course
from support.pdfs import CODE, sample_sheet

from grader.model.student import Student
from grader.sandbox.source import filled_calls, parts_named
from grader.sheets.markup.html import markdown_html
from grader.sheets.markup.notebook import markdown_notebook
from grader.sheets.notebook import notebook_bytes
from grader.sheets.templating import Templates

TEMPLATES = Templates()
EYE = np.eye(3)
HOSTILE = r'<img src=x onerror=alert(1)> $a$ \(b\) *c* _d_ `e` [f](g) &amp; """ {{ 1 }} | # ~~h~~'


def test_every_kind_of_part_runs_unanswered_in_a_real_kernel():
    sheet = sample_sheet("bowl", "wedge", "kebab", "grill", "atmosphere")
    data = notebook_bytes(sheet, TEMPLATES)
    assert data == notebook_bytes(sheet, Templates())
    notebook = nbformat.reads(data.decode(), 4)
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    keys = [question.key(part.name) for question in sheet.questions for part in question.parts]
    assert (parts_named(code), filled_calls(code)) == (keys, [])
    assert f'\nSHEET = "{CODE}"' in notebook.cells[1].source

    notebook.cells.insert(0, nbformat.v4.new_code_cell("import sys; sys.modules['grader'] = None"))
    NotebookClient(notebook, timeout=60).execute()
    printed = "".join(output.text for cell in notebook.cells for output in cell.get("outputs", []))
    assert printed.splitlines() == [f"{key} is not answered yet" for key in keys]


def test_names_titles_and_instructions_stay_text():
    student = Student("<b>", f"{HOSTILE}\n\n# Zoë")
    instructions = "<script>x</script> **Show** it: ![a](http://localhost/a.png)\n\n```\nopen"
    sheet = sample_sheet(student=student, title=HOSTILE, course=f"1. {HOSTILE}", instructions=instructions)
    cells = json.loads(notebook_bytes(sheet, TEMPLATES))["cells"]
    page = MarkdownIt("commonmark").enable(["table", "strikethrough"]).render("".join(cells[0]["source"]))
    assert len(cells) == 2
    assert not re.findall(r"<img|<script|<b>|<em>|<s>|(?<!<span>)[$\\]", page)
    assert html.unescape(re.sub("<[^>]*>", "", page)).count(HOSTILE) == 3
    assert "<strong>Show</strong>" in page
    assert "<h3>How to answer</h3>" in page


def test_markdown_means_the_same_after_it_is_made_safe():
    text = (
        "### Rules\n\nUse *your* **own** `a|b`, see [this](https://example.org/a_b).  \nThen $x_1$.\n\n"
        "3. one\n   - inner\n4. two\n\n> quoted\n\n"
        "| a | b |\n| --: | :-: |\n| 1 | $y$ |\n\n$$z$$\n\n```\nx < 1\n```"
    )
    before, after = (re.sub(r"</?p>|\n", "", markdown_html(each)) for each in (text, markdown_notebook(text)))
    assert before == after


@pytest.fixture(scope="module")
def cells():
    sheet = sample_sheet("bowl", "wedge", "kebab", "grill")
    return json.loads(notebook_bytes(sheet, TEMPLATES))["cells"]


@pytest.fixture(scope="module")
def answer(cells):
    names = {}
    exec("".join(cells[1]["source"]), names)
    choice = next(part for part, takes in names["_PARTS"].items() if takes[0] == "one of")
    return lambda part, *value: names["answer"](choice if part == "choice" else part, *value)


@pytest.mark.parametrize(
    ("part", "value", "said"),
    [
        ("bowl.T_s", 300, "no part 'bowl.T_s'. Did you mean 'bowl.T_S'?"),
        ("T_S", ..., "Did you mean 'bowl.T_S'?"),
        ("bowl.T_S", (300, 1e-9), "one number, not 2 values"),
        ("bowl.T_S", abs, "not a function"),
        ("bowl.T_S", True, "not True"),
        ("bowl.T_S", 3 + 4j, "a real number"),
        ("bowl.T_S", 4j, "a real number"),
        ("bowl.T_S", np.nan, "a real number"),
        ("bowl.T_S", 2 * sympy.Symbol("T"), "a real number, not 2*T"),
        ("bowl.Q_B", ["a", "b"], "one formula"),
        ("wedge.F", EYE[:2], "3 rows and 3 columns"),
        ("wedge.F", 0.5, "3 rows and 3 columns"),
        ("bowl.curve", [1, 2, 3], "a list of points"),
        ("bowl.curve", abs, "over="),
        ("kebab.distance", 0.3, "the function itself"),
        ("choice", "Z", "one of the letters A, B"),
        ("choice", "A, C", "one of the letters"),
        ("choice", 2, "in quotes"),
    ],
)
def test_a_wrong_name_or_shape_is_not_recorded(answer, capsys, part, value, said):
    answer(part, value)
    out, err = capsys.readouterr()
    assert out == "" and err.startswith("Not recorded: ") and said in err


@pytest.mark.parametrize(
    ("part", "value"),
    [
        ("bowl.T_S", np.array([[300.0]])),
        ("bowl.T_S", "3 kj"),
        ("bowl.T_S", sympy.Eq(sympy.Symbol("T"), 300)),
        ("bowl.T_S", sympy.sqrt(2)),
        ("bowl.Q_B", sympy.Symbol("T") ** 4),
        ("wedge.F", EYE),
        ("wedge.F", EYE.ravel()),
        ("wedge.F", sympy.eye(3)),
        ("wedge.F", "0 1 0; 1 0 0; 0 0 1"),
        ("wedge.F", [[0, ..., 1], [..., ..., ...], [1, 0, 0]]),
        ("wedge.F[1,2]", 0.5),
        ("bowl.curve", zip(range(5), range(5), strict=True)),
        ("bowl.curve", (np.arange(5), np.arange(5))),
        ("kebab.distance", lambda a: a),
        ("choice", "b"),
        ("choice", "A) because of this"),
    ],
)
def test_what_the_marker_can_read_is_recorded(answer, capsys, part, value):
    answer(part, value)
    out, err = capsys.readouterr()
    assert out.startswith("Recorded ") and err == ""


def test_only_the_first_cell_is_folded_and_its_lines_fit_a_window(cells):
    assert [i for i, cell in enumerate(cells) if cell["metadata"]] == [1]
    assert cells[1]["metadata"] == {"jupyter": {"source_hidden": True}, "cellView": "form"}
    assert cells[1]["source"][0].startswith("# @title ")  # Colab shows this in its place
    assert max(map(len, cells[1]["source"])) <= 90


OWN = """
from grader import Exercise

ex = Exercise("rod", "A rod", statement="A rod is cut.")
metal = ex.given("metal", "material", ["O'Neil's alloy", 'the "other" one'], example="O'Neil's alloy")
L = ex.given("L", "length", 11, 99, 1, "ft", example=20)
half = ex.step("half", L / 2, "ft", "Halve it.")
n = ex.step("n", 2 * L / L, "", "Count them.")
ex.ask(half, "How long is a half?")
ex.ask(n, "How many are there?", whole=True)
ex.ask_choice("true", "Which?", right=["One.", "Two."], wrong={"3.": "No.", "4.": "No."}, reasoning="So.")
"""


def test_picks_us_units_whole_numbers_and_several_letters(tmp_path, capsys):
    (tmp_path / "own").mkdir()
    (tmp_path / "own/rod.py").write_text(OWN, "utf-8")
    course = Course.built(tmp_path / "week", ["rod"], size=1, exercise_folder=tmp_path / "own")
    cells, names = json.loads(course.handout("s1"))["cells"], {}
    for cell in cells:
        exec("".join(cell["source"]) if cell["cell_type"] == "code" else "", names)
    assert names["metal"] in ("O'Neil's alloy", 'the "other" one')
    assert names["L"] == pytest.approx(course.sheet("s1").questions[0].values["L"] / 0.3048)
    capsys.readouterr()
    for value in ("A, C", ["a", "d"], "AC", "A, Z"):
        names["answer"]("rod.true", value)
    for value in (2, 2.5):
        names["answer"]("rod.n", value)
    out, err = capsys.readouterr()
    assert out.count("Recorded") == 4
    assert "any of the letters A, B, C, D" in err and "a whole number, not 2.5" in err
