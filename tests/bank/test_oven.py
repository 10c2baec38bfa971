"""The oven's answers against a general radiosity solve, and against ray tracing."""

import math

import numpy as np
import pytest
from support.independent_route import IndependentRoute
from support.ray_tracing import Strip, sampling_error, traced_absorption, traced_view_factors

from grader.errors import RadgraderError
from grader.model.drawing import draws
from grader.radiation import emissive_power, solve_enclosure


def sides(v):
    """The ends of the heater, the load and the wall, anticlockwise so that each faces inwards."""
    angle = math.acos((v["L1"] ** 2 + v["L2"] ** 2 - v["L3"] ** 2) / (2 * v["L1"] * v["L2"]))
    left, right, top = (0, 0), (v["L2"], 0), (v["L1"] * math.cos(angle), v["L1"] * math.sin(angle))
    return [(top, left), (left, right), (right, top)]


def expected(v):
    """Summation and reciprocity alone fix the view factors of three flat walls."""
    widths = np.array([v["L1"], v["L2"], v["L3"]])
    s12, s13, s23 = np.linalg.solve([[1, 1, 0], [1, 0, 1], [0, 1, 1]], widths)
    F = np.array([[0, s12, s13], [s12, 0, s23], [s13, s23, 0]]) / widths[:, None]
    oven = solve_enclosure(widths, F, [v["eps1"], v["eps2"], 0.5], [v["T1"], v["T2"], None], [None, None, 0])
    return {"F12": F[0, 1], "q": -oven.heat_flows[1], "T3": oven.temperatures[2]}


ROUTE = IndependentRoute("oven", expected)


def test_drawn_answers():
    ROUTE.assert_draws_agree()


def test_example_values():
    ROUTE.assert_stated_example_agrees()


@pytest.mark.parametrize(
    "changes",
    [
        {"eps1": 1, "eps2": 1},
        {"T1": 400, "T2": 900},
        {"T1": 600, "T2": 600},
        {"T2": 0},
        {"T1": 0, "eps1": 1},
        {"L3": 2.399},
        {"L3": 0.401},
        {"L1": 1, "L2": 1, "L3": 1},
    ],
    ids=str,
)
def test_givens_beyond_the_ranges(changes):
    ROUTE.assert_agrees_with(changes, rel=1e-8, abs=1e-8)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"L1": 3}, "each side"),
        ({"L2": 3}, "each side"),
        ({"L1": 1, "L2": 1, "L3": 2}, "each side"),
        ({"eps1": 0}, "emissivity above 0"),
    ],
    ids=str,
)
def test_unphysical_givens_are_refused(changes, reason):
    with pytest.raises(RadgraderError, match=reason):
        ROUTE.values_with(changes)


@pytest.mark.parametrize("seed", range(3))
def test_against_traced_rays(seed):
    v, rays = draws.draw(ROUTE.exercise, seed).values, 30_000
    walls = [Strip(*side) for side in sides(v)]
    seen = traced_view_factors(walls[0], walls, rays)[1]
    assert v["F12"] == pytest.approx(seen, abs=sampling_error(seen, rays))
    absorbed = traced_absorption(0, walls, [v["eps1"], v["eps2"], 0], rays)[1]
    emitted = v["eps1"] * v["L1"] * (emissive_power(v["T1"]) - emissive_power(v["T2"]))
    assert v["q"] / emitted == pytest.approx(absorbed, abs=sampling_error(absorbed, rays))
