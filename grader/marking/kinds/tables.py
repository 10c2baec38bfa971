"""Marking a table, cell by cell."""

from collections.abc import Mapping

from grader.marking.kinds.numbers import Readings, is_right, mark_number
from grader.marking.marks import Mark, Verdict
from grader.marking.typed import read_table
from grader.marking.working import Working
from grader.model.parts import TablePart
from grader.model.reading import Answer, is_blank


def cells_of(part: TablePart, whole: Answer) -> dict[str, Answer]:
    if is_blank(whole):
        return {}
    cells = (cell for row in read_table(whole, len(part.rows), len(part.columns)) for cell in row)
    return {slot.name: cell for slot, cell in zip(part.slots(), cells, strict=True)}


def mark_table(working: Working, part: TablePart, read: Mapping[str, Readings]) -> Mark:
    slots, order = list(part.slots()), working.solver.plan().gives
    share = part.points / len(slots)
    cells = {slot.name: Mark("blank", 0, share) for slot in slots}
    # The right ones first, and then in the solver's order, so that a cell can follow from those it came from.
    filled = [slot for slot in slots if slot.name in read]
    for slot in sorted(
        filled, key=lambda s: (not is_right(working, s, read[s.name]), order.index(s.step.name))
    ):
        cells[slot.name] = mark_number(working, slot, read[slot.name], share)
    return _summed(cells, part.points)


def _summed(cells: dict[str, Mark], points: float) -> Mark:
    verdicts = {cell.verdict for cell in cells.values()}
    score = points * sum(cell.score / cell.max for cell in cells.values()) / len(cells)
    verdict: Verdict = "partial" if score else "wrong"
    if verdicts <= {"correct", "follow-through"}:
        verdict = "follow-through" if "follow-through" in verdicts else "correct"
    elif verdicts <= {"blank", "unreadable"}:
        verdict = "unreadable" if "unreadable" in verdicts else "blank"
    right = sum(cell.verdict == "correct" for cell in cells.values())
    note = "Correct." if verdict == "correct" else f"{right} of {len(cells)} cells are right."
    if followed := sum(cell.verdict == "follow-through" for cell in cells.values()):
        note += f" {followed} more follow{'s' * (followed == 1)} rightly from your other answers."
    named = [cell for cell in cells.values() if cell.hint]
    hint = " ".join(dict.fromkeys(cell.hint for cell in named))
    mistake = " or ".join(dict.fromkeys(cell.mistake for cell in named))
    place = (
        " ".join(dict.fromkeys(cell.place or cell.hint for cell in named))
        if any(c.place for c in named)
        else ""
    )
    return Mark(verdict, score, points, note, hint, mistake, cells=cells, place=place)
