"""Checking that the units of an expression agree."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

import sympy

from grader.errors import ExerciseError
from grader.model.formulas.expressions import Expr, root
from grader.model.measures.units import (
    DIMENSIONLESS,
    TEMPERATURE,
    Dimension,
    make_dimension,
    name_dimension,
    parse_unit,
)
from grader.model.quantities import Quantity

_CELSIUS = '. "C" is the coulomb: write "°C"'
_MISREAD = {
    "C": _CELSIUS,
    "F": '. "F" is the farad: write "°F"',
    "R": '. "R" is the gas constant: write "°R"',
    "mK": '. "mK" is the millikelvin: write "m K"',
}
_IN_KELVIN = ". In a formula every temperature is in kelvin already"
_FITTED = '. Give a correlation its coefficient as a constant(), in a unit such as "W/(m^1.75 K^1.25)"'
_NOT_WORKED_OUT = (
    "an integral, sum or derivative must be worked out. Call .doit() on it, wrap SciPy's quad with "
    "numeric(), or let the quantity change with evolving()"
)
_RECHECK = ". Check the formula, and the units of what it uses"
_BARE_NUMBER = ". A number that has a unit is declared with given() or constant()"


class UnitsDisagree(ExerciseError):
    """A formula that cannot be right, because its units are not."""


def check_dimension(expr: Expr, expected: Dimension, quantities: Mapping[str, Quantity], what: str) -> None:
    found = dimension_of(expr, quantities)
    if found != expected and expr != 0:
        hint = _CELSIUS if found == TEMPERATURE and expected == parse_unit("C").dimension else ""
        is_fitted = any(power.denominator > 2 for _, power in found)
        hint = hint or (
            _BARE_NUMBER if expr.is_number else _FITTED if is_fitted else _hint([expr], quantities)
        )
        raise UnitsDisagree(
            f"{what} should be {_named(expected)}, but {_written(expr)} is {_named(found)}{hint}"
        )


def is_temperature_difference(expr: Expr, quantities: Mapping[str, Quantity]) -> bool:
    """Whether it rests on temperatures, yet stays the same when all of them rise alike."""
    rise = sympy.Dummy()
    known = {symbol: quantities[symbol.name].unit for symbol in expr.free_symbols}
    risen = {symbol: symbol + rise for symbol, unit in known.items() if unit.is_absolute_temperature}
    return len(risen) > 1 and not expr.has(root) and not sympy.expand(expr.xreplace(risen)).has(rise)


def dimension_of(expr: Expr, quantities: Mapping[str, Quantity]) -> Dimension:
    if expr.is_Symbol:
        return quantities[expr.name].unit.dimension
    if expr.is_Atom:
        return DIMENSIONLESS
    if isinstance(expr, sympy.Integral | sympy.Sum | sympy.Derivative):
        raise ExerciseError(_NOT_WORKED_OUT)
    if isinstance(expr, sympy.Piecewise):
        return _common([value for value, _ in expr.args], quantities)
    if isinstance(expr, sympy.Add | sympy.Min | sympy.Max | sympy.Abs):
        return _common(expr.args, quantities)
    if expr.is_Mul:
        return _product((dimension_of(factor, quantities), 1) for factor in expr.args)
    if expr.is_Pow and expr.exp.is_number:
        return _product([(dimension_of(expr.base, quantities), expr.exp)])
    if isinstance(expr, root):
        return _product([(dimension_of(expr.args[0], quantities), 1 / expr.args[1])])
    if isinstance(expr, sympy.atan2):
        _common(expr.args, quantities)
        return DIMENSIONLESS
    for argument, wanted in zip(expr.args, getattr(expr, "takes", [()] * len(expr.args)), strict=True):
        check_dimension(argument, wanted, quantities, _role(expr))
    return getattr(expr, "gives", DIMENSIONLESS)


def _role(call: Expr) -> str:
    if call.is_Pow:
        return "each side of a power with a variable exponent"
    return f"an argument of {getattr(call, 'tex', call.func)}"


def _common(terms: Iterable[Expr], quantities: Mapping[str, Quantity]) -> Dimension:
    found = {dimension_of(term, quantities): term for term in terms if term != 0}
    if len(found) > 1:
        clash = " and ".join(f"{_written(term)} is {_named(dimension)}" for dimension, term in found.items())
        hint = _hint(found.values(), quantities)
        if DIMENSIONLESS in found and found[DIMENSIONLESS].is_number:
            hint = _IN_KELVIN if 273 <= abs(found[DIMENSIONLESS]) <= 273.2 else _BARE_NUMBER
        raise UnitsDisagree(f"the units of a sum disagree: {clash}{hint}")
    return next(iter(found), DIMENSIONLESS)


def _hint(terms: Iterable[Expr], quantities: Mapping[str, Quantity]) -> str:
    units = sorted(quantities[symbol.name].unit.text for term in terms for symbol in term.free_symbols)
    words = re.findall(r"[°A-Za-z]+", " ".join(units))
    return next((_MISREAD[word] for word in words if word in _MISREAD), _RECHECK)


def _product(factors: Iterable[tuple[Dimension, Any]]) -> Dimension:
    powers: Any = Counter()
    for dimension, exponent in factors:
        for base, power in dimension:
            powers[base] += float(power) * float(exponent)
    return make_dimension(powers)


def _written(expr: Expr) -> str:
    plain = expr.xreplace({symbol: sympy.Symbol(symbol.name) for symbol in expr.free_symbols})
    return str(sympy.sstr(plain, full_prec=False))


def _named(dimension: Dimension) -> str:
    return f"in {name_dimension(dimension)}" if dimension else "a pure number"
