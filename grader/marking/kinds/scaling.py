"""Whether the units of a student's formula work out, seen from how it scales when the base units change."""

import math
from collections.abc import Sequence

from grader.marking.typed import Formula
from grader.model.quantities import Constant, Quantity
from grader.model.sheet import Question

_BASES = ("[length]", "[mass]", "[time]", "[temperature]")


def scale_of(quantity: Quantity) -> float:
    places = ((_BASES.index(base) if base in _BASES else len(base), n) for base, n in quantity.unit.dimension)
    return math.prod((1.1 + 0.17 * place) ** float(power) for place, power in places)


def scales_by(formula: Formula, offered: Sequence[Quantity], question: Question) -> float | None:
    """None if that cannot be told."""
    values, known = question.values, question.exercise.solver.quantities
    symbols = [*offered, *(known[name] for name in formula.unoffered)]
    constants = [quantity.value for quantity in symbols if isinstance(quantity, Constant)]
    if any(0.01 < number / constant < 100 for number in formula.numbers for constant in constants):
        return None  # such a number stands for the constant, and carries its unit
    here = formula.evaluate(values)
    scaled = {quantity.name: values[quantity.name] * scale_of(quantity) for quantity in symbols}
    return formula.evaluate({**values, **scaled}) / here if here and math.isfinite(here) else None


def is_same_scale(one: float | None, other: float | None) -> bool:
    return one is None or other is None or math.isclose(one, other, rel_tol=1e-6)
