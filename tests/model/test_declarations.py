"""What the declarations of an exercise mean, and what they refuse."""

import math

import pytest
from sympy import Max, Piecewise

from grader import FRACTION, SIGNED, Exercise, numeric, root
from grader.errors import ExerciseError, RadgraderError
from grader.model.declaring.notation import tex_of
from grader.model.drawing import draws


@pytest.fixture
def ex():
    return Exercise("sample", "A sample", statement="")


def test_draws_land_on_the_steps_and_cover_the_range(ex):
    ex.given("d", "", 0.1, 0.4, 0.1, "mm")
    assert {draws.draw(ex, seed).values["d"] for seed in range(40)} == {0.0001, 0.0002, 0.0003, 0.0004}


def test_a_range_can_count_from_another_given(ex):
    ex.given("T2", "", 10, 11, 1, "°C", above=ex.given("T1", "", 20, 80, 1, "°C"))
    drawn = (draws.draw(ex, seed).values for seed in range(20))
    assert {round(values["T2"] - values["T1"], 9) for values in drawn} == {10, 11}


def test_keep_steers_draws_but_only_require_refuses_chosen_givens(ex):
    x = ex.given("x", "", 1, 9, 1, "m")
    ex.keep(x > 5)
    ex.require(x < 8, "it does not fit")
    assert {draws.draw(ex, seed).values["x"] for seed in range(20)} == {6, 7}
    assert draws.with_givens(ex, {"x": 2}, 0).values == {"x": 2}
    with pytest.raises(RadgraderError, match="it does not fit"):
        draws.with_givens(ex, {"x": 8}, 0)


@pytest.mark.parametrize(
    ("options", "possible"),
    [
        ({}, [0.5, 2]),
        ({"within": FRACTION}, [0.5]),
        ({"within": SIGNED}, [-1, 0.5, 2]),
        ({"within": (60, 300)}, [2]),
    ],
)
def test_bounds_are_in_the_unit_of_the_step(ex, options, possible):
    step = ex.solver.step(ex.step("share", 0.5, "%", "", **options))
    assert [value for value in (-1, 0.5, 2) if step.is_physical(value)] == possible


def test_steps_can_use_roots_cases_and_plain_functions(ex):
    A = ex.given("A", "", 16, unit="m²")
    side = ex.step("side", root(A, 2), "m", "")
    ex.step("cases", Piecewise((side, A > 20), (Max(side, 3 * side), True)), "m", "")
    ex.step("diagonal", numeric(math.hypot, takes=["m", "m"], gives="m", tex="d")(side, 0.75 * side), "m", "")
    assert draws.example(ex).values == {"A": 16, "side": 4, "cases": 12, "diagonal": 5}


def test_a_difference_of_temperatures_has_no_offset_and_the_usual_tolerance(ex):
    T1, T2 = ex.given("T1", "", 20, unit="°C"), ex.given("T2", "", 50, unit="°C")
    ex.ask(ex.step("rise", T2 - T1, "ΔK", ""), "")
    ex.ask(ex.step("mean", (T1 + T2) / 2, "°C", ""), "")
    values = draws.example(ex).values
    shown = [(part.step.as_text(values[part.name]), part.tolerance) for part in ex.parts.values()]
    assert shown == [("30 K", 0.01), ("35 °C", 0.005)]


REFUSED = {
    "do not lead from": lambda ex, x, y: ex.given("z", "", 0, 1, 0.3),
    "used twice": lambda ex, x, y: ex.given("x", "", 1),
    "cannot be a variable": lambda ex, x, y: ex.given("lambda", "", 1),
    "only lie above": lambda ex, x, y: ex.given("z", "", 1, 2, 1, "s", above=x),
    "expected a comparison": lambda ex, x, y: ex.keep(x == 1),
    "the right side should be in m": lambda ex, x, y: ex.balance(y, x**2, "", gives=y),
    "a tolerance is a fraction": lambda ex, x, y: ex.ask(y, "", tolerance=2),
    "more than 0 points": lambda ex, x, y: ex.ask(y, "", points=0),
    "two parts": lambda ex, x, y: [ex.ask(y, ""), ex.ask_formula(y, "", [x])],
    "cannot be written without x": lambda ex, x, y: ex.ask_formula(y, "", []),
    "2 rows of 1": lambda ex, x, y: ex.ask_table("t", [[y]], "", rows=["a", "b"], columns=["c"]),
    "must also offer x": lambda ex, x, y: ex.ask_equation(
        "e", ex.balance(y, 2 * x, "", gives=y), "", [y], unknowns=[y]
    ),
    "wrong options": lambda ex, x, y: ex.ask_choice("c", "", right="a", wrong={}, reasoning=""),
    "a rubric is a list": lambda ex, x, y: ex.ask_text("t", "", rubric="all"),
    "name its part with aims=": lambda ex, x, y: ex.mistake("m", "", {y: x}),
}


@pytest.mark.parametrize("said", REFUSED)
def test_a_faulty_declaration_is_refused(ex, said):
    x = ex.given("x", "", 1, 9, 1, "m")
    with pytest.raises(ExerciseError, match=said):
        REFUSED[said](ex, x, ex.step("y", 2 * x, "m", ""))


@pytest.mark.parametrize(
    ("name", "tex"),
    [
        ("eps1", r"\varepsilon_{1}"),
        ("T_in", r"T_{\mathrm{in}}"),
        ("Re", r"\mathrm{Re}"),
        ("F12", r"\Phi_{12}"),
    ],
)
def test_a_name_gives_its_symbol(name, tex):
    assert tex_of(name, {"F": r"\Phi"}) == tex
