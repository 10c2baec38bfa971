"""The students in the record, and the variants that were issued to them."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from grader.assignment.record.database import Record, as_json, digest
from grader.errors import RadgraderError
from grader.model.student import Student
from grader.model.variant import Variant
from grader.suggestions import nearest

_MEMBERS = """SELECT details, stem, code, listed, issue,
    (SELECT json_group_array(json_array(position, json(details))) FROM teammates WHERE team = id)
    FROM students"""
_PEOPLE = """SELECT details, stem, code, listed, issue FROM (
    SELECT student AS id, mate.position, mate.details, stem, code, mate.listed, issue
    FROM teammates AS mate JOIN students ON team = students.id
    UNION ALL SELECT id, position, details, stem, code, listed, issue
    FROM students WHERE NOT EXISTS (SELECT 1 FROM teammates WHERE team = id))"""


@dataclass(frozen=True, slots=True)
class Member:
    """Whoever has a sheet: a student, or a team."""

    student: Student
    stem: str  # the name of their files
    code: str
    listed: bool  # whether they are still on the class list
    issue: str  # changes whenever their variants do
    team: tuple[Student, ...] = ()

    @property
    def people(self) -> tuple[Student, ...]:
        """Those who get its grade."""
        return self.team or (self.student,)

    @property
    def id(self) -> str:
        return self.student.id


@dataclass(frozen=True)
class Issued:
    variant: Variant
    parts: list[str]  # those on the handout
    selection: list[str]  # what the settings asked for then; empty for all parts


def all_members(record: Record) -> list[Member]:
    return [_member(*row) for row in record.rows(f"{_MEMBERS} ORDER BY position, id")]


def all_people(record: Record) -> list[Member]:
    """One for each student. Those of a team have its stem and its code."""
    return [_member(*row) for row in record.rows(f"{_PEOPLE} ORDER BY position, id")]


def find_person(record: Record, student_id: str) -> Member | None:
    return next((_member(*row) for row in record.rows(f"{_PEOPLE} WHERE id = ?", student_id)), None)


def sheet_holder(record: Record, student_id: str) -> Member | None:
    """The student, or their team."""
    query = f"{_MEMBERS} WHERE id = coalesce((SELECT team FROM teammates WHERE student = ?1), ?1)"
    return next((_member(*row) for row in record.rows(query, student_id)), None)


def find_member(record: Record, student_id: str) -> Member:
    member = sheet_holder(record, student_id)
    if member is None:
        hint = nearest(student_id, (each.id for each in all_people(record)))
        raise RadgraderError(f"No sheet was issued to a student with the id {student_id!r}. {hint}".strip())
    return member


def add_member(record: Record, student: Student, stem: str, code: str) -> None:
    record.rows(
        "INSERT INTO students VALUES (?, 0, ?, ?, ?, 1, '')", student.id, _details(student), stem, code
    )
    record.rows("REPLACE INTO arrivals VALUES (?, ?)", student.id, record.opened)


def joined_after(record: Record, student_id: str, moment: float) -> bool:
    """Whether their sheet was issued after this time, and in a later run than the class's."""
    query = "SELECT min(coalesce(at, 0)) FROM students LEFT JOIN arrivals ON student = id"
    own = record.value("SELECT at FROM arrivals WHERE student = ?", student_id) or 0
    return bool(own > moment and own > record.value(query))


def follow_roster(record: Record, students: Sequence[Student]) -> None:
    """Take names and order from the class list. Someone who has left it is kept, but no longer listed."""
    wanted = {student.id: (position, _details(student), 1) for position, student in enumerate(students)}
    _update(record, "teammates", "student", wanted, len(students))
    for team in (member for member in all_members(record) if member.team):
        if present := [each for each in team.team if each.id in wanted]:
            named = replace(team.student, name=", ".join(each.name or each.id for each in present))
            wanted[team.id] = wanted[present[0].id][0], _details(named), 1
    _update(record, "students", "id", wanted, len(students))


def _update(
    record: Record, table: str, key: str, wanted: Mapping[str, tuple[int, str, int]], end: int
) -> None:
    for student_id, *stored in record.rows(f"SELECT {key}, position, details, listed FROM {table}"):
        row = wanted.get(student_id, (end, stored[1], 0))
        if tuple(stored) != row:
            query = f"UPDATE {table} SET position = ?, details = ?, listed = ? WHERE {key} = ?"
            record.rows(query, *row, student_id)


def set_team(record: Record, student: Student, team_id: str | None) -> None:
    record.rows("DELETE FROM teammates WHERE student = ?", student.id)
    if team_id is not None:
        record.rows("INSERT INTO teammates VALUES (?, ?, 0, ?, 1)", student.id, team_id, _details(student))


def issued_to(record: Record, student_id: str) -> dict[str, Issued]:
    stored = json.loads(record.value("SELECT issued FROM variants WHERE student = ?", student_id) or "{}")
    return {
        name: Issued(Variant(**one["variant"]), one["parts"], one["selection"])
        for name, one in stored.items()
    }


def store_issued(record: Record, student_id: str, issued: Mapping[str, Issued]) -> None:
    text = as_json({name: vars(one) | {"variant": vars(one.variant)} for name, one in issued.items()})
    record.rows("REPLACE INTO variants VALUES (?, ?)", student_id, text)
    record.rows("UPDATE students SET issue = ? WHERE id = ?", digest(text), student_id)


def _details(student: Student) -> str:
    """Without a group it is as format 1 wrote it, so that a read-only record needs no change."""
    return as_json({name: text for name, text in vars(student).items() if text or name != "group"})


def _member(details: str, stem: str, code: str, listed: int, issue: str, team: str = "[]") -> Member:
    seats = json.loads(team) if team != "[]" else []
    mates = tuple(Student(**each) for _, each in sorted(seats, key=lambda pair: pair[0]))
    return Member(Student(**json.loads(details)), stem, code, bool(listed), issue, mates)
