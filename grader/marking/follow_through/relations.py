"""Everything that holds in an exercise, as relations that a student may solve for any of their quantities."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache

import sympy

from grader.model.exercise import Exercise
from grader.model.formulas.expressions import Expr
from grader.model.formulas.functions import largest_of
from grader.model.solving.compiled import Compiled
from grader.model.solving.rules import Rule


@dataclass(frozen=True, eq=False)
class Relation:
    residual: Rule
    size: Callable[[Mapping[str, float]], float]  # of its terms, against which the residual is small or not
    defines: str = ""  # the step whose reference formula it is

    def fails(self, values: Mapping[str, float], beyond: float) -> bool:
        left_over = abs(self.residual(values))
        return left_over > 0 and left_over > beyond * self.size(values)  # where it has no value, size raises


@cache
def relations_of(exercise: Exercise) -> list[Relation]:
    solver = exercise.solver
    balances = (*solver.equations, *exercise.laws, *exercise.balances)
    return [_relation(balance.residual.expr) for balance in balances] + [
        _relation(_less(sympy.Symbol(step.name), route.expr), "" if i else step.name)
        for step in solver.steps
        for i, route in enumerate(step.routes)
        if route.names
    ]


def _less(left: Expr, right: Expr) -> Expr:
    return sympy.Add(left, sympy.Mul(-1, right, evaluate=False), evaluate=False)


def _relation(residual: Expr, defines: str = "") -> Relation:
    return Relation(Compiled(residual), largest_of(sympy.Add.make_args(residual)), defines)
