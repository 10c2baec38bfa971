"""The named things of an exercise: givens, constants, steps and balances."""

import math
from dataclasses import dataclass
from decimal import Decimal

import sympy

from grader.model.expressions import Expr, Expression
from grader.model.notation import tex_of
from grader.model.numbers import EXACT_FIGURES, SHOWN_FIGURES, number_tex, number_text, round_to
from grader.model.units import Unit, parse_unit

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
        gap = r"\," if self.unit.is_set_apart else ""
        return number_tex(self.unit.from_si(value), self.figures) + gap + self.unit.tex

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
    figures: int = EXACT_FIGURES

    def value_at(self, index: int, base: float = 0.0) -> float:
        """The SI value of one step of the range. `base` is the SI value of the given it lies above."""
        shown = float(self.low + index * self.step)
        return exact_si(shown + self.unit.from_si(base) if self.above else shown, self.unit)


@dataclass(frozen=True, eq=False, kw_only=True)
class Constant(Quantity):
    value: float
    by_hand: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Step(Quantity):
    routes: tuple[Expression, ...]  # the reference first, then other right ways to the same value
    reasoning: str
    origin: str  # file and line

    @property
    def expression(self) -> Expression:
        return self.routes[0]


@dataclass(frozen=True, eq=False, kw_only=True)
class Balance:
    name: str
    left: Expression
    right: Expression
    reasoning: str
    start: Step  # the worked solution shows the balance just before this step
    gives: Step
    origin: str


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
