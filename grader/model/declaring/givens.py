"""Givens from their declarations: drawn from a range, or picked from a list."""

import hashlib
import math
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from grader.errors import ExerciseError
from grader.model.measures.units import Unit
from grader.model.quantities import FRACTION, POSITIVE, SIGNED, Bounds, Given, Listed, Quantity, exact_si


class Named(NamedTuple):
    """What every declaration of a given says."""

    name: str
    tex: str
    meaning: str
    unit: Unit
    within: Bounds | None
    is_shown: bool

    def fields(self, low: float, high: float) -> dict[str, Any]:
        unit = self.unit
        if self.within is not None:
            bounds = bounds_in_si(self.within, unit)
        elif unit.text in ("", "%") and 0 <= low <= high <= unit.from_si(1):
            bounds = FRACTION
        else:
            bounds = SIGNED if unit.to_si(low) < 0 else POSITIVE
        return {name: value for name, value in self._asdict().items() if name != "within"} | {
            "bounds": bounds
        }


def ranged_given(
    named: Named, low: float, high: float, step: float, example: float | None, above: Quantity | None
) -> Given:
    first, last, stride = (Decimal(str(number)) for number in (low, high, step))
    if stride <= 0 or last < first or (last - first) % stride:
        raise ExerciseError(f"steps of {step} do not lead from {low} to {high}")
    if above is not None and not (isinstance(above, Given) and above.unit == named.unit):
        raise ExerciseError(f"{named.name} can only lie above another given in {named.unit.text!r}")
    if example is None:
        middle = float(first + (last - first) / stride // 2 * stride)
        example = middle + (named.unit.from_si(above.example) if above else 0)
    return Given(
        **named.fields(low, high),
        low=first,
        step=stride,
        count=int((last - first) / stride) + 1,
        above=above,
        example=exact_si(example, named.unit),
    )


def listed_given(named: Named, entries: Sequence[Any], example: Any, by: Quantity | None) -> Listed:
    are_names = all(isinstance(entry, str) for entry in entries)
    if not entries or not (are_names or all(isinstance(entry, int | float) for entry in entries)):
        raise ExerciseError(
            f"the list of {named.name} should hold names in quotes, or else numbers. "
            "Give each property of a pick its own list, with by="
        )
    if by is not None and not (isinstance(by, Listed) and by.count == len(entries)):
        raise ExerciseError(f"{by.name} should be a given with a list as long as that of {named.name}")
    if by is None and len(set(entries)) < len(entries):
        raise ExerciseError(f"the list of {named.name} holds an entry twice")
    if by is not None and by.example in by.options:
        example = entries[by.options.index(by.example)] if example is None else example
    example = entries[len(entries) // 2] if example is None else example
    if are_names and example not in entries:
        raise ExerciseError(f"the example of {named.name} should be one of {', '.join(entries)}")
    *options, chosen = (_stored(e) if are_names else exact_si(e, named.unit) for e in (*entries, example))
    return Listed(
        **named.fields(*((0, math.inf) if are_names else (min(entries), max(entries)))),
        low=Decimal(0),
        step=Decimal(1),
        count=len(entries),
        above=None,
        example=chosen,
        options=tuple(options),
        labels=tuple(entries) if are_names else (),
        by=by,
    )


def bounds_in_si(bounds: Bounds, unit: Unit) -> Bounds:
    if bounds in (POSITIVE, SIGNED) or (bounds is FRACTION):
        return bounds
    low, high = (unit.to_si(end) if math.isfinite(end) else end for end in bounds)
    return low, high


def _stored(label: str) -> float:
    """A number that stays the name's own when the list is reordered or grows."""
    return float(int.from_bytes(hashlib.sha256(label.encode()).digest()[:3], "big") + 1)
