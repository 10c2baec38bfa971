"""How people type formulas: in other notations, with words around them, and not quite solved."""

import math
from itertools import pairwise

import pytest

from grader.marking.typed import Unreadable, read_equation, read_formula

OFFERED = {
    **{name: name for name in ("a", "b", "c", "d", "m", "A", "T")},
    **{"eps1": r"\varepsilon_{1}", "sigma": r"\sigma", "T0": "T_{0}", "T1": "T_{1}", "T2": "T_{2}"},
    **{"F1W": r"\Phi_{\mathrm{1W}}", "qs": r"\dot{q}_{\mathrm{s}}", "rho_e": r"\rho_{\mathrm{e}}"},
}
NUMBERS = (0.4, 3, 840, 0.2, 0.3, 1.5, 300, 0.7, 5.67e-8, 293, 500, 350, 0.45, 800, 0.16)
VALUES = dict(zip(OFFERED, NUMBERS, strict=True)) | {"A_D": 0.6}
HEAT, RATE = ("Q", r"\dot{Q}"), ("dTdt", r"\frac{\mathrm{d}T}{\mathrm{d}t}")
START, WALL, DISTANCE = ("initial", "T"), ("T_W", r"T_{\mathrm{W}}"), ("x", "x")

# (what is asked for, its value): the ways to type it, with ¦ between them
MEANT = {
    (
        HEAT,
        0.7 * 5.67e-8 * 500**4,
    ): "e1*sigma*T1^4¦e_1 s T1^4¦eps1 x sigma x T1^4¦eps1 X sigma X T^4_1¦∈1 σ T⁴₁¦"
    r"\epsilon_1\sigma T^{4}_{1}¦ε_1 σ〖T_1〗^4¦ε_(1 ) σT_1^4¦eps1.sigma.T1^4¦"
    r"eps1.*sigma.*T1.^4;¦eps(1)*sigma*T1^4¦"
    "=eps1*sigma*POWER(T1;4)¦eps1*sigma*Т1^4¦eps1*5,67.10^-8*T1^4¦eps1*5.67*10-8*T1^4¦"
    "eps1 x 5.67x10^-8 x T1^4¦"
    "eps1 sigma T1^4 [W]¦eps1*sigma*T1^4 W¦eps1*sigma*T1^4 (W)¦eps1*sigma*T1^4 in W¦Q [W] = eps1 sigma T1^4¦"
    "eps1*sigma*T1^4[W/m²]¦eps1*sigma*T1^4 (emitted)¦eps1*sigma*T1^4 from 1 to 2¦eps1*sigma*T1^4, a loss¦"
    "d) Q = eps1 sigma T1^4¦Ans: eps1 sigma T1^4¦The heat flow is eps1 sigma T1^4¦=> Q = eps1 sigma T1^4¦"
    "Heat flow: Q = eps1 sigma T1^4¦eps1 sigma T1^4 = Q¦Q = eps1 sigma T1^4 = 2481 W¦Q_12 = eps1 sigma T1^4¦"
    "eps1*E, where E = sigma*T1^4¦Q = eps1 E with E = sigma X and X = T1^4¦E = sigma T1^4; Q = eps1 E¦"
    "E = sigma T1^4\nQ = eps1 E¦eps1*sigma*T1^4, where sigma = 5.67e-8 W/m²K⁴¦eps1*E (where E = sigma*T1^4)¦"
    "eps1 sigma T1^4 where T1 is in kelvin¦Q/eps1 = sigma T1^4¦eps1*sigma\n*T1**4¦Q ̇ = eps1 σ T1^4¦"
    "eps1*sigma*T1^4*A_D/A_D¦heat flow Q = eps1 sigma T1^4¦eps1 *sigma* T1**4¦Q = eps1 E = eps1 sigma T1^4",
    (HEAT, 0.45 * 800 * 0.16): "F1W qs r_e¦F_1→W q''_s rho_e¦F(1,W)*qs*rho_e¦F1-W*qs''*rho_e¦∅_1W q ̇_s ρ_e",
    (
        HEAT,
        800 * math.pi * 0.2**2 / 2,
    ): "qs*PI()*d^2/2¦qs*A_B, where A_B = pi*d^2/2¦qs π d² : 2¦qs*2*pi*r^2, r = d/2",
    (WALL, (500 * 350**3) ** 0.25): "⁴√(T1 T2^3)¦√(4&T1 T2^3 )¦nthroot(T1*T2^3, 4)¦T_W^4 = T1 T2^3¦"
    "σ T_W⁴ = σ T1 T2³¦TW^4 = T1 T2^3 => TW = (T1 T2^3)^0.25¦T_W = (T1*T2^3)^(1/4) [K]",
    (
        DISTANCE,
        math.log(1.5 / 0.4) / 3,
    ): "x ≥ ln(A/a)/b¦x >= ln(A/a)/b¦x > ln(A/a)/b¦ln(A/a)/b <= x¦b x = ln(A/a)¦"
    r"x \geq \frac{1}{b}\ln\frac{A}{a}¦max(0, ln(A/a)/b)¦x_min = ln(A/a)/b [m]¦log(A/a, e)/b¦log_e(A/a)/b¦"
    "-b*x = ln(a/A)¦Log[A/a]/b¦1/b x ln(A/a)¦min(ln(A/a)/b; 9)",
    (DISTANCE, math.log10(500**4)): "log(T1^4, 10)¦log(T1^4,10)¦log(T1**4;10)¦log_10(T1^4)¦log₁₀(T1⁴)",
    (DISTANCE, 3 / math.cos(0.4)): "b sec(a)¦b*sec a¦b cosec(pi/2 - a)",
    (START, 293): "T = T0 at t = 0¦T(t=0) = T0¦t = 0: T = T0¦At t=0, T=T0¦T = T0 (t = 0)¦T = T0 when t = 0 s¦"
    "T|t=0 = T0¦T = T0, t = 0¦T0 = T(0)¦T = To¦T(0) = T0 = 20 °C¦t = 0 → T = T0¦T = T0 for t=0¦T=T0 @ t=0¦"
    r"T\big|_{t=0} = T_0¦T0 (initial temperature)¦Initial condition: T = T0¦T(t = 0 s) = T0¦T = T0 bei t = 0",
    (
        RATE,
        (800 - 300) / (0.3 * 840),
    ): "m*c*dT/dt = qs - T¦mc dT/dt = qs - T¦mcdT/dt=qs-T¦m c (dT/dt) + T = qs¦"
    r"mc\frac{dT}{dt} = q_s - T¦m c ∂T/∂t = qs - T¦m c T' = qs - T(t)¦m c Ṫ = qs - T¦qs - T = m c dT/dt¦"
    "0 = qs - T - m*c*dTdt¦(qs - T)/(m c) = dT/dt¦dT/dt = (qs - T)/(m c), T(0) = T0¦d/dt T = (qs - T)/(m c)¦"
    "Eq(c*m*Derivative(T(t), t), qs - T(t))¦dT/dt = (qs - T)/(m c) [K/s]¦dT/dt = (qs-T)/(m c) with T(0) = T0",
}


HALL = {"h": "h", "rho": r"\rho", "c": "c", "V": "V", "T": "T", "T_inf": r"T_{\infty}"}


def read(typed, asked):
    return read_formula(typed, OFFERED, asked, known={"A_D": r"A_{\mathrm{D}}"})


@pytest.mark.parametrize(
    ("asked", "value", "typed"), [(*key, typed) for key, ways in MEANT.items() for typed in ways.split("¦")]
)
def test_is_read_as_it_is_meant(asked, value, typed):
    formula = read(typed, asked)[0]
    assert formula.evaluate(VALUES) == pytest.approx(value)
    assert read(formula.latex, asked)[0].evaluate(VALUES) == pytest.approx(value)


@pytest.mark.parametrize(
    "typed",
    [
        *("-h(T-T∞)/(ρcV)", r"-h(T-T_{\infty })/\rho cV", "-h(T-Too)/ρcV", "-h̄(T - T_infinity)/ρcV"),
        *("-h/ρcV (T-T∞)", "m c dT/dt = -h(T-T∞), m = ρV", "dU/dt = ρcV dT/dt = -h(T-T∞)"),
        *("ΔT/Δt ≡ -h(T-T∞)/ρcV", "-h*(T-T_inf)/rho/c/V  # cooling", "-h(T-T∞)/(ρcV)   (2)"),
        *("-h(T-T∞)/(ρcV) ... (1)", "-h(T-T∞)/(ρcV), T in K", "-h(T-T∞)/(ρcV) (T in kelvin)"),
    ],
)
def test_a_billets_cooling_is_among_the_readings(typed):
    values = {"h": 80, "rho": 9000, "c": 400, "V": 0.02, "T": 1000, "T_inf": 300}
    readings = [formula.evaluate(values) for formula in read_formula(typed, HALL, RATE)]
    assert pytest.approx(-80 * 700 / (9000 * 400 * 0.02)) in readings


def test_an_unknown_factor_on_the_left_is_not_dropped_as_a_label():
    with pytest.raises(Unreadable, match="“m” is not a symbol"):
        read_formula("m c dT/dt = -h(T-T∞)", HALL, RATE)


def test_a_four_before_a_root_is_read_both_ways():
    assert [formula.text for formula in read("4√(T)", WALL)] == ["4*sqrt(T)", "T^(1/4)"]


def test_a_symbol_that_is_not_offered_is_told_apart():
    (formula,) = read("a*A_D/A_D", HEAT)
    assert (formula.symbols, formula.unoffered) == ({"a", "A_D"}, {"A_D"})
    with pytest.raises(Unreadable, match="A_D"):
        read_formula("a*A_D/A_D", OFFERED)


@pytest.mark.parametrize(
    "typed",
    [
        *(
            "x = a or x = b",
            "a or b",
            "x = a, x = b",
            "x = a; x = b",
            "a, b",
            "a (or b)",
            "T0, T1",
            "x = a and x = b",
        ),
        *(
            "a*exp(-b*x) = A",
            "x = a + b*x",
            "a*b = A",
            "a < x < b",
            "x ≠ a",
            "a*area",
            "a area",
            "a*b/1000 [kW]",
        ),
        *("a*R, where R = 2*R", "a*R, where R is the radius", "a*b T3", "a*b (T3)", "T0 [°C]", "4*pi*r^2"),
    ],
)
def test_a_hedge_or_an_unfinished_formula_is_not_read(typed):
    with pytest.raises(Unreadable):
        read(typed, DISTANCE)


def test_definitions_cannot_multiply_without_bound():
    names = "PRSUVWYZ"
    chain = ", ".join(f"{one} = {'*'.join(other * 9)}" for one, other in pairwise(names[:7]))
    with pytest.raises(Unreadable):
        read(f"P, where {chain}, Y = a", HEAT)


@pytest.mark.parametrize(
    "typed",
    [
        *(
            "Ground: a b = c",
            "c) a x b = c",
            "a b = c [W/m²]",
            "a b = E, where E = c",
            "a b = c (steady state)",
        ),
        *("Energy balance of the layer: a b = c", "in = out: a b = c", "in = out => a b = c"),
        *("q = a b = c", "q_conv = a b = c = q_rad", "Ein = Eout where Ein = a b and Eout = c"),
    ],
)
def test_an_equation_is_found_among_words(typed):
    assert [(left.text, right.text) for left, right in read_equation(typed, OFFERED)] == [("a*b", "c")]
