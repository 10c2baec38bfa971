"""Bringing results and feedback up to date with the record. Only what has changed is marked again."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from grader.assignment.folder import Assignment
from grader.assignment.grading.passed_over import account_for
from grader.assignment.grading.upgrades import Keeper, Remarked
from grader.assignment.helpers import Helpers, Task, lots_of
from grader.assignment.record.adjustments import adjustments_of
from grader.assignment.record.attempts import Attempt, attempts_of, counting_attempt, reading_of
from grader.assignment.record.database import Record, digest
from grader.assignment.record.decisions import last_decision
from grader.assignment.record.members import Member
from grader.assignment.record.problems import Problem, set_problems
from grader.assignment.record.results import Result, store_result
from grader.assignment.review.transcribed import as_marked
from grader.files.atomic import write_atomically
from grader.model.reading import Reading
from grader.workers.progress import Progress, silent

_MARKED_TOGETHER = 4
_STORED_TOGETHER = 20


@dataclass(frozen=True)
class _Marked:
    student: str
    fingerprint: str
    result: Result
    beside: list[Problem]
    marking: Remarked | None

    def store(self, record: Record) -> None:
        if self.marking:
            self.marking.store(record, self.result)
        set_problems(record, f"attempts of {self.student}", self.beside)
        store_result(record, self.student, self.fingerprint, self.result)


class Remarking:
    """Call with the folder locked."""

    def __init__(self, assignment: Assignment, helpers: Helpers) -> None:
        self._assignment, self._helpers = assignment, helpers
        self._under_way: deque[Task[list[_Marked]]] = deque()
        self._begun: set[str] = set()
        self._stored = 0

    def ahead(self, members: Sequence[Member]) -> None:
        """Begin with those whose work is all read and committed, if other processes can."""
        if self._helpers.are_elsewhere:
            self._begin([member for member in members if is_stale(self._assignment, member)])
            while self._under_way and self._under_way[0].is_done:
                self._store(self._under_way.popleft().outcome())

    def finish(self, members: Sequence[Member], progress: Progress = silent) -> None:
        record, waiting = self._assignment.record, list[_Marked]()
        stale = [each for each in members if each.id not in self._begun and is_stale(self._assignment, each)]
        record.commit()
        self._helpers.expect(len(stale))
        self._begin(stale)
        while self._under_way:
            waiting += self._under_way.popleft().outcome()
            # Marked first and stored afterwards, so that hand-ins never wait for the marker.
            if len(waiting) >= _STORED_TOGETHER or not self._under_way:
                self._store(waiting)
                waiting.clear()
                record.commit()
                progress("Marking", self._stored, len(self._begun))

    def _begin(self, members: Sequence[Member]) -> None:
        self._begun.update(member.id for member in members)
        for batch in lots_of(members, _MARKED_TOGETHER):
            self._under_way.append(self._helpers.ask(partial(_mark_all, batch)))

    def _store(self, marked: list[_Marked]) -> None:
        for each in marked:
            each.store(self._assignment.record)
        self._stored += len(marked)


def update_results(assignment: Assignment, members: Sequence[Member]) -> None:
    """Call with the folder locked."""
    with Helpers(assignment) as helpers:
        Remarking(assignment, helpers).finish(members)


def counting_reading(assignment: Assignment, member: Member) -> tuple[Attempt | None, Reading]:
    return _counting(assignment, member, attempts_of(assignment.record, member.id))


def _counting(
    assignment: Assignment, member: Member, attempts: list[Attempt]
) -> tuple[Attempt | None, Reading]:
    """With no attempt, an empty reading of paper, for marks that are all set by hand."""
    attempt = counting_attempt(attempts)
    stored = reading_of(assignment.record, attempt) if attempt else Reading("table")
    return attempt, as_marked(assignment, member, stored)


def is_stale(assignment: Assignment, member: Member) -> bool:
    record = assignment.record
    attempts = attempts_of(record, member.id)
    stored = record.value("SELECT fingerprint FROM results WHERE student = ?", member.id)
    lacks_feedback = counting_attempt(attempts) is not None and not assignment.feedback(member).exists()
    return lacks_feedback or stored != _fingerprint(assignment, member, attempts)


def _fingerprint(assignment: Assignment, member: Member, attempts: list[Attempt]) -> str:
    adjustments = {key: vars(one) for key, one in adjustments_of(assignment.record, member.id).items()}
    handed_in = [(attempt.hash, attempt.version, vars(attempt.receipt)) for attempt in attempts]
    by_hand = adjustments, last_decision(assignment.record, member.id)
    return digest(
        assignment.fingerprint, member.issue, member.listed, vars(member.student), handed_in, by_hand
    )


def _mark_all(members: Sequence[Member], assignment: Assignment) -> list[_Marked]:
    return [_mark(assignment, member) for member in members]


def _mark(assignment: Assignment, member: Member) -> _Marked:
    """Writes the feedback, but nothing in the record."""
    from grader.assignment.grading.scoring import score_sheet
    from grader.assignment.paper.cuttings import with_cuttings
    from grader.assignment.reports.feedback import feedback_page

    record, sheet = assignment.record, assignment.sheet(member)
    attempts = attempts_of(record, member.id)
    fingerprint = _fingerprint(assignment, member, attempts)
    attempt, reading = _counting(assignment, member, attempts)
    keeper, by_hand = attempt and Keeper(assignment, attempt, attempts), adjustments_of(record, member.id)
    result = score_sheet(
        *(assignment.settings, sheet, attempt, reading, by_hand),
        lambda marks: keeper.revise(marks, sheet.points) if keeper else marks,
    )
    if keeper:
        result.kept = [key for key in keeper.kept if key not in by_hand]
        result.flags += [flag for key, flag in keeper.flags.items() if key not in by_hand]
    beside = account_for(attempts, attempt, result) if attempt else []
    if member.student.is_spare:
        result.flags += ["This spare sheet has no owner."] if attempt else []
    elif not member.listed:
        result.flags.append("No longer in the class list.")
    # The page comes first, so that a stored result always has its page.
    if result.score is None:
        assignment.feedback(member).unlink(missing_ok=True)
    else:
        shown = with_cuttings(record, reading)
        page = feedback_page(assignment.templates, sheet, shown, result, assignment.settings.show_answers)
        write_atomically(assignment.feedback(member), page.encode())
    return _Marked(member.id, fingerprint, result, beside, keeper.marking if keeper else None)
