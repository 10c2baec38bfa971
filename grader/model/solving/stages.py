"""The stages of a plan: a formula, or a block of equations that are solved together."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Protocol

from grader.errors import ExerciseError
from grader.model.formulas.functions import Function
from grader.model.quantities import Result, Unknown
from grader.model.solving import roots
from grader.model.solving.linearity import linear_powers
from grader.model.solving.rules import Adjust, Rule, Values

_USUAL_TEMPERATURES = (200.0, 2500.0)
_USUAL_SIZES = (1e-2, 1e5)

_Bare = tuple[Sequence[str], list[tuple[str, Function]], list[Function]]  # unknowns, inner steps, residuals


@dataclass(frozen=True)
class Manner:
    """How a plan is run."""

    swaps: Mapping[str, Rule] = field(default_factory=dict)  # other formulas or residuals, by result
    adjust: Adjust | None = None
    searches: bool = False  # for the one root within bounds; otherwise for a root near the values at hand


USUAL = Manner()


class Stage(Protocol):
    @property
    def gives(self) -> tuple[str, ...]: ...

    @property
    def needs(self) -> frozenset[str]: ...

    def run(self, values: Values, manner: Manner) -> None: ...


@dataclass(frozen=True, eq=False)
class Formula:
    result: Result
    rule: Rule

    @cached_property
    def gives(self) -> tuple[str, ...]:
        return (self.result.name,)

    @cached_property
    def needs(self) -> frozenset[str]:
        return frozenset(self.rule.names)

    def run(self, values: Values, manner: Manner) -> None:
        name = self.result.name
        rule = manner.swaps.get(name, self.rule)
        try:
            value = (rule if manner.searches else getattr(rule, "bare", rule))(values)
        except Exception:
            value = evaluated(rule, values, self.result)
        values[name] = manner.adjust(name, value) if manner.adjust else value


@dataclass(frozen=True, eq=False)
class Unsolvable:
    """Results that rest on each other, with too few equations to fix them."""

    gives: tuple[str, ...]
    needs: frozenset[str]

    def run(self, values: Values, manner: Manner) -> None:
        values.update(dict.fromkeys(self.gives, math.nan))


@dataclass(frozen=True, eq=False)
class Block:
    unknowns: tuple[Result, ...]
    residuals: Mapping[str, Rule]  # by the result that each was filed under
    inner: tuple[Formula, ...]  # steps that rest on the unknowns, and that the residuals use

    @cached_property
    def gives(self) -> tuple[str, ...]:
        return tuple(result.name for result in (*self.unknowns, *(step.result for step in self.inner)))

    @cached_property
    def needs(self) -> frozenset[str]:
        limits = (end for unknown in self.unknowns if isinstance(unknown, Unknown) for end in unknown.limits)
        rules = (*self.residuals.values(), *(step.rule for step in self.inner), *limits)
        return frozenset(name for rule in rules for name in rule.names).difference(self.gives)

    @cached_property
    def powers(self) -> list[int] | None:
        """Of each unknown, if the equations are linear in those."""
        inner = {step.result.name: step.rule for step in self.inner}
        return linear_powers(self.unknowns, inner, self.residuals.values())

    def run(self, values: Values, manner: Manner) -> None:
        if any(map(math.isnan, map(values.__getitem__, self.needs))):
            point = None
        elif manner.searches:
            found = self.all_roots(values)
            point = found[0] if len(found) == 1 else None
        elif not manner.swaps.keys().isdisjoint(self.gives):
            point = self._nearby(values, manner.swaps)
        else:
            point = self._straight(values) if self.powers == [1] else self._nearby(values, {})
        for unknown, value in zip(self.unknowns, point or [math.nan] * len(self.unknowns), strict=True):
            values[unknown.name] = manner.adjust(unknown.name, value) if manner.adjust else value
        for step in self.inner:
            step.run(values, manner)

    def all_roots(self, values: Mapping[str, float]) -> list[roots.Point]:
        """All solutions within the unknowns' bounds."""
        residuals = self.residuals_at(dict(values), {})
        ranges = self.ranges(values)
        usual = [_usual(unknown, *span) for unknown, span in zip(self.unknowns, ranges, strict=True)]
        if not self.powers:
            return roots.all_roots(residuals, ranges, usual)
        point = self._linear(residuals, [(low + high) / 2 for low, high in usual], unique=True) or []
        is_inside = (
            low - (slack := 1e-9 * max(map(abs, point))) <= x <= high + slack
            for x, (low, high) in zip(point, ranges, strict=False)
        )
        return [point] if point and all(is_inside) else []

    def ranges(self, values: Mapping[str, float]) -> list[roots.Range]:
        return [_range(unknown, values) for unknown in self.unknowns]

    def residuals_at(self, values: Values, swaps: Mapping[str, Rule]) -> roots.Residuals:
        """The residuals as a function of the unknowns. It writes to `values`."""
        names = [unknown.name for unknown in self.unknowns]
        inner = [(step.result, swaps.get(step.result.name, step.rule)) for step in self.inner]
        rules = [swaps.get(name, rule) for name, rule in self.residuals.items()]

        def residuals(point: Sequence[float]) -> roots.Point:
            values.update(zip(names, point, strict=True))
            for result, rule in inner:
                values[result.name] = evaluated(rule, values, result)
            return [evaluated(rule, values, self.unknowns[0]) for rule in rules]

        return residuals

    def _quick_residuals(self, values: Values, swaps: Mapping[str, Rule]) -> roots.Residuals:
        names, inner, functions = self._bare(swaps) if swaps else self._usual_bare

        def residuals(point: Sequence[float]) -> roots.Point:
            for i, name in enumerate(names):
                values[name] = point[i]
            try:
                for name, function in inner:
                    values[name] = function(values)
                return [function(values) for function in functions]
            except Exception:
                return self.residuals_at(values, swaps)(point)

        return residuals

    def _bare(self, swaps: Mapping[str, Rule]) -> _Bare:
        def bare(name: str, usual: Rule) -> Function:
            return getattr(rule := swaps.get(name, usual), "bare", rule)

        inner = [(step.result.name, bare(step.result.name, step.rule)) for step in self.inner]
        return self.gives[: len(self.unknowns)], inner, [bare(*filed) for filed in self.residuals.items()]

    @cached_property
    def _usual_bare(self) -> _Bare:
        return self._bare({})

    def _straight(self, values: Values) -> roots.Point | None:
        """Two points fix a line. A course solves its rates thousands of times, each near the last."""
        near, residuals = values.get(self.gives[0], math.nan), self._quick_residuals(values, {})
        here, there = residuals([near])[0], residuals([2 * near])[0]
        # A root of quite another size would lose digits.
        if abs(here) < 10 * abs(there - here) < math.inf and abs(share := 1 - here / (there - here)) > 1e-3:
            return [share * near]
        return self._nearby(values, {})

    def _nearby(self, values: Values, swaps: Mapping[str, Rule]) -> roots.Point | None:
        near = [
            x if math.isfinite(x := values.get(each.name, math.nan)) else sum(_usual(each, *each.bounds)) / 2
            for each in self.unknowns
        ]
        residuals = self._quick_residuals(values, swaps)
        if self.powers and not swaps:
            return self._linear(residuals, near)
        # A student's or an edited equation is mostly linear too, and its root may have another sign.
        found = self._linear(residuals, near) if self.powers else None
        found = found or roots.nearby_root(residuals, near)
        return found or (None if self.powers else roots.linear_root(residuals, near))

    def _linear(
        self, residuals: roots.Residuals, near: Sequence[float], *, unique: bool = False
    ) -> roots.Point | None:
        powers = self.powers or []
        if powers.count(1) == len(powers):
            return roots.linear_root(residuals, near, unique=unique)

        def lowered(raised: Sequence[float]) -> roots.Point:
            pairs = zip(raised, powers, strict=True)
            return [x if power == 1 else x ** (1 / power) if x > 0 else math.nan for x, power in pairs]

        start = [x if power == 1 else (abs(x) or 1) ** power for x, power in zip(near, powers, strict=True)]
        found = roots.linear_root(lambda raised: residuals(lowered(raised)), start, unique=unique)
        return lowered(found) if found else None


def evaluated(rule: Rule, values: Mapping[str, float], result: Result) -> float:
    try:
        return rule(values)
    except Exception as error:  # an author's own function may raise anything
        if any(math.isnan(values[name]) for name in rule.names):
            return math.nan
        cause = error if isinstance(error, ExerciseError) else f"{result.origin}: {error!r}"
        if isinstance(error, NameError):
            cause = (
                f"{result.origin}: {error.name} cannot be evaluated. Wrap a Python function with numeric()"
            )
        raise ExerciseError(f"{cause} (in the step {result.name})") from error


def _range(unknown: Result, values: Mapping[str, float]) -> roots.Range:
    if not (isinstance(unknown, Unknown) and unknown.limits):
        return unknown.bounds
    low, high = sorted(end(values) for end in unknown.limits)
    return low, high


def _usual(unknown: Result, low: float, high: float) -> roots.Range:
    """A finite range in which to start looking."""
    if math.isfinite(low) and math.isfinite(high):
        return low, high
    least, most = _USUAL_TEMPERATURES if unknown.unit.is_absolute_temperature else _USUAL_SIZES
    if math.isfinite(high):
        return high - max(most, abs(high)), high
    return max(low, least), max(most, 10 * low)
