"""Compiles a sheet's Typst source, and finds out whose fault a failure is."""

from collections.abc import Iterator

from grader.errors import RadgraderError
from grader.figures.typesetting import compile_typst
from grader.model.sheet import Sheet
from grader.sheets.fonts import needs_system_fonts
from grader.sheets.markdown import parse
from grader.sheets.templating import Templates
from grader.sheets.typst_markup import math_typst
from grader.sheets.views import QuestionView


def typeset(source: str, sheet: Sheet, templates: Templates) -> bytes:
    try:
        return compile_typst(source, "pdf", system_fonts=needs_system_fonts(source))
    except RadgraderError as error:
        raise RadgraderError(f"{_culprit(sheet, templates)}: {error}") from error


def _culprit(sheet: Sheet, templates: Templates) -> str:
    for place, tex in _mathematics(sheet):
        try:
            compile_typst(math_typst(tex), "pdf")
        except RadgraderError:
            return f"${tex}$ in {place}"
    if overrides := templates.overrides(".typ.j2"):
        return " or ".join(map(str, overrides))
    return f"The sheet with {', '.join(question.exercise.name for question in sheet.questions)}"


def _mathematics(sheet: Sheet) -> Iterator[tuple[str, str]]:
    wording = [("the instructions", sheet.heading.instructions)]
    for question in sheet.questions:
        view, place = QuestionView(question, "notebook"), f"the exercise {question.exercise.name}"
        texts = [view.statement, view.appendix, *view.assumptions]
        texts += (text for part in view.parts for text in (part.prompt, *part.options.values()))
        texts += (step.reasoning for step in question.exercise.solver.steps)
        texts += (f"${quantity.tex}$" for quantity in question.exercise.solver.quantities.values())
        wording += ((place, text) for text in texts)
    for place, text in wording:
        yield from ((place, node.content) for node in parse(text).walk() if node.type.startswith("math_"))
