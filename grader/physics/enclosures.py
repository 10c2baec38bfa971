"""An enclosure of diffuse, grey surfaces: its radiosity equations, and the laws of other methods."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import sympy

from grader.errors import ExerciseError
from grader.model.exercise import Exercise
from grader.model.formulas.expressions import Expr, root
from grader.model.measures.dimensions import dimension_of
from grader.model.measures.units import parse_unit
from grader.model.quantities import SIGNED, Balance
from grader.physics.constants import sigma
from grader.physics.views import Pair, Surface, check_surfaces, view_factors

__all__ = ["Enclosure", "Surface", "enclosure"]
Views = dict[Pair, Expr]


@dataclass
class Enclosure:
    """Its symbols and its equations, by the names of surfaces. `F` goes by two names, as in F["12"]."""

    F: dict[str, Expr]
    J: dict[str, Expr] = field(default_factory=dict)
    Q: dict[str, Expr] = field(default_factory=dict)
    T: dict[str, Expr] = field(default_factory=dict)
    equations: dict[str, Balance] = field(default_factory=dict)
    leaving: dict[str, Expr] = field(default_factory=dict)  # what is solved for: J, or J times the area


def enclosure(
    ex: Exercise,
    *surfaces: Surface,
    views: Mapping[str, Expr],
    flow: str = "Q",
    suffix: str = "",
    units: tuple[str, str, str] | None = None,
    brightness: str = "",
) -> Enclosure:
    """Declare the view factors that `views` leaves open, the radiosities, and the flows or temperatures.

    Their names are like F21, J1, Q1 and T3, with `flow` for the Q and `suffix` at the end. `units` are those
    of a radiosity, a flow and a temperature. `brightness` names radiosities times areas, to solve for those.
    """
    check_surfaces(surfaces)
    areas = {surface.name: surface.area for surface in surfaces}
    pairs = {i + j: (i, j) for i in areas for j in areas}
    if stray := views.keys() - pairs.keys():
        raise ExerciseError(
            f"views= goes by two names of surfaces, such as {list(pairs)[1]!r}, not {min(stray)!r}"
        )
    if brightness and None in areas.values():
        raise ExerciseError("with brightness=, every surface needs an area")
    known = {(s.name, s.name): 0 for s in surfaces if s.convex} | {pairs[key]: F for key, F in views.items()}
    factors = view_factors(ex, surfaces, known, suffix)
    area = sympy.S(next(area for area in areas.values() if area is not None))
    is_long = dimension_of(area, ex.solver.quantities) == parse_unit("m").dimension
    network = _Network(ex, surfaces, factors, suffix, brightness)
    flux_unit, flow_unit, temperature_unit = units or ("W/m²", "W/m" if is_long else "W", "K")
    network.declare_equations(flow_unit if brightness else flux_unit)
    network.declare_results(flow, flow_unit, temperature_unit)
    network.add_laws()
    network.add_other_methods()
    return network.box


class _Network:
    def __init__(
        self, ex: Exercise, surfaces: tuple[Surface, ...], views: Views, suffix: str, brightness: str
    ) -> None:
        self.ex, self.surfaces, self.views, self.suffix, self.stem = ex, surfaces, views, suffix, brightness
        self.finite = [surface for surface in surfaces if surface.area is not None]
        self.box = Enclosure({i + j: factor for (i, j), factor in views.items()})
        areas = {s.name: s.area for s in self.finite}
        self.turned = {(i, j): views[j, i] * areas[j] / areas[i] for i, j in views if j in areas}
        # A brightness is followed to where it falls, and a radiosity is looked at from there.
        self.used = self.turned if brightness else views
        self.noun = "surface brightness" if brightness else "radiosity"

    def declare_equations(self, unit: str) -> None:
        ex, box = self.ex, self.box
        for s in sorted(self.surfaces, key=lambda s: not s.is_black):
            name, meaning = self._name(self.stem or "J", s), f"{self.noun} of {s.called}"
            if s.is_black:
                box.leaving[s.name] = self._emission(s, name, unit, meaning)
            else:
                box.leaving[s.name] = ex.unknown(name, meaning, unit)
            box.J[s.name] = box.leaving[s.name] / self._scale(s)
        for s in (s for s in self.surfaces if not s.is_black):
            if s.T is not None and s.known_flow is not None:
                drop = (1 - s.eps) * s.known_flow / (s.eps * s.area)
                sides = box.J[s.name], sigma * s.T**4 - drop
            else:
                sides = self._balance(s, self.used)
            box.equations[s.name] = ex.equation(*sides, _why(s, self.noun))

    def declare_results(self, flow: str, flow_unit: str, temperature_unit: str) -> None:
        for s in self.surfaces:
            self.box.Q[s.name] = s.known_flow
            self.box.T[s.name] = self._temperature(s, temperature_unit) if s.T is None else s.T
            if s.known_flow is None and s.area is not None:
                why = f"The net flow from {s.called} is what leaves, less what arrives."
                name, meaning = s.net or self._name(flow, s), f"net flow from {s.called}"
                net = self._net(s, self.used)
                self.box.Q[s.name] = self.ex.step(name, net, flow_unit, why, within=SIGNED, meaning=meaning)

    def add_laws(self) -> None:
        J, Q = self.box.J, self.box.Q
        for s in self.finite:
            others = (other.name for other in self.surfaces if other is not s)
            self.ex.law(Q[s.name], s.area * sum(self.views[s.name, j] * (J[s.name] - J[j]) for j in others))
            if s.T is not None and s.eps != 1:
                emitted = s.eps * s.area * sigma * s.T**4
                self.ex.law((1 - s.eps) * Q[s.name], emitted - s.eps * s.area * J[s.name])
                self.ex.law(Q[s.name], emitted - s.eps * self._arriving(s, self.used, s.area))
        if None not in Q.values() and sum(Q.values()) != 0:
            self.ex.law(sum(Q.values()), 0)

    def add_other_methods(self) -> None:
        """They agree while the view factors obey their laws, and part ways once a student's do not."""
        place = {s.name: i for i, s in enumerate(self.surfaces)}
        methods = [self.views, self.views | self.turned]
        for side in (0, 1, -1):  # networks, which have no self-view
            ahead = {(i, j): F for (i, j), F in self.turned.items() if side * (place[i] - place[j]) > 0}
            views, rows = self.views | ahead, [s.name for s in self.finite]
            methods.append(views | {(i, i): 1 - sum(views[i, j] for j in place if j != i) for i in rows})
        seen = [] if any(s.known_flow is not None for s in self.surfaces if s.Q is None) else [self.used]
        for views in methods:
            if views not in seen:
                seen.append(views)
                self._alternative(views)

    def _alternative(self, views: Views) -> None:
        changes: dict[Any, Any] = {}
        for s in self.surfaces:
            if s.name in self.box.equations:
                changes[self.box.equations[s.name]] = self._balance(s, views)
            if s.Q is None and isinstance(self.box.Q[s.name], sympy.Symbol):
                changes[self.box.Q[s.name]] = self._net(s, views)
        self.ex.alternative(changes)

    def _scale(self, s: Surface) -> Expr:
        return s.area if self.stem else 1

    def _emission(self, s: Surface, name: str, unit: str, meaning: str) -> Expr:
        emitted = sympy.S(sigma * self._scale(s) * s.T**4)
        earlier = name.removesuffix(self.suffix)
        if any(step.name == earlier and step.expression.expr == emitted for step in self.ex.solver.steps):
            return sympy.Symbol(earlier)
        why = f"Since {s.called} is black, all that leaves it is its own emission."
        return emitted if emitted == 0 else self.ex.step(name, emitted, unit, why, meaning=meaning)

    def _arriving(self, s: Surface, views: Views, scale: Expr) -> Expr:
        return sum(scale * views[s.name, other.name] * self.box.J[other.name] for other in self.surfaces)

    def _balance(self, s: Surface, views: Views) -> tuple[Expr, Expr]:
        leaving, scale = self.box.leaving[s.name], self._scale(s)
        if s.area is None:
            shares = [(other.area * views[other.name, s.name], other.name) for other in self.finite]
            return leaving * sum(share for share, _ in shares), sum(x * self.box.J[j] for x, j in shares)
        if s.T is None:
            return leaving, scale * s.Q / s.area + self._arriving(s, views, scale)
        return leaving, s.eps * sigma * scale * s.T**4 + (1 - s.eps) * self._arriving(s, views, scale)

    def _net(self, s: Surface, views: Views) -> Expr:
        scale = self._scale(s)
        return s.area / scale * (self.box.leaving[s.name] - self._arriving(s, views, scale))

    def _temperature(self, s: Surface, unit: str) -> Expr:
        black = self.box.J[s.name] + (0 if s.Q == 0 else (1 - s.eps) * s.Q / (s.eps * s.area))
        why = (
            f"Since {s.called} emits what it absorbs, it radiates as a black body does at its temperature."
            if s.Q == 0
            else f"The net flow crosses the surface resistance of {s.called}, from its black-body power."
        )
        meaning = f"temperature of {s.called}"
        return self.ex.step(self._name("T", s), root(black / sigma, 4), unit, why, meaning=meaning)

    def _name(self, stem: str, s: Surface) -> str:
        return f"{stem}{'' if s.name[0].isdigit() else '_'}{s.name}{self.suffix}"


def _why(s: Surface, noun: str) -> str:
    if s.T is not None and s.known_flow is not None:
        return f"The net flow crosses the surface resistance of {s.called}, between $\\sigma T^4$ and $J$."
    if s.T is not None:
        return f"The {noun} of {s.called} is the emission, and the reflected share of all that arrives."
    if s.area is None:
        return (
            f"Since {s.called} is insulated, it sends the others all that it gets from them. By reciprocity, "
            "both streams are written with their areas and view factors."
        )
    if s.Q == 0:
        return f"Since {s.called} is insulated, it sends out all that arrives."
    return f"What leaves {s.called} is all that arrives, and the net flow that is fed to it."
