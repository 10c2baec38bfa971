"""The room's answers against a general radiosity solve, and against ray tracing."""

import numpy as np
import pytest
from support.independent_route import IndependentRoute
from support.ray_tracing import Rectangle, sampling_error, traced_view_factors

from grader.errors import RadgraderError
from grader.model.drawing import draws
from grader.radiation import perpendicular_rectangles, solve_enclosure


def expected(v):
    """The view factors come from those to each wall, so the formula for parallel rectangles is not used."""
    L, W, H = v["L"], v["W"], v["H"]
    to_walls = 2 * perpendicular_rectangles(L, W, H) + 2 * perpendicular_rectangles(W, L, H)
    areas = [L * W, L * W, L * H + W * H + L * H + W * H]
    back = to_walls * areas[0] / areas[2]
    F = [[0, 1 - to_walls, to_walls], [1 - to_walls, 0, to_walls], [back, back, 1 - 2 * back]]
    room = solve_enclosure(
        areas, F, [v["eps1"], v["eps2"], v["eps3"]], [v["T1"], v["T2"], v["T3"]], [None] * 3
    )
    return {"F12": 1 - to_walls, "F13": to_walls, "Q1": room.heat_flows[0]}


ROUTE = IndependentRoute("room", expected)


def test_drawn_answers():
    ROUTE.assert_draws_agree()


def test_example_values():
    ROUTE.assert_stated_example_agrees()


@pytest.mark.parametrize(
    "changes",
    [
        {"eps1": 1, "eps2": 1, "eps3": 1},
        {"T1": 270},
        {"T1": 300, "T2": 300, "T3": 300},
        {"T2": 0, "T3": 0},
        {"eps3": 0.001},
        {"H": 0.01},
        {"H": 300},
        {"L": 2, "W": 50},
    ],
    ids=str,
)
def test_givens_beyond_the_ranges(changes):
    ROUTE.assert_agrees_with(changes, rel=1e-8, abs=1e-8)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [({"H": 0}, "height"), ({"W": 0}, "height"), ({"H": 1e5}, "height"), ({"eps3": 0}, "emissivity above 0")],
    ids=str,
)
def test_unphysical_givens_are_refused(changes, reason):
    with pytest.raises(RadgraderError, match=reason):
        ROUTE.values_with(changes)


@pytest.mark.parametrize("seed", range(3))
def test_view_factor_against_traced_rays(seed):
    v = draws.draw(ROUTE.exercise, seed).values
    along, across = (v["L"], 0, 0), (0, v["W"], 0)
    floor, ceiling = Rectangle((0, 0, 0), along, across), Rectangle((0, 0, v["H"]), across, along)
    seen = traced_view_factors(floor, [ceiling])[0]
    assert v["F12"] == pytest.approx(seen, abs=sampling_error(seen))


def test_solving_for_the_radiosities_to_four_figures_passes():
    """The textbook's route subtracts two close numbers, which the reference route never does."""

    def rounded(numbers, figures=4):
        return np.array([float(f"{number:.{figures}g}") for number in numbers])

    (slot,) = ROUTE.exercise.parts["Q1"].slots()
    for seed in range(200):
        v = draws.draw(ROUTE.exercise, seed).values
        F12, F13, F31 = rounded([v["F12"], v["F13"], v["F13"] * v["A1"] / v["A3"]])
        F = np.array([[0, F12, F13], [F12, 0, F13], [F31, F31, 1 - 2 * F31]])
        eps = np.array([v["eps1"], v["eps2"], v["eps3"]])
        E = rounded(5.67e-8 * (v[T] - 0.15) ** 4 for T in ("T1", "T2", "T3"))
        J = rounded(np.linalg.solve(np.eye(3) - (1 - eps)[:, None] * F, eps * E))
        (written,) = rounded([v["A1"] * eps[0] / (1 - eps[0]) * (E[0] - J[0])], 3)
        assert slot.accepts(written, v["Q1"]), seed
