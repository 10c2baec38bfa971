"""Finding the one slip that explains a wrong number, unless the match may be chance."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, partial

from grader.marking.follow_through.routes import Route
from grader.marking.luck import GUESSING
from grader.marking.marks import Mark
from grader.marking.slips.chance import LOOSENESS, Chance
from grader.marking.slips.explanations import carried, confirms, contradicts, found_slip, swapped_with
from grader.marking.slips.general_mistakes import general_mistakes
from grader.marking.typed import Quantity
from grader.marking.working import Departure, Working
from grader.model.drawing.hand import rounded_inputs, rounded_offset
from grader.model.edits.catalogue import edits_towards
from grader.model.edits.edit import Edit
from grader.model.mistakes import Mistake
from grader.model.parts import Slot
from grader.model.solving.rules import Values
from grader.model.solving.stages import USUAL

_DECLARED = 3  # the looseness for a mistake that is known to be common
_MOST_LEADS = 3


@dataclass(frozen=True)
class Located:
    mark: Mark | None  # None where the match may be chance
    exact: float  # the value before rounding
    leads: list[Departure]  # each slip that fits, since a later answer may confirm it
    is_miswritten: bool = False


class Locating:
    def __init__(self, working: Working, slot: Slot, reading: Quantity, route: Route, points: float) -> None:
        self._working, self._slot, self._reading, self._route = working, slot, reading, route
        self._name, self._points, self._usual = slot.step.name, points, route.values[slot.step.name]
        self._chance = Chance(slot, reading, working.question.values[self._name], working.unexplained)
        self._starts = self._starting_points()

    def declared(self) -> Located | None:
        """One of the exercise's own mistakes. If two answers are also swapped, it is said too."""
        located, swapped = self._declared(), self._swapped()
        if located and swapped and located.mark and swapped.mark:
            located.mark.hint = f"{swapped.mark.hint} Or: {located.mark.hint}"
            located.mark.mistake = f"{swapped.mark.mistake} or {located.mark.mistake}"
        return located or swapped

    def undeclared(self) -> Located | None:
        # Too many slips give nothing at all for a zero to tell which.
        return (self._general() or self._found()) if self._reading.value else None

    def _swapped(self) -> Located | None:
        mark = swapped_with(self._working, self._slot, self._reading.value, self._points)
        return Located(mark, self._reading.value, []) if mark else None

    def _declared(self) -> Located | None:
        working, found = self._working, dict[Mistake, Values]()
        known = {name for name in working.stated if name != self._name}
        for mistake in working.question.exercise.mistakes:

            def made(start: Mapping[str, float], mistake: Mistake = mistake) -> Values:
                fixed = {name: start[name] for name in known}
                ways = {n: way for n, way in working.ways.items() if n not in mistake.changes}
                return working.solver.solve(start, fixed=fixed, changes=mistake.changes, ways=ways)

            values = self._known(made)
            if values and not contradicts(working, self._name, mistake):
                found[mistake] = values
        if not found:
            return None
        leads = self._leads(found.items())
        exact = next(iter(found.values()))[self._name]
        return Located(working.named(list(found), self._points), exact, leads)

    def _general(self) -> Located | None:
        for name, slipped, message in general_mistakes(self._slot, self._reading):
            if values := self._known(partial(self._slipped, slipped)):
                mark = self._working.credited(Mark("wrong", 0, self._points, message, mistake=name))
                # The factor may have come from a given, which later answers then share.
                cause = self._found() if self._has_witness else None
                return Located(mark, values[self._name], cause.leads if cause else [], is_miswritten=True)
        return None

    def _slipped(self, slipped: Callable[[float], float], start: Mapping[str, float]) -> Values:
        return {self._name: slipped(start[self._name])}

    def _found(self) -> Located | None:
        working, chance = self._working, self._chance
        matches, loose = list[tuple[Edit, Values, bool]](), list[tuple[Edit, Values, list[float]]]()
        for edit, values, results in self._edited():
            if matches and (len(matches) == _MOST_LEADS or edit.cost > matches[0][0].cost + 0.5):
                break
            if chance.matches(results, LOOSENESS[-1]) and self._is_possible(edit):
                is_confirmed = self._has_witness and confirms(working, self._name, edit, values)
                if is_confirmed or chance.matches(results):
                    matches.append((edit, values, is_confirmed or chance.is_left()))
                else:
                    loose.append((edit, values, results))
        for looseness in LOOSENESS if not matches else ():
            if fitting := [(edit, values) for edit, values, each in loose if chance.matches(each, looseness)]:
                matches = [(*fit, chance.is_left(looseness)) for fit in fitting[:_MOST_LEADS]]
                break
        if not matches:
            return None
        edit, values, is_likely = max(matches, key=lambda match: match[2])
        mark = found_slip(working, edit, self._points, "this value") if is_likely else None
        return Located(mark, values[self._name], self._leads(match[:2] for match in matches))

    def _leads(self, slips: Iterable[tuple[Edit | Mistake, Values]]) -> list[Departure]:
        return [lead for slip in slips for lead in carried(self._working, self._slot, self._route, *slip)]

    def _is_possible(self, edit: Edit) -> bool:
        """An edit of a law may leave it true, and is no slip then."""
        true = self._working.question.values
        is_harmless = math.isclose(edit.applied(self._route.plan, true)[self._name], true[self._name])
        return not is_harmless and not contradicts(self._working, self._name, edit)

    def _edited(self) -> Iterator[tuple[Edit, Values, list[float]]]:
        working, chance, plan = self._working, self._chance, self._route.plan
        known = frozenset(working.stated) - {self._name}
        for turn, edit in enumerate(edits_towards(working.question.exercise, self._name, known)):
            if not (turn % 32 or self._has_witness or chance.is_left()):
                return
            if working.own_ways.keys().isdisjoint(edit.rules):
                values, results = self._results(partial(edit.applied, plan))
                chance.take(results)
                yield edit, values, results

    @cached_property
    def _has_witness(self) -> bool:
        """Whether a later answer is wrong, and so may confirm a slip or carry it on."""
        return bool(self._working.wrong_numbers.keys() - self._working.stated.keys() - {self._name})

    def _starting_points(self) -> list[tuple[Values, float, float]]:
        """The student's own values as they were written, and those with rounded constants too.

        Each comes with the usual result from it, and with what converting that back to °C adds.
        """
        exact, stated = self._route.values, self._working.stated
        written = {**exact, **{name: each.written for name, each in stated.items() if name != self._name}}
        rounded = rounded_inputs(self._working.solver, written)
        starts, seen = [], [self._usual]
        for start, back in ((written, 0.0), (rounded, -rounded_offset(self._slot.step.unit))):
            result = self._route.plan.run(start, USUAL)[self._name]
            if back or not any(math.isclose(result, other, rel_tol=1e-6) for other in seen):
                starts.append((start, result, back))
                seen.append(result)
        return starts

    def _known(self, made: Callable[[Values], Values]) -> Values | None:
        """The values with a common mistake, if they give the student's."""
        values, results = self._results(made)
        if results and not 1 / GUESSING**2 < results[0] / (self._usual or 1) < GUESSING**2:
            return values if self._slot.accepts(self._reading.value, results[0]) else None
        self._chance.take(results, _DECLARED)
        return values if self._chance.matches(results, _DECLARED) else None

    def _results(self, made: Callable[[Values], Values]) -> tuple[Values, list[float]]:
        """The values with a slip, and what the answer comes to in each way of rounding."""
        values = made(self._route.values)
        reached = values[self._name]
        if not math.isfinite(reached) or math.isclose(reached, self._usual, rel_tol=1e-7):
            return values, []
        is_near = abs(self._reading.value - reached) <= 3 * self._slot.margin(reached)
        results = [reached]
        for start, usual, back in self._starts:
            result = made(start)[self._name] if is_near else reached * usual / (self._usual or math.nan)
            if math.isfinite(result):
                results.append(back + result)
        return values, results
