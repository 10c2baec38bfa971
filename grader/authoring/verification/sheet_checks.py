"""Checks that an exercise can be printed."""

from collections.abc import Sequence
from pathlib import Path

from grader.authoring.trying import sample_sheet
from grader.authoring.verification.findings import blaming, printing
from grader.errors import RadgraderError
from grader.model.sheet import Question
from grader.sheets.faults import check_question
from grader.sheets.html import prompt_html, question_html, solution_html
from grader.sheets.images.pictures import draw
from grader.sheets.notebook import notebook_bytes
from grader.sheets.solution import solution_pdf
from grader.sheets.templating import Templates
from grader.sheets.worksheet import worksheet_pdf

_FIGURE_EVERY = 25  # draws
_templates = Templates()


def check_rendering(questions: Sequence[Question], file: Path) -> str:
    """Every format on one draw. The figures and appendix on many, among them each given's extremes."""
    for seed in sorted({*_extremes(questions), *range(0, len(questions), _FIGURE_EVERY)}):
        with blaming(seed, printing(seed)):
            check_question(questions[seed], file)
            _check_figures(questions[seed], file)
    with blaming(0, printing(0)):
        _render(questions[0])
    return ""


def _render(question: Question) -> None:
    for render in (notebook_bytes, worksheet_pdf, solution_pdf):
        render(sample_sheet(question), _templates)
    question_html(question, _templates)
    solution_html(question, _templates)
    for part in question.parts:
        prompt_html(question, part, _templates)


def _extremes(questions: Sequence[Question]) -> set[int]:
    seeds = set()
    for name in questions[0].givens:
        values = [question.values[name] for question in questions]
        seeds |= {values.index(min(values)), values.index(max(values))}
    return seeds


def _check_figures(question: Question, file: Path) -> None:
    for illustration in question.exercise.illustrations:
        if collisions := draw(question, illustration).collisions():
            line = getattr(getattr(illustration.draw, "__code__", None), "co_firstlineno", 0)
            place = f"{file}, line {line}" if line else file
            raise RadgraderError(f"{place}: in the figure, {collisions[0]}")
