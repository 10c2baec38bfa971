"""The one marker: a sheet's questions and a student's answers give the marks."""

from collections.abc import Iterable

from grader.marking.kinds.choices import mark_choice
from grader.marking.kinds.curves import mark_curve
from grader.marking.kinds.equations import mark_equation
from grader.marking.kinds.formulas import mark_formula
from grader.marking.kinds.functions import mark_function
from grader.marking.kinds.numbers import Readings, mark_number, read_number
from grader.marking.kinds.tables import cells_of, mark_table
from grader.marking.marks import Mark
from grader.marking.typed import Unreadable
from grader.marking.working import Working
from grader.model import parts
from grader.model.formats import carries
from grader.model.reading import Answer, Reading, is_blank
from grader.model.sheet import Question


def mark_reading(
    questions: Iterable[Question], reading: Reading, follow_through: float = 1, slip_credit: float = 0
) -> dict[str, Mark]:
    """Marks by key, such as "cupola.Q". A part that the reading's medium cannot carry has none."""
    marks = {}
    for question in questions:
        working = Working(question, follow_through, slip_credit)
        carried = [part for part in question.parts if carries(reading.medium, part)]
        # All numbers are read first, since later answers are evidence of what went wrong in earlier ones.
        read = {name: found for part in carried for name, found in _numbers(working, part, reading).items()}
        for part in carried:
            marks[question.key(part.name)] = _mark_or_refer(working, part, reading, read)
    return marks


def _numbers(working: Working, part: parts.Part, reading: Reading) -> dict[str, Readings]:
    """By slot. An answer to a single cell takes the place of that cell of the whole table."""
    key, answers = working.question.key, dict[str, Answer]()
    try:
        if isinstance(part, parts.TablePart):
            answers = cells_of(part, reading.answers.get(key(part.name)))
    except Unreadable as error:
        if all(is_blank(reading.answers.get(key(slot.name))) for slot in part.slots()):
            return {part.name: error}
    read = {}
    for slot in part.slots():
        given = [a for a in (reading.answers.get(key(slot.name)), answers.get(slot.name)) if not is_blank(a)]
        if given:
            read[slot.name] = read_number(working, slot, given[0])
    return read


def _mark_or_refer(working: Working, part: parts.Part, reading: Reading, read: dict[str, Readings]) -> Mark:
    try:
        return _mark_part(working, part, reading, read)
    except Exception as error:  # an author's function may fail on a student's values; the batch must go on
        note = f"The marker failed on this ({type(error).__name__}), so the instructor will mark it."
        return Mark("review", 0, part.points, note)


def _mark_part(working: Working, part: parts.Part, reading: Reading, read: dict[str, Readings]) -> Mark:
    key = working.question.key
    if any(name.partition("[")[0] == key(part.name) for name in reading.unseen):
        return Mark("review", 0, part.points, "The instructor has yet to read this.")
    answer = reading.answers.get(key(part.name))
    if isinstance(part, parts.TablePart) and part.name in read:
        return Mark("unreadable", 0, part.points, str(read[part.name]))
    if isinstance(part, parts.TablePart) and any(slot.name in read for slot in part.slots()):
        return mark_table(working, part, read)
    if is_blank(answer) or isinstance(part, parts.TablePart):
        return Mark("blank", 0, part.points, reading.errors.get(key(part.name), "Not answered."))
    if isinstance(part, parts.NumberPart):
        mark = mark_number(working, next(part.slots()), read[part.name], part.points)
    else:
        mark = _mark_answer(working, part, answer)
    if mark.verdict in ("wrong", "unreadable") and (cause := reading.errors.get(key(part.name))):
        mark.note = f"{mark.note} It rests on code that failed. {cause}".strip()
    return mark


def _mark_answer(working: Working, part: parts.Part, answer: Answer) -> Mark:
    match part:
        case parts.FormulaPart():
            return mark_formula(working, part, answer)
        case parts.EquationPart():
            return mark_equation(working, part, answer)
        case parts.CurvePart():
            return mark_curve(working, part, answer)
        case parts.FunctionPart():
            return mark_function(working, part, answer)
        case parts.ChoicePart():
            return mark_choice(working, part, answer)
    return Mark("review", 0, part.points, "The instructor marks this part.")
