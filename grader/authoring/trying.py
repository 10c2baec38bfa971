"""Trying one exercise, with no assignment: solve it, mark an answer, preview its sheet."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from grader.bank import load_exercise
from grader.errors import RadgraderError
from grader.marking.marker import mark_reading
from grader.marking.marks import Mark
from grader.marking.typed import Unreadable, read_quantity
from grader.model.drawing import draws
from grader.model.exercise import Exercise
from grader.model.key import question_data
from grader.model.quantities import Listed
from grader.model.reading import Answer, Reading
from grader.model.sheet import Heading, Question, Sheet
from grader.model.sheet_code import make_sheet_code
from grader.model.student import Student
from grader.suggestions import nearest

Givens = Mapping[str, float | str]


def solve(exercise: str | Path, *, seed: int | None = None, givens: Givens | None = None) -> dict[str, Any]:
    """Givens and answers in SI, of the example unless there is a seed. A bare value in `givens` is SI."""
    return question_data(make_question(load_exercise(exercise), seed, givens))


def mark(
    part: str,
    answer: Answer,
    *,
    seed: int | None = None,
    givens: Givens | None = None,
    earlier: Mapping[str, Answer] | None = None,
) -> Mark:
    """Mark an answer to a part such as "cupola.Q". `earlier` holds answers to other parts, by their names."""
    exercise, name = split_key(part)
    return mark_part(make_question(load_exercise(exercise), seed, givens), name, answer, earlier or {})


def split_key(key: str) -> tuple[str, str]:
    exercise, _, part = key.rpartition(".")
    if not exercise:
        raise RadgraderError(f"Name the part as EXERCISE.PART, such as cupola.Q, not {key!r}.")
    return exercise, part


def mark_part(question: Question, name: str, answer: Answer, earlier: Mapping[str, Answer]) -> Mark:
    answers = {question.key(each): typed for each, typed in {**earlier, name: answer}.items()}
    for key in answers:
        if key not in question.slot_keys:
            hint = (
                nearest(key, question.slot_keys, 0.85)
                or f"Its parts are {', '.join(part.name for part in question.parts)}."
            )
            raise RadgraderError(f"There is no part {key!r}. {hint}")
    whole = mark_reading([question], Reading("notebook", answers))[question.key(name.partition("[")[0])]
    return whole.cells.get(name, whole)


def make_question(exercise: Exercise, seed: int | None = None, givens: Givens | None = None) -> Question:
    variant = draws.example(exercise) if seed is None else draws.draw(exercise, seed)
    if givens:
        chosen = {name: _si_value(exercise, name, value) for name, value in givens.items()}
        variant = draws.with_givens(
            exercise, variant.values | _with_properties(exercise, chosen), "example" if seed is None else seed
        )
    return Question.whole(exercise, variant)


def sample_sheet(question: Question) -> Sheet:
    code = make_sheet_code("preview", question.exercise.name)
    return Sheet(Student("sample", "Sample Student"), code, (question,), Heading("Preview"))


def _with_properties(exercise: Exercise, chosen: dict[str, float]) -> dict[str, float]:
    """A pick brings its properties, unless they are set too."""
    for given in exercise.solver.givens:
        if isinstance(given, Listed) and given.by and chosen.get(given.by.name) in given.by.options:
            chosen.setdefault(given.name, given.options[given.by.options.index(chosen[given.by.name])])
    return chosen


def _si_value(exercise: Exercise, name: str, value: float | str) -> float:
    known = {given.name: given for given in exercise.solver.givens}
    if name not in known:
        hint = nearest(name, known) or f"Its givens are {', '.join(known)}."
        raise RadgraderError(f"{exercise.name} has no given {name!r}. {hint}")
    if isinstance(pick := known[name], Listed) and pick.labels:
        options = {label.casefold(): option for label, option in zip(pick.labels, pick.options, strict=True)}
        if (label := str(value).strip().casefold()) not in options:
            raise RadgraderError(f"{name} is one of {', '.join(pick.labels)}, not {value!r}.")
        return options[label]
    try:
        readings = read_quantity(value, known[name].unit.si)
    except Unreadable as error:
        raise RadgraderError(f"The value of {name} cannot be read. {error}") from error
    if len(readings) > 1:
        raise RadgraderError(f"The value of {name} could be {readings[0].shown} or {readings[1].shown}.")
    return readings[0].value
