"""Marking a formula, by its values over the givens' ranges."""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from grader.marking.follow_through.relations import relations_of
from grader.marking.kinds.samples import Sample, other_shapes, samples
from grader.marking.kinds.scaling import is_same_scale, scale_of, scales_by
from grader.marking.marks import Mark
from grader.marking.slips.explanations import found_slip
from grader.marking.slips.twins import follow_way
from grader.marking.typed import Formula, Unreadable, read_formula, read_quantity
from grader.marking.working import Working, is_worth_following
from grader.model.edits.catalogue import edits_towards
from grader.model.edits.edit import Edit
from grader.model.parts import FormulaPart, Slot, default_tolerance
from grader.model.quantities import Given, Quantity, Step, is_named
from grader.model.reading import Answer
from grader.model.solving.rules import Computed, Implicit, Values

EXACT = 1e-9
ROUNDED = 2e-3  # for a formula with a number such as 3.14 or 5.67e-8 in it


def offered_symbols(quantities: tuple[Quantity, ...]) -> dict[str, str]:
    return {quantity.name: quantity.tex for quantity in quantities}


def given_symbols(working: Working) -> dict[str, str]:
    """A student may use these although they are not offered, as when one cancels."""
    solver = working.solver
    return offered_symbols(tuple(q for q in (*solver.givens, *solver.constants) if not is_named(q)))


def with_unoffered(mark: Mark, unoffered: frozenset[str]) -> Mark:
    """A letter that is not offered may mean something else to the student, so a person looks at a miss."""
    if not unoffered or mark.score or mark.mistake:
        return mark
    return Mark("unreadable", 0, mark.max, f"{min(unoffered)} is not among the symbols offered.")


def mark_formula(working: Working, part: FormulaPart, answer: Answer) -> Mark:
    if shown := _as_the_givens_number(working, part, answer):
        return Mark("correct", part.points, part.points, "Correct.", read_as=shown)
    asked = part.step.name, part.step.tex
    try:
        formulas = read_formula(answer, offered_symbols(part.symbols), asked, given_symbols(working))
    except Unreadable as error:
        return Mark("unreadable", 0, part.points, str(error))
    mark, formula = _judge(working, part, formulas)
    if mark.verdict != "correct" and _is_worth_following(working, part, formula, is_located=bool(mark.hint)):
        rule = Computed(tuple(sorted(formula.symbols)), formula.evaluate)
        if not math.isclose(rule(working.question.values), working.question.values[part.step.name]):
            follow_way(working, part.step.name, part.name, rule)
    return replace(with_unoffered(mark, formula.unoffered), read_as=formula.text, read_tex=formula.latex)


def _as_the_givens_number(working: Working, part: FormulaPart, answer: Answer) -> str:
    """Where the formula is a lone given, as in an initial condition, its value is as good as its symbol."""
    expr = part.step.expression.expr if isinstance(part.step, Step) else None
    if (
        expr is not None
        and expr.is_Symbol
        and isinstance(working.question.exercise.solver.quantities[expr.name], Given)
    ):
        slot = Slot(part.name, part.step, default_tolerance(part.step.unit), None)
        with suppress(Unreadable):
            for reading in read_quantity(answer, part.step.unit):
                if slot.accepts(reading.value, working.question.values[expr.name]):
                    return reading.shown
    return ""


def _judge(working: Working, part: FormulaPart, formulas: list[Formula]) -> tuple[Mark, Formula]:
    exercise, points = working.question.exercise, part.points
    for formula in formulas:
        usual = _samples(working, part, formula)
        if any(_agrees(part, formula, each) for each in (usual, *other_shapes(exercise, tuple(usual)))):
            return Mark("correct", points, points, "Correct."), formula
    for formula in formulas:
        usual = _samples(working, part, formula)
        if mark := _followed(working, part, formula, usual):
            return mark, formula
        if _agrees(part, formula, _samples(working, part, formula, fixed=False)):
            note = (
                "This holds only for the value that a symbol has in this exercise. Keep the symbol general."
            )
            return Mark("partial", points / 2, points, note), formula
        mistaken = (partial(Sample.solve, changes=mistake.changes) for mistake in exercise.mistakes)
        pairs = zip(exercise.mistakes, mistaken, strict=True)
        if found := [mistake for mistake, made in pairs if _agrees(part, formula, usual, made)]:
            return working.named(found, points), formula
    return _unexplained(working, part, formulas[0]), formulas[0]


def _followed(working: Working, part: FormulaPart, formula: Formula, points: list[Sample]) -> Mark | None:
    """From the student's own earlier formulas, by the reference route or by a law."""
    name = part.step.name
    if not (parts := working.own_parts(name)):
        return None
    relations = (r for r in relations_of(working.question.exercise) if name in r.residual.names)
    for route in ({}, *({name: Implicit(relation.residual)} for relation in relations)):
        made = partial(Sample.solve, ways=working.ways | route)
        if _agrees(part, formula, points, made, made):
            return working.followed(parts, part.points)
    return None


def _unexplained(working: Working, part: FormulaPart, formula: Formula) -> Mark:
    values, points, name = working.question.values, part.points, part.step.name
    usual = _samples(working, part, formula)
    if _agrees(part, formula, usual, lambda sample: {name: -sample.values[name]}):
        return working.credited(Mark("wrong", 0, points, "The formula has the wrong sign.", mistake="sign"))
    units = (
        "" if _has_the_right_unit(working, part, formula) else "The units of this formula do not work out."
    )
    offered = frozenset(symbol.name for symbol in part.symbols if symbol.name in working.solver.results)
    plan = working.solver.plan(offered).towards(name)

    def slipped(edit: Edit, sample: Sample) -> Values:
        return edit.applied(plan, sample.givens | sample.values)

    for edit in edits_towards(working.question.exercise, name, offered):
        if _agrees(part, formula, usual, partial(slipped, edit)):
            return replace(found_slip(working, edit, points, "this formula"), note=units)
    if math.isclose(formula.evaluate(values), values[name], rel_tol=ROUNDED):
        note = (
            "This fits your own numbers, but not others. The formula must hold for any values of its symbols."
        )
        return Mark("wrong", 0, points, note)
    if units:
        return Mark("wrong", 0, points, units, mistake="wrong dimension")
    return Mark("wrong", 0, points, "This is not equivalent to the right formula.")


def _samples(working: Working, part: FormulaPart, formula: Formula, *, fixed: bool = True) -> list[Sample]:
    # A rounded number may stand for a constant of nature, so those keep their values then.
    exercise, wanted = working.question.exercise, (part.step.name,)
    return samples(exercise, part.symbols, wanted, constants=not formula.has_decimals, fixed=fixed)


def _usual(sample: Sample) -> Values:
    return sample.values


def _agrees(
    part: FormulaPart,
    formula: Formula,
    points: Iterable[Sample],
    result: Callable[[Sample], Values] = _usual,
    symbols: Callable[[Sample], Values] = _usual,
) -> bool:
    compared = 0
    for sample in points:
        right = result(sample)[part.step.name]
        if math.isnan(right):
            continue
        values = symbols(sample)
        scale = min(formula.magnitude(values), 1e3 * abs(right) if right else math.inf)
        allowed = ROUNDED * min(scale, 5 * abs(right)) if formula.has_decimals else EXACT * scale
        if not abs(formula.evaluate(values) - right) <= max(allowed, EXACT * abs(right)):
            return False
        compared += 1
    return compared > 1


def _is_worth_following(working: Working, part: FormulaPart, formula: Formula, *, is_located: bool) -> bool:
    value = formula.evaluate(working.question.values)
    return is_worth_following(part.step, value) and (
        is_located or _has_the_right_unit(working, part, formula)
    )


def _has_the_right_unit(working: Working, part: FormulaPart, formula: Formula) -> bool:
    return is_same_scale(scales_by(formula, part.symbols, working.question), scale_of(part.step))
