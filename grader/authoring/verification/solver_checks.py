"""Checks of an exercise's numbers. Each raises a Fault, or returns a figure for the table."""

import math
from collections.abc import Callable, Mapping, Sequence

from grader.authoring.verification.findings import Fault, Replay, blaming, solving, solving_givens
from grader.bank import read_source
from grader.errors import ExerciseError
from grader.model.declaring.doubts import doubts
from grader.model.drawing import candidates, draws
from grader.model.drawing.choosing import undecided
from grader.model.exercise import Exercise
from grader.model.formulas.expressions import Expression
from grader.model.measures.numbers import figures_of, last_digit, round_to
from grader.model.parts import ChoicePart, EquationPart, Part
from grader.model.quantities import Result
from grader.model.sheet import Question
from grader.model.solving.troubles import trouble

Values = Mapping[str, float]

MOST_REFUSED = 0.5  # of otherwise good draws; beyond that the tolerance or the mistake is at fault
_REFUSAL_DRAWS = 200
_EXAMPLE_TOLERANCE = 5e-4  # or half of the last digit given, of three at least
_AGREEMENT = 1e-6
_COLDEST_IN_CELSIUS = 73.15  # kelvin. A colder result in °C is a difference that was taken for a temperature.


def check_meaning(exercise: Exercise) -> str:
    for doubt in doubts(exercise, read_source(exercise.file)):
        raise Fault(doubt, None, Replay("solve"))
    return ""


def check_physical(exercise: Exercise, count: int) -> str:
    """Wherever the exercise's own conditions hold, every step has a possible value."""
    for seed in range(count):
        with blaming(seed, solving(seed)):
            values = _first_kept(exercise, seed)
        if cause := trouble(exercise.solver, values):
            raise Fault(cause, seed, solving_givens(exercise, values))
        for step in map(exercise.solver.results.__getitem__, exercise.solver.plan().gives):
            if cause := _impossible(step, values[step.name]):
                raise Fault(f"{step.origin}: {cause}", seed, solving_givens(exercise, values))
        for part in exercise.parts.values():
            if cause := _unanswerable(part, values):
                raise Fault(f"{part.origin}: {cause}", seed, solving_givens(exercise, values))
        if cause := candidates.unphysical(exercise, values):
            raise Fault(f"{cause}. Mend its range or its within=", seed, solving_givens(exercise, values))
    return ""


def _first_kept(exercise: Exercise, seed: int) -> Values:
    for attempt in range(candidates.MAX_TRIES):
        values = candidates.candidate(exercise, seed, attempt)
        # A condition on an unknown must not hide that the equations have no root, or two.
        decided = [
            c for c in exercise.conditions if not any(math.isnan(values[name]) for name in c.test.names)
        ]
        is_troubled = all(c.test(values) == 1 for c in decided) and trouble(exercise.solver, values)
        if is_troubled or not (unmet := candidates.unmet_condition(exercise, values)):
            return values
    raise ExerciseError(f"none of {candidates.MAX_TRIES} draws meets the conditions; in the last, {unmet}")


def _unanswerable(part: Part, values: Values) -> str:
    if isinstance(part, ChoicePart) and (cause := undecided(part, values)):
        return f"{cause}. Mend the conditions, or ask for all that apply with many=True"
    for slot in (slot for slot in part.slots() if slot.is_whole):
        if abs((shown := slot.step.unit.from_si(values[slot.step.name])) - round(shown)) > 1e-9:
            return f"{slot.name} = {shown:.6g} is no whole number. Round it with ceiling or floor from sympy"
    return ""


def _impossible(step: Result, value: float) -> str:
    if not math.isfinite(value):
        return (
            f"{step.name} has no value, as after a division by zero or the root of a negative number. "
            "Mend the formula, or add a keep()"
        )
    if not step.is_physical(value):
        return (
            f"{step.name} = {step.as_text(value)} is out of bounds. "
            "Mend the formula, add a keep(), or allow it with within="
        )
    if step.unit.offset and value < _COLDEST_IN_CELSIUS:
        return f'{step.name} = {step.as_text(value)}. Give a difference in "ΔK", and such cold in "K"'
    return ""


def check_refusals(exercise: Exercise, count: int, refusal: Callable[[Exercise, Values], str]) -> str:
    """Unfair draws are left out, which is sound only while they are the exception."""
    drawn, refused = [], {}
    for seed in range(min(max(count, 20), _REFUSAL_DRAWS)):
        with blaming(seed, solving(seed)):
            drawn.append(candidates.plausible_values(exercise, seed, narrowed=True))
            if reason := refusal(exercise, drawn[seed]):
                refused[seed] = reason
    share = len(refused) / len(drawn)
    if share > MOST_REFUSED:
        seed = min(refused)
        raise Fault(f"in {share:.0%} of draws {refused[seed]}", seed, solving_givens(exercise, drawn[seed]))
    return f"ok ({share:.1%})" if share else ""


def check_agreement(questions: Sequence[Question]) -> str:
    """Balances hold, and other routes to a step give the same value."""
    exercise = questions[0].exercise
    balances = [*exercise.balances, *exercise.solver.equations, *exercise.laws]
    routes: list[tuple[Result, Expression]]
    routes = [(step, route) for step in exercise.solver.steps for route in step.routes[1:]]
    for part in exercise.parts.values():
        if isinstance(part, EquationPart):
            routes += [
                (s, part.where[s.name]) for s in exercise.solver.results.values() if s.name in part.where
            ]
    for seed, question in enumerate(questions):
        values = question.values
        for balance in balances:
            terms = [abs(values[name]) for name in (*balance.left.names, *balance.right.names)]
            left, right = balance.left(values), balance.right(values)
            # A side that is zero has no scale of its own.
            floor = 1e-9 * max(terms, default=0) if 0 in (left, right) else 0
            if not math.isclose(left, right, rel_tol=_AGREEMENT, abs_tol=floor):
                cause = f"the sides of the balance are {left:.6g} and {right:.6g}"
                raise Fault(f"{balance.origin}: {cause}", seed, solving(seed))
        for step, route in routes:
            found, right = route(values), values[step.name]
            if not math.isclose(found, right, rel_tol=_AGREEMENT, abs_tol=0 if right else 1e-12):
                cause = f"{step.name} is {right:.6g}, but {route.expr} is {found:.6g}"
                raise Fault(f"{step.origin}: {cause}", seed, solving(seed))
        for origin, changes in exercise.alternatives if seed < _REFUSAL_DRAWS else ():
            for name, found in exercise.solver.solve(values, changes=changes).items():
                if values[name] and not math.isclose(found, values[name], rel_tol=_AGREEMENT):
                    cause = f"{name} is {values[name]:.6g}, but this method gives {found:.6g}"
                    raise Fault(f"{origin}: {cause}", seed, solving(seed))
    return "" if routes or balances or exercise.alternatives else "none"


def check_example(exercise: Exercise) -> str:
    replay = Replay("solve", ("--example",))
    with blaming(None, replay):
        values = draws.example(exercise).values
    slots = [slot for part in exercise.parts.values() for slot in part.slots() if slot.example is not None]
    for slot in slots:
        stated, found = (
            slot.step.unit.from_si(value or 0) for value in (slot.example, values[slot.step.name])
        )
        figures = figures_of(round_to(stated, 10))
        allowed = max(_EXAMPLE_TOLERANCE * abs(stated), last_digit(stated, figures) / 2) if stated else 1e-12
        if not abs(found - stated) <= allowed:
            cause = f"the example gives {slot.name} = {found:.6g}, but {stated:.6g} is stated"
            raise Fault(f"{slot.step.origin}: {cause}", None, replay)
    return "" if slots else "none"
