"""The small solvers, against NumPy and roots that are known."""

import math
from random import Random

import numpy as np
import pytest
from pytest import approx

from grader.model.solving.roots import linear_root, nearby_root, newton_step


@pytest.mark.parametrize("size", range(1, 9))
def test_elimination_agrees_with_numpy(size):
    chance = Random(size)
    for _ in range(50):
        columns = [
            [chance.uniform(-1, 1) * 10 ** chance.randint(-2, 2) for _ in range(size)] for _ in range(size)
        ]
        columns[0][0] *= size == 1  # the first row cannot be the first pivot
        here = [chance.uniform(-1, 1) for _ in range(size)]
        assert newton_step(columns, here) == approx(-np.linalg.solve(np.array(columns).T, here), rel=1e-6)


def test_equations_that_say_the_same_have_no_step():
    assert all(map(math.isnan, newton_step([[1, 2], [2, 4]], [1, 1])))


@pytest.mark.parametrize("root", [1e-20, 1e-9, 3.0, -7e12, 1e20])
def test_a_line_is_solved_to_all_figures_from_a_guess_of_any_size(root):
    assert linear_root(lambda p: [0.3 * p[0] - 0.3 * root], [1.0]) == approx([root], rel=1e-12, abs=0)


def test_a_curve_is_not_taken_for_a_line():
    assert linear_root(lambda p: [p[0] ** 4 - 1e6], [1.0]) is None


@pytest.mark.parametrize("near", [[1.5, 4.0, 0.3], [2.5, 2.0, 1e-16], [2.0, 3.0, 0.0]])
def test_an_unknown_may_start_or_end_at_zero(near):
    def residuals(p):
        x, y, z = p
        return [x * y - 6 + z, x**4 - 16, y * (1 - z) - 3]

    assert nearby_root(residuals, near) == approx([2, 3, 0], abs=1e-9)


def test_where_there_is_no_root_none_is_found():
    assert nearby_root(lambda p: [p[0] ** 2 + p[1] ** 2 + 1, p[0] - p[1]], [1.0, 2.0]) is None


@pytest.mark.parametrize("near", [1.0, 0.01, 1e-18])
def test_a_root_at_zero_is_found_though_rounding_leaves_a_residual(near):
    for step in range(1, 200):
        flow = 0.1 * step
        root = linear_root(lambda p, flow=flow: [355 * p[0] + flow * 3 - flow - flow - flow], [near])
        assert root == approx([0], abs=1e-14)
