"""Everything that students handed in, and which of a student's attempts counts."""

import hashlib
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cmp_to_key
from typing import Any, Literal

from grader.assignment.record.database import Record, as_json, digest
from grader.model.reading import Reading, is_blank

Kind = Literal["notebook", "pdf", "scan", "table", "web"]

_COPY_NUMBER = re.compile(r"\((\d{1,6})\)[^/]*$")
_SAME_MOMENT_SECONDS = 2  # files copied together
_COLUMNS = "id, student, hash, kind, receipt, how, problem, answered, version"


@dataclass(frozen=True)
class Receipt:
    """Where an attempt came from. Times are seconds since 1970."""

    name: str
    handed_in: float | None = None  # from the portal or a platform, so fit to judge lateness by
    modified: float | None = None  # only fit to order attempts
    sequence: int | None = None
    late: bool = False  # the platform's own word
    doubts: list[str] = field(default_factory=list)  # about whose work it is
    upload: str = ""  # the same for the files that were handed in together
    chosen: bool = False  # by the instructor, among those


@dataclass(frozen=True)
class Attempt:
    id: int
    student: str
    hash: str
    kind: Kind
    receipt: Receipt
    how: str  # empty until it is read; then "saved", "form" or "run" and the time-out
    problem: str  # why it could not be read
    answered: int  # parts
    version: str  # changes with the reading; empty if there is none

    @property
    def file_hash(self) -> str:
        """Of the file alone, without its companions."""
        return file_hash_in(self.hash)


def content_hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def work_hash(content: bytes, companions: Mapping[str, bytes]) -> str:
    """An attempt's `hash`: that of its file, and after a plus that of its companions, if it has any."""
    beside = sorted((name, content_hash(data)) for name, data in companions.items())
    return content_hash(content) + (f"+{digest(beside)}" if beside else "")


def file_hash_in(fingerprint: str) -> str:
    return fingerprint.partition("+")[0]


def add_attempt(
    record: Record,
    student_id: str,
    kind: Kind,
    content: bytes,
    receipt: Receipt,
    reading: Reading | None,
    companions: Mapping[str, bytes] | None = None,
) -> Attempt:
    """Keep an attempt, unless the student already has this very one. A notebook is read later."""
    fingerprint = work_hash(content, companions or {})
    _store_file(record, file_hash_in(fingerprint), content)
    record.rows(
        "INSERT OR IGNORE INTO attempts VALUES (NULL, ?, ?, ?, ?, '', '', 0, '')",
        *(student_id, fingerprint, kind, as_json(vars(receipt))),
    )
    query = f"SELECT {_COLUMNS} FROM attempts WHERE student = ? AND hash = ?"
    attempt = _attempt(record.rows(query, student_id, fingerprint)[0])
    for name, data in (companions or {}).items():
        _store_file(record, its_hash := content_hash(data), data)
        record.rows("REPLACE INTO companions VALUES (?, ?, ?)", attempt.id, name, its_hash)
    if reading is not None:
        store_reading(record, attempt, "form", reading)
    return _attempt(record.rows(query, student_id, fingerprint)[0])


def _store_file(record: Record, fingerprint: str, content: bytes) -> None:
    record.rows("INSERT OR IGNORE INTO files VALUES (?, ?)", fingerprint, content)


def store_receipt(record: Record, attempt: Attempt, receipt: Receipt) -> None:
    record.rows("UPDATE attempts SET receipt = ? WHERE id = ?", as_json(vars(receipt)), attempt.id)


def store_reading(record: Record, attempt: Attempt, how: str, reading: Reading) -> None:
    text = as_json(vars(reading))
    keys = [key for key, each in reading.all_answers.items() if not is_blank(each)]
    keys += [key for key in reading.unseen if key in reading.pictures]  # handwriting, unlike a missing page
    answered = len({key.partition("[")[0] for key in keys})
    record.rows("REPLACE INTO readings VALUES (?, ?)", attempt.id, text)
    record.rows(
        "UPDATE attempts SET how = ?, problem = '', answered = ?, version = ? WHERE id = ?",
        *(how, answered, digest(text), attempt.id),
    )


def store_problem(record: Record, attempt: Attempt, how: str, problem: str) -> None:
    """An earlier reading stays, so that trying another way never loses a grade."""
    record.rows("UPDATE attempts SET how = ?, problem = ? WHERE id = ?", how, problem, attempt.id)


def content_of(record: Record, attempt: Attempt) -> bytes:
    return bytes(record.value("SELECT content FROM files WHERE hash = ?", attempt.file_hash))


def companions_of(record: Record, attempt: Attempt) -> dict[str, bytes]:
    """The helper modules and data that came with a notebook, by their path from its folder."""
    query = "SELECT name, content FROM companions JOIN files USING (hash) WHERE attempt = ? ORDER BY name"
    return {name: bytes(content) for name, content in record.rows(query, attempt.id)}


def reading_of(record: Record, attempt: Attempt) -> Reading:
    return Reading(**json.loads(record.value("SELECT reading FROM readings WHERE attempt = ?", attempt.id)))


def attempts_of(record: Record, student_id: str) -> list[Attempt]:
    """The earliest first."""
    rows = record.rows(f"SELECT {_COLUMNS} FROM attempts WHERE student = ? ORDER BY id", student_id)
    return sorted(map(_attempt, rows), key=cmp_to_key(_compare))


def notebook_attempts(record: Record) -> list[Attempt]:
    return [
        _attempt(row)
        for row in record.rows(f"SELECT {_COLUMNS} FROM attempts WHERE kind = 'notebook' ORDER BY id")
    ]


def counting_attempt(attempts: list[Attempt]) -> Attempt | None:
    """The fullest of the latest hand-in. One without answers, or of doubtful origin, displaces no better."""
    read = [attempt for attempt in reversed(attempts) if attempt.version]
    latest = max(read, key=lambda attempt: (attempt.answered > 0, not attempt.receipt.doubts), default=None)
    if latest is None:
        return None
    rivals = (
        other
        for other in read
        if came_together(other, latest) and (in_one_upload(other, latest) or not other.receipt.doubts)
    )
    return max([latest, *rivals], key=lambda attempt: (attempt.receipt.chosen, attempt.answered))


def in_one_upload(first: Attempt, second: Attempt) -> bool:
    return first.receipt.upload == second.receipt.upload != ""


def came_together(first: Attempt, second: Attempt) -> bool:
    """In one upload, or copied at one moment, so that their order says nothing."""
    one, other = first.receipt, second.receipt
    if one.upload or other.upload or one.name == other.name:
        return in_one_upload(first, second)
    if one.sequence != other.sequence or one.handed_in != other.handed_in:
        return False
    return abs((one.modified or 0) - (other.modified or 0)) <= _SAME_MOMENT_SECONDS


def _compare(first: Attempt, second: Attempt) -> int:
    one, other = first.receipt, second.receipt
    if one.sequence is not None and other.sequence is not None and one.sequence != other.sequence:
        return one.sequence - other.sequence
    if one.handed_in and other.handed_in and one.handed_in != other.handed_in:
        return 1 if one.handed_in > other.handed_in else -1
    gap = (one.modified or one.handed_in or 0) - (other.modified or other.handed_in or 0)
    copies = _copy_number(one.name) - _copy_number(other.name)
    if copies and abs(gap) <= _SAME_MOMENT_SECONDS:
        return copies
    return (gap > 0) - (gap < 0)


def _copy_number(name: str) -> int:
    match = _COPY_NUMBER.search(name)
    return int(match[1]) if match else 0


def _attempt(row: tuple[Any, ...]) -> Attempt:
    number, student, fingerprint, kind, receipt, *rest = row
    return Attempt(number, student, fingerprint, kind, Receipt(**json.loads(receipt)), *rest)
