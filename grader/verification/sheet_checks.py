"""Checks that an exercise can be printed."""

from collections.abc import Sequence

from grader.errors import RadgraderError
from grader.figures import Figure
from grader.model.sheet import Question
from grader.sheets.html import prompt_html, question_html, solution_html
from grader.sheets.notebook import notebook_bytes
from grader.sheets.pictures import authors_call
from grader.sheets.solution import solution_pdf
from grader.sheets.templating import Templates
from grader.sheets.worksheet import worksheet_pdf
from grader.trying import sample_sheet
from grader.verification.findings import Fault

_templates = Templates()


def check_rendering(questions: Sequence[Question]) -> str:
    """Every format on one draw, and the figure wherever a given is at its smallest or largest."""
    question, seed = questions[0], 0
    try:
        for render in (notebook_bytes, worksheet_pdf, solution_pdf):
            render(sample_sheet(question), _templates)
        question_html(question, _templates)
        solution_html(question, _templates)
        for part in question.parts:
            prompt_html(question, part, _templates)
        for mistake in question.exercise.mistakes:
            question.shown.fill(mistake.message)
        for seed in _extremes(questions):
            _check_figure(questions[seed], seed)
    except RadgraderError as error:
        raise Fault(str(error), seed) from error
    return ""


def _extremes(questions: Sequence[Question]) -> list[int]:
    seeds = set()
    for name in questions[0].givens:
        values = [question.values[name] for question in questions]
        seeds |= {values.index(min(values)), values.index(max(values))}
    return sorted(seeds)


def _check_figure(question: Question, seed: int) -> None:
    if drawing := question.exercise.drawing:
        figure = Figure()
        authors_call(drawing, figure, question.shown)
        if collisions := figure.collisions():
            raise Fault(f"in the figure: {collisions[0]}", seed)
