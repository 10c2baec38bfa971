"""Checks that put simulated students through the real marker."""

from collections.abc import Callable, Sequence

from grader.marking.marker import mark_reading
from grader.marking.marks import Mark
from grader.model.sheet import Question
from grader.submissions.reading import Reading
from grader.verification import students
from grader.verification.findings import Fault

MOST_SHARED = 0.10
_CLASSMATES = 20  # each sheet is compared with this many others


def check_full_marks(questions: Sequence[Question], student: Callable[[Question], students.Answers]) -> str:
    for seed, question in enumerate(questions):
        answers = student(question)
        for key, mark in _marks(question, answers).items():
            if key in answers and mark.verdict != "correct":
                raise Fault(
                    f"{key} = {str(answers[key])[:60]} is marked {mark.verdict}. {mark.message}", seed
                )
    return ""


def check_mistakes(questions: Sequence[Question]) -> str:
    """Each declared mistake costs marks in the part it aims at, and is named there."""
    for mistake in questions[0].exercise.mistakes:
        shown = 0
        for seed, question in enumerate(questions):
            key = question.key(mistake.aims)
            answer = students.with_mistake(question, mistake, figures=4).get(key)
            if answer is not None:
                mark = _marks(question, {key: answer})[key]
                if mark.score == mark.max or mistake.name not in mark.mistake:
                    raise Fault(f"the mistake {mistake.name!r} in {key} is not caught: {mark.message}", seed)
                shown += 1
        if not shown and any(questions[0].exercise.parts[mistake.aims].slots()):
            raise Fault(f"the mistake {mistake.name!r} leads to no value in {mistake.aims}", 0)
    return "" if questions[0].exercise.mistakes else "none"


def check_sharing(questions: Sequence[Question]) -> str:
    """The share of the points, on numbers that vary, for which a classmate's answer is right as well."""
    earned = worth = 0.0
    pairs = [
        (mine, questions[i - n])
        for i, mine in enumerate(questions)
        for n in range(1, min(_CLASSMATES, i) + 1)
    ]
    for part in questions[0].parts if pairs else ():
        slots = list(part.slots())
        for slot in slots:
            name = slot.step.name
            if len({f"{question.values[name]:.9g}" for question in questions}) > 1:
                shared = sum(slot.accepts(theirs.values[name], mine.values[name]) for mine, theirs in pairs)
                earned += part.points / len(slots) * shared / len(pairs)
                worth += part.points / len(slots)
    if not worth:
        if len(questions) > _CLASSMATES and any(slot for part in questions[0].parts for slot in part.slots()):
            raise Fault("every student has the same answers. Draw a given that they depend on", 0)
        return "none"
    if earned / worth >= MOST_SHARED and len(questions) > _CLASSMATES:
        raise Fault(
            f"a classmate's answers earn {earned / worth:.0%} of the points. Widen or refine the ranges", 0
        )
    return f"{earned / worth:.1%}"


def _marks(question: Question, answers: students.Answers) -> dict[str, Mark]:
    return mark_reading([question], Reading("notebook", answers))
