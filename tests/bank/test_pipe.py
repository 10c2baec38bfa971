"""The pipe's answers against a general radiosity solve of each gap."""

import math

import pytest
from support.independent_route import IndependentRoute

from grader.errors import RadgraderError
from grader.radiation import solve_enclosure


def expected(v):
    """Each gap is an enclosure of its own. The shield is as warm as makes their two flows agree."""

    def flow(inner, outer):
        diameters, emissivities, temperatures = zip(inner, outer, strict=True)
        back = diameters[0] / diameters[1]
        areas = [math.pi * diameter for diameter in diameters]
        gap = solve_enclosure(areas, [[0, 1], [back, 1 - back]], emissivities, temperatures, [None, None])
        return gap.heat_flows[0]

    def shield(T):
        return v["D_s"], v["eps_s"], T

    pipe, jacket = (v["D1"], v["eps1"], v["T1"]), (v["D2"], v["eps2"], v["T2"])
    # The shield's gain is linear in T⁴, so two trials find its zero.
    cold, hot = (flow(pipe, shield(T)) - flow(shield(T), jacket) for T in (0, 1000))
    T_s = 1000 * (cold / (cold - hot)) ** 0.25
    return {"q_bare": flow(pipe, jacket), "q": flow(shield(T_s), jacket)}


ROUTE = IndependentRoute("pipe", expected)


def test_drawn_answers():
    ROUTE.assert_draws_agree()


def test_example_values():
    ROUTE.assert_stated_example_agrees()


@pytest.mark.parametrize(
    "changes",
    [
        {"eps1": 1, "eps2": 1, "eps_s": 1},
        {"T1": 77},
        {"T1": 300, "T2": 300},
        {"T2": 0},
        {"D2": 100},
        {"D_s": 0.0601, "D2": 0.0602},
    ],
    ids=str,
)
def test_givens_beyond_the_ranges(changes):
    ROUTE.assert_agrees_with(changes, rel=1e-8, abs=1e-8)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"D_s": 0.05}, "between the tubes"),
        ({"D_s": 0.2}, "between the tubes"),
        ({"D1": 0}, "between the tubes"),
        ({"eps2": 0}, "emissivity above 0"),
    ],
    ids=str,
)
def test_unphysical_givens_are_refused(changes, reason):
    with pytest.raises(RadgraderError, match=reason):
        ROUTE.values_with(changes)


def test_a_cold_pipe_has_a_negative_flow():
    values = ROUTE.values_with({"T1": 77})
    assert values["q_bare"] < values["q"] < 0
