"""Writing every student's handouts and worked solution."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from grader.assignment.folder import Assignment
from grader.assignment.issuing import issue
from grader.assignment.members import Member
from grader.assignment.record import digest
from grader.atomic import write_atomically
from grader.errors import RadgraderError
from grader.model.sheet import Sheet
from grader.parallel import in_threads, usable_cores
from grader.progress import Progress, silent
from grader.sheets.fonts import undrawable
from grader.sheets.notebook import notebook_bytes
from grader.sheets.print_file import write_print_file
from grader.sheets.solution import solution_pdf
from grader.sheets.worksheet import worksheet_pdf
from grader.suggestions import nearest

FORMATS = ("notebook", "pdf")
PRINT_FILE = "print.pdf"
_RENDERERS = {"notebook": notebook_bytes, "pdf": worksheet_pdf, "solution": solution_pdf}


@dataclass(frozen=True)
class Built:
    students: int
    written: int  # files; those that were up to date are left alone
    warnings: list[str]


def build(folder: Path | str, formats: Sequence[str] = FORMATS, *, progress: Progress = silent) -> Built:
    """Handouts in these formats, solutions, and with "pdf" one file of the whole class to print."""
    for name in formats or [""]:
        if name not in FORMATS:
            raise RadgraderError(
                f"There is no format {name!r}. {nearest(name, FORMATS) or 'Use notebook or pdf.'}"
            )
    with Assignment(folder) as assignment, assignment.locked(progress):
        assignment.sweep()
        listed = issue(assignment, progress)
        written = _write_sheets(assignment, listed, [*dict.fromkeys(formats), "solution"], progress)
        if "pdf" in formats:
            written += _write_print_file(assignment, listed, progress)
        return Built(len(listed), written, list(_font_warnings(assignment, listed)))


def _write_sheets(assignment: Assignment, listed: list[Member], kinds: list[str], progress: Progress) -> int:
    record, templates = assignment.record, assignment.templates
    stale = [(member, lacking) for member in listed if (lacking := _stale_kinds(assignment, member, kinds))]

    def write(job: tuple[Member, list[str], Sheet]) -> tuple[Member, list[str]]:
        member, lacking, sheet = job
        for kind in lacking:
            write_atomically(_path(assignment, member, kind), _RENDERERS[kind](sheet, templates))
        return member, lacking

    jobs = ((member, lacking, assignment.sheet(member)) for member, lacking in stale)
    for done, (member, lacking) in enumerate(in_threads(write, jobs, usable_cores(), record.commit), 1):
        for kind in lacking:
            record.rows(
                "REPLACE INTO built VALUES (?, ?, ?)", member.id, kind, _fingerprint(assignment, member)
            )
        record.checkpoint()
        progress("Writing sheets", done, len(stale))
    record.commit()
    return sum(len(lacking) for _, lacking in stale)


def _write_print_file(assignment: Assignment, listed: list[Member], progress: Progress) -> bool:
    path = assignment.path / PRINT_FILE
    fingerprint = digest([_fingerprint(assignment, member) for member in listed])
    if path.exists() and assignment.record.recall("print") == fingerprint:
        return False

    def worksheets() -> Iterator[Path]:
        for done, member in enumerate(listed, 1):
            yield assignment.handout(member, "pdf")
            progress("Joining the print file", done, len(listed))

    write_print_file(worksheets(), path)
    assignment.record.remember("print", fingerprint)
    return True


def _stale_kinds(assignment: Assignment, member: Member, kinds: list[str]) -> list[str]:
    built = dict(assignment.record.rows("SELECT format, fingerprint FROM built WHERE student = ?", member.id))
    wanted = _fingerprint(assignment, member)
    return [
        kind for kind in kinds if built.get(kind) != wanted or not _path(assignment, member, kind).exists()
    ]


def _fingerprint(assignment: Assignment, member: Member) -> str:
    return digest(assignment.fingerprint, member.issue, vars(member.student))


def _path(assignment: Assignment, member: Member, kind: str) -> Path:
    if kind == "solution":
        return assignment.solution(member)
    return assignment.handout(member, "ipynb" if kind == "notebook" else "pdf")


def _font_warnings(assignment: Assignment, listed: list[Member]) -> Iterator[str]:
    settings = assignment.settings
    texts = {f"the name of {member.id}": member.student.name + member.id for member in listed}
    texts["the heading"] = settings.title + settings.course + settings.instructions
    for what, text in texts.items():
        if lacking := undrawable(text):
            yield f"No font here has {lacking} in {what}. Install one, delete the PDFs and build again."
