"""Compiles a sheet's Typst source, and finds out whose fault a failure is."""

from grader.errors import RadgraderError
from grader.figures.typesetting import compile_typst
from grader.model.sheet import Sheet
from grader.sheets.pdf.fonts import needs_system_fonts
from grader.sheets.templating import Templates


def typeset(source: str, sheet: Sheet, templates: Templates) -> bytes:
    try:
        return compile_typst(source, "pdf", system_fonts=needs_system_fonts(source))
    except RadgraderError as error:
        raise RadgraderError(f"{_culprit(sheet, templates)}: {error}") from error


def _culprit(sheet: Sheet, templates: Templates) -> str:
    if overrides := templates.overrides(".typ.j2"):
        return " or ".join(map(str, overrides))
    return f"The sheet with {', '.join(question.exercise.name for question in sheet.questions)}"
