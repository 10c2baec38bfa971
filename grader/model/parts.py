"""What a student is asked, and how close an answer must be."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import ClassVar

from grader.model.formulas.expressions import Expression
from grader.model.measures.units import Unit
from grader.model.quantities import Balance, Quantity, Result

DEFAULT_TOLERANCE = 0.01
TEMPERATURE_TOLERANCE = 0.005  # of the value in kelvin
ZERO_FLOOR = 0.001  # in the unit asked for, and only where the answer is zero
LETTERS = "ABCDEFGHIJKL"
CURVE_SHAPES = ("right", "straight", "late start", "overshoot")


@dataclass(frozen=True)
class Slot:
    """One number to fill in: a number part, or a cell of a table."""

    name: str
    step: Result
    tolerance: float
    example: float | None  # in SI
    is_whole: bool = False

    def accepts(self, value: float, right: float) -> bool:
        # The hair's breadth lets an answer on the very edge pass, whatever the binary rounding.
        return math.isfinite(right) and abs(value - right) <= self.margin(right) * (1 + 1e-9)

    def margin(self, right: float) -> float:
        """How far an answer may be off, in SI."""
        if self.is_whole or right == 0:
            return ZERO_FLOOR * self.step.unit.factor
        return self.tolerance * abs(right)

    def comes_close(self, value: float, right: float) -> bool:
        """Whether a value could be accepted after a student's rounding."""
        return self.accepts(value, right) or (right != 0 and abs(value - right) <= 2 * self.margin(right))


@dataclass(frozen=True, eq=False, kw_only=True)
class Part:
    kind: ClassVar[str]
    name: str
    prompt: str
    points: float
    origin: str = ""  # file and line

    def slots(self) -> Iterator[Slot]:
        return iter(())


@dataclass(frozen=True, eq=False, kw_only=True)
class NumberPart(Part):
    kind = "number"
    step: Result
    tolerance: float
    example: float | None
    is_whole: bool = False

    def slots(self) -> Iterator[Slot]:
        yield Slot(self.name, self.step, self.tolerance, self.example, self.is_whole)


@dataclass(frozen=True, eq=False, kw_only=True)
class TablePart(Part):
    kind = "table"
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    cells: tuple[tuple[Result, ...], ...]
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
    step: Result
    symbols: tuple[Quantity, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class EquationPart(Part):
    kind = "equation"
    balance: Balance
    symbols: tuple[Quantity, ...]
    unknowns: tuple[Result, ...]
    where: Mapping[str, Expression]  # offered symbols that follow from the unknowns


@dataclass(frozen=True, eq=False, kw_only=True)
class CurvePart(Part):
    """A quantity that moves steadily from `start` and levels off at `limit`."""

    kind = "curve"
    x_name: str
    x_unit: Unit
    y_name: str
    function: Callable[[float, Mapping[str, float]], float] | str  # or the name of a quantity that evolves
    until: Expression
    start: Quantity
    limit: Quantity

    @property
    def y_unit(self) -> Unit:
        return self.limit.unit


@dataclass(frozen=True, eq=False, kw_only=True)
class FunctionPart(Part):
    kind = "function"
    step: Result
    arguments: tuple[Quantity, ...]
    tolerance: float


@dataclass(frozen=True, eq=False, kw_only=True)
class ChoicePart(Part):
    kind = "choice"
    options: tuple[str, ...]
    hints: tuple[str, ...]  # one for each option
    tests: tuple[Expression | bool, ...]  # for each option, whether or when it is right
    is_many: bool  # all that apply are ticked
    reasoning: str

    @property
    def deciding(self) -> list[str]:
        """The givens and results on which the right options depend."""
        return [name for test in self.tests if not isinstance(test, bool) for name in test.names]

    def right(self, values: Mapping[str, float]) -> list[int]:
        return [
            i for i, test in enumerate(self.tests) if (test if isinstance(test, bool) else test(values) == 1)
        ]


@dataclass(frozen=True, eq=False, kw_only=True)
class TextPart(Part):
    kind = "text"
    rubric: tuple[str, ...]


def default_tolerance(unit: Unit) -> float:
    return TEMPERATURE_TOLERANCE if unit.is_absolute_temperature else DEFAULT_TOLERANCE
