"""What a student is asked, and how close an answer must be."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import ClassVar

from grader.model.expressions import Expression
from grader.model.quantities import Balance, Quantity, Step
from grader.model.units import Unit

DEFAULT_TOLERANCE = 0.01
TEMPERATURE_TOLERANCE = 0.005  # of the value in kelvin
ZERO_FLOOR = 0.001  # in the unit asked for, and only where the answer is zero
LETTERS = "ABCDEFGHIJKL"
CURVE_SHAPES = ("right", "straight", "late start", "overshoot")


@dataclass(frozen=True)
class Slot:
    """One number to fill in: a number part, or a cell of a table."""

    name: str
    step: Step
    tolerance: float
    example: float | None  # in SI

    def accepts(self, value: float, right: float) -> bool:
        floor = ZERO_FLOOR * self.step.unit.factor if abs(right) < 1e-12 * self.step.unit.factor else 0.0
        # The hair's breadth lets an answer on the very edge pass, whatever the binary rounding.
        return math.isfinite(right) and abs(value - right) <= max(self.tolerance * abs(right), floor) * (
            1 + 1e-9
        )

    def comes_close(self, value: float, right: float) -> bool:
        """Whether a value could be accepted after a student's rounding."""
        return self.accepts(value, right) or abs(value - right) <= 2 * self.tolerance * abs(right)


@dataclass(frozen=True, eq=False, kw_only=True)
class Part:
    kind: ClassVar[str]
    name: str
    prompt: str
    points: float

    def slots(self) -> Iterator[Slot]:
        return iter(())


@dataclass(frozen=True, eq=False, kw_only=True)
class NumberPart(Part):
    kind = "number"
    step: Step
    tolerance: float
    example: float | None

    def slots(self) -> Iterator[Slot]:
        yield Slot(self.name, self.step, self.tolerance, self.example)


@dataclass(frozen=True, eq=False, kw_only=True)
class TablePart(Part):
    kind = "table"
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    cells: tuple[tuple[Step, ...], ...]
    tolerance: float
    example: tuple[tuple[float, ...], ...] | None

    def cell_name(self, row: str, column: str) -> str:
        return f"{self.name}[{row},{column}]"

    def slots(self) -> Iterator[Slot]:
        for i, row in enumerate(self.rows):
            for j, column in enumerate(self.columns):
                example = self.example[i][j] if self.example else None
                yield Slot(self.cell_name(row, column), self.cells[i][j], self.tolerance, example)


@dataclass(frozen=True, eq=False, kw_only=True)
class FormulaPart(Part):
    kind = "formula"
    step: Step
    symbols: tuple[Quantity, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class EquationPart(Part):
    kind = "equation"
    balance: Balance
    symbols: tuple[Quantity, ...]
    unknowns: tuple[Step, ...]
    where: Mapping[str, Expression]  # offered symbols that follow from the unknowns


@dataclass(frozen=True, eq=False, kw_only=True)
class CurvePart(Part):
    """A quantity that moves steadily from `start` and levels off at `limit`."""

    kind = "curve"
    x_name: str
    x_unit: Unit
    y_name: str
    function: Callable[[float, Mapping[str, float]], float]
    until: Expression
    start: Quantity
    limit: Step

    @property
    def y_unit(self) -> Unit:
        return self.limit.unit


@dataclass(frozen=True, eq=False, kw_only=True)
class FunctionPart(Part):
    kind = "function"
    step: Step
    arguments: tuple[Quantity, ...]
    tolerance: float


@dataclass(frozen=True, eq=False, kw_only=True)
class ChoicePart(Part):
    kind = "choice"
    options: tuple[str, ...]  # the right one first
    hints: tuple[str, ...]  # one for each option
    reasoning: str


@dataclass(frozen=True, eq=False, kw_only=True)
class TextPart(Part):
    kind = "text"
    rubric: tuple[str, ...]


def default_tolerance(unit: Unit) -> float:
    return TEMPERATURE_TOLERANCE if unit.is_absolute_temperature else DEFAULT_TOLERANCE
