"""Careful hand work: rounded constants, 273 for 273.15, four figures in between and three in the result."""

from collections.abc import Mapping, Sequence
from functools import partial

from grader.model.measures.numbers import last_digit, round_to
from grader.model.measures.units import Unit
from grader.model.parts import Slot
from grader.model.solver import Solver
from grader.model.solving.stages import USUAL, Manner

WORKING_FIGURES = 4
RESULT_FIGURES = 3


def solve_by_hand(solver: Solver, values: Mapping[str, float]) -> dict[str, float]:
    return solver.solve(rounded_inputs(solver, values), adjust=lambda _, x: round_to(x, WORKING_FIGURES))


def written_down(slot: Slot, value: float) -> float:
    """An SI value after it was written to three figures in the unit asked for."""
    unit = slot.step.unit
    return value if slot.is_whole else unit.to_si(round_to(unit.from_si(value), RESULT_FIGURES))


def unsafe_by_hand(solver: Solver, slots: Sequence[Slot], values: Mapping[str, float]) -> Slot | None:
    """An answer that could fail, depending on which steps and inputs a student rounds."""
    names = [slot.step.name for slot in slots]
    plan = solver.plan().towards(*names)
    shifted = plan.run(rounded_inputs(solver, values), USUAL)
    noise = dict.fromkeys(names, 0.0)
    for rounded in plan.gives:
        value = values[rounded]
        if value and (round_to(value, WORKING_FIGURES) != round_to(value, 12) or shifted[rounded] != value):
            nudge = partial(_nudged, rounded, last_digit(value, WORKING_FIGURES) / 2)
            nudged = plan.after(rounded).run(dict(values), Manner(adjust=nudge))
            for name in noise:
                noise[name] += abs(nudged[name] - values[name])
    for slot, name in zip(slots, names, strict=True):
        ends = (centre[name] + side * noise[name] for centre in (values, shifted) for side in (-1, 1))
        if not all(slot.accepts(written_down(slot, end), values[name]) for end in ends):
            return slot
    return None


def _nudged(chosen: str, nudge: float, name: str, value: float) -> float:
    return value + nudge if name == chosen else value


def rounded_offset(unit: Unit) -> float:
    """By how much a temperature in SI moves when 273 stands for 273.15, or 460 for 459.67."""
    offset = unit.offset / unit.factor
    return round(round(offset) - offset, 6) * unit.factor


def rounded_inputs(solver: Solver, values: Mapping[str, float]) -> dict[str, float]:
    inputs = {**values, **{constant.name: constant.by_hand for constant in solver.constants}}
    for given in solver.givens:
        inputs[given.name] += rounded_offset(given.unit)
    return inputs
