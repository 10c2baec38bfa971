"""The shield's answers against a general radiosity solve of each gap."""

import pytest
from support.independent_route import IndependentRoute

from grader.errors import RadgraderError
from grader.radiation import solve_enclosure


def expected(v):
    """Each gap is an enclosure of its own. The shield is as warm as makes their two flows agree."""

    def flux(eps_from, T_from, eps_to, T_to):
        gap = solve_enclosure([1, 1], [[0, 1], [1, 0]], [eps_from, eps_to], [T_from, T_to], [None, None])
        return gap.heat_flows[0]

    def gain(T):
        return flux(v["eps1"], v["T1"], v["eps_s"], T) - flux(v["eps_s"], T, v["eps2"], v["T2"])

    # The gain is linear in T⁴, so two trials find its zero.
    cold, hot = gain(0), gain(1000)
    T_s = 1000 * (cold / (cold - hot)) ** 0.25
    return {
        "q_bare": flux(v["eps1"], v["T1"], v["eps2"], v["T2"]),
        "q": flux(v["eps_s"], T_s, v["eps2"], v["T2"]),
        "T_s": T_s,
    }


ROUTE = IndependentRoute("shield", expected)


def test_drawn_answers():
    ROUTE.assert_draws_agree()


def test_example_values():
    ROUTE.assert_stated_example_agrees()


@pytest.mark.parametrize(
    "changes",
    [
        {"eps1": 1, "eps2": 1, "eps_s": 1},
        {"T1": 300, "T2": 900},
        {"T1": 500, "T2": 500},
        {"T2": 0},
        {"eps_s": 0.001},
    ],
    ids=str,
)
def test_givens_beyond_the_ranges(changes):
    ROUTE.assert_agrees_with(changes, rel=1e-8, abs=1e-8)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [({"eps_s": 0}, "emissivity above 0"), ({"eps1": 1.2}, "eps1"), ({"T2": -5}, "T2")],
    ids=str,
)
def test_unphysical_givens_are_refused(changes, reason):
    with pytest.raises(RadgraderError, match=reason):
        ROUTE.values_with(changes)


def test_a_shield_like_the_plates_halves_the_flux():
    values = ROUTE.values_with({"eps1": 0.4, "eps2": 0.4, "eps_s": 0.4})
    assert values["q"] == pytest.approx(values["q_bare"] / 2)
