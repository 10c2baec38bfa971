"""Marking a curve on its start, monotony, curvature and limit; or, on paper, the choice of a sketch."""

import bisect
import itertools
import math
from contextlib import suppress

from grader.marking.follow_through.routes import own_value
from grader.marking.kinds.choices import read_letter
from grader.marking.marks import Mark, Verdict
from grader.marking.typed import Unreadable, read_points
from grader.marking.working import Working
from grader.model.parts import CURVE_SHAPES, LETTERS, CurvePart
from grader.model.reading import Answer

Points = list[tuple[float, float]]

# As shares of the whole change from the start to the limit.
LEVEL_TOLERANCE = 0.05
WIGGLE = 0.02
_LAST_QUARTER = 0.2  # a straight line still gains 0.25 there
_ROUNDED_TEMPERATURE = 0.5  # kelvin, for whole degrees

_SKETCH_FAULTS = {
    "straight": "The rate of change does not stay the same as the limit comes nearer.",
    "late start": "Think about when the imbalance, and so the rate of change, is largest.",
    "overshoot": "At the limit the balance is met, so nothing drives the curve beyond it.",
}


def mark_curve(working: Working, part: CurvePart, answer: Answer) -> Mark:
    with suppress(Unreadable):
        return _mark_sketch(
            working, part, read_letter(answer, dict.fromkeys(LETTERS[: len(CURVE_SHAPES)], ""))
        )
    try:
        points = read_points(answer, part.x_unit, part.y_unit)
    except Unreadable as error:
        needs_span = isinstance(answer, dict)
        note = "Keep the over=(…) argument, so that your function can be drawn." if needs_span else str(error)
        return Mark("unreadable", 0, part.points, f"{note} On paper, give the letter of a sketch.")
    values = working.question.values
    start, limit = values[part.start.name], values[part.limit.name]
    faults = _faults(part, points, start, limit, working.question.curve(part))
    if faults and part.limit.name in working.solver.results and working.has_gone_wrong:
        own, parts = own_value(working, part.limit.name)
        if parts and math.isfinite(own) and own != start:
            if not (remaining := _faults(part, points, start, own, [])):
                return working.followed(parts, part.points)
            faults = min(faults, remaining, key=len)
    verdict: Verdict = "correct" if not faults else "partial" if len(faults) < 4 else "wrong"
    return Mark(verdict, part.points * (1 - len(faults) / 4), part.points, " ".join(faults) or "Correct.")


def _mark_sketch(working: Working, part: CurvePart, letter: str) -> Mark:
    shape = CURVE_SHAPES[working.question.variant.orders[part.name][LETTERS.index(letter)]]
    if shape in _SKETCH_FAULTS:
        return Mark("wrong", 0, part.points, _SKETCH_FAULTS[shape], read_as=f"sketch {letter}")
    return Mark("correct", part.points, part.points, "Correct.", read_as=f"sketch {letter}")


def _faults(part: CurvePart, points: Points, start: float, limit: float, reference: Points) -> list[str]:
    change = limit - start
    rounding = _ROUNDED_TEMPERATURE / abs(change) if part.y_unit.is_absolute_temperature else 0
    wiggle, level = max(WIGGLE, min(2 * rounding, 0.1)), max(LEVEL_TOLERANCE, min(rounding, 0.1))
    xs, progress = [x for x, _ in points], [(y - start) / change for _, y in points]
    width, gain = xs[-1] - xs[0], progress[-1] - progress[0]
    faults = []
    if abs(xs[0]) > 0.01 * width or abs(progress[0]) > level:
        faults.append("It does not start at the initial value.")
    highest = itertools.accumulate(progress, max)
    if gain <= wiggle or any(top - here > wiggle for top, here in zip(highest, progress, strict=True)):
        faults.append(f"It should {'rise' if change > 0 else 'fall'} all the way.")
    if not (width > 0 and gain > wiggle and _bends_over(xs, progress, wiggle)):
        faults.append("It should be steepest at the start, and flatten steadily.")
    # A curve that stops early counts if it has come most of the way, and is where the true one is by then.
    true_then = _value_at(reference, xs[-1]) if reference else limit
    on_its_way = progress[-1] > 0.85 and abs(points[-1][1] - true_then) <= level * abs(change)
    late_gain = (points[-1][1] - _value_at(points, xs[-1] - width / 4)) / change
    is_level = late_gain <= _LAST_QUARTER * abs(gain)
    if not (is_level and (on_its_way or abs(progress[-1] - 1) <= level)) or max(progress) > 1 + level:
        faults.append("It does not level off at the steady value.")
    return faults


def _bends_over(xs: list[float], ys: list[float], wiggle: float) -> bool:
    """Whether the curve bulges above its chord, nowhere sags, and is no straight ramp onto a plateau."""
    hull: Points = []
    for point in zip(xs, ys, strict=True):
        while len(hull) > 1 and _value_at([hull[-2], point], hull[-1][0]) >= hull[-1][1]:
            hull.pop()
        hull.append(point)
    chord = [hull[0], hull[-1]]
    sags = any(_value_at(hull, x) - y > wiggle for x, y in zip(xs, ys, strict=True))
    if sags or max(y - _value_at(chord, x) for x, y in hull) <= 2 * WIGGLE:
        return False
    rising = [point for point in zip(xs, ys, strict=True) if point[1] - ys[0] < 0.95 * (ys[-1] - ys[0])]
    is_ramp = len(rising) > 4 and all(
        y - _value_at([rising[0], rising[-1]], x) < WIGGLE / 2 for x, y in rising
    )
    return not is_ramp


def _value_at(points: Points, x: float) -> float:
    """By linear interpolation, and level beyond the ends."""
    index = bisect.bisect_left(points, (x,))
    if index in (0, len(points)):
        return points[min(index, len(points) - 1)][1]
    (x0, y0), (x1, y1) = points[index - 1], points[index]
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)
