"""Drawing the variants that students do not have yet. What was issued stays."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

from grader.assignment.folder import Assignment
from grader.assignment.helpers import Helpers
from grader.assignment.record import members
from grader.assignment.record.members import Issued, Member
from grader.assignment.roster.class_list import file_stem
from grader.assignment.roster.following import listed_students
from grader.assignment.roster.teams import Teams
from grader.assignment.settings.schema import FILE_NAME, ExerciseSettings
from grader.errors import RadgraderError
from grader.model.drawing.draws import draw, student_seed
from grader.model.key import question_data
from grader.model.sheet import Sheet
from grader.model.sheet_code import make_sheet_code
from grader.model.student import SPARE, Student
from grader.suggestions import nearest
from grader.workers.progress import Progress, silent

ISSUED = "issued to nobody"  # in the record, where an empty class leaves no other trace of it


def issue(
    assignment: Assignment, helpers: Helpers, progress: Progress = silent, spares: int = 0
) -> list[Member]:
    """Give everyone on the class list, and each spare, a whole sheet. Call with the folder locked."""
    record, issuer = assignment.record, Issuer(assignment)
    students = listed_students(record, assignment.roster)[0]
    if assignment.settings.groups and students and not any(student.group for student in students):
        raise RadgraderError(f"{FILE_NAME} asks for groups, but {assignment.roster} has no column `group`.")
    nameless = [member.student for member in members.all_members(record) if member.student.is_spare]
    nameless += [Student(f"{SPARE}{number}") for number in range(1, spares + 1)]
    students = list({student.id: student for student in (*nameless, *students)}.values())
    known = {member.id for member in members.all_people(record)}
    new = {} if assignment.settings.groups else {each.id: each for each in students if each.id not in known}
    helpers.expect(len(new))
    drawn = helpers.each(partial(_missing, student_id, {}) for student_id in new)
    for done, student in enumerate(students):
        progress("Drawing numbers", done, len(students))
        issuer.issue_to(student, next(drawn) if student.id in new else None)
        record.checkpoint()
    progress("Drawing numbers", len(students), len(students))
    record.begin()  # the portal may have added someone to the list meanwhile
    if not record.is_read_only:
        members.follow_roster(record, listed_students(record, assignment.roster)[0])
        if not students:
            record.remember(ISSUED, True)
    record.commit()
    issued = members.all_members(record)
    _check_ids(assignment, issued)
    unlisted = [member for member in issued if member.student.is_spare and not member.listed]
    return [member for member in issued if member.listed] + sorted(
        unlisted, key=lambda member: len(member.id)
    )


class Issuer:
    def __init__(self, assignment: Assignment) -> None:
        self._assignment = assignment
        self._stems = {member.stem.casefold() for member in members.all_members(assignment.record)}
        self._teams = Teams(assignment)

    def issue_to(self, person: Student, drawn: dict[str, Issued] | None = None) -> None:
        """Whatever this student's sheet lacks, or their team's. The caller commits.

        `drawn` is what they get if they have no team and no sheet.
        """
        record, settings = self._assignment.record, self._assignment.settings
        student = self._teams.holder_for(person)
        before = members.issued_to(record, student.id)
        if drawn is None or before or student.id != person.id:
            drawn = _missing(student.id, before, self._assignment)
        after = before | drawn
        record.begin()
        self._teams.seat(person, student)
        if not record.value("SELECT 1 FROM students WHERE id = ?", student.id):
            # With the exercises in it, next week's copy of these settings gives other codes.
            tries = (
                make_sheet_code(settings.secret, student.id, *settings.all_exercises, str(i)) for i in count()
            )
            code = next(c for c in tries if not record.value("SELECT 1 FROM students WHERE code = ?", c))
            members.add_member(record, student, file_stem(student.id, self._stems), code)
        if after != before:
            members.store_issued(record, student.id, after)


def key(folder: Path | str, *, progress: Progress = silent) -> dict[str, dict[str, Any]]:
    """Every student's givens and answers in SI, by id and exercise."""
    return dict(keys_by_student(folder, progress))


def keys_by_student(folder: Path | str, progress: Progress) -> Iterator[tuple[str, dict[str, Any]]]:
    sheets = issued_sheets(folder, progress)
    with Assignment(folder) as assignment:
        people = {member.id: member.people for member in members.all_members(assignment.record)}
    return ((person.id, sheet_key(sheet)) for sheet in sheets for person in people[sheet.student.id])


def sheet_key(sheet: Sheet) -> dict[str, Any]:
    return {question.exercise.name: question_data(question) for question in sheet.questions}


def issued_sheets(folder: Path | str, progress: Progress) -> Iterator[Sheet]:
    """Issues what is missing at once, and reads the sheets as they are asked for."""
    with Assignment(folder) as assignment, assignment.locked(progress), Helpers(assignment) as helpers:
        listed = issue(assignment, helpers, progress)

    def sheets() -> Iterator[Sheet]:
        with Assignment(folder) as reopened:
            yield from map(reopened.sheet, listed)

    return sheets()


def _missing(student_id: str, issued: dict[str, Issued], assignment: Assignment) -> dict[str, Issued]:
    """New exercises, and those whose parts the instructor has chosen anew."""
    plan, settings = assignment.plan, assignment.settings
    changed = {}
    for name in plan.exercises_of(student_id, issued):
        selection = list(settings.by_exercise.get(name, ExerciseSettings()).parts)
        parts = [part.name for part in plan.parts[name]]
        if name not in issued:
            variant = draw(plan.exercises[name], student_seed(settings.secret, student_id))
            changed[name] = Issued(variant, parts, selection)
        elif issued[name].selection != selection:
            changed[name] = replace(issued[name], parts=parts, selection=selection)
    return changed


def _check_ids(assignment: Assignment, issued: list[Member]) -> None:
    settings, holders = assignment.settings, {member.id for member in issued}
    team_of = {person.id: member.id for member in issued for person in member.people}
    tables = {"extensions": (settings.deadline.extensions, holders), "teams": (settings.teams, set(team_of))}
    for table, (named, ids) in tables.items():
        for student_id in (each for each in named if each not in ids):
            fault = f"is not in the class list. {nearest(student_id, ids)}"
            if student_id in team_of:
                fault = f"shares a sheet, and a team has one deadline. Write {team_of[student_id]!r} instead."
            raise RadgraderError(f"{FILE_NAME}, [{table}]: {student_id!r} {fault}".strip())
