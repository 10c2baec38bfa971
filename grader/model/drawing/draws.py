"""Drawing variants. Every choice comes from a hash, so it never changes with a library or a platform."""

import hashlib
import hmac
import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from grader.errors import ExerciseError, RadgraderError
from grader.model.drawing.candidates import (
    candidates,
    hashed,
    named_with_ranges,
    places_of,
    plausible_values,
    unphysical,
    unwanted,
)
from grader.model.drawing.fairness import unfair
from grader.model.exercise import Exercise
from grader.model.parts import CURVE_SHAPES, ChoicePart, CurvePart, FunctionPart
from grader.model.solving.zeros import without_noise
from grader.model.variant import Variant

HIDDEN_CALLS = 5
# One set of givens in ten is kept for practice, in every exercise that has enough of them.
PRACTICE_SHARE = 10
ENOUGH_FOR_PRACTICE = 1000


def student_seed(secret: str, student_id: str) -> str:
    return hmac.digest(secret.encode(), f"variant\0{student_id}".encode(), hashlib.sha256).hex()


def draw(exercise: Exercise, seed: str | int, *, practice: bool = False) -> Variant:
    """The first physical candidate on which hand work passes, and no mistake or left-out term does."""
    refusals: Counter[str] = Counter()
    for values in candidates(exercise, seed):
        if _is_for_practice(exercise, values) != practice:
            refusals["the givens are kept for another use"] += 1
            continue
        refusal = unwanted(exercise, values) or unfair(exercise, values)
        if not refusal:
            return _variant(exercise, values, seed)
        refusals[refusal] += 1
    reason, count = refusals.most_common(1)[0]
    raise ExerciseError(
        f"{named_with_ranges(exercise)}: none of {refusals.total()} draws is usable; in {count}, {reason}"
    )


def example(exercise: Exercise) -> Variant:
    return with_givens(exercise, {given.name: given.example for given in exercise.solver.givens}, "example")


def with_givens(exercise: Exercise, givens: Mapping[str, float], seed: str | int) -> Variant:
    """Chosen givens, in SI. They may leave the drawn ranges, but not physics."""
    values = exercise.solver.solve({given.name: givens[given.name] for given in exercise.solver.givens})
    if reason := unphysical(exercise, values):
        raise RadgraderError(f"These givens of {exercise.name} are not physical: {reason}.")
    return _variant(exercise, values, seed)


def solved_again(exercise: Exercise, issued: Variant) -> dict[str, float]:
    """Today's solution for givens that were issued earlier."""
    if lacking := [given.name for given in exercise.solver.givens if given.name not in issued.values]:
        raise ExerciseError(
            f"{exercise.name} now needs {', '.join(lacking)}, which the issued sheets do not give. "
            "Restore the exercise, and put the new version under another name."
        )
    return exercise.solver.solve({given.name: issued.values[given.name] for given in exercise.solver.givens})


def completed(exercise: Exercise, issued: Variant, seed: str) -> Variant:
    """An issued variant, with whatever the exercise has gained since. Nothing issued changes."""
    extras = [p.name for p in exercise.parts.values() if isinstance(p, ChoicePart | CurvePart | FunctionPart)]
    if not exercise.solver.quantities.keys() <= issued.values.keys() or not all(
        name in issued.orders or name in issued.calls for name in extras
    ):
        fresh = _variant(exercise, solved_again(exercise, issued), seed)
        issued = Variant(
            fresh.values | issued.values, fresh.orders | issued.orders, fresh.calls | issued.calls
        )
    return replace(issued, values=without_noise(exercise.solver.results, issued.values))


def _is_for_practice(exercise: Exercise, values: Mapping[str, float]) -> bool:
    givens = exercise.solver.givens
    if (
        math.prod(len(places_of(exercise, given)) for given in givens if given.drawn_as == given.name)
        < ENOUGH_FOR_PRACTICE
    ):
        return False
    return hashed("practice", *(f"{values[given.name]:.9g}" for given in givens)) % PRACTICE_SHARE == 0


def _variant(exercise: Exercise, values: dict[str, float], seed: str | int) -> Variant:
    variant = Variant(values)
    for part in exercise.parts.values():
        if isinstance(part, ChoicePart | CurvePart):
            count = len(part.options if isinstance(part, ChoicePart) else CURVE_SHAPES)
            ranked = sorted((hashed(seed, exercise.name, part.name, i), i) for i in range(count))
            variant.orders[part.name] = [option for _, option in ranked]
        elif isinstance(part, FunctionPart):
            hidden = [plausible_values(exercise, f"{seed} {part.name} {i}") for i in range(HIDDEN_CALLS)]
            variant.calls[part.name] = [
                {g.name: call[g.name] for g in exercise.solver.givens} for call in hidden
            ]
    return variant
