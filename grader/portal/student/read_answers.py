"""How each answer in a handed-in file was read, for its receipt. Nothing here looks at a right answer."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace

from grader.assignment.grading.stray_answers import place_strays
from grader.assignment.reports.feedback import answer_text
from grader.assignment.reports.part_labels import PartLabel, part_labels
from grader.marking.kinds.choices import read_letter, read_letters
from grader.marking.typed import Unreadable, read_points, read_table
from grader.model import parts
from grader.model.formats import carries
from grader.model.reading import Answer, Reading, is_blank
from grader.model.sheet import Question, Sheet
from grader.portal.typed_answers import Preview, preview

_NO_PART = "Under other names"


@dataclass(frozen=True)
class ReadAnswer:
    key: str
    given: str = ""  # empty for no answer
    preview: Preview = field(default_factory=Preview)
    remark: str = ""
    heading: str = _NO_PART  # Markdown: its exercise
    label: PartLabel | None = None


def read_answers(sheet: Sheet, reading: Reading, *, saved_counts: bool) -> list[ReadAnswer]:
    """Every part in the sheet's order, then the answers that belong to none."""
    placed, strays = place_strays(sheet, reading)
    lines = []
    for number, question in enumerate(sheet.questions, 1):
        heading, labels = f"{number}\\. {question.exercise.title}", part_labels(question)
        for part in (part for part in question.parts if carries(reading.medium, part)):
            found = _of_part(question, part, placed, saved_counts)
            lines += [replace(line, heading=heading, label=labels[line.key]) for line in found]
    unknown = Preview(fault="Your sheet has no part of this name.")
    return lines + [
        ReadAnswer(key, answer_text(answer), unknown)
        for key, answer in reading.all_answers.items()
        if key.partition("[")[0] not in sheet.points and key not in strays.placed.values()
    ]


def _of_part(
    question: Question, part: parts.Part, reading: Reading, saved_counts: bool
) -> Iterator[ReadAnswer]:
    key = question.key(part.name)
    cells = {question.key(slot.name): slot for slot in part.slots() if slot.name != part.name}
    named = [name for name in (key, *cells) if name in reading.all_answers or name in reading.unseen]
    for name in named or [key]:
        ran, saved, error = reading.answers.get(name), reading.saved.get(name), reading.errors.get(name, "")
        if name in reading.unseen:
            yield ReadAnswer(name, answer_text(ran), remark="Your instructor will read what is written here.")
        elif is_blank(answer := saved if is_blank(ran) else ran):
            yield ReadAnswer(name, preview=Preview(fault=error))
        else:
            shown = preview(cells[name], answer) if name in cells else _preview(question, part, answer)
            yield ReadAnswer(
                name, answer_text(answer), shown, f"{_source(ran, saved, saved_counts)} {error}".strip()
            )


def _source(ran: Answer, saved: Answer, saved_counts: bool) -> str:
    if is_blank(ran):
        outcome = "" if saved_counts else " Only the run counts in this assignment."
        return f"This is the saved output: a run from the top gave no answer.{outcome}"
    if is_blank(saved) or isinstance(saved, dict) or answer_text(saved) == answer_text(ran):
        return ""
    return f"This is from a run from the top. The saved output was {answer_text(saved)[:200]}."


def _preview(question: Question, part: parts.Part, answer: Answer) -> Preview:
    try:
        match part:
            case parts.NumberPart():
                return preview(next(part.slots()), answer)
            case parts.TablePart():
                return _table(part, answer)
            case parts.ChoicePart():
                letters = (read_letters if part.is_many else read_letter)(answer, question.options(part))
                return Preview(texts=(f"option {' and '.join(letters)}",))
            case parts.CurvePart():
                with suppress(Unreadable):
                    sketches = dict.fromkeys(parts.LETTERS[: len(parts.CURVE_SHAPES)], "")
                    return Preview(texts=(f"sketch {read_letter(answer, sketches)}",))
                return Preview(
                    texts=(f"a curve of {len(read_points(answer, part.x_unit, part.y_unit))} points",)
                )
    except Unreadable as error:
        return Preview(fault=str(error))
    return preview(part, answer)


def _table(part: parts.TablePart, answer: Answer) -> Preview:
    slots, rows = iter(part.slots()), []
    for name, cells in zip(part.rows, read_table(answer, len(part.rows), len(part.columns)), strict=True):
        read = [
            Preview(texts=("blank",)) if is_blank(cell) else preview(slot, cell)
            for cell, slot in zip(cells, slots, strict=False)
        ]
        if fault := next((each.fault for each in read if each.fault), ""):
            return Preview(fault=f"Row {name}: {fault}")
        rows.append(f"row {name}: {', '.join(' or '.join(each.texts) for each in read)}")
    return Preview(texts=("; ".join(rows),))
