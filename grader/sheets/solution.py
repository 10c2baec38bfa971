"""A student's worked solution, as a PDF."""

from grader.model.sheet import Sheet
from grader.sheets.pdf.documents import typeset
from grader.sheets.solved import SolvedView
from grader.sheets.templating import Templates
from grader.sheets.views import sheet_context


def solution_source(sheet: Sheet, templates: Templates) -> str:
    # A notebook carries every part, and one solution serves for all ways of handing in.
    return templates.render("solution.typ.j2", **sheet_context(sheet, "notebook", SolvedView))


def solution_pdf(sheet: Sheet, templates: Templates) -> bytes:
    return typeset(solution_source(sheet, templates), sheet, templates)
