"""The routes by which a student may have gone from their own earlier answers to a result.

The first is the reference route with their values. Once a value is wrong, some relations no longer hold.
Each further route solves one of those for one of its quantities, takes another method, or carries a slip.
"""

import heapq
import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache

from grader.marking.follow_through.relations import Relation, relations_of
from grader.marking.working import Departure, Working
from grader.model.edits.edit import tried
from grader.model.quantities import Outcome, Step
from grader.model.solver import Solver
from grader.model.solving.plan import Plan
from grader.model.solving.rules import Implicit, Values
from grader.model.solving.stages import USUAL

MOST_ROUTES = 120
_MOST_OF_A_COURSE = 30  # each takes an integration
_FURTHEST = 3.3
# What each kind of turn adds to the length of a route.
_LEAD, _METHOD, _LAW, _FROM_GIVENS, _BACKWARDS, _BYPASS, _EACH_STEP_BACK = 0.3, 0.6, 1, 1, 1.4, 1.6, 0.3
_STEPS_BACK = 3


@dataclass(eq=False, slots=True)
class Route:
    length: float  # 0 for the reference route
    departure: Departure
    used: frozenset[Relation]
    plan: Plan  # to the result
    values: Values

    def parts(self, working: Working) -> frozenset[str]:
        """Those whose wrong answers it rests on."""
        names, departure = self.plan.names, self.departure
        wrong = {n: s.part for n, s in working.stated.items() if not s.is_right and n not in departure.values}
        own = {name: part for name, (part, _) in working.own_ways.items() if name not in departure.ways}
        return departure.parts.union(part for name, part in (own | wrong).items() if name in names)


class Routes:
    def __init__(self, working: Working, target: str, *, as_written: bool = False) -> None:
        self._working, self._solver, self._target = working, working.solver, target
        self._stated = {
            name: stated.written if as_written else stated.exact
            for name, stated in working.stated.items()
            if name != target
        }
        self._noise = 1e-7 if as_written else 2e-3  # a relation that fails by less has only been rounded
        self._relevant = _relevant(self._solver, target)
        relations = (*working.own_relations, *relations_of(working.question.exercise))
        open_ = self._solver.results.keys() - self._relevant
        self._relations = [relation for relation in relations if open_.isdisjoint(relation.residual.names)]

    def reference(self) -> Route:
        return self._taken(0, Departure(), frozenset(), self._working.question.values)

    def others(self, reference: Route, furthest: float = _FURTHEST) -> Iterator[Route]:
        """The shortest first."""
        # An entry without a departure stands for all turns from its route, which are listed only if needed.
        waiting: list[tuple[float, int, Route, Departure | None, frozenset[Relation]]]
        waiting = [(0, 0, reference, None, reference.used)]
        queued, reached, order = set[object](), {self._state(reference)}, itertools.count(1)
        left = _MOST_OF_A_COURSE if self._solver.takes_integration(reference.plan) else MOST_ROUTES
        while waiting and left:
            length, _, parent, departure, used = heapq.heappop(waiting)
            if departure is None:
                for further, turn, also in self._turns(parent, furthest - parent.length):
                    if (key := (turned := parent.departure | turn).key) not in queued:
                        queued.add(key)
                        entry = parent.length + further, next(order), parent, turned, used | also
                        heapq.heappush(waiting, entry)
                continue
            route, left = self._taken(length, departure, used, parent.values), left - 1
            if self._is_sound(route, parent) and (state := self._state(route)) not in reached:
                reached.add(state)
                yield route
                heapq.heappush(waiting, (length + (_LAW if used else _LEAD), -next(order), route, None, used))

    def _taken(
        self, length: float, departure: Departure, used: frozenset[Relation], near: Mapping[str, float]
    ) -> Route:
        known = {name: value for name, value in self._stated.items() if name not in departure.freed}
        known.update((name, value) for name, value in departure.values.items() if name != self._target)
        plan = self._solver.plan(
            known.keys() & self._solver.results, {**self._working.ways, **departure.ways}
        )
        values = tried(plan.towards(*self._relevant), {**near, **known})
        if not length and math.isnan(values[self._target]):  # a failure on the student's own values is raised
            values = plan.towards(self._target).run({**near, **known}, USUAL)
        return Route(length, departure, used, plan.towards(self._target), values)

    def _state(self, route: Route) -> object:
        return "%.5g " * len(self._relevant) % tuple(map(route.values.__getitem__, self._relevant))

    def _is_sound(self, route: Route, parent: Route) -> bool:
        """A student stops at an impossible value, and never has the true one of what they got wrong."""
        true = self._working.question.values
        for name in route.departure.ways.keys() - parent.departure.ways.keys() - {self._target}:
            value = route.values[name]
            if route.used != parent.used and not self._solver.results[name].is_physical(value):
                return False
            if name in self._stated and name in route.departure.freed and math.isclose(value, true[name]):
                return False
        return math.isfinite(route.values[self._target])

    def _turns(self, route: Route, room: float) -> Iterator[tuple[float, Departure, frozenset[Relation]]]:
        working, departure, none = self._working, route.departure, frozenset[Relation]()
        if not route.used:
            if route.length in (0, _LEAD):
                yield from ((_LEAD, lead, none) for lead in working.leads)
                methods = (
                    self._solver.ways_for(changes) for _, changes in working.question.exercise.alternatives
                )
                yield from ((_METHOD, Departure(ways={**method, **working.ways}), none) for method in methods)
            if room >= _FROM_GIVENS:
                for name in self._from_the_givens(route):
                    yield _FROM_GIVENS, Departure(values={name: working.question.values[name]}), none
        if room < _LAW:
            return
        for relation in self._relations:
            if relation not in route.used and relation.fails(route.values, self._noise):
                parts = frozenset(filter(None, [working.own_relations.get(relation)]))
                for name, length in self._solvable(route, relation):
                    if length <= room and (name not in departure.ways or not route.used):
                        freed = frozenset({name} & self._stated.keys())
                        turn = Departure(parts, {name: Implicit(relation.residual)}, freed=freed)
                        yield length, turn, frozenset([relation])

    def _from_the_givens(self, route: Route) -> Iterator[str]:
        """What was left blank may have been found by itself, and what was miswritten may have been right."""
        working, true = self._working, self._working.question.values
        asked = (slot.step.name for slot in working.slots)
        for name in itertools.takewhile(self._target.__ne__, dict.fromkeys(asked)):
            stated = working.stated.get(name)
            is_open = stated.is_miswritten if stated else name not in working.numbers
            if is_open and name in self._relevant and not math.isclose(route.values[name], true[name]):
                yield name

    def _solvable(self, route: Route, relation: Relation) -> Iterator[tuple[str, float]]:
        """What the relation can be solved for that bears on the result, and how far off the usual that is."""
        solver, stated, bearing = self._solver, self._working.stated, route.plan.names
        level = [name for name in relation.residual.names if name in solver.results]
        seen = set(level)
        for back in range(_STEPS_BACK):
            behind = []
            for name in level:
                if name in self._stated and name not in route.departure.freed:
                    if (
                        not back
                        and name in bearing
                        and not stated[name].is_right
                        and name != relation.defines
                    ):
                        yield name, _BYPASS
                    continue
                if name in bearing and name not in route.departure.values:
                    is_backwards = relation.defines not in ("", name) or back
                    is_usual = not is_backwards or not isinstance(solver.results[name], Step)
                    yield name, (_LAW if is_usual else _BACKWARDS) + back * _EACH_STEP_BACK
                if isinstance(solver.results[name], Step) and name not in route.departure.ways:
                    behind += [n for n in solver.ways[name].names if n in solver.results and n not in seen]
                    seen.update(behind)
            level = behind


def own_value(working: Working, name: str) -> tuple[float, frozenset[str]]:
    """A result as the student has it, and the parts whose wrong answers make it so."""
    if stated := working.stated.get(name):
        return stated.written, frozenset([] if stated.is_right else [stated.part])
    route = Routes(working, name).reference()
    return route.values[name], route.parts(working)


@cache
def _relevant(solver: Solver, target: str) -> tuple[str, ...]:
    """All results, but for those that would take an integration which the target does not."""
    outcomes = [name for name, result in solver.results.items() if isinstance(result, Outcome)]
    costly = set(solver.plan().after(*outcomes).gives) - set(solver.plan().towards(target).gives)
    return tuple(name for name in solver.results if name not in costly)
