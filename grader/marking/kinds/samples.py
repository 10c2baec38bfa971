"""The points at which a formula or an equation is compared with the reference. All laws hold at them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property

from grader.marking.follow_through.relations import relations_of
from grader.model.drawing.candidates import hashed, sample_values
from grader.model.exercise import Exercise
from grader.model.quantities import Constant, Given, Quantity, Result, Step
from grader.model.solver import Solver
from grader.model.solving.rules import Implicit, Rule, Values, Way

SAMPLE_COUNT = 8


@dataclass(frozen=True, eq=False)
class Sample:
    solver: Solver
    wanted: tuple[str, ...]
    givens: Values
    fixed: Values  # offered results that were moved from their usual value
    ways: Mapping[str, Way] = field(default_factory=dict)

    @cached_property
    def values(self) -> Values:
        return self.solve()

    def solve(
        self,
        fixed: Mapping[str, float] | None = None,
        ways: Mapping[str, Way] | None = None,
        changes: Mapping[str, Rule] | None = None,
    ) -> Values:
        fixed, ways = {**self.fixed, **(fixed or {})}, {**self.ways, **(ways or {})}
        return self.solver.solve(self.givens, fixed=fixed, ways=ways, changes=changes, only=self.wanted)


@cache
def samples(
    exercise: Exercise,
    offered: tuple[Quantity, ...],
    wanted: tuple[str, ...],
    *,
    constants: bool,
    fixed: bool,
) -> list[Sample]:
    """Draws from the givens' ranges. Offered symbols that draws leave alone can be moved as well:
    `constants` of nature, and quantities that are `fixed` in this exercise.

    Other results keep following the givens, so a formula may use any true relation between them.
    """
    points, wanted = [], (*wanted, *(quantity.name for quantity in offered))
    for i, values in enumerate(sample_values(exercise, SAMPLE_COUNT)):
        givens, moved_results = dict(values), dict[str, float]()
        for quantity in offered:
            if constants if isinstance(quantity, Constant) else fixed and _is_fixed(exercise, quantity):
                moved = moved_value(quantity, values[quantity.name], i, spread=0.2)
                (moved_results if isinstance(quantity, Result) else givens)[quantity.name] = moved
        points.append(Sample(exercise.solver, wanted, givens, moved_results))
    return points


@cache
def other_shapes(exercise: Exercise, points: tuple[Sample, ...]) -> list[list[Sample]]:
    """Moving a fixed view factor breaks its own formula. In each of these, something behind it gives way."""
    solver, moved = exercise.solver, points[0].fixed
    return [
        [Sample(solver, p.wanted, p.givens, moved, {name: Implicit(relation.residual)}) for p in points]
        for relation in relations_of(exercise)
        if relation.defines in moved
        for name in solver.plan().towards(relation.defines).gives
        if name not in moved
    ]


def moved_value(quantity: Quantity, value: float, index: int, spread: float) -> float:
    shift = spread * (hashed("move", quantity.name, index) / 2**63 - 1)
    moved = value * (1 + shift) if value else abs(shift)
    return moved if quantity.is_physical(moved) or not math.isfinite(moved) else value * (1 - abs(shift))


def _is_fixed(exercise: Exercise, quantity: Quantity) -> bool:
    """Whether it is the same in every draw, or only another name for something else."""
    if isinstance(quantity, Given):
        return quantity.count == 1
    if not isinstance(quantity, Step):
        return False
    drawn = [values[quantity.name] for values in sample_values(exercise, SAMPLE_COUNT)]
    is_state = quantity.name in exercise.solver.rates
    return is_state or quantity.expression.expr.is_Symbol or all(math.isclose(x, drawn[0]) for x in drawn)
