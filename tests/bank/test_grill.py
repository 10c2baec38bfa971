from math import hypot, pi, sqrt
from types import SimpleNamespace

import numpy as np
import pytest
from support.ray_tracing import Disc, sampling_error, traced_view_factors

from grader.bank import load_exercise
from grader.model import key
from grader.model.drawing import draws
from grader.model.drawing.hand import written_down
from grader.model.measures.numbers import round_to
from grader.model.sheet import Question
from grader.radiation import SIGMA, solve_enclosure

ex = load_exercise("grill")
ANGLES = np.linspace(0, 2 * pi, 256, endpoint=False)


@pytest.fixture(scope="module")
def drawn():
    return [SimpleNamespace(**draws.draw(ex, seed).values) for seed in range(200)]


def enclosure(v, gap, wall_emissivity=0.6, bulge=1):
    """Areas and view factors, the latter from Stokes's contour integral round the two rims."""
    squared_distances = gap**2 + v.r1**2 + v.r2**2 - 2 * v.r1 * v.r2 * np.cos(ANGLES)
    shared = -pi * v.r1 * v.r2 * np.mean(np.log(squared_distances) * np.cos(ANGLES))
    areas = np.array([pi * v.r1**2, pi * v.r2**2, bulge * pi * (v.r1 + v.r2) * hypot(gap, v.r1 - v.r2)])
    exchange = np.array([[0, shared, 0], [shared, 0, 0], [0, 0, 0]])
    exchange[2, :2] = exchange[:2, 2] = areas[:2] - shared
    exchange[2, 2] = areas[2] - exchange[2].sum()
    F = exchange / areas[:, None]
    solution = solve_enclosure(areas, F, [1, 1, wall_emissivity], [v.T1, v.T2, None], [None, None, 0])
    return SimpleNamespace(areas=areas, F=F, Q=solution.heat_flows[0], T_W=solution.temperatures[2])


def test_example():
    v = SimpleNamespace(**draws.example(ex).values)
    assert (v.r1, v.r2, v.h, v.T1, v.T2) == (0.2, 0.15, 0.1, 1000, 350)
    assert (round(v.F12, 5), round(v.F21, 5), round(v.T_W, 1)) == (0.39754, 0.70673, 942.3)
    assert (round(v.Q_open), round(v.Q_closed), round(v.Q_lifted)) == (2790, 3699, 3281)


def test_answers_agree_with_a_radiosity_solve(drawn):
    for v in drawn:
        closed, lifted = enclosure(v, v.h), enclosure(v, 2 * v.h)
        up, down = closed.F[0, 1], closed.F[1, 0]
        direct = SIGMA * v.T1**4 * closed.areas[0] * up - SIGMA * v.T2**4 * closed.areas[1] * down
        assert [v.F12, v.F21, v.Q_open, v.T_W, v.Q_closed, v.Q_lifted] == pytest.approx(
            [up, down, direct, closed.T_W, closed.Q, lifted.Q], rel=1e-9
        )


def test_view_factors_agree_with_ray_tracing(drawn):
    for v in drawn[:3]:
        charcoal, food = Disc(v.r1, 0, 1), Disc(v.r2, v.h, -1)
        for source, target, F in [(charcoal, food, v.F12), (food, charcoal, v.F21)]:
            (traced,) = traced_view_factors(source, [target], rays=50_000)
            assert traced == pytest.approx(F, abs=sampling_error(F, rays=50_000))


def test_formula_in_the_key_agrees_with_a_radiosity_solve(drawn):
    formula = key.answer_data(Question.whole(ex, draws.example(ex)), ex.parts["T_W_formula"])
    for v in drawn[:20]:
        closed = enclosure(v, v.h)
        offered = {"A1": closed.areas[0], "A2": closed.areas[1], "F1W": closed.F[0, 2], "F2W": closed.F[1, 2]}
        assert eval(formula, offered | {"T1": v.T1, "T2": v.T2, "sigma": SIGMA}) == pytest.approx(
            closed.T_W, rel=1e-9
        )


def test_neither_shape_nor_emissivity_of_the_kettle_matters(drawn):
    assert ex.parts["kettle"].options[0].startswith("Neither")
    for v in drawn[:5]:
        assert pytest.approx(v.Q_closed, rel=1e-9) == enclosure(v, v.h, wall_emissivity=0.1, bulge=2).Q


def test_rounding_inside_the_disc_formula_passes(drawn):
    for v in drawn:
        S, ratio = round_to(v.S, 4), round_to(4 * v.r2**2 / v.r1**2, 4)
        F12 = (S - round_to(sqrt(round_to(S**2, 4) - ratio), 4)) / 2
        for name, answer in {"F12": F12, "F21": F12 * v.r1**2 / v.r2**2}.items():
            (slot,) = ex.parts[name].slots()
            assert slot.accepts(written_down(slot, answer), getattr(v, name))
