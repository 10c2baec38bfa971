"""Feedback for "Re-Upload Submissions".

Canvas takes a file only under a name from its own download, and shows it under the name of the student's
file. So feedback on a notebook has to be a notebook, and feedback on a PDF a PDF.
"""

import json
import re
from pathlib import PurePosixPath

from grader.assignment.folder import Assignment
from grader.assignment.grading.remarking import counting_reading
from grader.assignment.record.members import Member
from grader.assignment.record.results import result_of
from grader.assignment.reports.feedback import question_feedback
from grader.lms.archives import zip_bytes
from grader.sheets.markup.notebook import markdown_notebook
from grader.sheets.pdf.documents import typeset

ENDINGS = (".ipynb", ".pdf", ".zip", ".html")
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")


def feedback_file(assignment: Assignment, member: Member, name: str) -> tuple[str, bytes]:
    """The name to upload, and the content. For a file of any other kind, it is the web page."""
    page = assignment.feedback(member).read_bytes()
    match PurePosixPath(name).suffix.lower():
        case ".ipynb":
            cell = {"cell_type": "markdown", "id": "feedback", "metadata": {}}
            cells = [cell | {"source": markdown_notebook(_markdown(assignment, member))}]
            return name, json.dumps(
                {"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 5}
            ).encode()
        case ".pdf":
            sheet, templates = assignment.sheet(member), assignment.templates
            context = {"student": sheet.student, "code": sheet.code, "heading": sheet.heading}
            source = templates.render("lms/feedback.typ.j2", body=_markdown(assignment, member), **context)
            return name, typeset(source, sheet, templates)
        case ".zip":
            return name, zip_bytes({"feedback.html": page})
    return name.removesuffix(".html") + ".html", page


def _markdown(assignment: Assignment, member: Member) -> str:
    sheet, result = assignment.sheet(member), result_of(assignment.record, member.id)
    reading, show_answers = counting_reading(assignment, member)[1], assignment.settings.show_answers
    assert result
    return assignment.templates.render(
        "lms/feedback.md.j2",
        sheet=sheet,
        result=result,
        questions=[question_feedback(q, reading, result.parts, show_answers) for q in sheet.questions],
        notes=reading.notes,
        left_out=[key for key in sheet.points if key not in result.parts],
        text=lambda text: _PUNCTUATION.sub(r"\\\g<0>", " ".join(str(text).split())),
    )
