"""Initial-value problems: where evolving quantities go, and how long they take."""

import math
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from grader.model.quantities import Result
from grader.model.solving import roots
from grader.model.solving.rules import Reached, Values
from grader.model.solving.stages import USUAL, Manner, Stage

Rates = Callable[[Sequence[float]], list[float]]

_ACCURACY = 1e-10
_MOST_EVALUATIONS = 20_000
_HORIZON = 1e5  # times the slowest time scale at the start


class _GivenUp(Exception):
    """The rates have no value, lead the wrong way, or have been asked for too often."""


@dataclass(frozen=True, eq=False)
class Motion:
    """How the evolving quantities change: the stages that lead from their values to their rates."""

    rates: Mapping[str, str]  # by state
    stages: tuple[Stage, ...]

    @cached_property
    def needs(self) -> frozenset[str]:
        used = (name for stage in self.stages for name in (*stage.needs, *stage.gives))
        return frozenset((*used, *self.rates, *self.rates.values()))

    def function(self, values: Mapping[str, float], manner: Manner) -> Rates:
        moving, exact, count = dict(values), Manner(manner.swaps), 0

        def rates(states: Sequence[float]) -> list[float]:
            nonlocal count
            count += 1
            moving.update(zip(self.rates, map(float, states), strict=True))
            for stage in self.stages:
                stage.run(moving, exact)
            found = [moving[rate] for rate in self.rates.values()]
            if count > _MOST_EVALUATIONS or not all(map(math.isfinite, found)):
                raise _GivenUp
            return found

        return rates

    def course(self, values: Mapping[str, float], state: str, times: Sequence[float]) -> list[float]:
        """One quantity at these rising times, from 0."""
        try:
            rows = _integrated(self.function(values, USUAL), [values[s] for s in self.rates], times)
        except _GivenUp:
            return [math.nan] * len(times)
        return [row[list(self.rates).index(state)] for row in rows]

    def time_to(self, values: Mapping[str, float], target: float) -> float:
        """How long the first of the quantities takes to reach a value on its course."""
        return _time_until(self.function(values, USUAL), [values[s] for s in self.rates], 0, target)


@dataclass(frozen=True, eq=False)
class Reading:
    """A stage that reads a result from the course."""

    result: Result
    way: Reached
    motion: Motion

    @cached_property
    def gives(self) -> tuple[str, ...]:
        return (self.result.name,)

    @cached_property
    def needs(self) -> frozenset[str]:
        return self.motion.needs.union(self.way.names)

    def run(self, values: Values, manner: Manner) -> None:
        name = self.result.name
        try:
            value = self._read(values, manner)
        except _GivenUp:
            value = math.nan
        values[name] = manner.adjust(name, value) if manner.adjust else value

    def _read(self, values: Values, manner: Manner) -> float:
        rates, start = self.motion.function(values, manner), [values[state] for state in self.motion.rates]
        index = list(self.motion.rates).index(self.way.state)
        rule = manner.swaps.get(self.result.name, self.way.argument)
        if rule is None:
            return _steady(rates, start)[index]
        argument = rule(values)
        if not math.isfinite(argument):
            return math.nan
        if self.way.kind == "value":
            return _integrated(rates, start, [0, argument])[-1][index]
        return _time_until(rates, start, index, argument)


def _integrated(rates: Rates, start: list[float], times: Sequence[float]) -> list[list[float]]:
    from scipy.integrate import odeint

    rates(start)
    floors = [_ACCURACY * (abs(x) or 1e-3) for x in start]
    # Without tcrit it steps past the last time, where a table may have ended or a tank run dry.
    options = {"rtol": _ACCURACY, "atol": floors, "tcrit": times[-1:], "mxstep": 5000}
    with warnings.catch_warnings(action="ignore"):
        rows, report = odeint(lambda y, _: rates(y), start, times, full_output=True, **options)
    if times[-1] and report["message"] != "Integration successful.":
        raise _GivenUp
    return [[float(x) for x in row] for row in rows]


def _time_until(rates: Rates, start: list[float], index: int, target: float) -> float:
    from scipy.integrate import quad, solve_ivp

    if target == start[index]:
        return 0.0
    if len(start) > 1:

        def arrival(_: float, states: Sequence[float]) -> float:
            return states[index] - target

        arrival.terminal = True  # type: ignore[attr-defined]
        span, floors = (0, _horizon(rates, start)), [_ACCURACY * (abs(x) or 1e-3) for x in start]
        run = solve_ivp(lambda _, y: rates(y), span, start, "LSODA", events=arrival, rtol=1e-9, atol=floors)
        return float(run.t_events[0][0]) if len(run.t_events[0]) else math.nan

    def slowness(state: float) -> float:
        rate = rates([state])[0]
        if rate * (target - start[0]) <= 0:
            raise _GivenUp
        return 1 / rate

    # It may arrive just as it comes to rest, as the level in a tank does.
    if rates([target])[0] * slowness(start[0]) < -_ACCURACY:
        raise _GivenUp
    # Its estimate of the error is very cautious: the result has ten figures or so.
    time, error, *_ = quad(slowness, start[0], target, epsabs=0, epsrel=1e-6, full_output=True)
    return float(time) if error <= 1e-6 * time else math.nan


def _steady(rates: Rates, start: list[float]) -> list[float]:
    """Where the course ends, which is the first rest in the direction that it sets out in."""
    if len(start) > 1:
        horizon = _horizon(rates, start)
        _, before, last = _integrated(rates, start, [0, horizon / 2, horizon])
        at_rest = all(
            math.isclose(x, y, rel_tol=1e-7, abs_tol=1e-9) for x, y in zip(before, last, strict=True)
        )
        return last if at_rest else [math.nan] * len(start)
    here, first = start[0], rates(start)[0]
    stride = math.copysign(0.05 * (abs(here) or 1), first)
    for _ in range(80 if first else 0):
        # Stop at zero before passing it, since a temperature ends there.
        there = 0.0 if here * (here + stride) < 0 else here + stride
        if rates([there])[0] * first <= 0:
            return [roots.bracketed_root(lambda state: rates([state])[0], here, there)]
        here, stride = there, 1.5 * stride
    return [math.nan if first else here]


def _horizon(rates: Rates, start: list[float]) -> float:
    scales = [(abs(x) or 1) / abs(rate) for x, rate in zip(start, rates(start), strict=True) if rate]
    return _HORIZON * max(scales, default=1)
