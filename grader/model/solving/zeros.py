"""Telling a result that is zero but for rounding from one that is merely small, like a photon's energy."""

import math
from collections.abc import Mapping

import sympy

from grader.model.formulas.expressions import Expr, Expression
from grader.model.quantities import Result, Step
from grader.model.solving.rules import Values

_NOISE = 1e-12
_CROSSING_ZERO = (sympy.sin, sympy.cos, sympy.tan, sympy.log)


def without_noise(results: Mapping[str, Result], values: Values) -> Values:
    tiny = [name for name, result in results.items() if 0 < abs(values[name]) < _NOISE * result.unit.factor]
    noise = [name for name in tiny if abs(values[name]) < _NOISE * _size(name, results, values)]
    return values | dict.fromkeys(noise, 0.0) if noise else values


def _size(name: str, results: Mapping[str, Result], values: Values) -> float:
    """How large a result would be if nothing in it cancelled."""
    result = results.get(name)
    if result is None:
        return abs(values[name])
    if isinstance(result, Step):
        return _term_size(result.expression.expr, results, values)
    return max(
        abs(values[n]) for n, other in results.items() if other.unit.dimension == result.unit.dimension
    )


def _term_size(expr: Expr, results: Mapping[str, Result], values: Values) -> float:
    if expr.is_Symbol:
        return _size(expr.name, results, values)
    if expr.is_Add or expr.is_Mul:
        sizes = [_term_size(argument, results, values) for argument in expr.args]
        return sum(sizes) if expr.is_Add else math.prod(sizes)
    size = abs(float(expr) if expr.is_number else Expression(expr)(values))
    return max(size, 1) if isinstance(expr, _CROSSING_ZERO) else size
