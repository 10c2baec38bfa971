"""How a result is read from the course of a quantity that evolves."""

from collections.abc import Iterator

import sympy

from grader.model.declaring.lookups import Column, markdown_table
from grader.model.formulas.closed_forms import NoClosedForm, expanded, expr_of
from grader.model.formulas.expressions import Expression
from grader.model.measures.numbers import number_tex
from grader.model.quantities import Outcome
from grader.model.solving.evolution import Motion
from grader.model.solving.stages import USUAL
from grader.model.worked.writer import WorkedLine, Writer

_INTERVALS = 4


def course_lines(writer: Writer, outcome: Outcome, motion: Motion, *, is_first: bool) -> Iterator[WorkedLine]:
    way, solver = outcome.way, writer.solver
    state, rate = solver.quantities[way.state], solver.quantities[motion.rates[way.state]]
    if is_first:
        yield from _rates(writer, motion)
    if way.argument is None:
        yield writer.line(outcome, f"{outcome.reasoning} The course comes to rest where ${rate.tex} = 0$.")
        return
    clock, end = writer.question.exercise.clock[0], writer.formula(expr_of(way.argument))
    argument, is_integral = way.argument(writer.values), way.kind == "time" and len(motion.rates) == 1
    duration = writer.values[outcome.name] if way.kind == "time" else argument
    goal = f"${state.tex if way.kind == 'time' else clock} = {end}$"
    table = _table(
        writer,
        motion,
        _by_value(writer, motion, argument) if is_integral else _by_time(writer, motion, duration),
    )
    reasoning = f"{outcome.reasoning} Integrating numerically, in small steps up to {goal}, passes through:"
    members = [rf"{state.tex}\left({end}\right)"] if way.kind == "value" else []
    if is_integral:
        start = writer.formula(expr_of(solver.ways[way.state]))
        slope = rf"\mathrm{{d}}{state.tex}/\mathrm{{d}}{clock}"
        members = [rf"\int_{{{start}}}^{{{end}}} \frac{{\mathrm{{d}}{state.tex}}}{{{slope}}}"]
    yield writer.line(outcome, f"{reasoning}\n\n{table}", *members)


def _rates(writer: Writer, motion: Motion) -> Iterator[WorkedLine]:
    """Each rate with all that stays the same put in."""
    solver, lead = writer.solver, "Later on, the same balance gives the rate for each value along the way."
    moving = {name for stage in motion.stages for name in stage.gives}
    for name in motion.rates.values():
        try:
            form = Expression(expanded(solver, sympy.Symbol(name), solver.results.keys() - moving))
        except NoClosedForm:
            continue
        yield WorkedLine("", lead, (solver.quantities[name].tex, writer.numbers(form, keep=motion.rates)))
        lead = ""


def _by_time(writer: Writer, motion: Motion, duration: float) -> list[tuple[float, ...]]:
    times = _evenly(0, duration)
    return list(
        zip(times, *(motion.course(writer.values, state, times) for state in motion.rates), strict=True)
    )


def _by_value(writer: Writer, motion: Motion, target: float) -> list[tuple[float, ...]]:
    """In even steps of the one quantity, which are those of Simpson's rule for its time."""
    (state,) = motion.rates
    return [(motion.time_to(writer.values, value), value) for value in _evenly(writer.values[state], target)]


def _evenly(first: float, last: float) -> list[float]:
    return [*(first + (last - first) * i / _INTERVALS for i in range(_INTERVALS)), last]


def _table(writer: Writer, motion: Motion, points: list[tuple[float, ...]]) -> str:
    solver, clock = writer.solver, Column(*writer.question.exercise.clock)
    shown = [solver.quantities[name] for name in (*motion.rates, *motion.rates.values())]
    columns = [clock, *(Column(quantity.tex, quantity.unit) for quantity in shown)]
    rates, rows = motion.function(writer.values, USUAL), []
    for time, *states in points:
        numbers = zip(columns, (time, *states, *rates(states)), strict=True)
        rows.append([f"${number_tex(column.unit.from_si(number), 4)}$" for column, number in numbers])
    return markdown_table([column.heading for column in columns], rows)
