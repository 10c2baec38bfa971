"""Marking a Python function by what it returned in the sandbox."""

from collections.abc import Mapping
from contextlib import suppress

from grader.marking.marks import Mark
from grader.marking.typed import Unreadable, read_quantity
from grader.marking.working import Working, is_trivial
from grader.model.parts import FunctionPart, Slot
from grader.model.reading import Answer
from grader.model.solving.rules import Rule, Way


def mark_function(working: Working, part: FunctionPart, answer: Answer) -> Mark:
    question, points = working.question, part.points
    calls = question.variant.calls[part.name]
    outputs = answer.get("outputs") if isinstance(answer, dict) else None
    if not isinstance(outputs, list) or len(outputs) != len(calls):
        return Mark("unreadable", 0, points, "This part takes a Python function, in a notebook that is run.")
    slot = Slot(part.name, part.step, part.tolerance, None)
    returned = [_numbers(output, part) for output in outputs]

    def hits(ways: Mapping[str, Way], changes: Mapping[str, Rule]) -> int:
        name = part.step.name
        found = (working.solver.solve(call, ways=ways, changes=changes, only=(name,))[name] for call in calls)
        return sum(
            any(slot.accepts(value, result) for value in readings)
            and not (ways and is_trivial(part.step, result))
            for readings, result in zip(returned, found, strict=True)
        )

    right = hits({}, {})
    if right == len(calls):
        return Mark("correct", points, points, f"Correct for all {len(calls)} test inputs.")
    if (own := working.own_parts(part.step.name)) and hits(working.ways, {}) == len(calls):
        return working.followed(own, points)
    if found := [m for m in question.exercise.mistakes if hits({}, m.changes) == len(calls)]:
        return working.named(found, points)
    note = f"It returned the right value for {right} of {len(calls)} test inputs."
    errors = [str(output["error"]) for output in outputs if isinstance(output, dict) and "error" in output]
    if errors:
        note += f" It failed with: {errors[0]}"
    elif not any(returned):
        note += " It did not return a number."
    if right > len(calls) / 2:
        return Mark("partial", points * right / len(calls), points, note)
    return Mark("wrong", 0, points, note)


def _numbers(output: Answer, part: FunctionPart) -> list[float]:
    with suppress(Unreadable):
        return [reading.value for reading in read_quantity(output, part.step.unit.si)]
    return []
