"""Whatever the solution printer makes of an author's expression can be typeset."""

import random

import pypdfium2
import sympy

from grader import Exercise
from grader.figures.typesetting import compile_typst
from grader.maths.mathml import math_to_mathml
from grader.maths.typst import math_to_typst
from grader.model.formulas.latex import formula_tex

ONE = (
    *(sympy.exp, sympy.log, sympy.sqrt, sympy.cbrt, sympy.Abs, sympy.ceiling, sympy.floor, sympy.sign),
    *(sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.sec, sympy.asin, sympy.acos, sympy.atan, sympy.acot),
    *(sympy.sinh, sympy.tanh, sympy.coth, sympy.asinh, sympy.acosh, sympy.atanh, sympy.erf, sympy.erfc),
    *(sympy.erfinv, sympy.gamma, sympy.factorial, sympy.LambertW, sympy.Heaviside, sympy.Ei, sympy.sinc),
    *(lambda a: a ** (1 / 3), lambda a: a**-0.25, lambda a: a**4, lambda a: -a, lambda a: sympy.log(a, 10)),
    *(lambda a: sympy.besselj(0, a), lambda a: sympy.besselk(1, a), lambda a: sympy.expint(3, a)),
)
TWO = (
    *(sympy.Add, sympy.Mul, sympy.Pow, sympy.atan2, lambda a, b: a / b, lambda a, b: 1 - a - b),
    *(lambda a, b, f=f: f(a, b, evaluate=False) for f in (sympy.Min, sympy.Max, sympy.Mod)),
)


def test_generated_expressions_show_each_of_their_symbols():
    ex = Exercise("any", "Any", statement="")
    signs = {"eps3": "𝜀", "theta_1": "𝜃", "Q_dot": "𝑄", "T_inf": "𝑇", "lam": "𝜆"}
    x, y, *others = symbols = [ex.given(name, "a ratio", 1, 9, 1, example=2) for name in signs]
    tests = (x < y, x >= 5e5, sympy.Eq(x, y), sympy.Ne(x, 1), (x > 1) & (y <= 2), (x > 3) | ~(y > 1))
    chance = random.Random(1)

    def generated(depth):
        if not depth:
            return chance.choice(symbols) * chance.choice((1, 1, 5.67e-8, sympy.pi, sympy.Rational(2, 3)))
        if chance.random() < 0.5:
            return chance.choice(ONE)(generated(depth - 1))
        return chance.choice(TWO)(generated(depth - 1), generated(depth - 1))

    cases = [*(f(x) for f in ONE), *(f(x) ** 2 for f in ONE), *(generated(2) for _ in range(120))]
    cases += [sympy.Piecewise((generated(1), test), (others[0], True)) for test in tests]
    cases += [
        sympy.Integral(generated(1), (x, 0, sympy.oo)),
        sympy.Sum(y**x, (x, 1, 5)),
        sympy.Derivative(y, x),
    ]
    formulas = [formula_tex(ex.solver, case) for case in cases]
    pages = "#pagebreak()".join(f"$ {math_to_typst(tex)} $" for tex in formulas)
    document = pypdfium2.PdfDocument(compile_typst(f"#set page(width: auto, height: auto)\n{pages}", "pdf"))
    for case, tex, page in zip(cases, formulas, document, strict=True):
        printed = page.get_textpage().get_text_range()
        assert all(signs[symbol.name] in printed for symbol in case.free_symbols), tex
        assert "\\" not in printed + math_to_mathml(tex, True), tex
