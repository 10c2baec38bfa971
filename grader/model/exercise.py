"""An exercise, as its module declares it."""

import inspect
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from grader.errors import ExerciseError
from grader.model.declaring.asking import Asking
from grader.model.declaring.lookups import Table
from grader.model.mistakes import Mistake
from grader.model.quantities import Unknown
from grader.model.solving.troubles import check_solvable
from grader.model.values import Values

Drawing = TypeVar("Drawing", bound=Callable[[Any, Values], None])


class Illustration(NamedTuple):
    draw: Callable[[Any, Values], None]
    alt: str
    in_solution: bool  # and nowhere else


class Exercise(Asking):
    """Givens, steps, parts, mistakes and a figure, declared in the order they are read.

    Wording is Markdown with LaTeX between dollar signs. `{{ R }}` in it prints the given R with its value.
    """

    def __init__(
        self,
        name: str,
        title: str,
        *,
        statement: str,
        assumptions: Sequence[str] = (),
        stars: int = 1,
        topics: Sequence[str] = (),
        notation: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(notation or {})
        if not re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII):
            raise ExerciseError(f"an exercise's name is letters, digits and underscores, unlike {name!r}")
        if stars not in (1, 2, 3):
            raise ExerciseError("stars is 1, 2 or 3")
        if isinstance(assumptions, str) or isinstance(topics, str):
            raise ExerciseError("assumptions and topics are lists of texts")
        self.name, self.title, self.stars, self.topics = name, title, stars, tuple(topics)
        self.statement = inspect.cleandoc(statement)
        self.assumptions = tuple(assumptions)
        self.mistakes: list[Mistake] = []
        self.tables: list[Table] = []
        self.file = Path(f"{name}.py")  # the loader says where; the exercise's pictures lie beside it
        self.illustrations: list[Illustration] = []
        self.drawing: Callable[[Any, Values], None] | None = None
        self.figure_alt = ""
        self.write_appendix: Callable[[Values], str] | None = None

    def mistake(self, name: str, message: str, changes: Mapping[Any, Any], *, aims: str = "") -> None:
        """A known mistake: other formulas for givens or steps, or another (left, right) for an equation.

        It aims at the first number or table part that it changes, unless `aims` names another part.
        """
        if not isinstance(message, str) or not isinstance(changes, Mapping):
            raise ExerciseError('write a mistake as mistake("name", "feedback", {step: its wrong formula})')
        check_solvable(self.solver)
        changed = self._changes(changes)
        for target in changed.keys() & self.solver.quantities.keys():
            self._check_order(target, changed[target].names)
        residuals = {name: change for name, change in changed.items() if name not in self.solver.quantities}
        if aims and aims not in self.parts:
            raise ExerciseError(f"the mistake aims at {aims!r}, which is not a part declared above it")
        if any(mistake.name == name for mistake in self.mistakes):
            raise ExerciseError(f"two mistakes are called {name!r}")
        aims = aims or self._first_part_using({*changed, *self.solver.ways_for(changed)})
        self.mistakes.append(Mistake(name, message, changed, residuals, aims))

    def table(self, title: str, columns: Mapping[str, str], rows: Sequence[Sequence[float]]) -> Table:
        """A table to print below the givens. `columns` maps names to units; the first is looked up."""
        self.tables.append(Table(title, columns, rows, self._tex))
        return self.tables[-1]

    def figure(self, alt: str, *, solution: bool = False) -> Callable[[Drawing], Drawing]:
        """Decorates `draw(fig, v)`, once for each figure. `alt` describes it to someone who cannot see it.

        With `solution`, only the worked solution shows the figure, and `v` holds the results too.
        """
        if not isinstance(alt, str):
            raise ExerciseError('describe the figure in words: @ex.figure("A wall with …")')

        def register(drawing: Drawing) -> Drawing:
            if len(inspect.signature(drawing).parameters) < 2:
                raise ExerciseError("a figure's function takes two arguments: def draw(fig, v)")
            self.illustrations.append(Illustration(drawing, " ".join(alt.split()), solution))
            if not (solution or self.drawing):
                self.drawing, self.figure_alt, _ = self.illustrations[-1]
            return drawing

        return register

    def appendix(self, write: Callable[[Values], str]) -> Callable[[Values], str]:
        """Decorates a function of the givens that returns Markdown, such as a table, to print below them."""
        self.write_appendix = write
        return write

    def _check_order(self, target: str, used: Sequence[str]) -> None:
        """A change may not rest on what follows from it, unless equations tie the two together anyway."""
        solver = self.solver
        if isinstance(solver.quantities[target], Unknown):
            return
        for name in solver.results.keys() & set(used) - {target}:
            follows = name in solver.plan().after(target).gives
            if target not in solver.results or (
                follows and name not in solver.inputs(solver.results[target])
            ):
                raise ExerciseError(f"the change to {target} uses the later step {name}")

    def _first_part_using(self, changed: set[str]) -> str:
        for part in self.parts.values():
            if any(changed & {slot.step.name, *self.solver.inputs(slot.step)} for slot in part.slots()):
                return part.name
        raise ExerciseError("the mistake changes no number or table asked above it; name its part with aims=")
