"""Checks of an exercise's numbers. Each raises a Fault, or returns a figure for the table."""

import math
from collections.abc import Callable, Mapping, Sequence

from grader.errors import RadgraderError
from grader.model import draws
from grader.model.exercise import Exercise
from grader.model.numbers import last_digit, round_to
from grader.model.sheet import Question
from grader.verification.findings import Fault

MOST_REFUSED = 0.5  # of otherwise good draws; beyond that the tolerance or the mistake is at fault
_EXAMPLE_TOLERANCE = 5e-4  # or half of the last digit given, of three at least
_AGREEMENT = 1e-6


def check_physical(exercise: Exercise, count: int) -> str:
    """Wherever the exercise's own conditions hold, every step has a possible value."""
    usable = 0
    for seed in range(count):
        values = draws.candidate(exercise, seed)
        if not draws.unmet_condition(exercise, values):
            if reason := draws.unphysical(exercise, values):
                givens = ", ".join(f"{g.name} = {g.as_text(values[g.name])}" for g in exercise.solver.givens)
                raise Fault(f"{reason} at {givens}. Mend the step, its within=, or add a keep()", seed)
            usable += 1
    if not usable:
        draws.plausible_values(exercise, 0)
    return ""


def check_refusals(
    exercise: Exercise, count: int, refusal: Callable[[Exercise, Mapping[str, float]], str]
) -> None:
    """Unfair draws are left out, which is sound only while they are the exception."""
    reasons = [refusal(exercise, draws.plausible_values(exercise, seed)) for seed in range(min(count, 200))]
    refused = [reason for reason in reasons if reason]
    if len(refused) > MOST_REFUSED * len(reasons) and len(refused) > 5:
        raise Fault(f"in {len(refused) / len(reasons):.0%} of draws {refused[0]}", reasons.index(refused[0]))


def check_agreement(questions: Sequence[Question]) -> str:
    """Balances hold, and other routes to a step give the same value."""
    for seed, question in enumerate(questions):
        values = question.values
        for balance in question.exercise.balances:
            terms = [abs(values[name]) for name in (*balance.left.names, *balance.right.names)]
            left, right = balance.left(values), balance.right(values)
            if not math.isclose(left, right, rel_tol=_AGREEMENT, abs_tol=1e-9 * max(terms, default=0)):
                raise Fault(
                    f"{balance.origin}: the sides of the balance are {left:.6g} and {right:.6g}", seed
                )
        for step in question.exercise.solver.steps:
            for route in step.routes[1:]:
                if not math.isclose(route(values), values[step.name], rel_tol=_AGREEMENT, abs_tol=1e-12):
                    raise Fault(f"{step.origin}: {route.expr} gives another value for {step.name}", seed)
    return ""


def check_example(exercise: Exercise) -> str:
    try:
        values = draws.example(exercise).values
    except RadgraderError as error:
        raise Fault(f"the example: {error}") from error
    slots = [slot for part in exercise.parts.values() for slot in part.slots() if slot.example is not None]
    for slot in slots:
        stated, found = (
            slot.step.unit.from_si(value or 0) for value in (slot.example, values[slot.step.name])
        )
        figures = next(n for n in range(3, 18) if math.isclose(round_to(stated, n), stated, rel_tol=1e-12))
        allowed = max(_EXAMPLE_TOLERANCE * abs(stated), last_digit(stated, figures) / 2) if stated else 1e-12
        if not abs(found - stated) <= allowed:
            raise Fault(f"the example gives {slot.name} = {found:.6g}, but {stated:.6g} is stated")
    return "" if slots else "none"
