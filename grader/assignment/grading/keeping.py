"""Storing what a named file holds as an attempt, so that the same work is never two attempts."""

from collections.abc import Mapping
from dataclasses import replace

from grader.assignment.record import attempts
from grader.assignment.record.attempts import Attempt, Kind, Receipt
from grader.assignment.record.database import Record
from grader.model.reading import Reading

_A_MOMENT = 0.001


def last_seen(record: Record, name: str) -> str | None:
    """The fingerprint of what was last taken in under this name."""
    found: str | None = record.value("SELECT hash FROM seen WHERE name = ?", name)
    return found


def note_seen(record: Record, name: str, fingerprint: str) -> None:
    if last_seen(record, name) != fingerprint:
        record.rows("REPLACE INTO seen VALUES (?, ?)", name, fingerprint)


def keep(
    record: Record,
    student_id: str,
    kind: Kind,
    content: bytes,
    receipt: Receipt,
    reading: Reading | None,
    companions: Mapping[str, bytes] | None = None,
) -> Attempt:
    """The caller notes the name as seen afterwards."""
    earlier, seen = attempts.attempts_of(record, student_id), last_seen(record, receipt.name)
    fingerprint = attempts.work_hash(content, companions or {})
    file_hash = attempts.file_hash_in(fingerprint)
    twins = [each for each in earlier if each.file_hash == file_hash]
    same = next((each for each in reversed(twins) if each.hash == fingerprint or not companions), None)
    replaced = next((each for each in reversed(earlier) if each.file_hash == seen and each != same), None)
    if same and seen == file_hash and same == twins[-1]:
        replaced = None
    if same is None and twins and twins[-1].hash == file_hash:
        # Only now are its helpers seen. That does not make it later, or change when it was handed in.
        old = twins[-1].receipt
        receipt = replace(receipt, modified=old.modified, handed_in=receipt.handed_in or old.handed_in)
    elif replaced and (replaced.receipt.modified or 0) >= (receipt.modified or 0):
        # New content under an old name is the later work, whatever date the file carries.
        receipt = replace(receipt, modified=(replaced.receipt.modified or 0) + _A_MOMENT)
    if same is None:
        return attempts.add_attempt(record, student_id, kind, content, receipt, reading, companions)
    # The same work again may go back from another version, clear a doubt, or have other files beside it.
    is_sent_anew = replaced is not None or _platform_order(receipt) > _platform_order(same.receipt)
    if (is_sent_anew and same != earlier[-1]) or (same.receipt.doubts and not receipt.doubts):
        attempts.store_receipt(record, same, replace(receipt, upload=receipt.upload or same.receipt.upload))
    elif receipt.upload not in ("", same.receipt.upload):
        attempts.store_receipt(record, same, replace(same.receipt, upload=receipt.upload, chosen=False))
    return same


def choose(record: Record, chosen: Attempt) -> None:
    """Make it the one that counts among the files that came with it."""
    own = attempts.attempts_of(record, chosen.student)
    others = [each for each in own if each.id != chosen.id and attempts.came_together(each, chosen)]
    for attempt in [each for each in own if each in others or (others and each.id == chosen.id)]:
        attempts.store_receipt(record, attempt, replace(attempt.receipt, chosen=attempt.id == chosen.id))


def _platform_order(receipt: Receipt) -> float:
    return receipt.sequence or receipt.handed_in or 0
