from math import radians

import numpy as np
from pytest import approx
from scipy.spatial.transform import Rotation
from support.answer_keys import drawn, example


def shadow(g):
    """The area of the shadow of a tilted rectangle, with the sun straight above."""
    edges = Rotation.from_rotvec(g.theta * np.array([0.6, 0.8, 0])).apply([[g.A, 0, 0], [0, 1, 0]])
    return abs(np.linalg.det(edges[:, :2]))


def test_example():
    givens, key = example("collector")
    assert list(vars(givens).values()) == approx([980, 3.2, radians(35), 0.02, 4180, 288.15, 317.15])
    assert key == approx({"Q_rad": 2569, "Q_water": 2424, "eta": 0.944}, rel=5e-4)


def test_answers_by_the_shadow_and_the_enthalpy_flows():
    for g, key in drawn("collector"):
        caught = g.qs * shadow(g)
        entering, leaving = (g.mdot * 4180 * T for T in (g.T_in, g.T_out))
        assert key["Q_rad"] == approx(caught)
        assert entering + key["Q_water"] == approx(leaving, rel=1e-12)
        assert entering + key["eta"] * caught == approx(leaving, rel=1e-12)
        assert 0.35 <= key["eta"] <= 0.85
