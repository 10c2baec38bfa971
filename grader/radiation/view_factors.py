"""View factors between diffuse surfaces in three dimensions.

Each docstring gives the usual equation. The code is the same equation, rearranged so that
nothing cancels for distant or slender surfaces.
"""

from math import atan, hypot, log1p, pi

from grader.radiation.checks import (
    VIEW_FACTOR_TOLERANCE,
    UnphysicalError,
    checked_size,
    checked_view_factor,
)


def coaxial_discs(r1: float, r2: float, gap: float) -> float:
    """View factor from a disc of radius `r1` to a parallel, coaxial one of radius `r2`. Lengths in m.

        F = (S − √(S² − 4 r2²/r1²)) / 2,  S = 1 + (gap² + r2²)/r1²

    >>> round(coaxial_discs(0.2, 0.15, 0.1), 5)
    0.39754
    """
    r1, r2, gap = checked_size("r1", r1), checked_size("r2", r2), checked_size("gap", gap)
    root = hypot(gap, r1 - r2) * hypot(gap, r1 + r2)
    return min(2 * r2**2 / (gap**2 + r1**2 + r2**2 + root), 1.0)


def parallel_rectangles(length: float, width: float, gap: float) -> float:
    """View factor between equal rectangles that face each other squarely. Lengths in m.

        F = 2/(πXY) [½ ln((1 + X²)(1 + Y²)/(1 + X² + Y²)) + g(X, Y) + g(Y, X)]
        g(X, Y) = X √(1 + Y²) atan(X/√(1 + Y²)) − X atan X,  X = length/gap,  Y = width/gap

    >>> round(parallel_rectangles(1, 1, 1), 5)
    0.19982
    """
    gap = checked_size("gap", gap)
    x, y = checked_size("length", length) / gap, checked_size("width", width) / gap
    logarithm = log1p((x * y) ** 2 / (1 + x * x + y * y)) / 2
    return min(2 * (logarithm + _parallel_term(x, y) + _parallel_term(y, x)) / (pi * x * y), 1.0)


def _parallel_term(x: float, y: float) -> float:
    root = hypot(1, y)
    excess = y * y / (root + 1)  # root − 1
    return x * (excess * atan(x / root) - atan(x * excess / (root + x * x)))


def perpendicular_rectangles(common_edge: float, width_from: float, width_to: float) -> float:
    """View factor between rectangles that meet at a right angle along a whole edge. Lengths in m.

        F = (g(W) + g(H) − g(√(W² + H²))) / (πW),  W = width_from/common_edge,  H = width_to/common_edge
        g(u) = u atan(1/u) + ¼ ((1 − u²) ln(1 + u²) + u² ln u²)

    >>> round(perpendicular_rectangles(1, 1, 1), 5)
    0.20004
    """
    edge = checked_size("common_edge", common_edge)
    w, h = checked_size("width_from", width_from) / edge, checked_size("width_to", width_to) / edge
    narrow, wide, diagonal = min(w, h), max(w, h), hypot(w, h)
    excess = narrow**2 / (diagonal + wide)  # diagonal − wide
    angles = (
        narrow * atan(1 / narrow) + wide * atan(excess / (1 + wide * diagonal)) - excess * atan(1 / diagonal)
    )
    spread = 1 + diagonal**2
    logarithms = (
        log1p((w * h) ** 2 / spread)
        - w * w * log1p((h / w) ** 2 / spread)
        - h * h * log1p((w / h) ** 2 / spread)
    )
    return (angles + logarithms / 4) / (pi * w)


def reciprocal(F: float, area_from: float, area_to: float) -> float:
    """View factor back, given the view factor `F` from `area_from` to `area_to`, both in m².

        F_back = F · area_from / area_to

    >>> reciprocal(1, area_from=2, area_to=8)
    0.25
    """
    F = checked_view_factor("F", F)
    back = F * checked_size("area_from", area_from) / checked_size("area_to", area_to)
    if back > 1 + VIEW_FACTOR_TOLERANCE:
        raise UnphysicalError(
            f"F = {F} from an area of {area_from} to one of {area_to} "
            f"would make the view factor back {back:.7g}, which is above 1."
        )
    return min(back, 1.0)
