"""What one student is set: questions with their own numbers, under a heading."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal

from grader.errors import ExerciseError
from grader.model.declaring.blame import located
from grader.model.exercise import Exercise
from grader.model.measures.customary import customary, is_customary
from grader.model.measures.numbers import round_to, round_up
from grader.model.measures.units import Unit
from grader.model.parts import LETTERS, ChoicePart, CurvePart, FunctionPart, Part
from grader.model.quantities import Quantity, is_named
from grader.model.student import Student
from grader.model.values import Values
from grader.model.variant import Variant


@dataclass(frozen=True, eq=False)
class Question:
    exercise: Exercise
    variant: Variant
    parts: tuple[Part, ...]  # those that are set, with the assignment's points and tolerances

    @classmethod
    def whole(cls, exercise: Exercise, variant: Variant) -> "Question":
        return cls(exercise, variant, tuple(exercise.parts.values()))

    @property
    def values(self) -> dict[str, float]:
        """Givens, constants and every step, so not for a handout."""
        return self.variant.values

    @property
    def givens(self) -> dict[str, float]:
        return {given.name: self.values[given.name] for given in self.exercise.solver.givens}

    @cached_property
    def variables(self) -> dict[str, float]:
        """The numbers that a notebook defines."""
        solver = self.exercise.solver
        numbers = (given for given in solver.givens if given.is_shown and not is_named(given))
        known = {given: self.values[given.name] for given in numbers} | {c: c.value for c in solver.constants}
        return {quantity.name: self._in_notebook(quantity, value) for quantity, value in known.items()}

    def notebook_unit(self, quantity: Quantity) -> Unit:
        return customary(quantity.unit) if self.is_customary_notebook else quantity.unit.si

    @cached_property
    def is_customary(self) -> bool:
        """Whether it is set and answered in US customary units."""
        asked = (slot.step for part in self.exercise.parts.values() for slot in part.slots())
        return all(any(is_customary(q.unit) for q in group) for group in (self.exercise.solver.givens, asked))

    @cached_property
    def is_customary_notebook(self) -> bool:
        """A function is called in SI, so beside one the givens are in SI too."""
        has_function = any(isinstance(part, FunctionPart) for part in self.exercise.parts.values())
        return self.is_customary and not has_function

    def _in_notebook(self, quantity: Quantity, value: float) -> float:
        return (
            round_to(self.notebook_unit(quantity).from_si(value), 12) if self.is_customary_notebook else value
        )

    @property
    def slot_keys(self) -> list[str]:
        """The key of every part, and of every cell of a table."""
        names = (name for part in self.parts for name in (part.name, *(slot.name for slot in part.slots())))
        return [self.key(name) for name in dict.fromkeys(names)]

    @cached_property
    def shown(self) -> Values:
        return Values(self.exercise.solver, self.values)

    def key(self, name: str) -> str:
        """The full name of a part or a cell, such as "cupola.Q"."""
        return f"{self.exercise.name}.{name}"

    def letter(self, part: Part) -> str:
        rounds, place = divmod([each.name for each in self.parts].index(part.name), 26)
        return chr(ord("a") + place) * (rounds + 1)

    def options(self, part: ChoicePart) -> dict[str, str]:
        """The options by letter, in this student's order."""
        order = self.variant.orders[part.name]
        return {LETTERS[i]: self.shown.fill(part.options[option]) for i, option in enumerate(order)}

    def right_letter(self, part: ChoicePart | CurvePart) -> str:
        """Several, where all that apply are ticked: "A, C"."""
        right = part.right(self.values) if isinstance(part, ChoicePart) else [0]
        return ", ".join(
            LETTERS[i] for i, option in enumerate(self.variant.orders[part.name]) if option in right
        )

    def span(self, part: CurvePart) -> float:
        """Where a curve ends, in its x unit. It is printed, so it is too coarse to tell an answer."""
        return round_up(part.x_unit.from_si(part.until(self.values)))

    def curve(self, part: CurvePart, count: int = 41) -> list[tuple[float, float]]:
        """The reference curve, in SI."""
        end = part.x_unit.to_si(self.span(part))
        xs = [end * i / (count - 1) for i in range(count)]
        if isinstance(part.function, str):
            return list(
                zip(xs, self.exercise.solver.motion().course(self.values, part.function, xs), strict=True)
            )
        try:
            return [(x, float(part.function(x, self.values))) for x in xs]
        except Exception as error:  # an author's function may raise anything
            file = Path(part.origin.rpartition(", line ")[0])
            raise ExerciseError(f"{located(error, file)} (in the curve {part.name})") from error

    def calls(self, part: FunctionPart) -> list[dict[str, float]]:
        """All values of each hidden call."""
        return [self.exercise.solver.solve(givens) for givens in self.variant.calls[part.name]]


@dataclass(frozen=True)
class Exam:
    """What an exam's cover states."""

    duration: str = ""
    aids: str = ""  # Markdown


@dataclass(frozen=True)
class Heading:
    title: str = "Problem set"
    course: str = ""
    due: str = ""  # as it is printed
    instructions: str = ""  # Markdown
    paper: Literal["a4", "letter"] = "a4"
    exam: Exam | None = None
    logo: str = ""  # a picture in the assignment's folder


@dataclass(frozen=True)
class Sheet:
    student: Student
    code: str
    questions: tuple[Question, ...]
    heading: Heading = field(default_factory=Heading)

    @property
    def points(self) -> dict[str, float]:
        """What each part is worth, by its key, in the sheet's order."""
        return {q.key(part.name): part.points for q in self.questions for part in q.parts}
