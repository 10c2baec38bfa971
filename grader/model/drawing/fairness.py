"""Why a draw would be unfair: a mistake or a left-out term would pass, or careful hand work would fail."""

import math
from collections.abc import Mapping
from functools import cache

from grader.model.drawing.candidates import sample_values
from grader.model.drawing.choosing import close_call
from grader.model.drawing.hand import unsafe_by_hand
from grader.model.edits.edit import Edit
from grader.model.edits.weakness import is_tested, main_terms
from grader.model.exercise import Exercise
from grader.model.mistakes import Mistake
from grader.model.parts import ChoicePart, Slot

_TERM_SAMPLES = 36


def passing_mistake(exercise: Exercise, values: Mapping[str, float]) -> str:
    for mistake in exercise.mistakes:
        if mistake not in moot_mistakes(exercise) and _passes(exercise, mistake, values):
            return f"the mistake {mistake.name!r} would be marked right"
    return ""


@cache
def moot_mistakes(exercise: Exercise) -> list[Mistake]:
    """Those that no draw of an assignment's narrower ranges can show, as when it makes a surface black."""
    if not exercise.solver.narrowed:
        return []
    samples = sample_values(exercise, _TERM_SAMPLES, narrowed=True)
    return [m for m in exercise.mistakes if all(_passes(exercise, m, values) for values in samples)]


def _passes(exercise: Exercise, mistake: Mistake, values: Mapping[str, float]) -> bool:
    if not (slots := list(exercise.parts[mistake.aims].slots())):
        return False
    aimed = tuple(slot.step.name for slot in slots)
    mistaken = exercise.solver.solve(values, changes=mistake.changes, only=aimed)
    return all(_could_count(slot, mistaken[slot.step.name], values[slot.step.name]) for slot in slots)


def _could_count(slot: Slot, value: float, right: float) -> bool:
    """A student's 1.351 may be read as 1351. Where the mistake is that very factor, no other draw helps."""
    unit = slot.step.unit
    shown = unit.from_si(value)
    is_grouped = 1 <= abs(shown) < 1000 and slot.comes_close(unit.to_si(1000 * shown), right)
    return (is_grouped and not math.isclose(1000 * value, right)) or slot.comes_close(value, right)


def failing_hand_work(exercise: Exercise, values: Mapping[str, float]) -> str:
    slots = [slot for part in exercise.parts.values() for slot in part.slots()]
    failing = unsafe_by_hand(exercise.solver, slots, values)
    if failing:
        return f"careful hand work could be marked wrong in {failing.name}"
    choices = (part for part in exercise.parts.values() if isinstance(part, ChoicePart))
    return next(filter(None, (close_call(exercise.solver, part, values) for part in choices)), "")


def untested_term(exercise: Exercise, values: Mapping[str, float]) -> str:
    weak = next((term for term in _main_terms(exercise) if not is_tested(exercise, term, values)), None)
    return f"the slip {weak.name(exercise.solver)!r} would be marked right" if weak else ""


@cache
def _main_terms(exercise: Exercise) -> list[Edit]:
    return main_terms(exercise, sample_values(exercise, _TERM_SAMPLES, narrowed=True))


def unfair(exercise: Exercise, values: Mapping[str, float]) -> str:
    checks = passing_mistake, untested_term, failing_hand_work
    return next(filter(None, (check(exercise, values) for check in checks)), "")
