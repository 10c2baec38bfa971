"""Plane geometry. Exercises give points as (x, y); inside the package they are complex numbers."""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from grader.errors import ExerciseError

Point = tuple[float, float]
Radius = float | tuple[float, float]
Side = str | float

MM = 72 / 25.4  # lengths on paper are in typographic points
_DEGREES_PER_CHORD = 4
_CORNER = math.radians(25)
_SIDES = {
    "right": 0,
    "above right": 45,
    "above": 90,
    "above left": 135,
    "left": 180,
    "below left": 225,
    "below": 270,
    "below right": 315,
}


def finite(value: float) -> float:
    try:
        if math.isfinite(value):
            return float(value)
    except TypeError:
        pass
    raise ExerciseError(f"a figure needs finite numbers, not {value!r}")


def positive(value: float, name: str) -> float:
    if finite(value) <= 0:
        raise ExerciseError(f"{name} must be positive, not {value!r}")
    return float(value)


def vector(point: Point) -> complex:
    try:
        x, y = point
    except (TypeError, ValueError):
        raise ExerciseError(f"a point of a figure is a pair (x, y), not {point!r:.60}") from None
    return complex(finite(x), finite(y))


def heading(degrees: float) -> complex:
    return cmath.rect(1, math.radians(finite(degrees)))


def direction(start: complex, end: complex) -> complex:
    if start == end:
        raise ExerciseError(f"both ends are at ({start.real:g}, {start.imag:g}), so there is no direction")
    return (end - start) / abs(end - start)


def towards(side: Side) -> complex:
    """The unit vector of a named side or of an angle in degrees; zero for "centre"."""
    if not isinstance(side, str):
        return heading(side)
    if side in ("centre", "center"):
        return 0
    if side not in _SIDES:
        raise ExerciseError(f"unknown side {side!r}; use centre, {', '.join(_SIDES)} or an angle")
    return heading(_SIDES[side])


def normal(along: complex, side: Side | None) -> complex:
    """The normal to a line that is nearer to `side`; by default the upper one, or else the right one."""
    wanted = 1j + 1e-6 if side is None else towards(side)
    return along * (1j if (wanted / along).imag >= 0 else -1j)


def polar(centre: Point, radius: Radius, degrees: float) -> Point:
    """The point at an angle on a circle, or on an ellipse if the radius is (rx, ry)."""
    (rx, ry), middle, unit = _radii(radius), vector(centre), heading(degrees)
    return middle.real + rx * unit.real, middle.imag + ry * unit.imag


def arc_points(centre: Point, radius: Radius, start: float, end: float) -> list[Point]:
    """Points along an arc, anticlockwise if `end` is the larger angle."""
    sweep = finite(end) - finite(start)
    if abs(sweep) > 360.001:
        raise ExerciseError(f"an arc spans at most 360°, not {abs(sweep):g}°")
    chords = max(2, math.ceil(abs(sweep) / _DEGREES_PER_CHORD))
    (x, y), (rx, ry) = polar(centre, 0, 0), _radii(radius)
    turns = [math.radians(start + sweep * i / chords) for i in range(chords + 1)]
    return [(x + rx * math.cos(turn), y + ry * math.sin(turn)) for turn in turns]


def _radii(radius: Radius) -> tuple[float, float]:
    rx, ry = radius if isinstance(radius, tuple | list) else (radius, radius)
    return finite(rx), finite(ry)


def stations(path: Sequence[complex], spacing: float) -> Iterator[tuple[complex, complex]]:
    """Evenly spaced places along a path, each with the path's direction there."""
    ahead = spacing / 2
    for a, b in pairwise(path):
        length = abs(b - a)
        while ahead < length:
            along = (b - a) / length
            yield a + along * ahead, along
            ahead += spacing
        ahead -= length


def offset(path: Sequence[complex], shift: complex, is_loop: bool) -> list[complex]:
    """A parallel path, with mitred corners. The shift is 1j for one unit to the left."""
    along = [direction(a, b) for a, b in pairwise(path)]
    along = [along[-1], *along, along[0]] if is_loop else [along[0], *along, along[-1]]
    return [
        # The floor keeps the mitre of a sharp corner short.
        point + shift * (before + after) / max(1 + (after / before).real, 0.25)
        for point, (before, after) in zip(path, pairwise(along), strict=True)
    ]


def smooth_runs(path: Sequence[complex]) -> list[range]:
    """The numbers of a path's segments, in groups from corner to corner."""
    steps = [b - a for a, b in pairwise(path)]
    corners = [i + 1 for i, (a, b) in enumerate(pairwise(steps)) if abs(cmath.phase(b / a)) > _CORNER]
    return [range(first, last) for first, last in pairwise([0, *corners, len(steps)])]


def encloses(outline: Sequence[complex], point: complex) -> bool:
    crossings = sum(
        point.real < a.real + (b.real - a.real) * (point.imag - a.imag) / (b.imag - a.imag)
        for a, b in pairwise([*outline, outline[0]])
        if (a.imag > point.imag) != (b.imag > point.imag)
    )
    return crossings % 2 == 1


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: Iterable[complex]) -> "Box":
        listed = list(points)
        xs, ys = [p.real for p in listed], [p.imag for p in listed]
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> complex:
        return complex(self.left + self.right, self.bottom + self.top) / 2

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.bottom - by, self.right + by, self.top + by)

    def overlaps(self, other: "Box") -> bool:
        sideways = self.left < other.right and other.left < self.right
        return sideways and self.bottom < other.top and other.bottom < self.top

    def crossing(self, a: complex, b: complex) -> complex | None:
        """The middle of the part of a segment that lies in the box, if any does."""
        enter, leave = 0.0, 1.0
        for start, step, low, high in (
            (a.real, b.real - a.real, self.left, self.right),
            (a.imag, b.imag - a.imag, self.bottom, self.top),
        ):
            if step:
                first, last = sorted(((low - start) / step, (high - start) / step))
                enter, leave = max(enter, first), min(leave, last)
            elif not low <= start <= high:
                return None
        return a + (b - a) * (enter + leave) / 2 if enter <= leave else None
