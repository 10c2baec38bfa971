import math

import pytest
import sympy

from grader.marking.typed import Unreadable, read_equation, read_formula

SYMBOLS = {
    **{name: name for name in ("a", "b", "c", "m", "x", "A", "T")},
    **{"eps": r"\varepsilon", "sigma": r"\sigma", "T1": "T_{1}", "T2": "T_{2}", "mdot": r"\dot{m}"},
    **{"F_BB": r"\Phi_{\mathrm{BB}}", "qs": r"q_{\mathrm{s}}", "Q_H": r"\dot{Q}_{\mathrm{H}}"},
}
NUMBERS = (0.4, 3, 840, 0.3, 0.2, 1.5, 300, 0.7, 5.67e-8, 500, 350, 0.02, 0.45, 800, 3500)
VALUES = dict(zip(SYMBOLS, NUMBERS, strict=True))

READABLE = {
    0.7 * 5.67e-8 * (500**4 - 350**4): [
        *("ε σ (T1^4 − T2^4)", "eps*sigma*(T_1**4-T_2**4)", "ϵσ(T₁⁴ − T₂⁴)", "epsilon sigma [T1^4 - T2^4]"),
        *(r"$\varepsilon\sigma\left(T_{1}^{4} - T_2^4\right)$", "𝜀𝜎(𝑇1^4-𝑇2^4)", "EPS*Sigma*(t1^4-t2^4)"),
        "q = εσT1^4 - εσT2^4",
    ],
    4 * 5.67e-8 * 300**3: ["4sigma T^3", "4σT³", r"4 \cdot \sigma T^{3}", "4*5,67e-8*T^3", "4σT(t)^3"],
    0.3 * 840: ["mc", "m c", "m·c", "Q_B = mc", "dT/dt = mc", "T(0) = mc", "T(t=0) = mc", "Eq(y, m*c)"],
    0.3 * 841: [r"\frac{\mathrm{d}T}{\mathrm{d}t} = m(c+1)", "Eq(Derivative(T(t), t), m*(c + 1))"],
    0.4 * math.exp(-0.6): ["a exp(-bx)", "ae^(-bx)", r"a\mathrm{e}^{-bx}", "a*np.exp(-b*x)", "a*E**(-b*x)"],
    math.log(0.2): ["ln(x)", "log(x)", "ln x", r"\ln{x}", "math.log(x)", "log(0,2)"],
    math.log10(0.2): ["log10(x)", r"\log_{10}(x)", "log(x, 10)", "lg x", "log(x,10)"],
    300**0.25: ["T^(1/4)", "∜T", r"\sqrt[4]{T}", "root(T, 4)", "sqrt(√T)", "T^0,25", "T^¼", "pow(T,.25)"],
    0.45: ["F_BB", "FBB", "Phi_BB", "Φ_BB", "φ_bb", r"\Phi_\mathrm{BB}", r"\Phi_{\text{BB}}", 0.45, [0.45]],
    800 * 0.02 / 3500: ["q_s mdot/Q_H", "qs ṁ/QH", r"\frac{q_{s}\dot{m}}{\dot Q_H}"],
    math.sin(0.2) ** 2: ["sin(x)^2", "sin^2(x)", "sin²x", r"\sin^{2}\left(x\right)"],
    math.atanh(0.2): ["atanh(x)", "arctanh(x)", "artanh x", "tanh^-1(x)"],
    2.6: ["abs(a-b)", "|a-b|", "Abs(a - b)", r"\left|a-b\right|"],
    -9: ["-b^2", "b*-b"],
    2**9: ["2^b^2"],
    0.4 / 3 * 0.2: ["a/b*x", r"\frac{a}{b}x", r"\frac{\frac{a}{b}}{\frac{1}{x^{1}}}"],
    0.4 * 1.5: ["aA"],
}


@pytest.mark.parametrize(("value", "typed"), [(key, way) for key, ways in READABLE.items() for way in ways])
def test_has_one_reading(value, typed):
    assert [formula.evaluate(VALUES) for formula in read_formula(typed, SYMBOLS)] == [pytest.approx(value)]


@pytest.mark.parametrize(
    ("typed", "texts"),
    [
        ("a/2b", ["a/(2*b)", "a*b/2"]),
        ("Q_H/sigma A", ["Q_H/(sigma*A)", "Q_H*A/sigma"]),
        ("1/2 m", ["1*m/2", "1/(2*m)"]),
        ("e^-bx", ["exp((-b)*x)", "exp(-b)*x"]),
        ("T^1/4", ["T^(1/4)", "T^1/4"]),
        ("sin 2x", ["sin(2*x)", "sin(2)*x"]),
    ],
)
def test_a_true_ambiguity_is_read_both_ways(typed, texts):
    assert [formula.text for formula in read_formula(typed, SYMBOLS)] == texts


def test_says_how_it_was_read():
    (formula,) = read_formula("2 eps(T1^4-T2^4)/(1-F_BB)", SYMBOLS)
    assert formula.latex == (
        r"\frac{2 \, \varepsilon \, \left(T_{1}^{4} - T_{2}^{4}\right)}{1 - \Phi_{\mathrm{BB}}}"
    )
    assert formula.text == "2*eps*(T1^4 - T2^4)/(1 - F_BB)"
    assert formula.symbols == {"eps", "T1", "T2", "F_BB"}


def test_reads_what_sympy_prints():
    a, b, x = sympy.symbols("a b x")
    expression = sympy.log(a / x) / b + (a / 2) ** sympy.Rational(1, 4) - sympy.exp(-b * x) * sympy.pi / 3
    for printed in (str(expression), sympy.latex(expression), str(expression.evalf())):
        value = read_formula(printed, SYMBOLS)[0].evaluate(VALUES)
        assert value == pytest.approx(float(expression.subs(VALUES)))


@pytest.mark.parametrize(("typed", "expected"), [("3.14 a", True), ("5.67e-8", True), ("pi a/4", False)])
def test_notices_decimals(typed, expected):
    assert read_formula(typed, SYMBOLS)[0].has_decimals is expected


@pytest.mark.parametrize("typed", ["1/(a-a)", "ln(-a)", "(-a)^0.5", "9^9^9^9", "1/(1e300*1e300)", "exp(c)"])
def test_is_nan_where_undefined(typed):
    assert math.isnan(read_formula(typed, SYMBOLS)[0].evaluate(VALUES))


def test_magnitude_does_not_cancel():
    (formula,) = read_formula("-b (T1 - T2 - 150) exp(-x)", SYMBOLS)
    assert formula.evaluate(VALUES) == 0
    assert formula.magnitude(VALUES) == pytest.approx(3 * 1000 * math.exp(-0.2))


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("sigma T3^4", "“T3” is not a symbol of this question; use only a, b, c, m, x, A, T, eps"),
        ("r*sigma", "“r” is not"),
        ("T_a", "“T_a” is not"),
        ("T^4 = a", "not for “T\\^4”"),
        ("a +", "stops before"),
        ("a * / b", "out of place"),
        ("root(a, b, c)", "number of arguments"),
        (r"\input{a}", "“input” is not"),
        ("a?b", "sign “\\?”"),
        (True, "truth value"),
    ],
)
def test_names_why_it_cannot_be_read(typed, cause):
    with pytest.raises(Unreadable, match=cause):
        read_formula(typed, SYMBOLS)


def test_case_is_not_forgiven_between_two_offered_names():
    with pytest.raises(Unreadable, match="QS"):
        read_formula("QS", {"qs": "q_s", "Qs": "Q_s"})


@pytest.mark.parametrize("typed", ["a b = c", "a*b == c", "Eq(a*b, c)", "sp.Eq(a*b,c)"])
def test_an_equation_has_two_sides(typed):
    assert [(left.text, right.text) for left, right in read_equation(typed, SYMBOLS)] == [("a*b", "c")]


def test_a_lone_expression_equals_zero():
    assert [(left.text, right.text) for left, right in read_equation("a - c", SYMBOLS)] == [("a - c", "0")]


@pytest.mark.parametrize("typed", ["a = b = c", "a =", "a <= b", "a != b"])
def test_only_one_whole_equation_is_read(typed):
    with pytest.raises(Unreadable):
        read_equation(typed, SYMBOLS)


@pytest.mark.parametrize(
    ("name", "printed", "spellings"),
    [
        ("F_BB", r"\mathcal{F}_{\mathrm{BB}}", ["ℱ_BB", "F_BB"]),
        ("eps", r"\bar{e}", [r"\overline{e}", "e"]),
        ("qs", "G^*", ["G^{*}", "G"]),
        ("qs", r"G''_\mathrm{o}", ['G"_o', "G″_o", "G_o''", "G''o"]),
        ("A1", "S'_1", ["S′₁", "S1'"]),
        ("qs", r"q''_\mathrm{s}", [r"\dot{q}_s", "qdot_s", "q''s"]),  # the notation changed after printing
    ],
)
def test_a_symbol_of_an_assignments_own_is_read_as_it_is_printed(name, printed, spellings):
    for typed in (printed, *spellings):
        for text in (f"T*{typed}", f"{typed} * T", f"{typed} T"):
            assert read_formula(text, {name: printed, "T": "T"})[0].evaluate({name: 3, "T": 5}) == 15, text
