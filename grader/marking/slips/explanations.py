"""What a located slip means: whether the other answers allow it, how it is said, and what is carried on."""

import math
from collections.abc import Iterator

from grader.marking.follow_through.routes import Route
from grader.marking.marks import Mark
from grader.marking.slips.twins import reused
from grader.marking.working import Departure, Working
from grader.model.edits.edit import Edit, called, tried
from grader.model.mistakes import Mistake
from grader.model.parts import Slot
from grader.model.quantities import Outcome, Unknown
from grader.model.solver import Solver
from grader.model.solving.rules import Implicit, Reached, Rule, Values, Way

_CLOSELY = 0.3  # of the tolerance


def found_slip(working: Working, edit: Edit, points: float, what: str) -> Mark:
    solver = working.solver
    hint = f"You get {what} if {edit.sentence(solver)}."
    return working.credited(
        Mark("wrong", 0, points, hint=hint, mistake=edit.name(solver), place=edit.place(solver))
    )


def swapped_with(working: Working, slot: Slot, value: float, points: float) -> Mark | None:
    true = working.question.values
    for other in working.slots:
        name, theirs = other.step.name, working.numbers.get(other.step.name, math.nan)
        is_alike = other.step is not slot.step and other.step.unit.dimension == slot.step.unit.dimension
        if is_alike and other.accepts(value, true[name]) and slot.accepts(theirs, true[slot.step.name]):
            pair = [step for step in working.solver.results.values() if step in (slot.step, other.step)]
            hint = f"It looks as if your ${pair[0].tex}$ and ${pair[1].tex}$ are swapped."
            named = " and ".join(called(step, typeset=False) for step in pair) + " swapped"
            place = f"Look again at what ${slot.step.tex}$ stands for."
            return working.credited(Mark("wrong", 0, points, hint=hint, mistake=named, place=place))
    return None


def contradicts(working: Working, target: str, slip: Edit | Mistake) -> bool:
    """Whether the slip would have spoilt another answer that is right, other than by way of this one."""
    solver, true = working.solver, working.question.values
    # A declared mistake with a given, such as °C, can be made in one part alone.
    numbers = working.numbers if isinstance(slip, Edit) else working.numbers.keys() & working.stated
    right = [
        slot
        for slot in working.slots
        if (name := slot.step.name) in numbers
        and name != target
        and slot.accepts(working.numbers[name], true[name])
    ]
    if not right:
        return False

    def spares_them(fixed: Values) -> bool:
        if isinstance(slip, Edit):
            values = slip.applied(solver.plan(fixed).towards(*(slot.step.name for slot in right)), true)
        else:
            changes = {name: new for name, new in slip.changes.items() if name not in working.question.givens}
            values = solver.solve(true, fixed=fixed, changes=changes)
        return all(slot.comes_close(values[slot.step.name], true[slot.step.name]) for slot in right)

    return not (spares_them({target: true[target]}) or spares_them({}))


def confirms(working: Working, target: str, edit: Edit, values: Values) -> bool:
    """Whether the slip gives another wrong answer on the sheet, which this one alone would not."""
    solver, true = working.solver, working.question.values
    slipped = edit.applied(solver.plan(), true)
    followed = tried(solver.plan({target}).after(target), {**true, target: values[target]})
    return any(
        abs(working.numbers[name] - slipped[name]) <= _CLOSELY * slot.margin(slipped[name])
        and not any(slot.accepts(working.numbers[name], other[name]) for other in (true, followed))
        for slot in working.slots
        if (name := slot.step.name) in working.numbers and name != target
    )


def carried(
    working: Working, slot: Slot, route: Route, slip: Edit | Mistake, values: Values
) -> Iterator[Departure]:
    """What was worked out once, and may be used again. The same slip with other quantities is a new one."""
    solver, target, parts = working.solver, slot.step.name, frozenset([slot.name.partition("[")[0]])
    others = {other.step.name for other in working.slots} - {target}
    if isinstance(slip, Mistake):
        ways, shifted = solver.ways_for(slip.changes), slip.changes.keys() & working.question.givens
    else:
        ways = {name: as_way(solver, name, rule) for name, rule in slip.rules.items()}
        shifted = set(slip.shifts)
    ways = {name: way for name, way in ways.items() if name not in others or name in route.plan.gives}
    shifted &= route.plan.names
    freed = frozenset([target] if shifted or target in solver.plan().after(*ways).gives else [])
    yield (lead := Departure(parts, ways, {name: values[name] for name in shifted}, freed))
    if isinstance(slip, Mistake) and (twin := reused(solver, lead)):
        yield twin
    # A given may be used rightly later on, beside what was worked out wrongly from it.
    if spoilt := [name for name in route.plan.after(*shifted).gives if name != target]:
        yield Departure(parts, ways, {name: values[name] for name in spoilt})


def as_way(solver: Solver, name: str, rule: Rule) -> Way:
    result = solver.results[name]
    if isinstance(result, Outcome):
        return Reached(result.way.kind, result.way.state, rule)
    return Implicit(rule) if isinstance(result, Unknown) else rule
