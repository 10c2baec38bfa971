"""Building every student's handouts and worked solution."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from grader.assignment.building.corrections import check_issued
from grader.assignment.folder import SETTINGS, Assignment
from grader.assignment.helpers import BUILDING, Helpers
from grader.assignment.record.members import all_members
from grader.assignment.roster.following import listed_students
from grader.errors import RadgraderError
from grader.suggestions import nearest
from grader.workers.progress import Progress, silent

FORMATS = ("notebook", "pdf")
_MOST_SPARES = 5000


@dataclass(frozen=True)
class Built:
    students: int
    written: int  # files; those that were up to date are left alone
    warnings: list[str]
    spares: int = 0


def build(
    folder: Path | str, formats: Sequence[str] = FORMATS, *, spares: int = 0, progress: Progress = silent
) -> Built:
    """Handouts in these formats, solutions, and with "pdf" one file of the whole class to print.

    There are at least `spares` worksheets without a name afterwards.
    """
    if not 0 <= spares <= _MOST_SPARES or (spares and "pdf" not in formats):
        raise RadgraderError(
            f"Spare sheets need the format pdf, and there may be 0 to {_MOST_SPARES} of them."
        )
    for name in formats or [""]:
        if name not in FORMATS:
            raise RadgraderError(
                f"There is no format {name!r}. {nearest(name, FORMATS) or 'Use notebook or pdf.'}"
            )
    with (
        Assignment(folder) as assignment,
        assignment.locked(progress),
        Helpers(assignment, BUILDING) as helpers,
    ):
        assignment.sweep()
        earlier = {member.id for member in all_members(assignment.record)}
        helpers.expect(len(listed_students(assignment.record, assignment.roster)[0]) - len(earlier))
        return _build(assignment, helpers, earlier, formats, spares, progress)


def _build(
    assignment: Assignment,
    helpers: Helpers,
    earlier: set[str],
    formats: Sequence[str],
    spares: int,
    progress: Progress,
) -> Built:
    """Its imports are slow, and the helpers load meanwhile. `earlier` are those who had a sheet."""
    from grader.assignment.building.advice import advice_on
    from grader.assignment.building.issuing import issue
    from grader.assignment.building.writing import write_files
    from grader.assignment.settings.adapted import check_wording
    from grader.sheets.faults import check_heading

    settings = assignment.settings
    aids = str((settings.exam or {}).get("aids", ""))
    check_heading(settings.logo, [settings.instructions, aids], assignment.path / SETTINGS)
    check_wording(settings)
    listed = issue(assignment, helpers, progress, spares)
    fresh = {member.id for member in listed} - earlier
    changes = helpers.ask(partial(check_issued, members=listed, resolve=False, fresh=fresh))
    written = write_files(assignment, helpers, listed, formats, progress)
    nameless = sum(member.student.is_spare for member in listed)
    return Built(len(listed) - nameless, written, changes.outcome() + advice_on(assignment, listed), nameless)
