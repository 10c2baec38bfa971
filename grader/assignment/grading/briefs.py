"""What reading a notebook needs to know of its sheet. No answer is among it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING

from grader.assignment.folder import Assignment
from grader.assignment.helpers import Helpers, lots_of
from grader.assignment.record.members import Member, find_member
from grader.sandbox.request import RunRequest

if TYPE_CHECKING:
    from grader.model.sheet import Sheet

_ASKED_TOGETHER = 16


@dataclass(frozen=True)
class Brief:
    member: Member
    request: RunRequest
    keys_by_letter: dict[tuple[str, str], str]


def briefs(helpers: Helpers, students: Sequence[str]) -> Iterator[Brief]:
    lots = lots_of(students, _ASKED_TOGETHER)
    return chain.from_iterable(helpers.each((partial(_briefs, lot) for lot in lots), urgent=True))


def _briefs(students: Sequence[str], assignment: Assignment) -> list[Brief]:
    members = [find_member(assignment.record, student) for student in students]
    sheets = ((member, assignment.sheet(member)) for member in members)
    return [Brief(member, run_request(sheet), _keys_by_letter(sheet)) for member, sheet in sheets]


def run_request(sheet: "Sheet") -> RunRequest:
    from grader.model.parts import CurvePart, FunctionPart

    request = RunRequest([])
    for question in sheet.questions:
        request.givens[question.exercise.name] = question.variables
        for part in question.parts:
            key = question.key(part.name)
            request.parts.append(key)
            if isinstance(part, CurvePart):
                request.curves[key] = (0.0, question.span(part))
            elif isinstance(part, FunctionPart):
                request.calls[key] = [
                    {a.name: call[a.name] for a in part.arguments} for call in question.calls(part)
                ]
    return request


def _keys_by_letter(sheet: "Sheet") -> dict[tuple[str, str], str]:
    return {(q.exercise.name, q.letter(part)): q.key(part.name) for q in sheet.questions for part in q.parts}
