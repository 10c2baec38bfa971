"""Points of an exercise's ranges, each from a hash, and whether they meet its conditions."""

import hashlib
import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from grader.errors import ExerciseError
from grader.model.exercise import Exercise
from grader.model.quantities import Given
from grader.model.solving.troubles import trouble

MAX_TRIES = 5000


def hashed(*labels: object) -> int:
    return int.from_bytes(hashlib.sha256("\0".join(map(str, labels)).encode()).digest()[:8], "big")


def plausible_values(exercise: Exercise, seed: str | int, *, narrowed: bool = False) -> dict[str, float]:
    """A draw that meets the exercise's own conditions, for comparing formulas and functions.

    Those must hold over the author's whole ranges, however an assignment has narrowed them.
    """
    for values in candidates(exercise, seed, narrowed):
        if not unwanted(exercise, values):
            return values
    unmet = unwanted(exercise, values)
    raise ExerciseError(
        f"{named_with_ranges(exercise)}: none of {MAX_TRIES} draws meets its conditions; in the last, {unmet}"
    )


@cache
def sample_values(exercise: Exercise, count: int, *, narrowed: bool = False) -> list[dict[str, float]]:
    """Draws that stand for the exercise's ranges. They are the same for every student."""
    return [plausible_values(exercise, f"sample {i}", narrowed=narrowed) for i in range(count)]


def unphysical(exercise: Exercise, values: Mapping[str, float]) -> str:
    """Why these values cannot be, or an empty string."""
    solver = exercise.solver
    for quantity in solver.givens:
        if not quantity.is_physical(values[quantity.name]):
            return f"{quantity.name} is out of bounds"
    for condition in exercise.conditions:
        has_values = not any(math.isnan(values[name]) for name in condition.test.names)
        if condition.reason and has_values and condition.test(values) != 1:
            return condition.reason
    for step in map(solver.results.__getitem__, solver.plan().gives):
        if not step.is_physical(values[step.name]):
            if math.isfinite(values[step.name]):
                return f"{step.name} is out of bounds"
            return trouble(solver, values) or f"{step.name} has no value"
    return ""


def candidate(
    exercise: Exercise, seed: str | int, attempt: int = 0, narrowed: bool = True
) -> dict[str, float]:
    """Any point of the givens' ranges, solved, whether or not it is usable."""
    givens: dict[str, float] = {}
    for given in exercise.solver.givens:
        places = places_of(exercise, given) if narrowed else range(given.count)
        index = places[hashed(seed, exercise.name, attempt, given.drawn_as) % len(places)]
        givens[given.name] = given.value_at(index, givens[given.above.name] if given.above else 0.0)
    return exercise.solver.solve(givens)


def candidates(exercise: Exercise, seed: str | int, narrowed: bool = True) -> Iterator[dict[str, float]]:
    return (candidate(exercise, seed, attempt, narrowed) for attempt in range(MAX_TRIES))


def places_of(exercise: Exercise, given: Given) -> Sequence[int]:
    return exercise.solver.narrowed.get(given.drawn_as) or range(given.count)


def named_with_ranges(exercise: Exercise) -> str:
    narrowed = ", ".join(exercise.solver.narrowed)
    return exercise.name + (f", with {narrowed} as the assignment sets them" if narrowed else "")


def unmet_condition(exercise: Exercise, values: Mapping[str, float]) -> str:
    failed = (condition for condition in exercise.conditions if condition.test(values) != 1)
    return next((f"{condition.test.expr} does not hold" for condition in failed), "")


def unwanted(exercise: Exercise, values: Mapping[str, float]) -> str:
    return unmet_condition(exercise, values) or unphysical(exercise, values)
