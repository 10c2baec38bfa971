"""All that an exercise says in Markdown, and where its module says it."""

from collections.abc import Iterator

from grader.model.exercise import Exercise
from grader.model.parts import ChoicePart, TextPart


def wording(exercise: Exercise) -> Iterator[str]:
    yield exercise.statement
    yield from exercise.assumptions
    yield from (step.reasoning for step in exercise.solver.results.values())
    yield from (balance.reasoning for balance in (*exercise.balances, *exercise.solver.equations))
    yield from map(str, exercise.tables)
    for part in exercise.parts.values():
        yield part.prompt
        if isinstance(part, ChoicePart):
            yield from (*part.options, part.reasoning)
    yield from remarks(exercise)


def remarks(exercise: Exercise) -> Iterator[str]:
    """The wording that goes with marks, and so also where no picture can, such as a terminal."""
    for part in exercise.parts.values():
        if isinstance(part, ChoicePart):
            yield from part.hints
        elif isinstance(part, TextPart):
            yield from part.rubric
    yield from (mistake.message for mistake in exercise.mistakes)


def place_of(fragment: str, source: str, file: object) -> str:
    """The file, with the first line that holds the fragment if one does."""
    start = fragment.strip().partition("\n")[0]
    for number, line in enumerate(source.split("\n"), 1):
        if not line.lstrip().startswith("#") and (start in line or start.replace("\\", "\\\\") in line):
            return f"{file}, line {number}"
    return str(file)
