"""Getting the answers out of the notebooks in the record, by running them or from their saved outputs."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

from grader.assignment.folder import Assignment, course_of
from grader.assignment.grading.briefs import Brief, briefs
from grader.assignment.grading.shortfalls import shortfalls
from grader.assignment.helpers import Helpers
from grader.assignment.record import attempts
from grader.assignment.record.attempts import Attempt
from grader.assignment.record.members import Member
from grader.errors import RadgraderError, UnreadableFile
from grader.model.reading import Reading
from grader.sandbox.installed import installation
from grader.sandbox.timeouts import DEFAULT_TIMEOUT, check_timeout
from grader.submissions.notebooks.parsing import parse_notebook
from grader.submissions.notebooks.saved import read_saved
from grader.submissions.notebooks.sharing import own_cells
from grader.submissions.notebooks.unrecorded import note_unrecorded
from grader.workers.progress import Progress, silent
from grader.workers.threads import in_threads

if TYPE_CHECKING:
    from grader.sandbox.runner import Sandbox

SAVED = "saved"

OnRead = Callable[[list[Member]], None]  # takes those whose notebooks are all read and committed


class _Job(NamedTuple):
    attempt: Attempt
    content: bytes
    companions: dict[str, bytes]
    brief: Brief


_Read = tuple[_Job, str, Reading | str]  # with how it was read, and what it says or else why not


@dataclass(frozen=True)
class Running:
    saved: bool = False
    timeout: float = DEFAULT_TIMEOUT
    trust: bool = False

    def __post_init__(self) -> None:
        check_timeout(self.timeout)

    def why_not_run(self) -> str:
        """Empty if code is run, or was not meant to be."""
        from grader.sandbox.probe import confinement

        if self.saved or self.trust or confinement().holds:
            return ""
        return (
            f"Students' code cannot be confined here ({confinement().reason}), so the notebooks' saved "
            "outputs were marked. --trust runs the code unconfined."
        )

    def sandbox(self, assignment: Assignment, preload: Iterable[str] = ()) -> "Sandbox":
        from grader.sandbox.runner import Sandbox

        hidden = [course_of(assignment.path) or assignment.path, *assignment.own_folders]
        return Sandbox(timeout=self.timeout, trust=self.trust, hidden=hidden, preload=preload)


def read_notebooks(
    assignment: Assignment, running: Running, progress: Progress, helpers: Helpers, on_read: OnRead
) -> list[str]:
    """Read those that were not yet read in this way. Returns notices for the instructor."""
    record = assignment.record
    installed = installation()
    waiting = [a for a in attempts.notebook_attempts(record) if _is_due(assignment, a, running, installed)]
    helpers.expect(len(waiting))
    notice = running.why_not_run() if waiting else ""
    if not running.saved and (notice or record.is_read_only):  # then an earlier run stands
        waiting = [attempt for attempt in waiting if not attempt.how.startswith("run")]
        notice = notice if waiting else ""
    pile = Pile(assignment, helpers, progress, on_read)
    if running.saved or notice:
        pile.read_saved([a for a in waiting if running.saved or not a.how])
    elif waiting:
        with running.sandbox(assignment, _modules_of(assignment, waiting[0])) as sandbox:
            helpers.keep_to_half()
            pile.run(waiting, sandbox)
            helpers.expect(len(waiting))
    return [notice] * bool(notice) + [str(shortfall) for shortfall in shortfalls(record)]


@dataclass(frozen=True)
class Pile:
    """Reads notebooks, and stores what they say."""

    assignment: Assignment
    helpers: Helpers
    progress: Progress = silent
    on_read: OnRead = lambda members: None

    def read_saved(self, waiting: list[Attempt]) -> None:
        self._store(waiting, "Reading saved outputs", map(_read_saved, self._jobs(waiting)))

    def run(self, waiting: list[Attempt], sandbox: "Sandbox") -> None:
        how = f"run {sandbox.timeout} {installation()}"

        def run(job: _Job) -> _Read:
            try:
                with self.helpers.cores.one():
                    notebook = own_cells(parse_notebook(job.content), job.brief.member.code)
                    reading = sandbox.run(notebook, replace(job.brief.request, files=job.companions))
            except RadgraderError as error:  # not the student's doing, so it stays due
                return job, "", f"It was not run, and will be tried again. {error}"
            note_unrecorded(reading, notebook, job.brief.keys_by_letter)
            return job, how, reading

        commit = self.assignment.record.commit
        self._store(
            waiting, "Running notebooks", in_threads(run, self._jobs(waiting), sandbox.workers, commit)
        )

    def _jobs(self, waiting: list[Attempt]) -> Iterator[_Job]:
        record = self.assignment.record
        for attempt, brief in zip(waiting, briefs(self.helpers, [a.student for a in waiting]), strict=True):
            content, companions = (
                attempts.content_of(record, attempt),
                attempts.companions_of(record, attempt),
            )
            yield _Job(attempt, content, companions, brief)

    def _store(self, waiting: list[Attempt], doing: str, outcomes: Iterable[_Read]) -> None:
        record, unread, whole = self.assignment.record, Counter(a.student for a in waiting), list[Member]()
        for done, (job, how, outcome) in enumerate(outcomes, 1):
            if isinstance(outcome, Reading):
                attempts.store_reading(record, job.attempt, how, outcome)
            else:
                attempts.store_problem(record, job.attempt, how, outcome)
            unread[job.attempt.student] -= 1
            whole += [] if unread[job.attempt.student] else [job.brief.member]
            if record.checkpoint():
                self.on_read(whole)
                whole = []
            self.progress(doing, done, len(waiting))
        record.commit()


def _read_saved(job: _Job) -> _Read:
    try:
        notebook = own_cells(parse_notebook(job.content), job.brief.member.code)
        reading = read_saved(notebook)
        note_unrecorded(reading, notebook, job.brief.keys_by_letter)
    except UnreadableFile as error:
        return job, SAVED, str(error)
    return job, SAVED, reading


def _modules_of(assignment: Assignment, attempt: Attempt) -> set[str]:
    """What the sandbox can import while the exercises load here."""
    from grader.sandbox.modules import wanted_modules

    try:
        return wanted_modules(parse_notebook(attempts.content_of(assignment.record, attempt)))
    except UnreadableFile:
        return set()


def _is_due(assignment: Assignment, attempt: Attempt, running: Running, installed: str) -> bool:
    if running.saved or not attempt.how.startswith("run"):
        return attempt.how != SAVED or not running.saved
    _, timeout, *installed_then = attempt.how.split()
    has_more_time = running.timeout > float(timeout)
    if not has_more_time and installed_then == [installed]:
        return False
    # More time, or other packages, can only help a notebook in which something went wrong.
    reading = attempts.reading_of(assignment.record, attempt)
    if has_more_time or not installed_then:  # the first release stored no needs
        return bool(reading.errors or reading.notes or reading.needs)
    return any(need.startswith(("package", "version", "memory")) for need in reading.needs)
