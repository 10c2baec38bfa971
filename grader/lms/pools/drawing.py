"""Question pools: variants of an assignment's exercises for a platform that asks and marks by itself."""

import hashlib
import hmac
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

from grader.assignment.folder import Assignment
from grader.errors import RadgraderError
from grader.marking.marker import mark_reading
from grader.marking.marks import total
from grader.model.drawing.draws import draw
from grader.model.exercise import Exercise
from grader.model.parts import LETTERS, ChoicePart, CurvePart, NumberPart, Part, Slot, TablePart
from grader.model.reading import Reading
from grader.model.sheet import Question
from grader.model.variant import Variant

MAX_VARIANTS = 500
_REPEATS_IN_A_ROW = 50  # after which an exercise is taken to have no further variant
_CARRIED = (NumberPart, TablePart, ChoicePart, CurvePart)


@dataclass(frozen=True)
class QuestionPool:
    exercise: Exercise
    parts: tuple[Part, ...]  # those that a platform can mark
    questions: list[Question]

    @property
    def points(self) -> float:
        return total(part.points for part in self.parts)


@dataclass(frozen=True)
class Interval:
    """What counts as one value, in the unit asked for."""

    centre: float
    margin: float

    @classmethod
    def around(cls, slot: Slot, si_value: float) -> "Interval":
        unit = slot.step.unit
        return cls(unit.from_si(si_value), slot.margin(si_value) / unit.factor)

    @classmethod
    def right(cls, question: Question, slot: Slot) -> "Interval":
        return cls.around(slot, question.values[slot.step.name])


def draw_pools(assignment: Assignment, variants: int) -> list[QuestionPool]:
    if not 1 <= variants <= MAX_VARIANTS:
        raise RadgraderError(f"The number of variants is 1 to {MAX_VARIANTS}, not {variants}.")
    pools = []
    for name, exercise in assignment.plan.exercises.items():
        if parts := tuple(part for part in assignment.plan.parts[name] if isinstance(part, _CARRIED)):
            drawn = islice(_distinct_variants(exercise, assignment.settings.secret), variants)
            pools.append(QuestionPool(exercise, parts, [Question(exercise, one, parts) for one in drawn]))
    if not pools:
        raise RadgraderError("A question pool carries numbers, tables and choices. This assignment has none.")
    return pools


def pool_notes(assignment: Assignment, pools: list[QuestionPool], variants: int, platform: str) -> list[str]:
    """What the instructor loses in any pool."""
    parts = [(f"{name}.{part.name}", part) for name, each in assignment.plan.parts.items() for part in each]
    notes = [
        f"{platform} marks each number by itself and reads no units: follow-through marks are lost, "
        "and students must answer in the unit shown."
    ]
    if lost := [f"{key} ({part.kind})" for key, part in parts if not isinstance(part, _CARRIED)]:
        notes.append(f"Left out with their points, as the format cannot carry them: {', '.join(lost)}.")
    if curves := [key for key, part in parts if isinstance(part, CurvePart)]:
        notes.append(f"Asked as a choice among sketches: {', '.join(curves)}.")
    if few := [f"{p.exercise.name} ({len(p.questions)})" for p in pools if len(p.questions) < variants]:
        notes.append(f"Fewer than {variants} different variants were found for {', '.join(few)}.")
    notes += [
        f"Picking {pool.pick} of {', '.join(pool.exercises)} is not carried: all of them are exported."
        for pool in assignment.settings.pools
    ]
    return notes


def named_mistakes(question: Question) -> list[tuple[str, dict[str, float]]]:
    """Each mistake's message, and the values it leads to that exist and differ from the right ones."""
    found = []
    for mistake in question.exercise.mistakes:
        values = question.exercise.solver.solve(question.values, changes=mistake.changes)
        changed = {
            name: value
            for name, value in values.items()
            if math.isfinite(value) and not math.isclose(value, question.values[name])
        }
        found.append((question.shown.fill(mistake.message), changed))
    return found


def option_hints(question: Question, part: ChoicePart | CurvePart) -> list[str]:
    """In the order shown. A right option has none."""
    key, letters = question.key(part.name), LETTERS[: len(question.variant.orders[part.name])]
    alone = [replace(question, parts=(part,))]
    marks = {letter: mark_reading(alone, Reading("web", {key: letter}))[key] for letter in letters}
    right = right_letters(question, part)
    return ["" if letter in right else mark.hint or mark.note for letter, mark in marks.items()]


def right_letters(question: Question, part: ChoicePart | CurvePart) -> list[str]:
    return question.right_letter(part).split(", ")


def _distinct_variants(exercise: Exercise, secret: str) -> Iterator[Variant]:
    seen: set[tuple[float, ...]] = set()
    number = repeats = 0
    while repeats < _REPEATS_IN_A_ROW:
        # Students' seeds are made with another label, so no id can lead to one of these.
        seed = hmac.digest(secret.encode(), f"question pool\0{number}".encode(), hashlib.sha256).hex()
        variant = draw(exercise, seed)
        givens = tuple(variant.values[given.name] for given in exercise.solver.givens)
        number, repeats = number + 1, repeats + 1 if givens in seen else 0
        if not repeats:
            seen.add(givens)
            yield variant
