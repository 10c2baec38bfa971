"""Undoing, for print, the arithmetic that Python and SymPy do to a formula before radgrader sees it."""

import math
from collections.abc import Iterable
from fractions import Fraction

import sympy
from sympy.codegen.cfunctions import log10

from grader.model.formulas.expressions import Expr
from grader.model.measures.numbers import round_to

_TYPED_FIGURES = 6  # a number with more was most likely worked out


def product_as_written(coefficient: Expr, factors: Iterable[Expr]) -> tuple[Expr, Expr, list[Expr]]:
    """The numbers above and below the line, and the other factors: 4/3, x/3.7, √(1.4 R T) and log₁₀ x."""
    kept = _with_log10(_under_one_root(list(factors)))
    if not coefficient.is_Float or _is_typed(number := float(coefficient)):
        top, bottom = coefficient.as_numer_denom()
        return top, bottom, kept
    if ratio := ratio_of(number, 12):
        return sympy.S(ratio.numerator), sympy.S(ratio.denominator), kept
    if _is_typed(1 / number):
        return sympy.S.One, sympy.Float(1 / number), kept
    for power in (factor for factor in kept if factor.is_Pow and factor.exp.is_Number):
        if 0.1 <= abs(power.exp) < 1 and _is_typed(inside := number ** (1 / float(power.exp))):
            return (
                sympy.S.One,
                sympy.S.One,
                [_holding(sympy.Float(inside), f) if f is power else f for f in kept],
            )
    return coefficient, sympy.S.One, kept


def exponent_as_written(exponent: Expr) -> Fraction | None:
    """The fraction, if it was one: Python works out the 1/3 of Pr**(1/3)."""
    is_worked_out = exponent.is_Rational or (exponent.is_Float and not _is_typed(float(exponent)))
    return ratio_of(float(exponent), 100) if is_worked_out else None


def ratio_of(number: float, most_below: int) -> Fraction | None:
    ratio = Fraction(number).limit_denominator(most_below)
    return ratio if ratio.denominator > 1 and math.isclose(ratio, number, rel_tol=1e-14) else None


def _is_typed(number: float) -> bool:
    return math.isclose(round_to(number, _TYPED_FIGURES), number, rel_tol=1e-13)


def _under_one_root(factors: list[Expr]) -> list[Expr]:
    """SymPy splits √(2h) into √2 √h."""
    roots = [factor for factor in factors if factor.is_Pow and factor.exp is sympy.S.Half]
    number = next((root for root in roots if root.base.is_Integer), None)
    other = next(
        (root for root in roots if not root.base.is_number and root.base.as_coeff_Mul()[0] == 1), None
    )
    if number is None or other is None:
        return factors
    return [*(factor for factor in factors if factor not in (number, other)), _holding(number.base, other)]


def _holding(number: Expr, power: Expr) -> Expr:
    base = sympy.Mul(number, *sympy.Mul.make_args(power.base), evaluate=False)
    return sympy.Pow(base, power.exp, evaluate=False)


def _with_log10(factors: list[Expr]) -> list[Expr]:
    by_ten = 1 / sympy.log(10)
    natural = next((f for f in factors if isinstance(f, sympy.log)), None)
    if natural is None or by_ten not in factors:
        return factors
    return [log10(f.args[0], evaluate=False) if f is natural else f for f in factors if f != by_ten]
