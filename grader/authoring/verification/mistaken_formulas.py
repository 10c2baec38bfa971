"""The formula or equation that a student who makes a declared mistake would type."""

from collections.abc import Collection

import sympy

from grader.model.exercise import Exercise
from grader.model.formulas.closed_forms import expanded
from grader.model.formulas.expressions import Expr
from grader.model.key import as_typed
from grader.model.mistakes import Mistake
from grader.model.parts import EquationPart, FormulaPart
from grader.model.quantities import Result, Step


def mistaken_formula(exercise: Exercise, part: FormulaPart, mistake: Mistake) -> str:
    writer = _Writer(exercise, mistake, {quantity.name for quantity in part.symbols}, ())
    return as_typed(writer.written(sympy.Symbol(part.step.name)))


def mistaken_equation(exercise: Exercise, part: EquationPart, mistake: Mistake) -> str:
    offered = {quantity.name for quantity in part.symbols}
    if residual := mistake.residuals.get(part.balance.name):
        return f"{as_typed(expanded(exercise.solver, residual.expr, offered))} = 0"
    writer = _Writer(exercise, mistake, offered, {*part.where, *(step.name for step in part.unknowns)})
    return " = ".join(as_typed(writer.written(side.expr)) for side in (part.balance.left, part.balance.right))


class _Writer:
    """Writes expressions out in the offered symbols, with the mistake made in all but the unknowns."""

    def __init__(
        self, exercise: Exercise, mistake: Mistake, offered: Collection[str], unknowns: Collection[str]
    ) -> None:
        self.solver, self.quantities, self.offered = exercise.solver, exercise.solver.quantities, offered
        self.equations = exercise.solver.ways_for(mistake.residuals)
        self.changes = {name: change for name, change in mistake.changes.items() if name not in unknowns}

    def written(self, expr: Expr) -> Expr:
        return expr.xreplace({s: self.changed(s.name, self._usual(s)) for s in expr.free_symbols})

    def changed(self, name: str, usual: Expr) -> Expr:
        if name not in self.changes:
            return usual
        change, is_step = self.changes[name], isinstance(self.quantities[name], Step)
        others = {s: self.written(s) for s in change.symbols if is_step and s.name != name}
        return change.expr.xreplace(others | {s: usual for s in change.symbols if s.name == name})

    def _usual(self, symbol: Expr) -> Expr:
        quantity = self.quantities[symbol.name]
        if quantity.name in self.offered or not isinstance(quantity, Result):
            return symbol
        if isinstance(quantity, Step):
            return self.written(quantity.expression.expr)
        block = self.solver.plan(self.solver.results.keys() & self.offered).towards(quantity.name).stages[-1]
        return self.written(expanded(self.solver, symbol, block.needs, self.equations))
