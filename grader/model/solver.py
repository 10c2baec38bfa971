"""The reference solver: an exercise's givens, steps, unknowns and equations, and their values."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from grader.errors import ExerciseError
from grader.model.adapting.respelling import AS_WRITTEN, Respelling
from grader.model.declaring.picks import used_as_numbers
from grader.model.formulas.expressions import Expr, Expression
from grader.model.quantities import (
    CONSTANTS,
    Balance,
    Constant,
    Given,
    Outcome,
    Quantity,
    Result,
    Step,
    Unknown,
    is_named,
)
from grader.model.solving.evolution import Motion
from grader.model.solving.plan import Plan, make_plan, matched, reach
from grader.model.solving.rules import Adjust, Implicit, Reached, Revised, Rule, Values, Way
from grader.model.solving.stages import Manner
from grader.model.solving.zeros import without_noise

_MOST_PLANS = 4000


@dataclass(eq=False)
class Solver:
    quantities: dict[str, Quantity] = field(default_factory=dict)
    givens: list[Given] = field(default_factory=list)
    constants: list[Constant] = field(default_factory=list)
    results: dict[str, Result] = field(default_factory=dict)
    equations: list[Balance] = field(default_factory=list)
    rates: dict[str, str] = field(default_factory=dict)  # by the quantity that evolves
    narrowed: dict[str, tuple[int, ...]] = field(default_factory=dict)  # by given, the places still drawn
    respelling: Respelling = AS_WRITTEN  # for symbols that are not a quantity's, such as a function's
    _plans: dict[object, Plan] = field(default_factory=dict)

    @property
    def steps(self) -> list[Step]:
        return [result for result in self.results.values() if isinstance(result, Step)]

    def add(self, declared: Quantity | Balance) -> None:
        if isinstance(declared, Quantity):
            if declared.name in self.quantities:
                raise ExerciseError(f"the name {declared.name!r} is used twice. Choose another")
            self.quantities[declared.name] = declared
        match declared:
            case Given():
                self.givens.append(declared)
            case Constant():
                self.constants.append(declared)
            case Result():
                self.results[declared.name] = declared
            case Balance():
                self.equations.append(declared)
        self._plans.clear()
        for derived in ("owners", "ways"):
            vars(self).pop(derived, None)

    def expression(self, expr: Expr) -> Expression:
        """Check that an expression uses known names only, and adopt the constants in it."""
        expression = Expression(expr)
        for symbol in expression.symbols:
            known = self.quantities.get(symbol.name)
            if symbol in CONSTANTS and not (
                isinstance(known, Constant) and known.value == CONSTANTS[symbol].value
            ):
                self.add(replace(CONSTANTS[symbol]))  # its own copy, which a notation may change
            elif known is None:
                raise ExerciseError(f"{symbol.name} is not a given or an earlier step of this exercise")
            elif is_named(known) and symbol.name in used_as_numbers(expression.expr):
                raise ExerciseError(
                    f"{symbol.name} is a name, not a number. Give each of its properties a list, with "
                    f'given("…", "…", [1.5, 2.7, …], unit="…", by={symbol.name})'
                )
        return expression

    def quantity(self, symbol: Expr) -> Quantity:
        if not getattr(symbol, "is_Symbol", False):
            raise ExerciseError(f"expected a given or a step, not {symbol!r}. Name a formula with step()")
        return self.quantities[self.expression(symbol).names[0]]

    def step(self, symbol: Expr) -> Result:
        quantity = self.quantity(symbol)
        if not isinstance(quantity, Result):
            raise ExerciseError(f"{quantity.name} is not a step. To ask for it, repeat it in a step()")
        return quantity

    @cached_property
    def owners(self) -> dict[str, Balance]:
        """For each unknown, the equation that is given up when its value is known."""
        open_ways = {name: _way(result, None) for name, result in self.results.items()}
        by_name = {equation.name: equation for equation in self.equations}
        holds = {name: reach(equation.residual.names, open_ways) for name, equation in by_name.items()}
        leading = {name: reach(equation.left.names, open_ways) for name, equation in by_name.items()}
        preferred = {name: unknowns[0] for name, unknowns in leading.items() if len(unknowns) == 1}
        return {unknown: by_name[name] for unknown, name in matched(holds, preferred).items()}

    @cached_property
    def ways(self) -> dict[str, Way]:
        """How the reference route finds each result."""
        return {name: _way(result, self.owners.get(name)) for name, result in self.results.items()}

    def ways_for(self, changes: Mapping[str, Rule]) -> dict[str, Way]:
        """A mistake's other formulas, by result, and other residuals, by equation."""
        changed: dict[str, Way] = {
            name: Implicit(changes[equation.name])
            for name, equation in self.owners.items()
            if equation.name in changes
        }
        for name, change in changes.items():
            result = self.results.get(name)
            if result and name not in change.names:
                changed[name] = change
            elif isinstance(result, Step):
                changed[name] = Revised(name, result.expression, change)
        return changed

    def plan(self, fixed: Collection[str] = (), changed: Mapping[str, Way] | None = None) -> Plan:
        """How to find the results that are not `fixed`, with other ways to those that are `changed`."""
        key = frozenset(fixed), frozenset(changed.items() if changed else ())
        if key not in self._plans:
            if len(self._plans) >= _MOST_PLANS:
                self._plans.clear()
            ways = {name: way for name, way in {**self.ways, **(changed or {})}.items() if name not in fixed}
            self._plans[key] = make_plan(self.results, ways, self.motion(changed))
        return self._plans[key]

    def motion(self, changed: Mapping[str, Way] | None = None) -> Motion:
        """Nothing is fixed in it: a value that a student found holds at the start, not along the course."""
        if not self.rates:
            return Motion({}, ())
        ways = {**self.ways, **(changed or {})}
        ways = {n: way for n, way in ways.items() if n not in self.rates and not isinstance(way, Reached)}
        moving = make_plan(self.results, ways, Motion({}, ())).after(*self.rates).gives
        ways = {name: way for name, way in ways.items() if name in moving}
        stages = make_plan(self.results, ways, Motion({}, ())).towards(*self.rates.values()).stages
        return Motion(self.rates, stages)

    def takes_integration(self, plan: Plan) -> bool:
        return any(isinstance(self.results[name], Outcome) for name in plan.gives)

    def inputs(self, step: Result, *, stop: Collection[str] = ()) -> frozenset[str]:
        """The names that a result rests on, looking no further back than those in `stop`."""
        return self.plan(set(stop) - {step.name}).towards(step.name).names - {step.name}

    def solve(
        self,
        givens: Mapping[str, float],
        *,
        fixed: Mapping[str, float] | None = None,
        changes: Mapping[str, Rule] | None = None,
        ways: Mapping[str, Way] | None = None,
        adjust: Adjust | None = None,
        only: tuple[str, ...] = (),
    ) -> Values:
        """All values in SI, nan where there is none. With `only`, just those and their inputs are worked out.

        `fixed` stands in for results. `changes` are a mistake's; a name in its own change is its usual value.
        """
        values = {constant.name: givens.get(constant.name, constant.value) for constant in self.constants}
        values.update((given.name, givens[given.name]) for given in self.givens)
        if not (fixed or changes or ways or adjust or only):
            return without_noise(self.results, self.plan().run(values, Manner(searches=True)))
        fixed, changes = fixed or {}, changes or {}
        changed_givens = {name: change(values) for name, change in changes.items() if name in values}
        # The right values are where the search for other roots starts.
        solved = givens if self.owners.keys() <= givens.keys() else self.solve(givens)
        values.update((name, solved[name]) for name in self.results if name in solved)
        values.update(changed_givens, **fixed)
        changed = self.ways_for(changes) | dict(ways or {})
        plan = self.plan(fixed, changed)
        (plan.towards(*only) if only else plan).run(values, Manner(adjust=adjust))
        # What has no formula of its own is changed once it is found.
        if late := [name for name in changes if name in self.results and name not in {*changed, *fixed}]:
            found = {name: values[name] for name in self.plan(fixed, changed).towards(*late).gives}
            found = {name: value for name, value in found.items() if name in self.owners}
            values.update(found | {name: changes[name](values) for name in late})
            self.plan({*fixed, *found, *late}, changed).run(values, Manner(adjust=adjust))
        return values


def _way(result: Result, equation: Balance | None) -> Way:
    if isinstance(result, Step):
        return result.expression
    if isinstance(result, Outcome):
        return result.way
    assert isinstance(result, Unknown)
    return Implicit(equation.residual if equation else _NO_EQUATION)


_NO_EQUATION = Expression(math.nan)
