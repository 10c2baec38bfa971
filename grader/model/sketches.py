"""The curves that a student on paper chooses from. They have the same shapes for every student."""

import math
from collections.abc import Callable

from grader.model.parts import CURVE_SHAPES, CurvePart
from grader.model.sheet import Question

_LOW, _HIGH = 0.25, 1.0
_PROGRESS: dict[str, Callable[[float], float]] = {
    "right": lambda x: 1 - math.exp(-4.5 * x),
    "straight": lambda x: min(1.0, x / 0.6),
    "late start": lambda x: 1 - math.exp(-7 * x**3),
    "overshoot": lambda x: 1 - math.exp(-4 * x) * math.cos(8 * x),
}


def sketch_levels(question: Question, part: CurvePart) -> dict[str, float]:
    """The heights of the start and the limit, by label."""
    rises = question.values[part.limit.name] > question.values[part.start.name]
    return {f"${part.start.tex}$": _LOW if rises else _HIGH, f"${part.limit.tex}$": _HIGH if rises else _LOW}


def sketch_curves(question: Question, part: CurvePart) -> list[list[tuple[float, float]]]:
    """The curves in this student's order, with x from 0 to 1."""
    start, limit = sketch_levels(question, part).values()
    shapes = [_PROGRESS[CURVE_SHAPES[option]] for option in question.variant.orders[part.name]]
    return [[(i / 40, start + (limit - start) * shape(i / 40)) for i in range(41)] for shape in shapes]
