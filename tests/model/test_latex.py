"""Printed formulas mean what their expressions mean, in a textbook's order."""

import math
import random
import re

import pytest
import sympy
from support.printed import read

from grader import Exercise, root
from grader.bank import Bank
from grader.model.drawing import draws
from grader.model.formulas.expressions import Expression
from grader.model.formulas.latex import formula_tex, numbers_tex
from grader.model.measures.numbers import number_tex


def assert_means_the_same(solver, expression, values):
    expected = pytest.approx(expression(values), rel=1e-9, abs=1e-12)
    numbers = {name: number_tex(value, 15) for name, value in values.items()}
    assert read(numbers_tex(solver, expression, numbers)) == expected, expression.expr


@pytest.mark.parametrize("name", Bank().paths)
def test_the_numbers_printed_in_a_solution_give_its_results(name):
    exercise = Bank().load(name)
    sides = [
        side
        for balance in (*exercise.balances, *exercise.solver.equations)
        for side in (balance.left, balance.right)
    ]
    for expression in [step.expression for step in exercise.solver.steps] + sides:
        assert_means_the_same(exercise.solver, expression, draws.draw(exercise, 1).values)


def test_random_expressions_keep_their_meaning():
    ex, chance = Exercise("sample", "", statement=""), random.Random(1)
    values = {"a": 1.3, "b": -0.7, "c": 2.5e-5}
    leaves = [*(ex.given(name, "", 1) for name in values), sympy.Rational(2, 3), sympy.S(-3), sympy.S(0.5)]
    joins = [
        lambda x, y: y * sympy.sqrt(2) * sympy.sqrt(x**2 + leaves[0]),
        *(lambda x, y: x + y, lambda x, y: x - y, lambda x, y: x * y, lambda x, y: x / y),
        *(lambda x, y: -(x**2) * y, lambda x, y: y / x**3, lambda x, y: root(x**2 + 1, 4) ** 3 - y),
        *(lambda x, y: sympy.exp(-((leaves[0] * x) ** 2)) * y, lambda x, y: y / sympy.sqrt(x**2 + leaves[0])),
    ]

    def grown(depth):
        return chance.choice(joins)(grown(depth - 1), grown(depth - 1)) if depth else chance.choice(leaves)

    finite = (e for e in (grown(chance.randint(1, 3)) for _ in range(120)) if not e.has(sympy.zoo, sympy.nan))
    expressions = [e for e in map(Expression, finite) if math.isfinite(e(values))]
    assert len(expressions) > 90
    for expression in expressions:
        assert_means_the_same(ex.solver, expression, values)
        # With symbols too: each stands as a whole, so it is read as if in brackets.
        symbolic = formula_tex(ex.solver, expression.expr)
        bracketed = re.sub(r"(?<![A-Za-z])[abc](?![A-Za-z])", lambda m: f"({values[m[0]]})", symbolic)
        assert read(bracketed) == pytest.approx(expression(values), rel=1e-9, abs=1e-12), symbolic


def printed(name, step):
    solver = Bank().load(name).solver
    return formula_tex(solver, solver.quantities[step].expression.expr)


def test_bands_are_printed_in_their_order():
    assert re.findall(r"varepsilon_\{(\d)", printed("planck", "eps")) == ["1", "2", "3"]


def test_emission_comes_before_reflection():
    solver = Bank().load("bowl").solver
    assert formula_tex(solver, solver.owners["Q_B"].right.expr).startswith(r"\varepsilon\,\sigma\,")


def test_a_root_stays_in_one_piece():
    ex = Exercise("sample", "", statement="")
    v, h, g = (ex.given(name, "", 1) for name in "vhg")
    assert formula_tex(ex.solver, v * sympy.sqrt(2 * h / g)) == r"v\,\sqrt{\frac{2\,h}{g}}"
    assert formula_tex(ex.solver, sympy.sqrt(2) * sympy.sqrt(h + g)) == r"\sqrt{2\,\left(h + g\right)}"


def test_what_is_subtracted_comes_last():
    assert printed("corner", "F12") == r"\Phi_{\mathrm{1w}} - \Phi_{13}"


@pytest.mark.parametrize(
    ("formula", "tex"),
    [
        (lambda a, b: a ** (1 / 3), "a^{1/3}"),
        (lambda a, b: 4 / 3 * a, r"\frac{4\,a}{3}"),
        (lambda a, b: a / b / 3.7, r"\frac{a}{3.7\,b}"),
        (lambda a, b: a + 2 / 3, r"\frac{2}{3} + a"),
        (lambda a, b: (2 / 3) ** a, r"\left(\frac{2}{3}\right)^{a}"),
        (lambda a, b: sympy.sqrt(1.4 * a * b), r"\sqrt{1.4\,a\,b}"),
        (lambda a, b: a / sympy.sqrt(1.4 * b), r"\frac{a}{\sqrt{1.4\,b}}"),
        (lambda a, b: -2 * sympy.log(a, 10), r"-2\,\log_{10}\left(a\right)"),
        (lambda a, b: 0.1234567 * a, r"0.1234567\,a"),
    ],
)
def test_numbers_are_printed_as_they_were_typed(formula, tex):
    ex = Exercise("sample", "", statement="")
    assert formula_tex(ex.solver, formula(ex.given("a", "", 1), ex.given("b", "", 1))) == tex
