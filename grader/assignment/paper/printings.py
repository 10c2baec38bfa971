"""What was printed for whom, as the reader of scans needs to know it."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property, lru_cache

from grader.assignment.folder import Assignment
from grader.assignment.record.members import Member
from grader.assignment.record.pages import find_edition, note_edition
from grader.sheets.pdf.corner_codes import PageName
from grader.sheets.pdf.layout import Layout, PageLayout, layout_of
from grader.submissions.scans.findings import Alphabet, Printed

_WORKSHEETS_KEPT = 16


class Printings:
    def __init__(self, assignment: Assignment, members: Sequence[Member]) -> None:
        self._assignment = assignment
        self.by_code = {member.code: member for member in members}
        self._today = lru_cache(_WORKSHEETS_KEPT)(lambda member: todays_worksheet(assignment, member))

    def layout(self, name: PageName) -> PageLayout | None:
        record = self._assignment.record
        if not (member := self.by_code.get(name.code)):
            return None
        edition = find_edition(record, name.code, name.edition)
        if edition is None and self._today(member)[1].edition == name.edition:
            note_edition(record, name.code, edition := self._today(member)[1])
            record.commit()
        return edition.pages[name.number - 1] if edition and 0 < name.number <= len(edition.pages) else None

    def printed_as(self, name: PageName) -> Printed | None:
        if (layout := self.layout(name)) is None:
            return None
        worksheet, today = self._today(self.by_code[name.code])
        places = {key: (i, box) for i, page in enumerate(today.pages) for key, box in page.boxes.items()}
        alphabets = {key: self._alphabets[key] for key in layout.boxes if key in self._alphabets}
        return Printed(layout, worksheet, places, alphabets)

    @cached_property
    def _alphabets(self) -> dict[str, Alphabet]:
        alphabets: dict[str, Alphabet] = {}
        for exercise, parts in self._assignment.plan.parts.items():
            for part in parts:
                if part.kind in ("choice", "curve"):
                    alphabets[f"{exercise}.{part.name}"] = "letters"
                elif part.kind in ("number", "table"):
                    alphabets.update((f"{exercise}.{slot.name}", "digits") for slot in part.slots())
        return alphabets


def todays_worksheet(assignment: Assignment, member: Member) -> tuple[bytes, Layout]:
    """The handout, unless it is gone or no longer as it was built."""
    with suppress(OSError, ValueError):
        built = assignment.handout(member, "pdf").read_bytes()
        if member.code.encode() in built:
            return built, layout_of(built)
    from grader.sheets.worksheet import worksheet_pdf

    worksheet = worksheet_pdf(assignment.sheet(member), assignment.templates)
    return worksheet, layout_of(worksheet)
