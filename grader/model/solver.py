"""The reference solver: givens and named steps, and their evaluation."""

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field

from grader.errors import ExerciseError
from grader.model.expressions import Expr, Expression
from grader.model.quantities import CONSTANTS, Constant, Given, Quantity, Step

# A value, or a function of the values worked out so far, that stands in for a quantity.
Override = float | Callable[[Mapping[str, float]], float]


@dataclass
class Solver:
    quantities: dict[str, Quantity] = field(default_factory=dict)
    givens: list[Given] = field(default_factory=list)
    constants: list[Constant] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)

    def add(self, quantity: Quantity) -> None:
        if quantity.name in self.quantities:
            raise ExerciseError(f"the name {quantity.name!r} is used twice")
        self.quantities[quantity.name] = quantity
        match quantity:
            case Given():
                self.givens.append(quantity)
            case Constant():
                self.constants.append(quantity)
            case Step():
                self.steps.append(quantity)

    def expression(self, expr: Expr) -> Expression:
        """Check that an expression uses known names only, and adopt the constants in it."""
        expression = Expression(expr)
        for symbol in expression.symbols:
            if symbol in CONSTANTS and CONSTANTS[symbol] not in self.constants:
                self.add(CONSTANTS[symbol])
            elif symbol.name not in self.quantities:
                raise ExerciseError(f"{symbol.name} is not a given or an earlier step of this exercise")
        return expression

    def quantity(self, symbol: Expr) -> Quantity:
        if not getattr(symbol, "is_Symbol", False):
            raise ExerciseError(f"expected a given or a step, not {symbol!r}")
        return self.quantities[self.expression(symbol).names[0]]

    def step(self, symbol: Expr) -> Step:
        quantity = self.quantity(symbol)
        if not isinstance(quantity, Step):
            raise ExerciseError(f"{quantity.name} is not a step")
        return quantity

    def inputs(self, step: Step, *, stop: Collection[str] = (), all_routes: bool = False) -> set[str]:
        """The names that a step rests on, looking no further back than those in `stop`."""
        found: set[str] = set()
        waiting = [step]
        while waiting:
            current = waiting.pop()
            for route in current.routes if all_routes else current.routes[:1]:
                for name in set(route.names) - found:
                    found.add(name)
                    if name not in stop and isinstance(earlier := self.quantities[name], Step):
                        waiting.append(earlier)
        return found

    def expanded(self, expression: Expression, keep: Collection[str]) -> Expr:
        """The expression with every step written out, except those in `keep`."""
        written_out = {
            symbol: self.expanded(step.expression, keep)
            for symbol in expression.symbols
            if symbol.name not in keep and isinstance(step := self.quantities[symbol.name], Step)
        }
        return expression.expr.xreplace(written_out)

    def solve(
        self,
        givens: Mapping[str, float],
        *,
        fixed: Mapping[str, Override] | None = None,
        changes: Mapping[str, Expression] | None = None,
        rounding: Callable[[float], float] | None = None,
    ) -> dict[str, float]:
        """All values in SI, nan where there is none.

        `fixed` stands in for steps. `changes` replaces formulas; a name in its own change is its usual value.
        """
        fixed, changes = fixed or {}, changes or {}
        values = {constant.name: givens.get(constant.name, constant.value) for constant in self.constants}
        values.update((given.name, givens[given.name]) for given in self.givens)
        values.update({name: change(values) for name, change in changes.items() if name in values})
        for step in self.steps:
            if step.name in fixed:
                stand_in = fixed[step.name]
                values[step.name] = stand_in(values) if callable(stand_in) else stand_in
                continue
            value = _evaluate(step, values)
            if step.name in changes:
                values[step.name] = value
                value = changes[step.name](values)
            values[step.name] = rounding(value) if rounding else value
        return values


def _evaluate(step: Step, values: Mapping[str, float]) -> float:
    try:
        return step.expression(values)
    except Exception as error:  # an author's own function may raise anything
        if any(math.isnan(values[name]) for name in step.expression.names):
            return math.nan
        cause = error if isinstance(error, ExerciseError) else f"{step.origin}: {error!r}"
        if isinstance(error, NameError):
            cause = f"{step.origin}: {error.name} cannot be evaluated. Wrap a Python function with numeric()"
        raise ExerciseError(f"{cause} (in the step {step.name})") from error
