"""Scanned pages, and where the boxes lay on each printing of a sheet."""

import json
from dataclasses import dataclass, field
from typing import Any

from grader.assignment.record.attempts import Receipt
from grader.assignment.record.database import Record
from grader.sheets.pdf.layout import Box, Layout
from grader.submissions.scans.findings import BoxFinding


@dataclass
class Page:
    id: str
    student: str | None  # while there is a doubt, only whose it seems to be
    receipt: Receipt  # of its file
    file_hash: str
    position: int  # in its file, from 1
    hand_in: str  # the same for the pages that a student sent together; empty for the instructor's scans
    edition: str = ""
    number: int = 0  # on the sheet; 0 if that is not known, or it is a page of working
    size: tuple[float, float] | None = None  # in points, if it was straightened
    places: dict[str, Box] = field(default_factory=dict)  # of all its boxes
    boxes: dict[str, BoxFinding] = field(default_factory=dict)  # those that are not plainly empty
    has_other_ink: bool = False
    doubt: str = ""  # why a person has to say whose it is
    as_found: dict[str, Any] | None = None  # the fields that a person's word has replaced

    @property
    def label(self) -> str:
        return f"{self.receipt.name}, page {self.position}"

    @property
    def is_illegible(self) -> bool:
        return any(box.state == "lost" for box in self.boxes.values())


def store_page(record: Record, page: Page, picture: bytes | None = None) -> None:
    details = json.dumps({k: v for k, v in vars(page).items() if k not in ("id", "student")}, default=vars)
    if picture is None:
        record.rows("UPDATE pages SET student = ?, details = ? WHERE id = ?", page.student, details, page.id)
    else:
        record.rows("REPLACE INTO pages VALUES (?, ?, ?, ?)", page.id, page.student, details, picture)


def pages_of(record: Record, student_id: str) -> list[Page]:
    """The earliest first. Those that only seem to be this student's are left out."""
    pages = (page for page in _pages(record, "student = ?", student_id) if not page.doubt)
    return sorted(pages, key=lambda page: (page.receipt.modified or 0, page.receipt.name, page.position))


def pages_from(record: Record, file_hash: str) -> list[Page]:
    return _pages(record, "id >= ? AND id < ?", f"{id_prefix(file_hash)}-", f"{id_prefix(file_hash)}.")


def id_prefix(file_hash: str) -> str:
    return file_hash[:16]


def find_page(record: Record, page_id: str) -> Page | None:
    return next(iter(_pages(record, "id = ?", page_id)), None)


def picture_of(record: Record, page_id: str) -> bytes:
    return bytes(record.value("SELECT picture FROM pages WHERE id = ?", page_id))


def note_edition(record: Record, code: str, layout: Layout) -> None:
    """The latest that was noted is the one that is handed out now."""
    if layout != find_edition(record, code):
        record.rows("REPLACE INTO editions VALUES (?, ?, ?)", code, layout.edition, layout.as_text())


def find_edition(record: Record, code: str, edition: str = "") -> Layout | None:
    query = "SELECT layout FROM editions WHERE code = ? AND ? IN (id, '') ORDER BY rowid DESC LIMIT 1"
    text = record.value(query, code, edition)
    return Layout.from_text(text) if text else None


def _pages(record: Record, condition: str, *parameters: object) -> list[Page]:
    pages = []
    for page_id, student_id, text in record.rows(
        f"SELECT id, student, details FROM pages WHERE {condition} ORDER BY id", *parameters
    ):
        details = json.loads(text)
        details["receipt"] = Receipt(**details["receipt"])
        details["boxes"] = {key: BoxFinding(**box) for key, box in details["boxes"].items()}
        pages.append(Page(page_id, student_id, **details))
    return pages
