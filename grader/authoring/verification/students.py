"""What simulated students answer."""

import math
from collections.abc import Mapping

from grader.marking.typed.numerals import POINT_OR_THOUSANDS
from grader.model import parts
from grader.model.drawing.hand import RESULT_FIGURES, solve_by_hand
from grader.model.key import answer_data
from grader.model.measures.numbers import number_text
from grader.model.mistakes import Mistake
from grader.model.reading import Answer
from grader.model.sheet import Question

Answers = dict[str, Answer]


def from_the_key(question: Question) -> Answers:
    """A right answer to every part that is marked automatically."""
    answers = numbers_from(question, question.values)
    for part in question.parts:
        match part:
            case parts.FunctionPart():
                answers[question.key(part.name)] = {
                    "outputs": [c[part.step.name] for c in question.calls(part)]
                }
            case parts.CurvePart():
                points = [[part.x_unit.from_si(x), part.y_unit.from_si(y)] for x, y in question.curve(part)]
                answers[question.key(part.name)] = points
            case parts.FormulaPart() | parts.EquationPart() | parts.ChoicePart():
                answers[question.key(part.name)] = answer_data(question, part)
    return answers


def by_hand(question: Question) -> Answers:
    """The numbers of careful hand work, typed with their units."""
    return numbers_from(question, solve_by_hand(question.exercise.solver, question.values), RESULT_FIGURES)


def with_mistake(question: Question, mistake: Mistake, figures: int | None = None) -> Answers:
    return numbers_from(
        question, question.exercise.solver.solve(question.values, changes=mistake.changes), figures
    )


def numbers_from(question: Question, values: Mapping[str, float], figures: int | None = None) -> Answers:
    """The number and table parts, as bare floats, or typed to so many figures. No value gives a blank."""

    def written(slot: parts.Slot) -> Answer:
        unit = slot.step.unit
        shown = unit.from_si(values[slot.step.name])
        if not math.isfinite(shown):
            return None
        if figures is None or slot.is_whole:
            return shown
        text = number_text(shown, figures)
        # 1.351 would also be read as 1351.
        exponent = "e0" if POINT_OR_THOUSANDS.fullmatch(text.removeprefix("-")) else ""
        return f"{text}{exponent} {unit.text}".strip()

    answers: Answers = {}
    for part in question.parts:
        if cells := [written(slot) for slot in part.slots()]:
            width = len(part.columns) if isinstance(part, parts.TablePart) else 0
            rows = [cells[start : start + width] for start in range(0, len(cells), width)] if width else None
            answers[question.key(part.name)] = rows or cells[0]
    return answers
