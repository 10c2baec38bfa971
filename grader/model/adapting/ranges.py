"""Narrower ranges. Each is a choice among the author's own values, for which figures and tables were made."""

import math
from decimal import Decimal

from grader.errors import RadgraderError
from grader.model.adapting.adaptation import Range
from grader.model.exercise import Exercise
from grader.model.measures.numbers import EXACT_FIGURES, number_text, round_to
from grader.model.quantities import Given, Listed, is_named
from grader.suggestions import nearest

_MOST_VALUES = 100_000


def narrowed(exercise: Exercise, name: str, wanted: Range) -> tuple[int, ...]:
    """The places in the given's range that are still drawn."""
    givens = {given.name: given for given in exercise.solver.givens}
    if name not in givens:
        hint = nearest(name, givens) or f"Its givens are {', '.join(givens)}."
        raise RadgraderError(f"there is no given {name!r}. {hint}")
    given = givens[name]
    if given.drawn_as != name:
        raise RadgraderError(f"{name} goes with {given.drawn_as}, so choose that instead.")
    if given.count > _MOST_VALUES:
        raise RadgraderError(f"{name} has more than {_MOST_VALUES:,} values. Narrow it in its module.")
    places = _named(given, wanted) if is_named(given) else _within(given, wanted)
    if not places:
        asked = " to ".join(f"{end:g}" if isinstance(end, float) else repr(end) for end in wanted[:2])
        raise RadgraderError(
            f"{name} cannot be {asked}. Choose among its own values: {range_text(given)}."
            + (" Write them without a unit." if isinstance(wanted[0], str) and not is_named(given) else "")
        )
    return tuple(places)


def range_text(given: Given, places: tuple[int, ...] = ()) -> str:
    """In the given's own unit, as an assignment's settings state it."""
    chosen = places or range(given.count)
    if isinstance(given, Listed):
        return " or ".join(given.as_text(given.options[place]) for place in chosen)
    low, high = (_as_written(given, place) for place in (chosen[0], chosen[-1]))
    text = given.unit.after(_text(low) + (f" to {_text(high)}" if chosen[1:] else ""))
    text += f" above {given.above.name}" if given.above else ""
    return text + (f", in steps of {_text(_as_written(given, chosen[1]) - low)}" if chosen[2:] else "")


def is_drawn(exercise: Exercise, given: Given, values: dict[str, float]) -> bool:
    """Whether an issued value lies in the range that is now set."""
    base = values[given.above.name] if given.above else 0.0
    places = exercise.solver.narrowed.get(given.name, ())
    return not places or any(
        math.isclose(given.value_at(place, base), values[given.name]) for place in places
    )


def _named(given: Given, wanted: Range) -> list[int]:
    names = [given.as_text(given.value_at(place)).casefold() for place in range(given.count)]
    chosen = {str(name).strip().casefold() for name in wanted}
    if stray := [name for name in wanted if str(name).strip().casefold() not in names]:
        raise RadgraderError(f"{given.name} cannot be {stray[0]!r}. It is {range_text(given)}.")
    return [place for place, name in enumerate(names) if name in chosen]


def _within(given: Given, wanted: Range) -> list[int]:
    if isinstance(wanted[0], str):
        return []
    low, high, *step = (Decimal(str(number)) for number in (wanted if wanted[1:] else wanted * 2))
    values = [_as_written(given, place) for place in range(given.count)]
    if low < min(values) or high > max(values):
        return []
    if step and (low not in values or (not isinstance(given, Listed) and step[0] % given.step)):
        raise RadgraderError(
            f"steps of {_text(step[0])} from {_text(low)} leave the values of {given.name}: "
            f"{range_text(given)}."
        )
    inside = (place for place, value in enumerate(values) if low <= value <= high)
    return [place for place in inside if not step or (values[place] - low) % step[0] == 0]


def _as_written(given: Given, place: int) -> Decimal:
    if isinstance(given, Listed):
        return Decimal(str(round_to(given.unit.from_si(given.options[place]), 10)))
    return given.low + place * given.step


def _text(number: Decimal) -> str:
    return number_text(float(number), EXACT_FIGURES)
