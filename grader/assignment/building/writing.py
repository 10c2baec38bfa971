"""Writing those handouts and solutions that are not up to date, and the print file."""

from collections import deque
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain
from pathlib import Path

from grader.assignment.folder import Assignment
from grader.assignment.helpers import BUILDING, Helpers
from grader.assignment.record.database import digest
from grader.assignment.record.members import Member
from grader.assignment.record.pages import note_edition
from grader.files.atomic import write_atomically
from grader.sheets.faults import check_sheet
from grader.sheets.images.pictures import figures, rasterise
from grader.sheets.notebook import notebook_bytes
from grader.sheets.pdf.layout import layout_of
from grader.sheets.pdf.print_file import write_print_file
from grader.sheets.solution import solution_pdf
from grader.sheets.worksheet import worksheet_pdf
from grader.workers.progress import Progress

PRINT_FILE = "print.pdf"
_RENDERERS = {"notebook": notebook_bytes, "pdf": worksheet_pdf, "solution": solution_pdf}
_QUESTIONS_TOGETHER = 24  # their labels take one document, and their figures are all still kept

_Job = tuple[Member, list[str]]  # with the kinds of file that are wanted


def write_files(
    assignment: Assignment, helpers: Helpers, listed: list[Member], formats: Sequence[str], progress: Progress
) -> int:
    """Returns how many it wrote."""
    stale = [_stale_kinds(assignment, member, [*dict.fromkeys(formats), "solution"]) for member in listed]
    helpers.expect(sum(map(bool, stale)))
    ready, written = _write_sheets(assignment, helpers, listed, stale, progress), sum(map(len, stale))
    if "pdf" in formats:
        written += _write_print_file(assignment, listed, ready)
    deque(ready, maxlen=0)
    return written


def _write_sheets(
    assignment: Assignment, helpers: Helpers, listed: list[Member], stale: list[list[str]], progress: Progress
) -> Iterator[Member]:
    """Yields each once their files are up to date. `stale` has the kinds that are not, for each of them."""
    record, pairs = assignment.record, list(zip(listed, stale, strict=True))
    jobs = [(member, kinds) for member, kinds in pairs if kinds]
    size = _QUESTIONS_TOGETHER // len(assignment.settings.all_exercises)
    rendered = chain.from_iterable(helpers.each(partial(_render, lot) for lot in _dwindling(jobs, size)))
    done, total = 0, sum(map(len, stale))
    for member, kinds in pairs:
        for kind, content in next(rendered).items() if kinds else ():
            if kind == "pdf":
                note_edition(record, member.code, layout_of(content))
            write_atomically(_path(assignment, member, kind), content)
            record.rows(
                "REPLACE INTO built VALUES (?, ?, ?)", member.id, kind, _fingerprint(assignment, member)
            )
        if kinds:
            record.checkpoint()
            progress("Writing sheets", done := done + len(kinds), total)
        yield member
    record.commit()


def _dwindling(jobs: Sequence[_Job], size: int) -> Iterator[Sequence[_Job]]:
    """Lots of at most this size, and smaller towards the end, so that the cores finish together."""
    start = 0
    while left := len(jobs) - start:
        yield jobs[start : (start := start + max(1, min(size, left // BUILDING.most)))]


def _render(jobs: Sequence[_Job], assignment: Assignment) -> list[dict[str, bytes]]:
    sheets = [(assignment.sheet(member), kinds) for member, kinds in jobs]
    for sheet, _ in sheets:
        check_sheet(sheet)
    shown = (question for sheet, kinds in sheets if "notebook" in kinds for question in sheet.questions)
    rasterise(figure for question in shown for figure in figures(question))
    return [
        {kind: _RENDERERS[kind](sheet, assignment.templates) for kind in kinds} for sheet, kinds in sheets
    ]


def _write_print_file(assignment: Assignment, listed: list[Member], ready: Iterator[Member]) -> bool:
    """It is joined while the worksheets are still being written."""
    path = assignment.path / PRINT_FILE
    fingerprint = digest([_fingerprint(assignment, member) for member in listed])
    if path.exists() and assignment.record.recall("print") == fingerprint:
        return False
    write_print_file((assignment.handout(member, "pdf") for member in ready), path)
    assignment.record.remember("print", fingerprint)
    return True


def _stale_kinds(assignment: Assignment, member: Member, kinds: list[str]) -> list[str]:
    built = dict(assignment.record.rows("SELECT format, fingerprint FROM built WHERE student = ?", member.id))
    wanted = _fingerprint(assignment, member)
    kinds = [kind for kind in kinds if kind != "notebook" or not member.student.is_spare]
    return [
        kind for kind in kinds if built.get(kind) != wanted or not _path(assignment, member, kind).exists()
    ]


def _fingerprint(assignment: Assignment, member: Member) -> str:
    return digest(assignment.fingerprint, member.issue, vars(member.student))


def _path(assignment: Assignment, member: Member, kind: str) -> Path:
    if kind == "solution":
        return assignment.solution(member)
    return assignment.handout(member, "ipynb" if kind == "notebook" else "pdf")
