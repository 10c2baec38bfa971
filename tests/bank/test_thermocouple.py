"""The thermocouple's answers against a radiosity solve and a root of the bead's raw balance."""

import pytest
from scipy.optimize import brentq

from grader.bank import load_exercise
from grader.errors import RadgraderError
from grader.model import draws
from grader.radiation import solve_enclosure

EX = load_exercise("thermocouple")
EXAMPLE = {given.name: given.example for given in EX.solver.givens}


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


def answers(values):
    return {name: values[name] for name in EX.parts}


def test_drawn_answers():
    for seed in range(200):
        values = draws.draw(EX, seed).values
        assert answers(values) == pytest.approx(expected(values), rel=1e-8), seed


def test_example_values():
    stated = {name: part.example for name, part in EX.parts.items()}
    assert stated == pytest.approx(expected(EXAMPLE), rel=1e-4)


@pytest.mark.parametrize(
    "changes",
    [{"eps": 1}, {"T_wall": 900}, {"T_wall": 600, "T_reading": 600}, {"T_wall": 0}, {"h": 5}],
    ids=str,
)
def test_givens_beyond_the_ranges(changes):
    givens = EXAMPLE | changes
    values = draws.with_givens(EX, givens, 0).values
    assert answers(values) == pytest.approx(expected(givens), rel=1e-8, abs=1e-8)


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
        draws.with_givens(EX, EXAMPLE | changes, 0)


def test_a_hot_wall_makes_the_reading_too_high():
    assert draws.with_givens(EX, EXAMPLE | {"T_wall": 900}, 0).values["error"] < 0


def test_a_perfect_mirror_reads_the_gas():
    values = draws.with_givens(EX, EXAMPLE | {"eps": 0}, 0).values
    assert answers(values) == {"T_gas": EXAMPLE["T_reading"], "error": 0}
