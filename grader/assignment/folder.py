"""An assignment folder, opened."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Self

from grader.assignment.record import first_release, loss
from grader.assignment.record.copies import LARGE_RECORD_BYTES, copies_in
from grader.assignment.record.database import Record
from grader.assignment.record.earned import marking_terms
from grader.assignment.record.members import Member, issued_to
from grader.assignment.record.replaced import compare_with_its_copy
from grader.assignment.settings.schema import FILE_NAME, read_settings
from grader.bank import Bank
from grader.errors import RadgraderError
from grader.files.atomic import remove_leftovers
from grader.files.resources import BANK, PACKAGE, TEMPLATES
from grader.sheets.images.picture_paths import pictures_fingerprint
from grader.workers.progress import Progress, silent

if TYPE_CHECKING:
    from grader.assignment.settings.plan import Plan
    from grader.model.sheet import Sheet
    from grader.sheets.templating import Templates

SETTINGS, ROSTER = FILE_NAME, "roster.csv"
COURSE_SETTINGS = loss.COURSE_SETTINGS
_LOCK = ".lock"
_PLANS_KEPT = 64  # a server may hold a whole course

# By fingerprint, so that a server that opens the folder for each request loads its exercises once.
_plans: dict[str, "Plan"] = {}
_templates: dict[tuple[Path, str], "Templates"] = {}


def is_course(folder: Path) -> bool:
    return (folder / COURSE_SETTINGS).is_file()


def course_of(folder: Path) -> Path | None:
    """The course that an assignment's folder lies in."""
    beside = folder.parent if folder.parent.resolve() == folder.resolve().parent else folder.resolve().parent
    return beside if is_course(beside) else None


def roster_of(folder: Path) -> Path:
    """The class list that an assignment follows. In a course, that is the course's."""
    return (course_of(folder) or folder) / ROSTER


def refuse_course(folder: Path) -> None:
    if is_course(folder):
        raise RadgraderError(f"{folder} is a course. Name an assignment in it, such as {folder / 'week1'}.")


class Assignment:
    """Settings and record. Exercises and templates load on first use, because SymPy is slow to import."""

    def __init__(self, folder: Path | str, *, served: bool = False) -> None:
        """A server opens it for every request, so it checks and copies the record by its own clock."""
        self.path, self._served = Path(folder), served
        refuse_course(self.path)
        self.settings = read_settings(self.path)
        self.own_folders = (
            [self.path / self.settings.exercise_folder] if self.settings.exercise_folder else []
        )
        self.record = Record(self.path, may_be_new=False if served else None)
        try:
            if not served and self.record.size <= LARGE_RECORD_BYTES:
                self.record.check()
            if not served:
                compare_with_its_copy(self.record)
            if self.record.recall(first_release.WAITING) and not self.record.is_read_only:
                first_release.take_over_marks(
                    self.record, self.settings, self.terms, self._own_modules, self._own_templates
                )
        except BaseException:
            self.record.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        self.record.finish(may_copy=not (failure or self._served))

    @cached_property
    def roster(self) -> Path:
        return roster_of(self.path)

    @cached_property
    def bank(self) -> Bank:
        return Bank(self.own_folders)

    @cached_property
    def fingerprint(self) -> str:
        """Changes with anything, apart from students' own data, that could change a sheet or a mark."""
        modules = [self.bank.path(name) for name in self.settings.all_exercises]
        pictures = pictures_fingerprint(modules, self.settings.source, self.path)
        return _hash_of(modules + self._own_templates, self.engine + self.settings.source + pictures)

    @property
    def engine(self) -> str:
        """Changes with radgrader's own code, templates and bank."""
        return _engine_fingerprint()

    @cached_property
    def terms(self) -> dict[str, str]:
        return marking_terms(self.settings, self._own_modules)

    @property
    def _own_modules(self) -> dict[str, Path]:
        paths = {name: self.bank.path(name) for name in self.settings.all_exercises}
        return {name: path for name, path in paths.items() if path.parent != BANK}

    @property
    def _own_templates(self) -> list[Path]:
        return sorted(path for path in (self.path / "templates").rglob("*") if path.is_file())

    @cached_property
    def plan(self) -> "Plan":
        from grader.assignment.settings.plan import Plan

        if len(_plans) > _PLANS_KEPT:
            _plans.clear()
        return _plans.get(self.fingerprint) or _plans.setdefault(
            self.fingerprint, Plan(self.settings, self.bank)
        )

    @cached_property
    def templates(self) -> "Templates":
        from grader.sheets.templating import Templates

        if len(_templates) > _PLANS_KEPT:
            _templates.clear()
        folder = self.path / "templates"
        return _templates.setdefault((folder.absolute(), self.fingerprint), Templates(folder))

    def sheet(self, member: Member) -> "Sheet":
        """What was issued to a student and is still set, with today's points and tolerances."""
        from grader.model.drawing.draws import completed
        from grader.model.sheet import Exam, Heading, Question, Sheet
        from grader.sheets.images.headings import with_pictures

        issued, settings = issued_to(self.record, member.id), self.settings
        questions = []
        for name in self.plan.exercises_of(member.id, issued):
            if name in issued:
                parts = tuple(part for part in self.plan.parts[name] if part.name in issued[name].parts)
                exercise = self.plan.exercises[name]
                questions.append(
                    Question(exercise, completed(exercise, issued[name].variant, member.code), parts)
                )
        due = settings.deadline.shown(settings.deadline.due_for(member.id))
        exam = Exam(**settings.exam) if settings.exam else None
        heading = Heading(settings.title, settings.course, due, settings.instructions, settings.paper, exam)
        heading = with_pictures(heading, settings.logo, self.path)
        return Sheet(member.student, member.code, tuple(q for q in questions if q.parts), heading)

    def handout(self, member: Member, ending: str) -> Path:
        return self.path / "handouts" / f"{member.stem}.{ending}"

    def solution(self, member: Member) -> Path:
        return self.path / "solutions" / f"{member.stem}.pdf"

    def feedback(self, member: Member) -> Path:
        return self.path / "feedback" / f"{member.stem}.html"

    def files_of(self, member: Member) -> list[Path]:
        """All that is written for one sheet, whether or not it exists."""
        handouts = [self.handout(member, ending) for ending in ("pdf", "ipynb")]
        return [*handouts, self.solution(member), self.feedback(member)]

    def is_own_file(self, path: Path) -> bool:
        """Whether overwriting it would lose something that cannot be made again."""
        own = [self.roster, self.path / SETTINGS, self.record.path, *copies_in(self.path)]
        return path.exists() and any(each.exists() and each.samefile(path) for each in own)

    def sweep(self) -> None:
        """Call with the folder locked, at the start of a run that writes."""
        if self.record.is_read_only:
            raise RadgraderError(f"Cannot write in {self.path}: it or its record is read-only.")
        for name in (".", "handouts", "solutions", "feedback"):
            remove_leftovers(self.path / name)

    @contextmanager
    def locked(self, progress: Progress = silent) -> Iterator[None]:
        """One run at a time changes sheets or marks. The system frees the lock of a run that is killed."""
        if self.record.is_read_only:  # this run can change nothing
            yield
            return
        from filelock import FileLock, Timeout

        lock = FileLock(self.path / _LOCK)
        try:
            try:
                lock.acquire(blocking=False)
            except Timeout:
                progress("Waiting for another run", 0, None)
                lock.acquire()
        except OSError as error:
            raise RadgraderError(f"Cannot write in {self.path}: {error.strerror}.") from error
        try:
            yield
            self.record.commit()
        finally:
            lock.release()


@cache
def _engine_fingerprint() -> str:
    return _hash_of(sorted({*PACKAGE.rglob("*.py"), *BANK.glob("*.py"), *TEMPLATES.rglob("*.*")}), "")


def _hash_of(files: list[Path], text: str) -> str:
    found = hashlib.sha256(text.encode())
    for path in files:
        found.update(hashlib.sha256(path.name.encode(errors="replace") + path.read_bytes()).digest())
    return found.hexdigest()
