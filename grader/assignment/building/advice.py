"""What an instructor should know of sheets that could be built all the same."""

from collections.abc import Iterator

from grader.assignment.folder import Assignment
from grader.assignment.record.members import Member
from grader.assignment.roster.following import listed_students
from grader.assignment.settings.adapted import idle_symbols
from grader.model.drawing.fairness import moot_mistakes
from grader.sheets.pdf.fonts import undrawable


def advice_on(assignment: Assignment, listed: list[Member]) -> list[str]:
    return [
        *_font_warnings(assignment, listed),
        *listed_students(assignment.record, assignment.roster)[1],
        *idle_symbols(assignment.settings, assignment.plan.exercises),
        *_moot_warnings(assignment),
    ]


def _moot_warnings(assignment: Assignment) -> Iterator[str]:
    for name, exercise in assignment.plan.exercises.items():
        for mistake in moot_mistakes(exercise):
            yield f"With the ranges set for {name}, the mistake {mistake.name!r} gives a right answer too."


def _font_warnings(assignment: Assignment, listed: list[Member]) -> Iterator[str]:
    settings = assignment.settings
    texts = {f"the name of {member.id}": member.student.name + member.id for member in listed}
    texts["the heading"] = settings.title + settings.course + settings.instructions
    for what, text in texts.items():
        if lacking := undrawable(text):
            yield f"No font here has {lacking} in {what}. Install one, delete the PDFs and build again."
