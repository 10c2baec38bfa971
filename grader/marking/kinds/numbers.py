"""Marking a number: right, rightly carried on from earlier answers, or wrong by a slip that is located."""

import itertools
import math
from dataclasses import replace

from grader.marking.follow_through.following import Following
from grader.marking.follow_through.routes import Route
from grader.marking.marks import Mark
from grader.marking.slips.locating import Located, Locating
from grader.marking.typed import Quantity, Unreadable, WrongDimension, read_quantity
from grader.marking.working import Stated, Working, is_trivial
from grader.model.parts import Slot
from grader.model.reading import Answer

_NEAR_TOLERANCES = 2
_MOST_LEADS = 10

Readings = list[Quantity] | Unreadable


def read_number(working: Working, slot: Slot, answer: Answer) -> Readings:
    """Its readings, the one nearest the truth first, which is kept as evidence for the other parts."""
    try:
        readings = read_quantity(answer, slot.step.unit)
    except Unreadable as error:
        return error
    right = working.question.values[slot.step.name]
    readings = sorted(
        readings, key=lambda r: (not slot.accepts(r.value, right), _decades_apart(r.value, right))
    )
    working.numbers[slot.step.name] = readings[0].value
    return readings


def is_right(working: Working, slot: Slot, readings: Readings) -> bool:
    right = working.question.values[slot.step.name]
    return isinstance(readings, list) and slot.accepts(readings[0].value, right)


def mark_number(working: Working, slot: Slot, readings: Readings, points: float) -> Mark:
    if isinstance(readings, WrongDimension):
        return Mark("wrong", 0, points, str(readings), mistake="wrong dimension")
    if isinstance(readings, Unreadable):
        return Mark("unreadable", 0, points, str(readings))
    if is_right(working, slot, readings):
        mark, reading = Mark("correct", points, points, "Correct."), readings[0]
        _state(working, slot, reading, working.question.values[slot.step.name], is_right=True)
    else:
        mark, reading = _judge(working, slot, readings, points)
        del working.leads[:-_MOST_LEADS]
    return replace(mark, read_as=reading.shown, value=reading.value)


def _judge(working: Working, slot: Slot, readings: list[Quantity], points: float) -> tuple[Mark, Quantity]:
    following, name = Following(working, slot), slot.step.name
    for reading in readings:
        if following.is_right_from_rounded(reading.value):
            _state(working, slot, reading, working.question.values[name], is_right=True)
            return Mark("correct", points, points, "Correct for your rounded earlier answers."), reading
        if route := following.route_to(reading.value, reading.grain):
            mark = working.followed(route.parts(working), points)
            if not slot.step.is_physical(reading.value):
                mark.note += " But such a value is physically impossible, which should have raised doubt."
            if route.length:
                working.leads.append(route.departure)
            _state(working, slot, reading, route.values[name])
            return mark, reading
    if not readings[0].is_sure:
        note = "The words around the number may change its meaning."
        return Mark("unreadable", 0, points, note), readings[0]
    return _wrong(working, slot, readings, following.reference, points)


def _wrong(
    working: Working, slot: Slot, readings: list[Quantity], route: Route, points: float
) -> tuple[Mark, Quantity]:
    searches = [(reading, Locating(working, slot, reading, route, points)) for reading in readings]
    reading, located = readings[0], Located(None, math.nan, [])
    for find, (each, search) in itertools.product((Locating.declared, Locating.undeclared), searches):
        if (found := find(search)) and (found.mark or each is reading):
            reading, located = each, found
            if found.mark:
                break
    working.unexplained += not located.mark
    if not is_trivial(slot.step, reading.value):
        working.leads += located.leads
        # An impossible value is followed only if it is known to come from a slip.
        if located.mark or slot.step.is_physical(reading.value):
            exact = located.exact if located.mark else math.nan
            _state(working, slot, reading, exact, is_miswritten=located.is_miswritten)
    return located.mark or _unexplained(working, slot, reading, points), reading


def _unexplained(working: Working, slot: Slot, reading: Quantity, points: float) -> Mark:
    right = working.question.values[slot.step.name]
    if slot.is_whole and not slot.step.unit.from_si(reading.value).is_integer():
        return Mark("wrong", 0, points, "A whole number is asked for.")
    if not slot.step.is_physical(reading.value):
        return Mark(
            "wrong", 0, points, "This is not the right value. Such a value is not physically possible."
        )
    if right and abs(reading.value - right) <= _NEAR_TOLERANCES * slot.margin(right):
        return Mark("wrong", 0, points, "This is close, but outside the tolerance.")
    return Mark("wrong", 0, points, "This is not the right value.")


def _state(
    working: Working,
    slot: Slot,
    reading: Quantity,
    exact: float,
    *,
    is_right: bool = False,
    is_miswritten: bool = False,
) -> None:
    """`exact` is what the value came from, or nan. Later parts may use that, or the value as written."""
    is_known = is_right or abs(exact - reading.value) <= 0.6 * reading.grain
    doubt = 0 if is_known or slot.is_whole else reading.grain / 2
    part = slot.name.partition("[")[0]
    # A table may ask for one value in several cells. A right one does not undo a wrong one.
    if not is_right or slot.step.name not in working.stated:
        exact = exact if is_known else reading.value
        working.stated[slot.step.name] = Stated(part, reading.value, exact, doubt, is_right, is_miswritten)


def _decades_apart(one: float, other: float) -> float:
    return abs(math.log10(abs(one)) - math.log10(abs(other))) if one and other else 0
