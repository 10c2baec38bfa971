"""Rules that are made by the hundred, and so must cost far less to make than SymPy's lambdify does."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from grader.model.formulas.expressions import Expr
from grader.model.formulas.functions import Function, bare_function
from grader.model.solving.roots import linear_root, nearby_root
from grader.model.solving.rules import Rule


class Compiled:
    def __init__(self, expr: Expr) -> None:
        self.expr = expr

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(sorted(symbol.name for symbol in self.expr.free_symbols))

    def __call__(self, values: Mapping[str, float]) -> float:
        try:
            return self.bare(values)
        except (ArithmeticError, ValueError):
            return math.nan

    @cached_property
    def bare(self) -> Function:
        return bare_function(self.expr)


@dataclass(frozen=True)
class Solved:
    """A residual as a formula for one of its names. The search starts at that name's last value."""

    residual: Rule
    name: str

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(name for name in self.residual.names if name != self.name)

    def __call__(self, values: Mapping[str, float]) -> float:
        tried, name, residual = dict(values), self.name, self.residual

        def residuals(point: Sequence[float]) -> list[float]:
            tried[name] = point[0]
            return [residual(tried)]

        near = [values.get(self.name, 1.0)]
        return (linear_root(residuals, near) or nearby_root(residuals, near) or [math.nan])[0]
