"""Whether a number follows from the student's earlier answers, by more than luck."""

import math
from collections.abc import Iterator
from functools import cached_property

from grader.marking.follow_through.routes import Route, Routes
from grader.marking.luck import Budget, Window, centre_for, is_guessable, luck
from grader.marking.working import Working, is_trivial
from grader.model.drawing.hand import rounded_inputs, rounded_offset, written_down
from grader.model.parts import Slot
from grader.model.quantities import Unknown
from grader.model.solving.rules import Values
from grader.model.solving.stages import USUAL

MOST_LUCK = 0.075  # that all routes together may give a guess
_MOST_IF_EXACT = 0.008  # and further ones, which must match to the last figure
_NEAR = 0.12  # how far rounding is taken to move a result at most
_WIDEST = 0.032  # and how far one window reaches, either way
_MOST_SHRUNK = 4
_OWN_ARITHMETIC = 1e-3  # how closely a result must match rounded but right earlier answers


class Following:
    """The values that one slot could rightly have, given what the student wrote before it."""

    def __init__(self, working: Working, slot: Slot) -> None:
        self._working, self._slot, self._name = working, slot, slot.step.name
        self._right = working.question.values[self._name]
        self._routes = Routes(working, self._name)
        self._found: list[Route] = []
        self._moved: dict[Route, list[float]] = {}

    @cached_property
    def reference(self) -> Route:
        return self._routes.reference()

    def route_to(self, value: float, grain: float) -> Route | None:
        """The reference route has the part's tolerance. Any other must match to the figures written."""
        if not self._working.has_gone_wrong:
            return None
        centre, slot = centre_for(value, self._right), self._slot
        half = slot.step.unit.factor / 2 * slot.is_whole  # a guess at a count is whole too
        loose, exact = Budget(centre, MOST_LUCK, half), Budget(centre, _MOST_IF_EXACT, half)
        for route in self._candidates():
            reached = route.values[self._name]
            is_near = abs(value - reached) <= max(_NEAR * self._size(reached), slot.margin(reached))
            if not (is_near or is_guessable(reached, centre)):
                continue
            windows = self._windows(route, value, grain)
            if not route.length:
                windows = windows[:1] if luck(windows, self._right) > MOST_LUCK else windows
                loose.spend(windows)
            elif not loose.spend(windows):
                windows = self._around(route, grain / 2 + 1e-7 * abs(reached))
                if not exact.spend(windows):
                    return None
            if any(low <= value <= high for low, high in windows):
                return route
        return None

    def is_right_from_rounded(self, value: float) -> bool:
        """Whether it is the exact result of earlier answers that were right, as they were written."""
        working, slot = self._working, self._slot
        is_rounded = any(
            stated.is_right and stated.written != stated.exact for stated in working.stated.values()
        )
        if not is_rounded or abs(value - self._right) > 10 * slot.margin(self._right):
            return False
        routes = Routes(working, self._name, as_written=True)
        reference = routes.reference()
        # Among coupled equations, a wrong unknown and its nearly right neighbours still satisfy all but one.
        furthest = 0 if isinstance(slot.step, Unknown) else 1
        return any(
            math.isclose(value, result, rel_tol=min(_OWN_ARITHMETIC, slot.tolerance))
            for route in (reference, *routes.others(reference, furthest))
            if not route.parts(working)
            for result in (route.values[self._name], written_down(slot, route.values[self._name]))
        )

    def _candidates(self) -> Iterator[Route]:
        yield from self._found[:]
        for route in self._search:
            reached = route.values[self._name]
            known = (self._right, *(other.values[self._name] for other in self._found))
            is_new = not any(math.isclose(reached, other, rel_tol=1e-5) for other in known)
            if is_new and not is_trivial(self._slot.step, reached) and route.parts(self._working):
                self._found.append(route)
                yield route

    @cached_property
    def _search(self) -> Iterator[Route]:
        yield self.reference
        yield from self._routes.others(self.reference)

    def _size(self, reached: float) -> float:
        """A result that a slip has made small is a difference, and keeps the rounding of its terms."""
        return max(abs(reached), min(abs(self._right) / 2, _MOST_SHRUNK * abs(reached)))

    def _windows(self, route: Route, value: float, grain: float) -> list[Window]:
        reached, slot = route.values[self._name], self._slot
        if slot.is_whole or not route.length:
            slack = slot.margin(self._size(reached)) * (1 + 1e-9)
        else:
            # Whoever writes few figures also rounds on the way.
            coarseness = grain / abs(value - slot.step.unit.offset or 1)
            share = 0.15 if coarseness > 9e-4 else 0.08 if coarseness > 9e-5 else 0.02
            slack = grain / 2 + share * slot.margin(self._size(reached))
        shifts = self._shifts(route)
        below, above = -sum(s for s in shifts if s < 0), sum(s for s in shifts if s > 0)
        most = max(_WIDEST * self._size(reached), slack)
        windows = [(reached - min(below + slack, most), reached + min(above + slack, most))]
        if max(below, above) + slack > most:  # too sensitive for one window, so each way of rounding has one
            windows += self._around(route, slack)
        return windows

    def _around(self, route: Route, slack: float) -> list[Window]:
        shifts = self._shifts(route)
        moved = {route.values[self._name] + shift for shift in (0, *shifts, sum(shifts))}
        return [(each - slack, each + slack) for each in moved if math.isfinite(each)]

    def _shifts(self, route: Route) -> list[float]:
        """How the rounding of constants, and of each value that was stated, moves its result."""
        if route not in self._moved:
            values, plan, reached = route.values, route.plan, route.values[self._name]

            def shift(moved: Values) -> float:
                return plan.run(moved, USUAL)[self._name] - reached if moved != values else 0

            back = -rounded_offset(self._slot.step.unit)  # the way back to °C, with 273
            shifts = [shift(rounded_inputs(self._working.solver, values)) + back]
            for name, stated in self._working.stated.items():
                if name in plan.names and name not in plan.gives and values[name] == stated.exact:
                    end = stated.exact + stated.doubt if stated.doubt else stated.written
                    shifts.append(shift({**values, name: end}))
                    shifts += [-shifts[-1]] * bool(stated.doubt)
            self._moved[route] = shifts
        return self._moved[route]
