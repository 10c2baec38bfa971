"""The declarations of an exercise's parts."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from grader.errors import ExerciseError
from grader.model import parts
from grader.model.declaring.definition import calling_line, checked_name
from grader.model.declaring.relating import Relating
from grader.model.formulas.closed_forms import expanded
from grader.model.formulas.expressions import Expr, Expression
from grader.model.measures.dimensions import check_dimension
from grader.model.measures.units import parse_unit
from grader.model.quantities import Balance, Constant, Given, Quantity, Result
from grader.model.solving.plan import reach
from grader.model.solving.troubles import check_solvable


class Asking(Relating):
    """The layer of `Exercise` that says what is asked, and how close an answer must be."""

    def __init__(self, notation: Mapping[str, str]) -> None:
        super().__init__(notation)
        self.parts: dict[str, parts.Part] = {}

    def ask(
        self,
        step: Expr,
        prompt: str,
        *,
        points: float = 1,
        tolerance: float | None = None,
        example: float | None = None,
        whole: bool = False,
    ) -> None:
        """Ask for a step's value. `example` is that value for the example givens, from another source."""
        asked = self.solver.step(step)
        self._add(
            parts.NumberPart(
                name=asked.name,
                prompt=prompt,
                points=points,
                step=asked,
                tolerance=_tolerance(tolerance, asked),
                example=None if example is None else asked.unit.to_si(example),
                is_whole=whole,
            )
        )

    def ask_table(
        self,
        name: str,
        cells: Sequence[Sequence[Expr]],
        prompt: str,
        *,
        rows: Sequence[str],
        columns: Sequence[str],
        points: float = 1,
        tolerance: float | None = None,
        example: Sequence[Sequence[float]] | None = None,
    ) -> None:
        """Ask for a table of steps in one unit. Its cells share the points."""
        steps = tuple(tuple(self.solver.step(cell) for cell in row) for row in cells)
        for table in (steps, example or steps):
            if not rows or not columns or [len(row) for row in table] != [len(columns)] * len(rows):
                raise ExerciseError(f"the table {name} should have {len(rows)} rows of {len(columns)} cells")
        for labels in (rows, columns):
            if len(set(labels)) < len(labels) or not all(re.fullmatch(r"\w+", label) for label in labels):
                raise ExerciseError("rows and columns are labelled by distinct words or numbers")
        unit = steps[0][0].unit
        if any(step.unit != unit for row in steps for step in row):
            raise ExerciseError(f"the cells of the table {name} should have one unit")
        self._add(
            parts.TablePart(
                name=name,
                prompt=prompt,
                points=points,
                rows=tuple(rows),
                columns=tuple(columns),
                cells=steps,
                tolerance=_tolerance(tolerance, steps[0][0]),
                example=tuple(tuple(map(unit.to_si, row)) for row in example) if example else None,
            )
        )

    def ask_formula(
        self, step: Expr, prompt: str, symbols: Sequence[Expr], *, name: str = "", points: float = 1
    ) -> None:
        """Ask for a step as a formula in these symbols."""
        asked = self.solver.step(step)
        offered = self._offered(asked, symbols)
        if self.solver.owners:
            expanded(self.solver, step, {quantity.name for quantity in offered})
        self._add(
            parts.FormulaPart(
                name=name or asked.name, prompt=prompt, points=points, step=asked, symbols=offered
            )
        )

    def ask_function(
        self,
        name: str,
        step: Expr,
        prompt: str,
        arguments: Sequence[Expr],
        *,
        points: float = 1,
        tolerance: float | None = None,
    ) -> None:
        """Ask, in notebooks only, for a Python function from these arguments to a step, all in SI."""
        asked = self.solver.step(step)
        offered = self._offered(asked, arguments, implied=self.solver.constants)
        self._add(
            parts.FunctionPart(
                name=name,
                prompt=prompt,
                points=points,
                step=asked,
                arguments=offered,
                tolerance=_tolerance(tolerance, asked),
            )
        )

    def ask_equation(
        self,
        name: str,
        balance: Balance,
        prompt: str,
        symbols: Sequence[Expr],
        *,
        unknowns: Sequence[Expr] | None = None,
        where: Mapping[Expr, Expr] | None = None,
        points: float = 1,
    ) -> None:
        """Ask for a balance in these symbols. `where` ties other offered symbols to the unknowns."""
        if not isinstance(balance, Balance):
            raise ExerciseError(f"the equation {name} needs what equation() returns, after its name")
        offered = tuple(map(self.solver.quantity, symbols))
        named = tuple(map(self.solver.step, unknowns or ()))
        free = named if unknowns is not None else self._unknowns_of(balance, offered)
        ties = {
            self.solver.step(symbol).name: self.solver.expression(e) for symbol, e in (where or {}).items()
        }
        needed = {*balance.left.names, *balance.right.names, *(step.name for step in named), *ties}
        if not free:
            raise ExerciseError(f"the equation {name} needs at least one unknown")
        if lacking := sorted(needed - {quantity.name for quantity in offered}):
            raise ExerciseError(f"the equation {name} must also offer {', '.join(lacking)}")
        self._add(
            parts.EquationPart(
                name=name,
                prompt=prompt,
                points=points,
                balance=balance,
                symbols=offered,
                unknowns=free,
                where=ties,
            )
        )

    def ask_curve(
        self,
        name: str,
        function: Callable[[float, Mapping[str, float]], float] | Expr,
        prompt: str,
        *,
        x: tuple[str, str] | None = None,
        y: str = "",
        start: Expr = None,
        limit: Expr,
        until: Expr,
        points: float = 1,
    ) -> None:
        """Ask for the curve from `start` towards `limit`: of an evolving quantity, or `function(x, values)`.

        A function needs `x`, a symbol and a unit, and `y` and `start`.
        """
        if getattr(function, "is_Symbol", False):
            state = self._state(function)
            first = state.expression.expr
            x, y = x or (self.clock[0], self.clock[1].text), y or state.tex
            start, function = start or (first if first.is_Symbol else function), state.name
        if x is None or start is None or not y:
            raise ExerciseError('the curve of a function needs x=("t", "s"), y="T" and start=')
        span, x_unit = self.solver.expression(until), parse_unit(x[1])
        check_dimension(span.expr, x_unit.dimension, self.solver.quantities, "until")
        self._add(
            parts.CurvePart(
                name=name,
                prompt=prompt,
                points=points,
                x_name=x[0],
                x_unit=x_unit,
                y_name=y,
                function=function,
                until=span,
                start=self.solver.quantity(start),
                limit=self.solver.quantity(limit),
            )
        )

    def ask_choice(
        self,
        name: str,
        prompt: str,
        *,
        right: str | Sequence[str] | Mapping[str, Expr],
        wrong: Mapping[str, str] | None = None,
        reasoning: str,
        many: bool = False,
        points: float = 1,
    ) -> None:
        """Ask for one option, or for all that apply if `right` is a list or `many` is set.

        `right` may map each option to the condition under which it is right. `wrong` gives feedback.
        """
        wrong = wrong or {}
        if not isinstance(wrong, Mapping) or not isinstance(right, str | Sequence | Mapping):
            raise ExerciseError(
                'write right="…" or right=["…", "…"], and wrong={"an option": "its feedback"}'
            )
        tests: dict[str, Expression | bool]
        if isinstance(right, Mapping):
            tests = {text: test is True or self._comparison(test) for text, test in right.items()}
        else:
            tests = dict.fromkeys([right] if isinstance(right, str) else right, True)
        is_contrary = any(tests.get(text) is True for text in wrong)
        tests |= {text: False for text in wrong if text not in tests}
        if (
            is_contrary
            or not right
            or len(tests) > len(parts.LETTERS)
            or all(t is True for t in tests.values())
        ):
            raise ExerciseError(
                f"a choice has 1 to {len(parts.LETTERS) - 1} wrong options besides the right one"
            )
        self._add(
            parts.ChoicePart(
                name=name,
                prompt=prompt,
                points=points,
                options=tuple(tests),
                hints=tuple(wrong.get(text, "") for text in tests),
                tests=tuple(tests.values()),
                is_many=many or not isinstance(right, str | Mapping),
                reasoning=reasoning,
            )
        )

    def ask_text(self, name: str, prompt: str, *, rubric: Sequence[str], points: float = 1) -> None:
        """Ask for words. The instructor marks them against the rubric."""
        if isinstance(rubric, str) or not rubric:
            raise ExerciseError("a rubric is a list of what a good answer says")
        self._add(parts.TextPart(name=name, prompt=prompt, points=points, rubric=tuple(rubric)))

    def _add(self, part: parts.Part) -> None:
        if checked_name(part.name) in self.parts:
            raise ExerciseError(f"two parts are called {part.name!r}")
        if not 0 < part.points < math.inf:
            raise ExerciseError("a part is worth more than 0 points")
        self.parts[part.name] = replace(part, origin=calling_line())

    def _unknowns_of(self, balance: Balance, offered: Sequence[Quantity]) -> tuple[Result, ...]:
        names = reach([*balance.residual.names, *(quantity.name for quantity in offered)], self.solver.ways)
        results = (self.solver.results[name] for name in dict.fromkeys((*names, *self.solver.rates)))
        return tuple(results) if names else ()

    def _offered(
        self, step: Result, symbols: Sequence[Expr], implied: Sequence[Constant] = ()
    ) -> tuple[Quantity, ...]:
        check_solvable(self.solver)
        offered = tuple(map(self.solver.quantity, symbols))
        names = {quantity.name for quantity in (*offered, *implied)}
        needed = self.solver.inputs(step, stop=names) - names
        if lacking := sorted(n for n in needed if isinstance(self.solver.quantities[n], Given | Constant)):
            raise ExerciseError(f"{step.name} cannot be written without {', '.join(lacking)}")
        if step in offered:
            raise ExerciseError(f"{step.name} is asked for, so it cannot be offered too")
        return offered


def _tolerance(chosen: float | None, step: Result) -> float:
    if chosen is not None and not 0 < chosen < 1:
        raise ExerciseError("a tolerance is a fraction of the answer, such as 0.02")
    return chosen or parts.default_tolerance(step.unit)
