"""The declarations of an exercise's parameter generator and reference solver."""

import keyword
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from types import FrameType

import sympy

from grader.errors import ExerciseError
from grader.model.declaring.givens import Named, bounds_in_si, listed_given, ranged_given
from grader.model.declaring.notation import tex_of
from grader.model.declaring.picks import Pick
from grader.model.formulas.expressions import Expr, Expression
from grader.model.measures.dimensions import (
    UnitsDisagree,
    check_dimension,
    dimension_of,
    is_temperature_difference,
)
from grader.model.measures.units import parse_unit
from grader.model.quantities import POSITIVE, Balance, Bounds, Listed, Quantity, Step
from grader.model.solver import Solver

_TAKEN_IN_NOTEBOOKS = ("answer", "SHEET")


@dataclass(frozen=True)
class Condition:
    test: Expression
    reason: str  # empty if it only steers the draws
    origin: str = field(default_factory=lambda: calling_line())


class Definition:
    """The layer of `Exercise` that says what is given and how it is solved."""

    def __init__(self, notation: Mapping[str, str]) -> None:
        self.solver = Solver()
        self.conditions: list[Condition] = []
        self.balances: list[Balance] = []
        self.notation = notation

    def given(
        self,
        name: str,
        meaning: str,
        low: float | Sequence[float] | Sequence[str],
        high: float | None = None,
        step: float = 1,
        unit: str = "",
        *,
        example: float | str | None = None,
        above: Expr = None,
        by: Expr = None,
        shown: bool = True,
        within: Bounds | None = None,
        tex: str = "",
    ) -> Expr:
        """A given drawn from low to high in round steps, fixed at `low`, or picked from the list `low`.

        All numbers are in `unit`. `above` makes the range count from another given, and `by` makes the list
        follow another list's pick. `within` is what is physically possible.
        """
        if not isinstance(meaning, str):
            raise ExerciseError(f'the name is followed by a meaning in words: given("{name}", "…", …)')
        if not isinstance(unit, str) or any(isinstance(number, str) for number in (low, high, step)):
            raise ExerciseError(
                f'write a range as low, high, step, "unit", with decimal points, and a fixed value or a list '
                f'as given("{name}", "…", 9.81, unit="m/s²")'
            )
        named = Named(checked_name(name), self._tex(name, tex), meaning, parse_unit(unit), within, shown)
        base, leader = (self._earlier(symbol) for symbol in (above, by))
        if isinstance(low, list | tuple | range):
            self.solver.add(listed_given(named, low, example, leader))
        elif leader or isinstance(low, Sequence) or isinstance(example, str):
            raise ExerciseError(f"by= and a named example go with a list of values, which {name} lacks")
        else:
            self.solver.add(ranged_given(named, low, low if high is None else high, step, example, base))
        given = self.solver.givens[-1]
        return Pick.of(given) if isinstance(given, Listed) and given.labels else sympy.Symbol(name)

    def step(
        self,
        name: str,
        expr: Expr,
        unit: str,
        reasoning: str,
        *,
        within: Bounds = POSITIVE,
        also: Sequence[Expr] = (),
        meaning: str = "",
        tex: str = "",
    ) -> Expr:
        """A step of the solution: a formula in SI values, shown and asked in `unit`.

        `also` lists other right formulas for it, so that follow-through marks find a student's own route.
        """
        parsed = parse_unit(unit)
        routes = tuple(self.solver.expression(route) for route in (expr, *also))
        for route in routes:
            check_dimension(route.expr, parsed.dimension, self.solver.quantities, name)
        # Taken for a temperature, a rise of 20 K would be printed as −253 °C, and "20 °C" be marked wrong.
        if parsed.is_absolute_temperature and is_temperature_difference(
            routes[0].expr, self.solver.quantities
        ):
            raise UnitsDisagree(f'{name} is a difference of temperatures, so its unit is "ΔK", not "{unit}"')
        self.solver.add(
            Step(
                name=checked_name(name),
                tex=self._tex(name, tex),
                meaning=meaning,
                unit=parsed,
                bounds=bounds_in_si(within, parsed),
                routes=routes,
                reasoning=reasoning,
                origin=calling_line(),
            )
        )
        return sympy.Symbol(name)

    def balance(self, left: Expr, right: Expr, reasoning: str, *, gives: Expr, start: Expr = None) -> Balance:
        """The balance that the step `gives` is solved from. The steps from `start` on define its terms."""
        sides = self._sides(left, right)
        balance = Balance(
            name=f"balance {len(self.balances) + 1}",
            left=sides[0],
            right=sides[1],
            reasoning=reasoning,
            start=self.solver.step(gives if start is None else start),
            gives=self.solver.step(gives),
            origin=calling_line(),
        )
        self.balances.append(balance)
        return balance

    def keep(self, *conditions: Expr) -> None:
        """Draw only numbers for which these hold. They compare SI values."""
        self.conditions += [Condition(self._comparison(condition), "") for condition in conditions]

    def require(self, condition: Expr, reason: str) -> None:
        """A condition of physics. It holds for draws, and for values set by hand too."""
        self.conditions.append(Condition(self._comparison(condition), reason))

    def _sides(self, left: Expr, right: Expr) -> tuple[Expression, Expression]:
        sides, known = (self.solver.expression(left), self.solver.expression(right)), self.solver.quantities
        whole = next((side.expr for side in sides if side.expr != 0), sides[0].expr)
        check_dimension(sides[1].expr, dimension_of(whole, known), known, "the right side")
        return sides

    def _tex(self, name: str, chosen: str = "") -> str:
        return chosen or tex_of(name, self.notation)

    def _earlier(self, symbol: Expr) -> Quantity | None:
        if symbol is None:
            return None
        return self.solver.quantities.get(getattr(symbol, "name", "")) or self.solver.quantity(symbol)

    def _comparison(self, condition: Expr) -> Expression:
        if not isinstance(condition, sympy.logic.boolalg.Boolean) or condition.is_Atom:
            hint = ". For a == b write Eq(a, b), with Eq from sympy" if isinstance(condition, bool) else ""
            raise ExerciseError(f"expected a comparison such as T2 < T1, not {condition!r}{hint}")
        return self.solver.expression(condition)


def checked_name(name: str) -> str:
    if not (name.isidentifier() and name.isascii()) or keyword.iskeyword(name) or name in _TAKEN_IN_NOTEBOOKS:
        raise ExerciseError(f"{name!r} cannot be a variable in a student's notebook; choose another name")
    return name


def calling_line() -> str:
    """Where the exercise module called in from."""
    frame: FrameType = sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(("grader.model", "grader.physics")):
        frame = frame.f_back
    return f"{frame.f_code.co_filename}, line {frame.f_lineno}"
