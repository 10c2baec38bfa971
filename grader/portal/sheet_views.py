"""A sheet as its student gets it. The instructor can ask for the same."""

import json
from collections.abc import Mapping
from typing import Any

from flask import Response

from grader.assignment.record.members import Member
from grader.assignment.record.pages import note_edition
from grader.model.reading import Answer
from grader.portal.site import assignment, download, page
from grader.portal.standing import Standing
from grader.portal.typed_answers import fields_of, previews, typed_in
from grader.sheets.notebook import notebook_bytes
from grader.sheets.pdf.layout import layout_of
from grader.sheets.views import sheet_context
from grader.sheets.worksheet import worksheet_pdf

_HANDOUTS = {"ipynb": (notebook_bytes, "application/x-ipynb+json"), "pdf": (worksheet_pdf, "application/pdf")}


def sheet_page(member: Member, standing: Standing, draft: Mapping[str, Answer], **more: Any) -> Response:
    sheet = assignment().sheet(member)
    fields = fields_of(sheet.questions)
    answers, context = typed_in(draft, fields), sheet_context(sheet, "web")
    context.update(answers=answers, shown=json.dumps(answers), previews=previews(answers, fields))
    answered = {key.partition("[")[0] for key in answers}
    return page("sheet", **context, member=member, standing=standing, answered=answered, **more)


def handout_of(member: Member, ending: str) -> Response:
    render, kind = _HANDOUTS[ending]
    built = assignment().handout(member, ending)
    if built.exists():
        return download(built.read_bytes(), built.name, kind)
    content = render(assignment().sheet(member), assignment().templates)
    if ending == "pdf":
        note_edition(assignment().record, member.code, layout_of(content))
        assignment().record.commit()
    return download(content, built.name, kind)
