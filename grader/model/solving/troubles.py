"""Why equations cannot be solved, or gave no value, in words for their author."""

import math
from collections.abc import Mapping

import sympy

from grader.errors import ExerciseError
from grader.model.formulas.expressions import Expression
from grader.model.quantities import Outcome, Step, Unknown
from grader.model.solver import Solver
from grader.model.solving.evolution import Reading
from grader.model.solving.stages import Block, Formula, Unsolvable

_COURSES = {
    "time": "never reaches that value",
    "value": "cannot be followed that far",
    "steady": "does not come to rest",
}


def check_solvable(solver: Solver) -> None:
    """Each unknown has an equation of its own, and each equation an unknown."""
    count = sum(isinstance(result, Unknown) for result in solver.results.values())
    tally = f"Unknowns: {count}. Equations: {len(solver.equations)}"
    for result in solver.results.values():
        if isinstance(result, Unknown) and result.name not in solver.owners:
            raise ExerciseError(
                f"{result.origin}: no equation is left to fix {result.name}. {tally}. Add an equation()"
            )
    for equation in solver.equations:
        if equation not in solver.owners.values():
            raise ExerciseError(
                f"{equation.origin}: other equations fix all unknowns of this one. {tally}. "
                "If it is true as well, state it by law()"
            )
    for stage in solver.plan().stages if count else ():
        if isinstance(stage, Unsolvable):
            raise ExerciseError(
                f"{solver.results[stage.gives[-1]].origin}: {', '.join(stage.gives)} rest on each other "
                "through a course in time, which cannot be solved backwards. Give the time instead"
            )


def trouble(solver: Solver, values: Mapping[str, float]) -> str:
    """Empty unless the first value to be lacking comes from equations, a course, a table or cases."""
    lacking = (s for s in solver.plan().stages if any(math.isnan(values[name]) for name in s.gives))
    stage = next(lacking, None)
    if isinstance(stage, Reading) and isinstance(stage.result, Outcome):
        return (
            f"{stage.result.origin}: {stage.result.name} has no value, because {stage.way.state} "
            f"{_COURSES[stage.way.kind]}. Check the signs in its balance, or narrow the givens' ranges"
        )
    if isinstance(stage, Formula) and isinstance(step := stage.result, Step):
        cause = _gap(step.expression, values)
        return cause and f"{step.origin}: {step.name} has no value, because {cause}"
    if not isinstance(stage, Block):
        return ""
    first, names = stage.unknowns[0], ", ".join(unknown.name for unknown in stage.unknowns)
    found = stage.all_roots(values)
    if len(found) > 1:
        listed = " and ".join(first.as_text(point[0]) for point in found[:2])
        return (
            f"{first.origin}: the equations for {names} have more than one root within bounds: "
            f"{first.name} = {listed}. Narrow within= to the one that is meant"
        )
    causes = (
        "that no equation repeats the others" if stage.unknowns[1:] else "that any table reaches that far"
    )
    return (
        f"{first.origin}: the equations for {names} have no root within bounds. "
        f"Check their signs, and {causes}; or widen within="
    )


def _gap(formula: Expression, values: Mapping[str, float]) -> str:
    for call in formula.expr.atoms(sympy.Function):
        if hasattr(call, "lookup") and math.isnan(Expression(call)(values)):
            lookup = call.lookup(*(Expression(argument)(values) for argument in call.args))
            if lookup and lookup.is_exact and math.isfinite(lookup.at):
                at = lookup.entered.unit.after(f"{lookup.at:.5g}")
                return f"its table does not reach {at}. Add rows, or narrow the givens' ranges"
        elif isinstance(call, sympy.Piecewise) and all(
            Expression(test)(values) == 0 for _, test in call.args
        ):
            return "none of its cases applies. End the Piecewise with (formula, True)"
    return ""
