"""The named things of an exercise: givens, constants, results and balances."""

import math
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import sympy
from sympy.core.parameters import distribute

from grader.errors import ExerciseError
from grader.model.declaring.notation import tex_of, text_tex
from grader.model.formulas.expressions import Expr, Expression
from grader.model.measures.numbers import EXACT_FIGURES, SHOWN_FIGURES, number_text, round_to
from grader.model.measures.units import Unit, parse_unit
from grader.model.solving.rules import Reached

Bounds = tuple[float, float]
POSITIVE: Bounds = (0.0, math.inf)
FRACTION: Bounds = (0.0, 1.0)
SIGNED: Bounds = (-math.inf, math.inf)


@dataclass(frozen=True, eq=False, kw_only=True)
class Quantity:
    name: str
    tex: str
    meaning: str
    unit: Unit
    bounds: Bounds  # what is physically possible, in SI
    figures: int = SHOWN_FIGURES

    def is_physical(self, value: float) -> bool:
        low, high = self.bounds
        return math.isfinite(value) and low - 1e-9 * max(1, abs(low)) <= value <= high + 1e-9 * max(
            1, abs(high)
        )

    def as_tex(self, value: float) -> str:
        """An SI value in this quantity's unit."""
        return self.unit.beside(self.unit.from_si(value), self.figures)

    def as_text(self, value: float) -> str:
        return self.unit.after(number_text(self.unit.from_si(value), self.figures))


@dataclass(frozen=True, eq=False, kw_only=True)
class Given(Quantity):
    # The range is in the given's own unit, and in decimals so that draws land exactly on its steps.
    low: Decimal
    step: Decimal
    count: int
    above: "Given | None"
    example: float  # in SI
    is_shown: bool = True  # among the givens; otherwise the student reads it from a figure or a table
    figures: int = EXACT_FIGURES

    @property
    def drawn_as(self) -> str:
        """The given whose draw decides this one."""
        return self.name

    def value_at(self, index: int, base: float = 0.0) -> float:
        """The SI value of one step of the range. `base` is the SI value of the given it lies above."""
        shown = float(self.low + index * self.step)
        return exact_si(shown + self.unit.from_si(base) if self.above else shown, self.unit)


@dataclass(frozen=True, eq=False, kw_only=True)
class Listed(Given):
    """A given that is picked from a list: of numbers, or of names, which are stored as numbers."""

    options: tuple[float, ...]
    labels: tuple[str, ...]  # empty for numbers
    by: "Listed | None"  # the pick that this is a property of

    @property
    def drawn_as(self) -> str:
        return self.by.drawn_as if self.by else self.name

    def value_at(self, index: int, base: float = 0.0) -> float:
        return self.options[index]

    def as_text(self, value: float) -> str:
        if not self.labels:
            return super().as_text(value)
        if value not in self.options:
            raise ExerciseError(f"a sheet was issued with a {self.name} that the list has lost. Put it back")
        return self.labels[self.options.index(value)]

    def as_tex(self, value: float) -> str:
        return text_tex(self.as_text(value)) if self.labels else super().as_tex(value)


def is_named(quantity: Quantity) -> bool:
    """Whether its value is a name, such as "copper"."""
    return isinstance(quantity, Listed) and bool(quantity.labels)


@dataclass(frozen=True, eq=False, kw_only=True)
class Constant(Quantity):
    value: float
    by_hand: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Result(Quantity):
    """What a solution finds."""

    reasoning: str
    origin: str  # file and line


@dataclass(frozen=True, eq=False, kw_only=True)
class Unknown(Result):
    limits: tuple[Expression, ...]  # the two ends of its range, where they differ between draws


@dataclass(frozen=True, eq=False, kw_only=True)
class Outcome(Result):
    way: Reached


@dataclass(frozen=True, eq=False, kw_only=True)
class Step(Result):
    routes: tuple[Expression, ...]  # the reference first, then other right ways to the same value

    @property
    def expression(self) -> Expression:
        return self.routes[0]


@dataclass(frozen=True, eq=False, kw_only=True)
class Balance:
    """An equation that fixes unknowns, a law, or a balance that the author has solved for a step."""

    name: str
    left: Expression
    right: Expression
    reasoning: str
    origin: str
    start: Result | None = None  # the worked solution shows the balance just before this step
    gives: Result | None = None

    @cached_property
    def residual(self) -> Expression:
        return difference(self.left.expr, self.right.expr)


def difference(left: Expr, right: Expr) -> Expression:
    """Left less right, with every term kept as it was written."""
    with distribute(False):
        taken = [-term for term in sympy.Add.make_args(sympy.S(right)) if term != 0]
    return Expression(sympy.Add(*sympy.Add.make_args(sympy.S(left)), *taken, evaluate=False))


def exact_si(shown: float, unit: Unit) -> float:
    """The SI value without the noise of conversion: 20 °C is 293.15 K, and 180° stays π."""
    value = unit.to_si(shown)
    return short if math.isclose(short := round_to(value, 11), value, rel_tol=1e-15) else value


CONSTANTS: dict[Expr, Constant] = {}


def constant(
    name: str, meaning: str, value: float, unit: str, *, by_hand: float | None = None, tex: str = ""
) -> Expr:
    """A constant of nature that exercises share. `by_hand` is the rounded value that students use."""
    symbol, parsed = sympy.Dummy(name), parse_unit(unit)
    CONSTANTS[symbol] = Constant(
        name=name,
        tex=tex or tex_of(name, {}),
        meaning=meaning,
        unit=parsed,
        bounds=SIGNED,
        value=exact_si(value, parsed),
        by_hand=exact_si(value if by_hand is None else by_hand, parsed),
    )
    return symbol
