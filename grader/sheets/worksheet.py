"""A student's worksheet: a PDF to print, or to fill in on screen."""

from collections.abc import Iterator

from grader.model.sheet import Sheet
from grader.sheets.pdf.documents import typeset
from grader.sheets.pdf.form_fields import LINK, Field, with_fields
from grader.sheets.templating import Templates
from grader.sheets.views import QuestionView, sheet_context

_WHAT_TO_TYPE = {"formula": "a formula", "equation": "an equation", "text": "your answer in words"}
_WITHOUT_WORKING = ("choice", "curve", "text")
_MOST_WORK = 5


def worksheet_source(sheet: Sheet, templates: Templates) -> str:
    return _source(sheet, templates)[0]


def worksheet_pdf(sheet: Sheet, templates: Templates) -> bytes:
    source, fields = _source(sheet, templates)
    return with_fields(typeset(source, sheet, templates), fields, sheet.code)


def _source(sheet: Sheet, templates: Templates) -> tuple[str, list[Field]]:
    context = sheet_context(sheet, "pdf")
    fields = [field for question in context["questions"] for field in _fields(question)]
    links = {field.key: f"{LINK}{index}" for index, field in enumerate(fields)}
    return templates.render("worksheet.typ.j2", **context, links=links, work=_work(sheet)), fields


def _work(sheet: Sheet) -> dict[str, float]:
    """How much working each part takes. The author's points tell, whatever the assignment makes of them."""
    return {
        question.key(name): 0 if part.kind in _WITHOUT_WORKING else min(part.points, _MOST_WORK)
        for question in sheet.questions
        for name, part in question.exercise.parts.items()
    }


def _fields(question: QuestionView) -> Iterator[Field]:
    for part in question.parts:
        place = f"Exercise {question.number}, part {part.letter}"
        number = f"a number in {part.unit.text}" if part.unit and part.unit.text else "a number"
        if part.kind == "table":
            for row, cells in part.cells.items():
                yield from (
                    Field(key, f"{place}, row {row}, column {c}: {number}") for c, key in cells.items()
                )
        elif part.kind == "number":
            yield Field(part.key, f"{place}: {number}")
        elif part.kind in _WHAT_TO_TYPE:
            tooltip = f"{place}: {_WHAT_TO_TYPE[part.kind]}"
            yield Field(part.key, tooltip, multiline=True, prose=part.kind == "text")
        else:
            letters = "all letters that apply" if part.is_many else "one letter"
            yield Field(part.key, f"{place}: {letters}, {part.letters[0]} to {part.letters[-1]}")
