"""Choices that depend on the draw: whether it decides them clearly, and what a wrong one leads to."""

from collections.abc import Collection, Mapping
from functools import cache

import sympy

from grader.model.formulas.expressions import Expression
from grader.model.parts import ChoicePart, default_tolerance
from grader.model.solver import Solver
from grader.model.solving.compiled import Compiled

_TOLERANCES_APART = 3


def undecided(part: ChoicePart, values: Mapping[str, float]) -> str:
    count = len(part.right(values))
    if count == 1 or (count and part.is_many):
        return ""
    return f"{count} options of {part.name} are right"


def close_call(solver: Solver, part: ChoicePart, values: Mapping[str, float]) -> str:
    """A value that counts as right must not lead to another option."""
    for left, right in _comparisons(part):
        results = [solver.results[name] for name in (*left.names, *right.names) if name in solver.results]
        margin = _TOLERANCES_APART * max((default_tolerance(result.unit) for result in results), default=0)
        one, other = left(values), right(values)
        if abs(one - other) < margin * max(abs(one), abs(other)):
            return f"rounding could change the right option of {part.name}"
    return undecided(part, values)


def other_case(
    solver: Solver, part: ChoicePart, values: Mapping[str, float], ticked: Collection[int]
) -> dict[str, Compiled]:
    """The steps with cases, as they go for someone who takes the ticked options to be right."""
    tests = (test.expr for i, test in enumerate(part.tests) if i in ticked and not isinstance(test, bool))
    untrue = {(c.lhs, c.rhs) for test in tests for c in test.atoms(sympy.Rel) if Expression(c)(values) != 1}
    changed = {}
    for step in solver.steps if untrue else ():
        comparisons = step.expression.expr.atoms(sympy.Rel)
        if turned := {c: ~c for c in comparisons if untrue & {(c.lhs, c.rhs), (c.rhs, c.lhs)}}:
            changed[step.name] = Compiled(step.expression.expr.xreplace(turned))
    return changed


@cache
def _comparisons(part: ChoicePart) -> list[tuple[Expression, Expression]]:
    tests = (test.expr for test in part.tests if not isinstance(test, bool))
    found = {comparison for test in tests for comparison in test.atoms(sympy.Rel)}
    return [(Expression(each.lhs), Expression(each.rhs)) for each in found if not isinstance(each, sympy.Eq)]
