"""The thermocouple's answers against a radiosity solve and a root of the bead's raw balance."""

import pytest
from scipy.optimize import brentq
from support.independent_route import IndependentRoute

from grader.errors import RadgraderError
from grader.radiation import solve_enclosure


def expected(v):
    """A bead of unit area in a vast grey duct, and a search for the gas temperature that keeps it steady."""
    back = 1e-12
    duct = solve_enclosure(
        [1, 1 / back],
        [[0, 1], [back, 1 - back]],
        [v["eps"], 0.5],
        [v["T_reading"], v["T_wall"]],
        [None, None],
    )
    T_gas = brentq(lambda T: v["h"] * (T - v["T_reading"]) - duct.heat_flows[0], 0, 1e4)
    return {"T_gas": T_gas, "error": T_gas - v["T_reading"]}


ROUTE = IndependentRoute("thermocouple", expected)


def test_drawn_answers():
    ROUTE.assert_draws_agree()


def test_example_values():
    ROUTE.assert_stated_example_agrees()


@pytest.mark.parametrize(
    "changes",
    [{"eps": 1}, {"T_wall": 900}, {"T_wall": 600, "T_reading": 600}, {"T_wall": 0}, {"h": 5}],
    ids=str,
)
def test_givens_beyond_the_ranges(changes):
    ROUTE.assert_agrees_with(changes, rel=1e-8, abs=1e-8)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"h": 0}, "without convection"),
        ({"T_wall": 2000, "h": 10}, "no gas is cold enough"),
        ({"eps": 1.1}, "eps"),
    ],
    ids=str,
)
def test_unphysical_givens_are_refused(changes, reason):
    with pytest.raises(RadgraderError, match=reason):
        ROUTE.values_with(changes)


def test_a_hot_wall_makes_the_reading_too_high():
    assert ROUTE.values_with({"T_wall": 900})["error"] < 0


def test_a_perfect_mirror_reads_the_gas():
    values = ROUTE.values_with({"eps": 0})
    assert (values["T_gas"], values["error"]) == (ROUTE.example["T_reading"], 0)
