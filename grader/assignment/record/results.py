"""A student's marks and total, as the record keeps them."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from grader.assignment.record.database import Record, as_json
from grader.assignment.record.members import Member, all_members, all_people
from grader.marking.marks import Mark, tidy, total


@dataclass
class Result:
    score: float | None  # None if nothing gradable was handed in
    max: float
    parts: dict[str, Mark] = field(default_factory=dict)
    attempt: int | None = None  # the one that counts
    file: str = ""
    late: bool = False
    penalty: float = 0  # points already taken off the score
    flags: list[str] = field(default_factory=list)  # for the instructor alone
    kept: list[str] = field(default_factory=list)  # parts whose mark is an earlier, higher one
    passed_over: list[str] = field(default_factory=list)  # other hand-ins, which are kept and do not count

    @property
    def pending(self) -> float:
        """Points that wait for the instructor's review."""
        return total(mark.max for mark in self.parts.values() if mark.verdict == "review")

    @property
    def fraction(self) -> float | None:
        return None if self.score is None or not self.max else self.score / self.max

    def as_json(self) -> dict[str, Any]:
        return {
            "score": None if self.score is None else tidy(self.score),
            "max": tidy(self.max),
            "pending": self.pending,
            "late": self.late,
            "penalty": tidy(self.penalty),
            "file": self.file,
            "flags": self.flags,
            "parts": {key: mark.as_json() for key, mark in self.parts.items()},
        }


def store_result(record: Record, student_id: str, fingerprint: str, result: Result) -> None:
    stored = vars(result) | {"parts": {key: mark.as_stored() for key, mark in result.parts.items()}}
    record.rows("REPLACE INTO results VALUES (?, ?, ?)", student_id, fingerprint, as_json(stored))


def result_of(record: Record, student_id: str) -> Result | None:
    text = record.value("SELECT result FROM results WHERE student = ?", student_id)
    if text is None:
        return None
    result = Result(**json.loads(text))
    stored: dict[str, Any] = result.parts
    result.parts = {key: Mark.from_stored(mark) for key, mark in stored.items()}
    return result


def count_without_result(record: Record) -> int:
    return int(record.value("SELECT count(*) FROM students WHERE id NOT IN (SELECT student FROM results)"))


def all_results(record: Record) -> Iterator[tuple[Member, Result]]:
    """In the class list's order, one at a time. Someone who left the list appears if they have a score."""
    return _with_results(record, all_members(record))


def all_grades(record: Record) -> Iterator[tuple[Member, Result]]:
    """As `all_results`, but a team's result comes once for each of its students."""
    return _with_results(record, all_people(record))


def _with_results(record: Record, members: list[Member]) -> Iterator[tuple[Member, Result]]:
    copying, teams = record.recall("copying") or {}, dict(record.rows("SELECT student, team FROM teammates"))
    for member in members:
        result = result_of(record, holder := teams.get(member.id, member.id))
        if result and (member.listed or result.score is not None):
            result.flags += [copying[holder]] if holder in copying else []
            yield member, result
