"""View factors between endless flat strips, drawn as segments in their cross-section."""

import math
from collections.abc import Sequence
from decimal import Context, Decimal, localcontext

from grader.radiation.checks import LARGEST, UnphysicalError, checked_size

Segment = Sequence[Sequence[float]]
_Point = tuple[Decimal, Decimal]

# For distant strips the four strings agree to more digits than a float has.
_MANY_DIGITS = Context(prec=150)
# A point this near a line, as a share of the largest coordinate, was meant to be on it.
_ROUNDING = Decimal("1e-12")


def crossed_strings(segment_from: Segment, segment_to: Segment) -> float:
    """View factor between two endless strips, each given as ((x, y), (x, y)) in m, either end first.

        F = (sum of crossed strings − sum of uncrossed strings) / (2 · length of segment_from)

    Nothing may stand between the strips, and each must lie wholly on one side of the other's line.
    Strips on one line do not see each other, so a strip's view factor to itself is 0.

    >>> round(crossed_strings(((0, 0), (0.3, 0)), ((0, 0), (0, 0.3))), 4)
    0.2929
    """
    with localcontext(_MANY_DIGITS):
        a, b = _ends("segment_from", segment_from)
        c, d = _ends("segment_to", segment_to)
        length = _distance(a, b)
        offsets_to, offsets_from = _offsets(a, b, length, c, d), _offsets(c, d, _distance(c, d), a, b)
        slack = _ROUNDING * max(abs(coordinate) for coordinate in (*a, *b, *c, *d))
        for name, offsets in (("segment_to", offsets_to), ("segment_from", offsets_from)):
            if min(offsets) < -slack and max(offsets) > slack:
                raise UnphysicalError(
                    f"{name} lies on both sides of the other segment's line, so crossed strings "
                    "do not apply. Split it where that line meets it."
                )
        if not any(offsets_to):
            return 0.0
        difference = _distance(a, d) + _distance(b, c) - _distance(a, c) - _distance(b, d)
        return float(abs(difference) / (2 * length))


def _ends(name: str, segment: Segment) -> tuple[_Point, _Point]:
    try:
        (x0, y0), (x1, y1) = ((float(x), float(y)) for x, y in segment)
    except (TypeError, ValueError):
        raise UnphysicalError(f"{name} must be two points, ((x, y), (x, y)), not {segment!r}.") from None
    if not all(abs(coordinate) <= LARGEST for coordinate in (x0, y0, x1, y1)):
        raise UnphysicalError(f"{name} must have coordinates within ±{LARGEST:g}, not {segment!r}.")
    checked_size(f"The length of {name}", math.hypot(x1 - x0, y1 - y0))
    exact = Decimal.from_float
    return (exact(x0), exact(y0)), (exact(x1), exact(y1))


def _distance(p: _Point, q: _Point) -> Decimal:
    return ((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2).sqrt()


def _offsets(start: _Point, end: _Point, length: Decimal, *points: _Point) -> list[Decimal]:
    """Signed distances of `points` from the line through `start` and `end`."""
    dx, dy = end[0] - start[0], end[1] - start[1]
    return [(dx * (y - start[1]) - dy * (x - start[0])) / length for x, y in points]
