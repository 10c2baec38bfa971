from types import SimpleNamespace

import pytest

from grader.bank import load_exercise
from grader.model import key
from grader.model.drawing import draws
from grader.model.drawing.hand import written_down
from grader.model.measures.numbers import round_to
from grader.model.sheet import Question
from grader.radiation import SIGMA, solve_enclosure

ex = load_exercise("plates")


@pytest.fixture(scope="module")
def drawn():
    return [SimpleNamespace(**draws.draw(ex, seed).values) for seed in range(200)]


def output_of_plate_1(v, *emissivities):
    plates = solve_enclosure([v.A, v.A], [[0, 1], [1, 0]], emissivities, [v.T1, v.T2], [None, None])
    return plates.heat_flows[0]


def test_example_is_that_of_the_course():
    v = SimpleNamespace(**draws.example(ex).values)
    assert (v.A, v.T1, v.T2, v.eps1, v.eps2, v.eps_low) == (1.5, 298, 308, 0.2, 0.7, 0.1)
    assert (round(v.R_total, 3), round(v.Q, 2), round(v.Q_low, 3)) == (3.619, -17.44, -4.983)


def test_answers_agree_with_a_radiosity_solve(drawn):
    for v in drawn:
        bare, coated = output_of_plate_1(v, v.eps1, v.eps2), output_of_plate_1(v, v.eps_low, v.eps_low)
        resistance = (SIGMA * v.T1**4 - SIGMA * v.T2**4) / bare
        assert [v.R_total, v.Q, v.Q_low] == pytest.approx([resistance, bare, coated], rel=1e-9)
    assert {v.Q > 0 for v in drawn} == {True, False}


def test_formula_in_the_key_agrees_with_a_radiosity_solve(drawn):
    part = ex.parts["Q_formula"]
    formula = key.answer_data(Question.whole(ex, draws.example(ex)), part)
    for v in drawn[:20]:
        offered = {symbol.name: getattr(v, symbol.name) for symbol in part.symbols}
        assert eval(formula, offered) == pytest.approx(output_of_plate_1(v, v.eps1, v.eps2), rel=1e-9)


def test_rounding_each_emissive_power_passes(drawn):
    (slot,) = ex.parts["Q"].slots()
    for v in drawn:
        first, second = (round_to(5.67e-8 * round_to(T**4, 4), 4) for T in (v.T1, v.T2))
        assert slot.accepts(written_down(slot, (first - second) / round_to(v.R_total, 4)), v.Q)
