"""Careful hand work: rounded constants, 273 for 273.15, four figures in between and three in the result."""

from collections.abc import Mapping, Sequence

from grader.model.numbers import last_digit, round_to
from grader.model.parts import Slot
from grader.model.solver import Solver
from grader.model.units import ZERO_CELSIUS

WORKING_FIGURES = 4
RESULT_FIGURES = 3


def solve_by_hand(solver: Solver, givens: Mapping[str, float]) -> dict[str, float]:
    return solver.solve(
        _rounded_inputs(solver, givens), rounding=lambda value: round_to(value, WORKING_FIGURES)
    )


def written_down(slot: Slot, value: float) -> float:
    """An SI value after it was written to three figures in the unit asked for."""
    unit = slot.step.unit
    return unit.to_si(round_to(unit.from_si(value), RESULT_FIGURES))


def unsafe_by_hand(solver: Solver, slots: Sequence[Slot], values: Mapping[str, float]) -> Slot | None:
    """An answer that could fail, depending on which steps and inputs a student rounds."""
    shifted = solver.solve(_rounded_inputs(solver, values))
    names = [slot.step.name for slot in slots]
    noise = dict.fromkeys(names, 0.0)
    for step in solver.steps:
        value = values[step.name]
        if round_to(value, WORKING_FIGURES) != round_to(value, 12) or shifted[step.name] != value:
            nudged = solver.solve(values, fixed={step.name: value + last_digit(value, WORKING_FIGURES) / 2})
            for name in noise:
                noise[name] += abs(nudged[name] - values[name])
    for slot, name in zip(slots, names, strict=True):
        ends = (centre[name] + side * noise[name] for centre in (values, shifted) for side in (-1, 1))
        if not all(slot.accepts(written_down(slot, end), values[name]) for end in ends):
            return slot
    return None


def _rounded_inputs(solver: Solver, givens: Mapping[str, float]) -> dict[str, float]:
    inputs = {constant.name: constant.by_hand for constant in solver.constants}
    for given in solver.givens:
        inputs[given.name] = givens[given.name] - (0.15 if given.unit.offset == ZERO_CELSIUS else 0)
    return inputs
