"""Grading an assignment, and setting marks by hand."""

import logging
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Any

from grader.assignment.building.corrections import check_issued
from grader.assignment.folder import Assignment
from grader.assignment.grading.remarking import Remarking, counting_reading, is_stale, update_results
from grader.assignment.grading.running import Running, read_notebooks
from grader.assignment.grading.upgrades import tell_changes
from grader.assignment.helpers import Helpers
from grader.assignment.record import attempts, members
from grader.assignment.record.adjustments import add_adjustment, adjustments_of
from grader.assignment.record.earned import release_earned
from grader.assignment.record.members import Member
from grader.assignment.record.problems import Problem, all_problems
from grader.assignment.record.results import Result, all_grades, count_without_result, result_of
from grader.assignment.reports.summaries import write_summaries
from grader.assignment.roster.following import listed_students
from grader.errors import RadgraderError
from grader.sandbox.timeouts import DEFAULT_TIMEOUT
from grader.suggestions import nearest
from grader.workers.progress import Progress, silent

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Grades:
    folder: Path
    problems: list[Problem]
    notices: list[str]

    def results(self) -> Iterator[tuple[str, Result]]:
        """Each student's id and result, read from the record one at a time."""
        with Assignment(self.folder) as assignment:
            for member, result in all_grades(assignment.record):
                yield member.id, result

    def json_members(self) -> Iterator[tuple[str, Any]]:
        """The members of `as_json`, with the students as an iterator of pairs."""
        yield "students", ((student_id, result.as_json()) for student_id, result in self.results())
        yield "problems", [vars(problem) for problem in self.problems]
        yield "notices", self.notices

    def as_json(self) -> dict[str, Any]:
        return {name: dict(value) if name == "students" else value for name, value in self.json_members()}


def grade(
    folder: Path | str,
    paths: Sequence[Path | str] = (),
    *,
    saved: bool = False,
    timeout: float = DEFAULT_TIMEOUT,
    trust: bool = False,
    resolve: bool = False,
    times: Mapping[str, datetime] | None = None,
    progress: Progress = silent,
) -> Grades:
    """Take in files, folders or zips (by default the submissions folder), and write marks and feedback.

    `times` says, by id, when a platform last received work from each student.
    """
    running = Running(saved, timeout, trust)
    with Assignment(folder) as assignment, assignment.locked(progress), Helpers(assignment) as helpers:
        helpers.expect(count_without_result(assignment.record))
        from grader.assignment.grading.intake import take_in  # its readers load while the exercises do

        assignment.sweep()
        notices = follow_class_list(assignment)
        sources = [Path(path) for path in paths] or [
            p for p in [assignment.path / "submissions"] if p.exists()
        ]
        for source in sources:
            if assignment.path.resolve().is_relative_to(source.resolve()):
                raise RadgraderError(f"{source} holds the assignment itself. Name the submissions alone.")
        take_in(assignment, members.all_members(assignment.record), sources, progress, helpers.expect)
        _set_times(assignment, times or {})
        # Before any notebook is read, since marking begins as soon as the first ones are.
        changes = check_issued(assignment, members.all_members(assignment.record), resolve=resolve)
        if resolve:
            release_earned(assignment.record)
            assignment.record.commit()
        remarking = Remarking(assignment, helpers)
        notices += read_notebooks(assignment, running, progress, helpers, on_read=remarking.ahead) + changes
        _settle(assignment, helpers, remarking, progress)
        notices += tell_changes(assignment)
        return Grades(assignment.path, all_problems(assignment.record), notices)


def adjust(folder: Path | str, student_id: str, part: str, score: float | None, note: str = "") -> Result:
    """Set the mark of a part such as "cupola.Q" by hand, or with None go back to the marker's."""
    with Assignment(folder) as assignment, assignment.locked():
        result = set_mark(assignment, members.find_member(assignment.record, student_id), part, score, note)
        settle(assignment)
        return result


def set_mark(
    assignment: Assignment,
    member: Member,
    key: str,
    score: float | None,
    note: str,
    who: str = "",
    ticks: Mapping[str, bool] | None = None,
) -> Result:
    """Call with the folder locked."""
    points = assignment.sheet(member).points
    if key not in points:
        raise RadgraderError(
            f"{key!r} is not a part on the sheet of {member.id}. {nearest(key, points)}".strip()
        )
    if score is None and key not in adjustments_of(assignment.record, member.id):
        raise RadgraderError(f"{key} of {member.id} was not marked by hand.")
    if score is not None and not (math.isfinite(score) and 0 <= score <= points[key]):
        raise RadgraderError(f"{key} is worth {points[key]:g} points, so its score cannot be {score:g}.")
    reading = counting_reading(assignment, member)[1]
    add_adjustment(assignment.record, member.id, key, score, note, reading, who, ticks)
    assignment.record.commit()
    update_results(assignment, [member])
    result = result_of(assignment.record, member.id)
    assert result is not None
    return result


def settle(assignment: Assignment, progress: Progress = silent) -> None:
    """Make every result, grades.csv and report.html agree with the record. Call with the folder locked."""
    if assignment.record.is_read_only:
        if any(is_stale(assignment, member) for member in members.all_members(assignment.record)):
            log.warning("%s is read-only, so these are the marks as last graded.", assignment.path)
        return
    with Helpers(assignment) as helpers:
        _settle(assignment, helpers, Remarking(assignment, helpers), progress)


def _settle(assignment: Assignment, helpers: Helpers, remarking: Remarking, progress: Progress) -> None:
    remarking.finish(members.all_members(assignment.record), progress)
    helpers.ask(write_summaries).outcome()


def follow_class_list(assignment: Assignment) -> list[str]:
    """Take changed names from roster.csv. Returns notices for the instructor."""
    record, path = assignment.record, assignment.roster
    record.begin()  # the portal may be adding someone to both
    try:
        known = {person.id for person in members.all_people(record)}
        students, notices = listed_students(record, path) if path.exists() else (None, [])
        if not known and students != []:
            raise RadgraderError(
                f"No sheets have been issued yet. Run `radgrader build {assignment.path}` first."
            )
        if students is not None and not record.is_read_only:
            members.follow_roster(record, students)
    finally:
        record.commit()
    if new := [student.id for student in students or [] if student.id not in known]:
        notices.append(f"{len(new)} in the class list, such as {new[0]}, have no sheet yet. Build again.")
    return notices


def _set_times(assignment: Assignment, times: Mapping[str, datetime]) -> None:
    """A student's time is that of their latest hand-in. Earlier ones keep theirs."""
    for student_id, time in times.items():
        own = attempts.attempts_of(assignment.record, student_id)
        for attempt in own:
            is_latest = attempt == own[-1] or attempts.came_together(attempt, own[-1])
            if is_latest and attempt.receipt.handed_in is None:
                handed_in = assignment.settings.deadline.localised(time).timestamp()
                receipt = replace(attempt.receipt, handed_in=handed_in)
                attempts.store_receipt(assignment.record, attempt, receipt)
    assignment.record.commit()
