"""Formulas in LaTeX, ordered as a textbook would write them, with symbols or with numbers put in."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import sympy
from sympy.printing.latex import LatexPrinter

from grader.model.adapting.respelling import Respelling
from grader.model.declaring.as_written import exponent_as_written, product_as_written
from grader.model.formulas.expressions import Expr, Expression
from grader.model.measures.dimensions import dimension_of
from grader.model.measures.numbers import EXACT_FIGURES, number_tex
from grader.model.measures.units import name_dimension, parse_unit
from grader.model.quantities import Constant, Quantity, is_named
from grader.model.solver import Solver

READING = "_read"  # how the name of a value from a table starts
_BLANK = re.compile(r"⟦(\^?)(\w+)⟧")


def formula_tex(solver: Solver, expr: Expr) -> str:
    return _printed(_Known(solver), expr, blanks=False)


def numbers_tex(
    solver: Solver, expression: Expression, numbers: Mapping[str, str], readings: Sequence[Quantity] = ()
) -> str:
    """The formula with these printed numbers in place of their symbols. `readings` come from tables."""

    def number(blank: re.Match[str]) -> str:
        is_base, text = blank[1], numbers.get(blank[2])
        if text is None:
            symbol = solver.quantities[blank[2]].tex
            return f"{{{symbol}}}" if is_base and "^" in symbol else symbol
        # A power, or a unit with a slash, would be misread without brackets.
        is_loose = text.startswith("-") or "/" in text or (is_base and "\\" in text)
        return rf"\left({text}\right)" if is_loose else text

    return _BLANK.sub(number, _printed(_Known(solver, readings), expression.expr, blanks=True))


class _Known(tuple[Quantity, ...]):
    """A solver's quantities in their order, as a cache key."""

    respelling: Respelling

    def __new__(cls, solver: Solver, more: Sequence[Quantity] = ()) -> "_Known":
        known = super().__new__(cls, (*solver.quantities.values(), *more))
        known.respelling = solver.respelling
        return known


@cache
def _printed(known: _Known, expr: Expr, *, blanks: bool) -> str:
    return str(_Printer(known, blanks).doprint(expr))


class _Printer(LatexPrinter):  # type: ignore[misc]
    def __init__(self, known: _Known, blanks: bool) -> None:
        super().__init__({"ln_notation": True, "inv_trig_style": "full"})
        self.quantities = {quantity.name: quantity for quantity in known}
        self.position = {name: i for i, name in enumerate(self.quantities)}
        self.blanks, self.respelling = blanks, known.respelling

    def _print_Symbol(self, symbol: Expr, **_: Any) -> str:
        return f"⟦{symbol.name}⟧" if self.blanks else self.quantities[symbol.name].tex

    _print_Dummy = _print_Symbol

    def _print_Float(self, number: Expr) -> str:
        top, bottom, _ = product_as_written(abs(number), [])
        if not bottom.is_Integer or bottom == 1:
            return number_tex(float(number), EXACT_FIGURES)
        return rf"{'-' * bool(number < 0)}\frac{{{top}}}{{{bottom}}}"

    def _print_Add(self, total: Expr, order: object = None) -> str:
        text = ""
        for term in self._ordered(total.args):
            negative = _is_negative(term)
            size = self._product(term.args[1:], -term.args[0]) if negative and term.is_Mul else None
            text += (" - " if negative else " + ") + (size or self._factor(abs(term) if negative else term))
        return text.removeprefix(" + ").strip()

    def _print_Mul(self, product: Expr) -> str:
        coefficient, factors = product.as_coeff_mul(rational=False)
        return ("-" if coefficient < 0 else "") + self._product(factors, abs(coefficient))

    def _print_Pow(self, power: Expr) -> str:
        base, exponent = power.args
        if _is_negative(exponent) and exponent.is_Number:
            return self._product([power], sympy.S.One)
        if exponent.is_Rational and exponent.p == 1:
            return self._root(base, exponent.q)
        if base.is_Symbol:
            shown = f"⟦^{base.name}⟧" if self.blanks else self._print(base)
            shown = f"{{{shown}}}" if "^" in shown and not self.blanks else shown
        else:
            shown = self._print(base)
            shown = shown if base.is_Atom and not re.search(r"frac|times|-", shown) else self._bracketed(base)
        return f"{shown}^{{{exponent_as_written(exponent) or self._print(exponent)}}}"

    def _print_root(self, call: Expr) -> str:
        return self._root(*call.args)

    def _print_exp(self, call: Expr, exp: object = None) -> str:
        return rf"\exp{self._bracketed(call.args[0])}"

    def _print_log10(self, call: Expr) -> str:
        return rf"\log_{{10}}{self._bracketed(call.args[0])}"

    def _print_Relational(self, test: Expr) -> str:
        pick = self.quantities.get(getattr(test.lhs, "name", ""))
        if pick and is_named(pick):
            return r"\text{not }" * isinstance(test, sympy.Ne) + pick.as_tex(float(test.rhs))
        # A bare number in a comparison is in SI, whatever units the solution is worked in.
        test = test.reversed if test.lhs.is_number else test
        unit = name_dimension(dimension_of(test.lhs, self.quantities)) if test.rhs.is_number else ""
        return str(super()._print_Relational(test)) + (rf"\,{parse_unit(unit).tex}" if unit else "")

    def _print_atanh(self, call: Expr) -> str:
        return rf"\operatorname{{artanh}}{self._bracketed(call.args[0])}"

    def _print_Function(self, call: Expr, exp: object = None) -> str:
        if not hasattr(call, "tex"):
            return str(super()._print_Function(call, exp))
        arguments = r",\ ".join(map(self._print, call.args))
        return rf"{self.respelling.maths(call.tex)}\left({arguments}\right)"

    def _print_Piecewise(self, cases: Expr) -> str:
        tests = (r"\text{otherwise}" if test == sympy.true else self._test(test) for _, test in cases.args)
        rows = (f"{self._print(value)} & {test}" for (value, _), test in zip(cases.args, tests, strict=True))
        return r"\begin{cases}" + r" \\ ".join(rows) + r"\end{cases}"

    def _test(self, test: Expr) -> str:
        return rf"\text{{if }} {self._print(test)}"

    def _root(self, radicand: Expr, degree: Expr) -> str:
        return rf"\sqrt{'' if degree == 2 else f'[{degree}]'}{{{self._print(radicand)}}}"

    def _product(self, factors: Any, coefficient: Expr) -> str:
        top, bottom, factors = product_as_written(coefficient, factors)
        above, below = [top], [bottom]
        for factor in sorted(factors, key=lambda f: (self._rank(f), self._places(f))):
            if factor.is_Pow and factor.exp.is_Number and factor.exp < 0:
                below.append(
                    factor.base if factor.exp == -1 else sympy.Pow(factor.base, -factor.exp, evaluate=False)
                )
            else:
                above.append(factor)
        above, below = [f for f in above if f != 1] or [sympy.S.One], [f for f in below if f != 1]
        if not below:
            return self._joined(above)
        lines = (self._print(line[0]) if len(line) == 1 else self._joined(line) for line in (above, below))
        return r"\frac{{{}}}{{{}}}".format(*lines)

    def _joined(self, factors: list[Expr]) -> str:
        return (r" \cdot " if self.blanks else r"\,").join(map(self._factor, factors))

    def _factor(self, factor: Expr) -> str:
        return self._bracketed(factor) if factor.is_Add else str(self._print(factor))

    def _bracketed(self, expr: Expr) -> str:
        return rf"\left({self._print(expr)}\right)"

    def _ordered(self, terms: tuple[Expr, ...]) -> list[Expr]:
        """Added terms before subtracted ones, then by their latest symbol, then by their earliest.

        Among products, a law of nature leads, as emission does before reflection.
        """
        are_products = all(term.is_Mul for term in terms)

        def order(term: Expr) -> tuple[object, ...]:
            known = (self.quantities[symbol.name] for symbol in term.free_symbols)
            leads = are_products and any(isinstance(quantity, Constant) for quantity in known)
            places = self._places(term)
            return _is_negative(term), not leads, places[:1], places[-1:], places

        return sorted(terms, key=order)

    def _places(self, expr: Expr) -> list[int]:
        """Where its symbols were declared, the latest first."""
        symbols = [s.name for s in expr.free_symbols if not isinstance(self.quantities[s.name], Constant)]
        return sorted((self.position[name] for name in symbols), reverse=True)

    def _rank(self, factor: Expr) -> int:
        """Numbers, ratios, constants, other quantities, temperatures, brackets and derivatives, functions."""
        base = factor.base if factor.is_Pow else factor
        known = [self.quantities[symbol.name] for symbol in base.free_symbols]
        if not known:
            return 0
        if base.has(sympy.Function) or known[0].name.startswith(READING):
            return 6
        if not any(quantity.unit.dimension for quantity in known):
            return 1
        if not base.is_Symbol or known[0].tex.startswith(r"\frac"):
            return 5
        return 2 if isinstance(known[0], Constant) else 4 if known[0].unit.is_absolute_temperature else 3


def _is_negative(term: Expr) -> bool:
    leading = term.args[0] if term.is_Mul else term
    return bool(leading.is_Number and leading < 0)
