"""The declarations of unknowns, of the equations that fix them, and of laws."""

from collections.abc import Mapping
from typing import Any

import sympy

from grader.errors import ExerciseError
from grader.model.declaring.definition import Definition, calling_line, checked_name
from grader.model.declaring.givens import bounds_in_si
from grader.model.formulas.expressions import Expr, Expression
from grader.model.measures.dimensions import check_dimension
from grader.model.measures.units import Unit, parse_unit
from grader.model.quantities import POSITIVE, SIGNED, Balance, Outcome, Step, Unknown, difference
from grader.model.solving.plan import reach
from grader.model.solving.rules import Reached


class Relating(Definition):
    """The layer of `Exercise` that says what holds, and leaves the solving to the engine."""

    def __init__(self, notation: Mapping[str, str]) -> None:
        super().__init__(notation)
        self.laws: list[Balance] = []
        self.alternatives: list[tuple[str, dict[str, Expression]]] = []  # each with its file and line
        self.clock = ("t", parse_unit("s"))  # the symbol and unit of what quantities evolve over

    def unknown(
        self, name: str, meaning: str, unit: str, *, within: tuple[Expr, Expr] = POSITIVE, tex: str = ""
    ) -> Expr:
        """A quantity that equations fix. `within` must hold one root only; its ends may be formulas."""
        if not isinstance(unit, str) or not isinstance(within, tuple | list) or len(within) != 2:
            raise ExerciseError(f'write unknown("{name}", "its meaning", "its unit", within=(low, high))')
        if None in within:
            raise ExerciseError("write math.inf or -math.inf for an open end of within=")
        parsed, limits = parse_unit(unit), list[Expression]()
        if any(isinstance(end, sympy.Basic) and not end.is_number for end in within):
            for end in (float(end) if end in (sympy.oo, -sympy.oo) else end for end in within):
                is_plain = isinstance(end, int | float)
                limits.append(self.solver.expression(parsed.to_si(end) if is_plain else end))
                if not is_plain:
                    check_dimension(end, parsed.dimension, self.solver.quantities, f"a bound of {name}")
            is_positive = parsed.is_absolute_temperature or within[0] == 0
            within = POSITIVE if is_positive else SIGNED
        elif not within[0] < within[1]:
            raise ExerciseError("within= takes the lower end first, and then a higher one")
        self.solver.add(
            Unknown(
                name=checked_name(name),
                tex=self._tex(name, tex),
                meaning=meaning,
                unit=parsed,
                bounds=bounds_in_si(within, parsed),
                limits=tuple(limits),
                reasoning="",
                origin=calling_line(),
            )
        )
        return sympy.Symbol(name)

    def equation(self, left: Expr, right: Expr, reasoning: str) -> Balance:
        """One of the equations that fix the unknowns. There are as many as there are unknowns."""
        equation = self._relation(f"equation {len(self.solver.equations) + 1}", left, right, reasoning)
        if not reach(equation.residual.names, self.solver.ways):
            raise ExerciseError(
                "the equation holds no unknown. Declare one, use a rate that evolving() returns, "
                "or state a true relation by law()"
            )
        self.solver.add(equation)
        return equation

    def law(self, left: Expr, right: Expr) -> None:
        """A true relation that the solution does not need, and that a student may use."""
        self.laws.append(self._relation(f"law {len(self.laws) + 1}", left, right, ""))

    def alternative(self, changes: Mapping[Any, Any]) -> None:
        """Another right method that changes several steps or equations at once."""
        self.alternatives.append((calling_line(), self._changes(changes)))

    def evolving(
        self,
        name: str,
        meaning: str,
        unit: str,
        *,
        start: Expr,
        over: tuple[str, str] = ("t", "s"),
        within: tuple[float, float] = POSITIVE,
        tex: str = "",
    ) -> tuple[Expr, Expr]:
        """A quantity that changes from `start`, and its rate, which is an unknown for an equation to fix.

        Outside `time_until`, `value_at` and `steady`, both stand for their values at the start.
        """
        clock = (self._tex(over[0]), parse_unit(over[1]))
        if self.solver.rates and clock != self.clock:
            raise ExerciseError("all quantities of an exercise evolve over the same variable")
        self.clock, shown = clock, self._tex(name, tex)
        reasoning = f"At the start, where ${clock[0]} = 0$, the {meaning} is known."
        state = self.step(name, start, unit, reasoning, within=within, meaning=meaning, tex=tex)
        rate = self.unknown(
            f"d{name}d{over[0]}",
            f"rate of change of the {meaning}",
            _rate_unit(parse_unit(unit), clock[1]),
            within=SIGNED,
            tex=rf"\frac{{\mathrm{{d}}{shown}}}{{\mathrm{{d}}{clock[0]}}}",
        )
        self.solver.rates[name] = rate.name
        return state, rate

    def time_until(self, name: str, state: Expr, value: Expr, unit: str, reasoning: str, **look: str) -> Expr:
        """How long an evolving quantity takes to reach a value."""
        target = self._checked(value, self._state(state).unit, "the value to be reached")
        way = Reached("time", state.name, target)
        return self._outcome(name, way, unit, self.clock[1], POSITIVE, reasoning, **look)

    def value_at(self, name: str, state: Expr, time: Expr, unit: str, reasoning: str, **look: str) -> Expr:
        """The value that an evolving quantity has after some time."""
        moving = self._state(state)
        way = Reached("value", state.name, self._checked(time, self.clock[1], "the time"))
        return self._outcome(name, way, unit, moving.unit, moving.bounds, reasoning, **look)

    def steady(self, name: str, state: Expr, unit: str, reasoning: str, **look: str) -> Expr:
        """The value at which an evolving quantity comes to rest."""
        moving, way = self._state(state), Reached("steady", state.name, None)
        return self._outcome(name, way, unit, moving.unit, moving.bounds, reasoning, **look)

    def _changes(self, changes: Mapping[Any, Any]) -> dict[str, Expression]:
        """Formulas by the name of a given or result, and residuals by that of an equation."""
        changed = {}
        for target, change in changes.items():
            if not isinstance(target, Balance):
                changed[self.solver.quantity(target).name] = self.solver.expression(change)
            elif isinstance(change, tuple | list) and len(change) == 2:
                changed[target.name] = difference(*(self.solver.expression(side).expr for side in change))
            else:
                raise ExerciseError("an equation is changed by a pair: {equation: (left, right)}")
        return changed

    def _relation(self, name: str, left: Expr, right: Expr, reasoning: str) -> Balance:
        if isinstance(left, bool | sympy.Eq) or isinstance(right, str):
            raise ExerciseError('write the two sides with a comma between them: equation(left, right, "why")')
        sides = self._sides(left, right)
        return Balance(name=name, left=sides[0], right=sides[1], reasoning=reasoning, origin=calling_line())

    def _state(self, symbol: Expr) -> Step:
        state = self.solver.quantity(symbol)
        if not isinstance(state, Step) or state.name not in self.solver.rates:
            raise ExerciseError(f"{state.name} does not evolve. Declare it with evolving()")
        return state

    def _checked(self, expr: Expr, unit: Unit, what: str) -> Expression:
        expression = self.solver.expression(expr)
        check_dimension(expression.expr, unit.dimension, self.solver.quantities, what)
        return expression

    def _outcome(
        self,
        name: str,
        way: Reached,
        unit: str,
        like: Unit,
        bounds: tuple[float, float],
        reasoning: str,
        meaning: str = "",
        tex: str = "",
    ) -> Expr:
        parsed = parse_unit(unit)
        if parsed.dimension != like.dimension:
            raise ExerciseError(f"{name} needs a unit like {like.text!r}, which {unit!r} is not")
        self.solver.add(
            Outcome(
                name=checked_name(name),
                tex=self._tex(name, tex),
                meaning=meaning,
                unit=parsed,
                bounds=bounds,
                way=way,
                reasoning=reasoning,
                origin=calling_line(),
            )
        )
        return sympy.Symbol(name)


def _rate_unit(state: Unit, clock: Unit) -> str:
    changing = {"°C": "K", "": "1"}.get(state.text, state.text)
    return f"({changing})/{clock.text}" if "/" in changing else f"{changing}/{clock.text}"
