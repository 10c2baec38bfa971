"""Marking an equation: it must hold wherever the reference balance holds, and nowhere else."""

import math
from collections.abc import Iterator, Sequence
from functools import cache

from grader.marking.follow_through.relations import Relation
from grader.marking.kinds.formulas import given_symbols, offered_symbols, with_unoffered
from grader.marking.kinds.samples import SAMPLE_COUNT, Sample, moved_value, samples
from grader.marking.kinds.scaling import is_same_scale, scales_by
from grader.marking.marks import Mark
from grader.marking.slips.explanations import as_way, found_slip
from grader.marking.slips.twins import follow_way
from grader.marking.typed import Formula, Unreadable, read_equation
from grader.marking.working import Working
from grader.model.edits.catalogue import edits_of_balance
from grader.model.edits.edit import Edit
from grader.model.exercise import Exercise
from grader.model.mistakes import Mistake
from grader.model.parts import EquationPart
from grader.model.reading import Answer
from grader.model.solving.roots import nearby_root
from grader.model.solving.rules import Computed, Implicit, Rule, Values, Way

_AWAY = 1.05  # how far an unknown is moved off the balance
# What may be left of the equation on the balance, as a share of what that move does to it.
_EXACT, _ROUNDED = 1e-6, 0.02
_NOISE = 1e-9

Sides = tuple[Formula, Formula]
Slip = Mistake | Edit | None


def mark_equation(working: Working, part: EquationPart, answer: Answer) -> Mark:
    try:
        readings = read_equation(answer, offered_symbols(part.symbols), given_symbols(working))
    except Unreadable as error:
        return Mark("unreadable", 0, part.points, str(error))
    mark, (left, right) = _judge(working, part, readings)
    if mark.verdict != "correct" and _is_worth_following(working, part, (left, right)):
        _follow(working, part, left, right)
    mark = with_unoffered(mark, left.unoffered | right.unoffered)
    mark.read_as, mark.read_tex = f"{left.text} = {right.text}", f"{left.latex} = {right.latex}"
    return mark


def _judge(working: Working, part: EquationPart, readings: list[Sides]) -> tuple[Mark, Sides]:
    exercise, points = working.question.exercise, part.points
    for sides in readings:
        if _is_the_balance(exercise, part, sides, None):
            return Mark("correct", points, points, "Correct."), sides
    if _is_empty(exercise, part, readings[0]):
        return Mark(
            "wrong", 0, points, "This holds whatever the unknowns are, so it is no balance."
        ), readings[0]
    for sides in readings:
        if found := [m for m in exercise.mistakes if _is_the_balance(exercise, part, sides, m)]:
            return working.named(found, points), sides
        for edit in edits_of_balance(exercise, part.balance, frozenset(s.name for s in part.symbols)):
            if _is_the_balance(exercise, part, sides, edit):
                return found_slip(working, edit, points, "this equation"), sides
    return Mark("wrong", 0, points, "This is not the balance."), readings[0]


def _is_empty(exercise: Exercise, part: EquationPart, sides: Sides) -> bool:
    left, right = sides
    return all(
        abs(left.evaluate(off) - right.evaluate(off)) <= _NOISE * left.magnitude(off)
        for _, off in _trials(exercise, part, None, constants=True)
    )


def _is_worth_following(working: Working, part: EquationPart, sides: Sides) -> bool:
    """It must be an attempt at the balance. Otherwise "T = T_wall" would earn the number after it."""
    used = sides[0].symbols | sides[1].symbols
    scales = (scales_by(side, part.symbols, working.question) for side in sides)
    is_attempt = len(used) > max(2, len(part.balance.residual.names) / 2)
    return is_attempt and is_same_scale(*scales) and not _is_empty(working.question.exercise, part, sides)


def _follow(working: Working, part: EquationPart, left: Formula, right: Formula) -> None:
    residual = Computed(
        tuple(sorted(left.symbols | right.symbols)), lambda v: left.evaluate(v) - right.evaluate(v)
    )
    working.own_relations[Relation(residual, lambda v: max(left.magnitude(v), right.magnitude(v)))] = (
        part.name
    )
    for unknown, equation in working.solver.owners.items():
        if equation is part.balance:
            follow_way(working, unknown, part.name, Implicit(residual))


def _is_the_balance(exercise: Exercise, part: EquationPart, sides: Sides, slip: Slip) -> bool:
    left, right = sides
    is_rounded = left.has_decimals or right.has_decimals
    compared = 0
    for on, off in _trials(exercise, part, slip, constants=not is_rounded):
        left_over = left.evaluate(on) - right.evaluate(on)
        response = abs(left.evaluate(off) - right.evaluate(off) - left_over)
        if math.isnan(response) and not math.isnan(left_over):
            continue  # solved for a root, it may have no value off the balance
        is_felt = response > _NOISE * (left.magnitude(off) + right.magnitude(off))
        if not (is_felt and abs(left_over) <= (_ROUNDED if is_rounded else _EXACT) * response):
            return False
        compared += 1
    return compared > 1


def _trials(
    exercise: Exercise, part: EquationPart, slip: Slip, *, constants: bool
) -> Iterator[tuple[Values, Values]]:
    """Pairs of points, one on the balance and one just off it. The other unknowns are off their values."""
    points = samples(exercise, part.symbols, part.balance.residual.names, constants=constants, fixed=True)
    for index in range(SAMPLE_COUNT):
        if trial := _trial(part, slip, points[index], index):
            yield trial
        elif isinstance(slip, Edit):
            return


@cache
def _trial(part: EquationPart, slip: Slip, sample: Sample, index: int) -> tuple[Values, Values] | None:
    solver, name = sample.solver, part.balance.name
    free = {step.name: moved_value(step, sample.givens[step.name], index, 0.04) for step in part.unknowns}
    ways = dict[str, Way](part.where)
    # The balance that is asked must not be the one to fix some other unknown.
    for owned, equation in solver.owners.items():
        if equation is part.balance and owned not in free:
            ways[owned] = Implicit(next(solver.owners[n] for n in free if n in solver.owners).residual)
    residual: Rule = part.balance.residual
    changes, slipped = None, ways
    if isinstance(slip, Edit):
        residual = slip.rules.get(name, residual)
        slipped = ways | {n: as_way(solver, n, rule) for n, rule in slip.rules.items() if n != name}
    elif slip:
        residual, changes = (
            (slip.residuals[name], None) if name in slip.residuals else (residual, slip.changes)
        )
    for moved, guess in free.items():

        def left_over(point: Sequence[float], moved: str = moved) -> list[float]:
            return [residual(sample.solve(free | {moved: point[0]}, slipped, changes))]

        if found := nearby_root(left_over, [guess]):
            on, off = (sample.solve(free | {moved: found[0] * away}, ways) for away in (1, _AWAY))
            return on, off
    return None
