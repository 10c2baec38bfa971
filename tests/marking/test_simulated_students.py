"""Simulated students, over many draws of every exercise."""

import math
import random
from functools import cache

import pytest

from grader.authoring.verification import students
from grader.bank import Bank
from grader.marking.copying import ClassKey
from grader.marking.marker import mark_reading
from grader.marking.working import is_worth_following
from grader.model.drawing.draws import draw
from grader.model.reading import Reading
from grader.model.sheet import Question

NAMES = list(Bank().paths)
SIX = ["cupola", "bowl", "wedge", "atmosphere", "kebab", "collector"]


@cache
def question(name, seed):
    exercise = Bank().load(name)
    return Question.whole(exercise, draw(exercise, seed))


def marks_of(questions, answers, credit=1):
    marks = mark_reading(questions, Reading("pdf", answers), credit)
    return {key: mark for key, mark in marks.items() if key in answers}


def slots_of(asked):
    return [slot for part in asked.parts for slot in part.slots()]


@pytest.mark.parametrize("name", NAMES)
def test_careful_hand_work_always_gets_full_marks(name):
    for seed in range(8):
        asked = question(name, seed)
        marks = marks_of([asked], students.by_hand(asked))
        assert marks
        assert {mark.verdict for mark in marks.values()} == {"correct"}, seed


@pytest.mark.parametrize("name", NAMES)
def test_each_mistake_is_named_and_its_message_gives_no_answer_away(name):
    for seed in range(3):
        asked = question(name, seed)
        for mistake in asked.exercise.mistakes:
            marks = marks_of([asked], students.with_mistake(asked, mistake, figures=4))
            aimed = marks.get(asked.key(mistake.aims))
            if aimed and aimed.verdict == "follow-through":  # coupled to an earlier part, which pays for it
                aimed = next(mark for mark in marks.values() if mark.verdict != "correct")
            if aimed and aimed.verdict != "blank":
                assert aimed.score < aimed.max, (seed, mistake.name)
                assert mistake.name in aimed.mistake, seed
                for slot in asked.exercise.parts[mistake.aims].slots():
                    digits = f"{asked.values[slot.step.name]:.3g}"
                    assert len(digits) < 3 or digits not in aimed.hint


@pytest.mark.parametrize("name", NAMES)
def test_one_early_slip_costs_one_part(name):
    slips = 0
    for seed in range(2):
        asked = question(name, seed)
        for slot in (slot for slot in slots_of(asked) if asked.values[slot.step.name]):
            values = asked.exercise.solver.solve(
                asked.values, fixed={slot.step.name: 0.93 * asked.values[slot.step.name]}
            )
            changed = [s.step for s in slots_of(asked) if values[s.step.name] != asked.values[s.step.name]]
            if changed and all(is_worth_following(step, values[step.name]) for step in changed):
                marks = marks_of([asked], students.numbers_from(asked, values, figures=4))
                cells = [cell for mark in marks.values() for cell in mark.cells.values() or [mark]]
                assert sum(cell.score < cell.max for cell in cells) == 1, (seed, slot.name)
                slips += 1
    assert slips >= 2


def test_the_assignment_can_lower_follow_through():
    asked = question("collector", 0)
    answers = {"collector.Q_rad": 9000.0, "collector.eta": asked.values["Q_water"] / 9000}
    eta = marks_of([asked], answers, credit=0.5)["collector.eta"]
    assert (eta.verdict, eta.score) == ("follow-through", eta.max / 2)


def honest_work(asked, luck):
    """Known mistakes, misread givens, slips of arithmetic and guesses, carried on as a student would."""
    solver, kind = asked.exercise.solver, luck.random()
    if kind < 0.25:
        return students.with_mistake(asked, luck.choice(asked.exercise.mistakes), figures=3)
    if kind < 0.45:
        given = luck.choice(solver.givens)
        misread = given.value_at(
            luck.randrange(given.count), asked.values[given.above.name] if given.above else 0
        )
        values = solver.solve(asked.values | {given.name: misread})
    elif kind < 0.7:
        step = luck.choice(solver.steps).name
        values = solver.solve(
            asked.values, fixed={step: asked.values[step] * luck.choice([0.5, 0.8, 0.9, 1.1, 2])}
        )
    elif kind < 0.8:
        values = {name: value * math.exp(luck.gauss(0, 0.15)) for name, value in asked.values.items()}
    else:
        return students.by_hand(asked)
    return students.numbers_from(asked, values, figures=luck.choice([3, 4, 12]))


def class_key(sheets):
    keys = (
        (student, {q.key(slot.name): q.values[slot.step.name] for q in sheet for slot in slots_of(q)})
        for student, sheet in sheets.items()
    )
    return ClassKey(keys, len(sheets))


def sheets_of(size, names):
    return {f"s{seed}": [question(name, seed) for name in names] for seed in range(size)}


@pytest.mark.parametrize(
    ("size", "names"), [(200, ["collector", "cupola"]), (200, ["wedge"]), (30, SIX), (30, ["cupola"])]
)
def test_nobody_in_an_honest_class_is_flagged(size, names):
    luck, sheets = random.Random(1), sheets_of(size, names)
    key, wrong = class_key(sheets), 0
    for student, sheet in sheets.items():
        marks = marks_of(sheet, {k: v for asked in sheet for k, v in honest_work(asked, luck).items()})
        wrong += sum(mark.verdict != "correct" for mark in marks.values())
        assert key.resemblance(student, marks) is None
    assert wrong > size * len(names)


@pytest.mark.parametrize(
    ("size", "names", "copied"), [(200, SIX, 6), (200, SIX, 3), (30, SIX, 2), (8, ["cupola"], 1)]
)
def test_a_copied_sheet_is_traced_to_its_source(size, names, copied):
    sheets = sheets_of(size, names)
    key = class_key(sheets)
    for student, source in (("s1", "s2"), ("s3", "s7"), ("s5", "s0")):
        borrowed = [*sheets[source][:copied], *sheets[student][copied:]]
        answers = {k: v for asked in borrowed for k, v in students.by_hand(asked).items()}
        found = key.resemblance(student, marks_of(sheets[student], answers))
        assert found is not None, student
        assert found.classmate == source
