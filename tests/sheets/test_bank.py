"""Every exercise of the bank, in every kind of document."""

import json
import re
from dataclasses import replace
from functools import cache
from itertools import pairwise, permutations

import nbformat
import pytest
import typst
from support.pdfs import page_texts, pages_with_ink_in_a_margin, sample_sheet

from grader.bank import Bank
from grader.model.measures.numbers import number_text
from grader.model.quantities import is_named
from grader.model.sheet import Heading
from grader.sheets.html import prompt_html, question_html, solution_html
from grader.sheets.notebook import notebook_bytes
from grader.sheets.pdf.layout import layout_of
from grader.sheets.solution import solution_source
from grader.sheets.templating import Templates
from grader.sheets.views import QuestionView
from grader.sheets.worksheet import worksheet_pdf, worksheet_source

TEMPLATES = Templates()
NAMES = list(Bank().paths)


@cache
def whole_bank():
    return sample_sheet(*NAMES)


def handouts(sheet):
    pieces = [notebook_bytes(sheet, TEMPLATES).decode(), worksheet_source(sheet, TEMPLATES)]
    for question in sheet.questions:
        pieces.append(question_html(question, TEMPLATES))
        pieces += (prompt_html(question, part, TEMPLATES) for part in question.parts)
    return "\n".join(map(str, pieces))


def with_other_answers(question):
    steps = {step.name: 1.07 * question.values[step.name] + 0.013 for step in question.exercise.solver.steps}
    return replace(question, variant=replace(question.variant, values=question.values | steps, calls={}))


def test_handouts_do_not_depend_on_any_answer(monkeypatch):
    # The end of a curve's axis is printed on purpose, rounded up to 1, 2 or 5.
    monkeypatch.setattr("grader.model.sheet.round_up", lambda value: 1000)
    # A picture is made from its Typst source, which is compared in the worksheet.
    monkeypatch.setattr("grader.sheets.images.pictures.Picture.png_uri", "")
    monkeypatch.setattr("grader.sheets.images.pictures.Picture.svg_uri", "")
    sheet = whole_bank()
    other = replace(sheet, questions=tuple(map(with_other_answers, sheet.questions)))
    text = handouts(sheet)
    assert text == handouts(other)
    for part in (part for question in sheet.questions for part in question.parts):
        secrets = [*getattr(part, "rubric", ()), *getattr(part, "hints", ()), getattr(part, "reasoning", "")]
        assert not [secret for secret in secrets if len(secret) > 40 and secret[:40] in text]


@pytest.mark.parametrize("source", [worksheet_source, solution_source])
def test_documents_compile_without_warnings_and_stay_within_the_margins(source):
    sheet = whole_bank()
    pdf, warnings = typst.compile_with_warnings(source(sheet, TEMPLATES).encode(), ignore_system_fonts=True)
    assert [warning.message for warning in warnings] == []
    assert pages_with_ink_in_a_margin(pdf) == []
    printed = "".join(page_texts(pdf)).replace("−", "-").replace(" ", "")
    for question in sheet.questions:
        asked = [slot.step for part in question.parts for slot in part.slots()]
        numbers = [g for g in question.exercise.solver.givens if g.name in question.variables]
        for quantity in (*numbers, *(asked if source is solution_source else ())):
            value = quantity.unit.from_si(question.values[quantity.name])
            assert "=" + number_text(value, quantity.figures).partition("e")[0] in printed


@pytest.mark.parametrize("paper", ["a4", "letter"])
def test_no_page_holds_one_stray_box_and_room_grows_with_the_points(paper):
    sheet = replace(whole_bank(), heading=Heading(paper=paper))
    pdf = worksheet_pdf(sheet, TEMPLATES)
    compared = 0
    for page, text in zip(layout_of(pdf).pages, page_texts(pdf), strict=True):
        asked = {key.partition("[")[0] for key in page.boxes}
        assert len(asked) != 1 or "Given" in text, asked
        numbers = {q.key(p.name) for q in sheet.questions for p in q.parts if p.kind == "number"}
        rooms = [
            (sheet.points[key], page.boxes[below][1] - page.boxes[key][3])
            for key, below in pairwise(page.boxes)
            if {key, below} <= numbers and key.partition(".")[0] == below.partition(".")[0]
        ]
        for (points, room), (other_points, other_room) in permutations(rooms, 2):
            assert room > 25 * points and (room > other_room or points <= other_points)
            compared += 1
    assert compared > 50


def test_a_temperatures_own_tolerance_is_also_given_in_degrees_and_a_pick_has_no_symbol():
    frost, cable, quench = (
        QuestionView(q, "pdf") for q in sample_sheet("frost", "cable", "quench").questions
    )
    assert frost.parts[2].tolerance.split() == ["0.12", "%,", "or", "about", "0.3", "K"]
    assert cable.parts[2].tolerance.split() == ["0.2", "%,", "or", "about", "1", "°F"]
    assert ["=" in given.whole_tex for given in quench.givens[:2]] == [False, True]


def test_the_notebook_is_valid_and_defines_the_givens_exactly():
    sheet = whole_bank()
    notebook = json.loads(notebook_bytes(sheet, TEMPLATES))
    nbformat.validate(notebook)
    cells = ["".join(cell["source"]) for cell in notebook["cells"]]
    for question in sheet.questions:
        exercise, defined = question.exercise, {}
        (place,) = (
            i for i, c in enumerate(cells) if c.startswith(f"# Givens of {exercise.name}, sheet RG1-")
        )
        exec(cells[place], {}, defined)
        picks = {g.name: getattr(question.shown, g.name) for g in exercise.solver.givens if is_named(g)}
        assert defined == question.variables | picks
        assert bool(re.search(r"!\[.+\]\(data:image/png;base64,", cells[place - 1])) == bool(exercise.drawing)


def test_web_pieces_have_real_mathematics_and_nothing_that_a_strict_policy_blocks(monkeypatch):
    monkeypatch.setattr("grader.sheets.images.pictures.Picture.svg_uri", "")
    for question in whole_bank().questions:
        prompts = (prompt_html(question, part, TEMPLATES) for part in question.parts)
        page = "".join([question_html(question, TEMPLATES), *prompts, solution_html(question, TEMPLATES)])
        assert "<math" in page
        assert not re.findall(r" style=|<script|\$|\\[A-Za-z]+", re.sub(r'alt="[^"]*"', "", page))
