"""A printed table of properties, in which steps and students interpolate."""

import bisect
import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from grader.errors import ExerciseError
from grader.model.formulas.expressions import Expr, numeric
from grader.model.measures.numbers import EXACT_FIGURES, number_tex
from grader.model.measures.units import Unit, parse_unit
from grader.model.quantities import exact_si
from grader.suggestions import nearest

Row = tuple[float, float]


@dataclass(frozen=True)
class Column:
    tex: str
    unit: Unit

    @property
    def heading(self) -> str:
        return f"${self.tex}$" + (f" in ${self.unit.tex}$" if self.unit.text else "")


@dataclass(frozen=True)
class Lookup:
    """One reading of a table, in the units of its columns."""

    entered: Column
    read: Column
    at: float
    rows: tuple[Row, Row]
    is_exact: bool  # the interpolation is the value itself, and not a student's way to come close


class Table:
    """`table.k(T)` is the column k, interpolated linearly at T in the first column."""

    def __init__(
        self,
        title: str,
        columns: Mapping[str, str],
        rows: Sequence[Sequence[float]],
        tex: Callable[[str], str],
    ) -> None:
        if not isinstance(columns, Mapping) or len(columns) < 2:
            raise ExerciseError('give two columns or more by name and unit: {"T": "K", "k": "W/(m K)"}')
        if len(rows) < 2 or any(len(row) != len(columns) for row in rows):
            raise ExerciseError(f"the table needs two rows or more, each of {len(columns)} numbers")
        if any(isinstance(entry, str) for row in rows for entry in row):
            raise ExerciseError(
                'a table holds numbers only. Pick names with given("metal", "material", ["copper", "iron"]), '
                "and their properties with by=metal"
            )
        if any(one[0] >= other[0] for one, other in itertools.pairwise(rows)):
            raise ExerciseError("the first column of a table must rise from row to row")
        self._title, self._rows, self._units = title, rows, list(columns.values())
        self._columns = [Column(tex(name), parse_unit(unit)) for name, unit in columns.items()]
        self._functions = {name: self._function(name, i) for i, name in enumerate(columns) if i}

    def __getattr__(self, name: str) -> Expr:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._functions:
            raise ExerciseError(f"the table has no column {name!r} to read. {nearest(name, self._functions)}")
        return self._functions[name]

    def __getitem__(self, name: str) -> Expr:
        return getattr(self, name)

    def __str__(self) -> str:
        rows = zip(*map(_aligned, zip(*self._rows, strict=True)), strict=True)
        table = markdown_table([column.heading for column in self._columns], list(rows))
        return f"**{self._title.rstrip('.')}.** Interpolate linearly between rows.\n\n{table}"

    def _function(self, name: str, index: int) -> Expr:
        takes, gives = self._units[:1], self._units[index]
        function = numeric(
            partial(self._value, index), takes=takes, gives=gives, tex=self._columns[index].tex
        )
        xs, ys = ([exact_si(row[i], self._columns[i].unit) for row in self._rows] for i in (0, index))
        function.lookup = staticmethod(partial(self._lookup, index))  # a partial binds from Python 3.14
        function.python = f"from numpy import interp\ndef {name}_at(x):\n    return interp(x, {xs}, {ys})"
        return function

    def _lookup(self, index: int, x: float) -> Lookup:
        at = self._columns[0].unit.from_si(x)
        upper = min(max(bisect.bisect([row[0] for row in self._rows], at), 1), len(self._rows) - 1)
        low, high = ((row[0], row[index]) for row in self._rows[upper - 1 : upper + 1])
        return Lookup(self._columns[0], self._columns[index], at, (low, high), is_exact=True)

    def _value(self, index: int, x: float) -> float:
        found = self._lookup(index, x)
        (x0, y0), (x1, y1) = found.rows
        share = (found.at - x0) / (x1 - x0)
        return found.read.unit.to_si(y0 + share * (y1 - y0)) if -1e-9 <= share <= 1 + 1e-9 else math.nan


def _aligned(column: Sequence[float]) -> list[str]:
    """Python has dropped the zeros of 0.700, which stands below 0.707."""
    texts = [number_tex(number, EXACT_FIGURES) for number in column]
    decimals = max(len(text.partition(".")[2]) for text in texts)
    if decimals > 6 or any("times" in text for text in texts):
        return [f"${text}$" for text in texts]
    return [f"${number:.{decimals}f}$" for number in column]


def markdown_table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (headings, ["--:"] * len(headings), *rows))
