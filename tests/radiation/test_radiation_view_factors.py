import math
from itertools import product

import mpmath
import numpy as np
import pytest
from mpmath import atan, log, mpf, sqrt
from scipy.integrate import dblquad
from support.ray_tracing import Disc, Rectangle, Strip, sampling_error, traced_view_factors

from grader.radiation import (
    coaxial_discs,
    crossed_strings,
    parallel_rectangles,
    perpendicular_rectangles,
    reciprocal,
)

SHAPES = [(1, 1, 1), (0.2, 0.15, 0.1), (0.5, 3, 1.2)]
STRIPS = [
    (((0, 0), (1, 0)), ((1, 1), (0, 1))),
    (((0, 0), (2, 0)), ((0, 0.5), (0, 0))),
    (((0, 0), (1, 0.2)), ((3, 1), (1.5, 2))),
    (((0, 0), (1, 0)), ((1, 0), (2, 1))),
]


def close(expected, rel):
    return pytest.approx(float(expected), rel=rel, abs=0)


def assert_traced(F, source, target):
    assert abs(F - traced_view_factors(source, [target])[0]) < sampling_error(F)


@pytest.mark.parametrize(("a", "b", "c"), SHAPES)
def test_against_ray_tracing(a, b, c):
    assert_traced(coaxial_discs(a, b, c), Disc(a, 0, 1), Disc(b, c, -1))
    floor = Rectangle((0, 0, 0), (a, 0, 0), (0, b, 0))
    assert_traced(parallel_rectangles(a, b, c), floor, Rectangle((0, 0, c), (0, b, 0), (a, 0, 0)))
    assert_traced(perpendicular_rectangles(a, b, c), floor, Rectangle((0, 0, 0), (0, 0, c), (a, 0, 0)))


@pytest.mark.parametrize(("length", "width", "gap"), SHAPES)
def test_parallel_rectangles_against_quadrature(length, width, gap):
    def kernel(v, u):
        """The defining integral, over the offsets u, v between two points."""
        return 4 * (length - u) * (width - v) * gap**2 / (math.pi * (u * u + v * v + gap**2) ** 2)

    integral = dblquad(kernel, 0, length, 0, width, epsabs=1e-12)[0]
    assert parallel_rectangles(length, width, gap) == close(integral / (length * width), 1e-10)


def textbook_discs(r1, r2, gap):
    s = 1 + (gap**2 + r2**2) / r1**2
    return (s - sqrt(s**2 - 4 * (r2 / r1) ** 2)) / 2


def textbook_parallel(length, width, gap):
    x, y = length / gap, width / gap
    p, q = sqrt(1 + x**2), sqrt(1 + y**2)
    bracket = log(p * q / sqrt(1 + x**2 + y**2)) + x * q * atan(x / q) + y * p * atan(y / p)
    return 2 * (bracket - x * atan(x) - y * atan(y)) / (mpmath.pi * x * y)


def textbook_perpendicular(edge, width_from, width_to):
    def g(u):
        return u * atan(1 / u) + ((1 - u**2) * log(1 + u**2) + u**2 * log(u**2)) / 4

    w, h = width_from / edge, width_to / edge
    return (g(w) + g(h) - g(sqrt(w**2 + h**2))) / (mpmath.pi * w)


@pytest.mark.parametrize(
    ("function", "textbook"),
    [
        (coaxial_discs, textbook_discs),
        (parallel_rectangles, textbook_parallel),
        (perpendicular_rectangles, textbook_perpendicular),
    ],
)
def test_against_the_usual_formula_in_400_digits(function, textbook):
    corners = list(product([1e-30, 1.0, 1e30], repeat=3))
    draws = (10 ** np.random.default_rng(1).uniform(-7, 7, (150, 3))).tolist()
    with mpmath.workdps(400):
        for lengths in corners + draws:
            assert function(*lengths) == close(textbook(*map(mpf, lengths)), 3e-15), lengths
            assert function(*lengths) <= 1


def test_the_floor_of_a_box_sees_only_the_box():
    for a, b, c in 10 ** np.random.default_rng(2).uniform(-4, 4, (200, 3)):
        walls = 2 * perpendicular_rectangles(a, b, c) + 2 * perpendicular_rectangles(b, a, c)
        assert parallel_rectangles(a, b, c) + walls == close(1, 3e-15)


def test_reciprocal_gives_the_view_back():
    assert reciprocal(coaxial_discs(2, 3, 1), 4, 9) == close(coaxial_discs(3, 2, 1), 1e-15)
    assert reciprocal(0.1 + 0.2, 1, 0.3) == 1


@pytest.mark.parametrize(("first", "second"), STRIPS)
def test_crossed_strings_against_ray_tracing_in_every_orientation(first, second):
    F = crossed_strings(first, second)
    assert_traced(F, Strip(*first), Strip(*second))
    for one, other in product([first, first[::-1]], [second, second[::-1]]):
        assert crossed_strings(one, other) == F


@pytest.mark.parametrize("gap", [1e-20, 1e-3, 1, 1e9, 1e30])
def test_crossed_strings_near_and_far(gap):
    assert crossed_strings(((0, 0), (1, 0)), ((0, gap), (1, gap))) == close(
        1 / (math.hypot(1, gap) + gap), 1e-15
    )


@pytest.mark.parametrize("sides", [3, 4, 7, 12])
def test_a_side_of_a_polygon_sees_only_the_other_sides(sides):
    angles = np.sort(np.random.default_rng(sides).uniform(0, 2 * np.pi, sides))
    corners = np.column_stack([np.cos(angles), np.sin(angles)])
    edges = [corners[[i - 1, i]] for i in range(sides)]
    for edge in edges:
        assert crossed_strings(edge, edge) == 0
        assert sum(crossed_strings(edge, other) for other in edges) == close(1, 1e-15)


def test_parts_of_a_sloping_wall_are_in_line_despite_rounding():
    lower, upper = ((0.1, 0.3), (0.2, 0.6)), ((0.3, 0.9), (0.7, 2.1))
    assert crossed_strings(lower, upper) == pytest.approx(0, abs=1e-15)
    assert crossed_strings(upper, lower) == pytest.approx(0, abs=1e-15)
