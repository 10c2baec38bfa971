"""Taking a table of typed answers into the record. Every row and column is counted or spoken of."""

import re
from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace

from grader.assignment.folder import Assignment
from grader.assignment.grading.keeping import keep, note_seen
from grader.assignment.grading.ownership import Owners
from grader.assignment.record.attempts import Receipt, content_hash
from grader.assignment.record.database import as_json
from grader.assignment.record.members import Member
from grader.errors import UnreadableFile
from grader.marking.typed import Unreadable, read_quantity
from grader.model.measures.units import Unit
from grader.model.reading import Reading
from grader.submissions.tables.answer_table import TableRow, read_answer_table, unit_in
from grader.suggestions import nearest

_UNIT = re.compile(r"(\(|\[(?!\s*\w+\s*,)).*", re.S)  # [1,2] is a cell of a table


@dataclass(frozen=True)
class _Entry:
    label: str  # of the row
    answers: dict[str, str]
    doubts: list[str]


class TableIntake:
    """For one file."""

    def __init__(self, assignment: Assignment, owners: Owners) -> None:
        self._assignment, self._owners = assignment, owners
        self._remarks: dict[str, list[str]] = defaultdict(list)  # with the rows that each is about

    def take(self, data: bytes, receipt: Receipt) -> str:
        """Returns what is not counted, and why. Raises UnreadableFile if nothing is."""
        unread: list[str] = []
        entries: dict[Member, list[_Entry]] = defaultdict(list)
        for row in read_answer_table(data, receipt.name, unread):
            label = f"{row.row} of sheet {row.sheet}" if row.sheet else str(row.row)
            try:
                member, doubts = self._owners.of_row(row.student_id, row.sheet_code)
                if answers := self._answers(row, label, member):
                    entries[member].append(_Entry(label, answers, doubts))
            except UnreadableFile as error:
                self._remarks[f"Not graded: {error}"].append(label)
        for member, own in entries.items():
            self._keep(member, self._one_of(own, member), receipt)
        if not (entries or self._remarks):
            unread.append("The table holds no answers. Save it after typing, and grade it again.")
        said = (
            f"Row{'s' * (len(rows) > 1)} {', '.join(rows)}: {what}" for what, rows in self._remarks.items()
        )
        return " ".join([*said, *unread])

    def _answers(self, row: TableRow, label: str, member: Member) -> dict[str, str]:
        questions = self._assignment.sheet(member).questions
        known = [key for question in questions for key in question.slot_keys]
        units = {q.key(slot.name): slot.step.unit for q in questions for p in q.parts for slot in p.slots()}
        answers, remarks = {}, []
        for heading, text in row.answers.items():
            keys = [heading] if heading in known else [k for k in known if k.casefold() == heading.casefold()]
            if len(keys) == 1:
                answers[keys[0]] = _with_unit(text, row.units[heading], units.get(keys[0]))
            elif self._was_withdrawn(heading):
                remarks.append(f"{heading} is not counted, because the settings leave that part out.")
            else:
                hint = nearest(heading, known) or "Mend the heading or the row."
                raise UnreadableFile(f"{heading} is not on the student's sheet. {hint}")
        for heading, text in row.others.items():
            if key := _key_meant(
                heading, [key for key in known if key not in row.units and key not in answers]
            ):
                answers[key] = _with_unit(text, unit_in(heading), units.get(key))
                remarks.append(f"The column {heading!r} was taken for {key}. Head it so, or else delete it.")
            else:
                remarks.append(
                    f"The column {heading!r} is not counted, because its heading names no part. "
                    f"If it holds answers, head it like {known[0]}."
                )
        for remark in remarks:
            self._remarks[remark].append(label)
        return answers

    def _was_withdrawn(self, heading: str) -> bool:
        """Whether it is a real part that the settings have since left out."""
        name, _, part = heading.partition("[")[0].partition(".")
        plan = self._assignment.plan
        return name in plan.exercises and part in plan.exercises[name].parts.keys() - {
            p.name for p in plan.parts[name]
        }

    def _one_of(self, entries: list[_Entry], member: Member) -> _Entry:
        """Rows that are surely one student's, and do not disagree, complete each other."""
        best = max(reversed(entries), key=lambda entry: (not entry.doubts, len(entry.answers)))
        answers, doubts = dict(best.answers), list(best.doubts)
        for other in (entry for entry in entries if entry is not best):
            if not other.doubts and all(
                answers.get(key, text) == text for key, text in other.answers.items()
            ):
                answers |= other.answers
            else:
                self._remarks[
                    f"Not graded: row {best.label} is also for the sheet of {member.id}, and counts. "
                    "Mend the id and the sheet code, or delete one of the rows."
                ].append(other.label)
        return _Entry(best.label, answers, doubts)

    def _keep(self, member: Member, entry: _Entry, receipt: Receipt) -> None:
        record, content = self._assignment.record, as_json(entry.answers).encode()
        receipt = replace(receipt, name=f"{receipt.name} ({member.id})", doubts=entry.doubts)
        keep(record, member.id, "table", content, receipt, Reading("table", entry.answers))
        note_seen(record, receipt.name, content_hash(content))


def _key_meant(heading: str, without_column: Collection[str]) -> str | None:
    """For a heading that has lost its exercise's name or the dot after it, such as "Q (W)"."""
    name = _letters(_UNIT.sub("", heading))
    for case in (str, str.casefold):
        spellings = {
            key: {case(_letters(key)), case(_letters(key.partition(".")[2]))} for key in without_column
        }
        if keys := [key for key in without_column if case(name) in spellings[key]]:
            return None if keys[1:] else keys[0]
    return None


def _letters(text: str) -> str:
    return re.sub(r"[\s_.:-]", "", text)


def _with_unit(text: str, heading_unit: str, unit: Unit | None) -> str:
    """A bare number is in the unit of its heading, which someone may have changed."""
    if unit and heading_unit.casefold() not in ("", unit.text.casefold()):
        with suppress(Unreadable):
            bare, headed = (read_quantity(each, unit)[0] for each in (text, f"{text} {heading_unit}"))
            if not bare.has_unit and headed.has_unit and headed.value != bare.value:
                return f"{text} {heading_unit}"
    return text
