"""Whether equations are linear in their unknowns, or in powers of them such as T⁴."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache

import sympy

from grader.model.formulas.expressions import Expr
from grader.model.quantities import Result
from grader.model.solving.rules import Rule

_NONLINEAR = 2


def linear_powers(
    unknowns: Sequence[Result], inner: Mapping[str, Rule], residuals: Iterable[Rule]
) -> list[int] | None:
    """The power of each unknown in which all residuals are linear. `inner` steps lie between the two."""
    terms = {name: getattr(rule, "expr", None) for name, rule in inner.items()}
    balances = [getattr(rule, "expr", None) for rule in residuals]
    if any(expr is None for expr in (*terms.values(), *balances)):
        return None
    powers = {unknown.name: _power(unknown, [*terms.values(), *balances]) for unknown in unknowns}
    degrees = dict.fromkeys(powers, 1)
    for name, expr in terms.items():
        degrees[name] = _degree(expr, degrees, powers)
    is_linear = all(_degree(expr, degrees, powers) < _NONLINEAR for expr in balances)
    return list(powers.values()) if is_linear else None


def _power(unknown: Result, exprs: list[Expr]) -> int:
    found = {power for expr in exprs for name, power in _exponents(expr) if name == unknown.name}
    # A power of something that may be negative has a second root.
    return found.pop() if len(found) == 1 and unknown.bounds[0] >= 0 else 1


@cache
def _exponents(expr: Expr) -> frozenset[tuple[str, int]]:
    if expr.is_Symbol:
        return frozenset([(expr.name, 1)])
    if expr.is_Pow and expr.base.is_Symbol and expr.exp.is_Integer:
        return frozenset([(expr.base.name, int(expr.exp))])
    return frozenset().union(*map(_exponents, expr.args))


def _degree(expr: Expr, degrees: Mapping[str, int], powers: Mapping[str, int]) -> int:
    if expr.is_Symbol:
        return degrees.get(expr.name, 0)
    if not any(name in degrees for name, _ in _exponents(expr)):
        return 0
    if (
        expr.is_Pow
        and expr.base.is_Symbol
        and expr.exp.is_Integer
        and expr.exp.p == powers.get(expr.base.name)
    ):
        return 1
    inside = [_degree(argument, degrees, powers) for argument in expr.args]
    if isinstance(expr, sympy.Add):
        return max(inside)
    return sum(inside) if isinstance(expr, sympy.Mul) else _NONLINEAR * any(inside)
