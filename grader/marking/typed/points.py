"""The points of a curve."""

import re
from collections.abc import Sequence

from grader.marking.typed.errors import Unreadable
from grader.marking.typed.grid import layouts
from grader.marking.typed.limits import MAX_POINTS, MAX_POINTS_LENGTH, MAX_WORKED_POINTS_LENGTH, MIN_POINTS
from grader.marking.typed.numerals import PLAIN_NUMBER, finite
from grader.marking.typed.quantity import read_quantity
from grader.marking.typed.text import single
from grader.model.measures.units import Unit
from grader.model.reading import Answer

_HEADING = re.compile(r"\A\s*+[^\W\d][^\n0-9]*+\n")
_DECIMAL_COMMA = re.compile(r"[-+]?[0-9]++,[0-9]++(?:[eE][-+]?[0-9]++)?")
_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")


def read_points(answer: Answer, x: Unit, y: Unit) -> list[tuple[float, float]]:
    """Points in SI, sorted by x; from a list of pairs, a pair of lists, or text that shows either."""
    xs, ys = _columns(answer)
    cells = _with_plain_numbers_read([single(cell) for cell in (*xs, *ys)])
    if sum(len(cell) for cell in cells if isinstance(cell, str)) > MAX_WORKED_POINTS_LENGTH:
        raise Unreadable("A curve of this many points must be given in plain numbers.")
    count = len(xs)
    return sorted((_in_si(a, x), _in_si(b, y)) for a, b in zip(cells[:count], cells[count:], strict=True))


def _columns(answer: Answer) -> tuple[Sequence[Answer], Sequence[Answer]]:
    if isinstance(answer, str) and len(answer) > MAX_POINTS_LENGTH:
        raise Unreadable(f"The points take more than {MAX_POINTS_LENGTH} characters.")
    for grid in layouts(_HEADING.sub("", answer), MAX_POINTS) if isinstance(answer, str) else [answer]:
        if not isinstance(grid, list | tuple) or len(grid) > MAX_POINTS:
            continue
        lengths = {len(row) if isinstance(row, list | tuple) else 0 for row in grid}
        if lengths == {2} and len(grid) >= MIN_POINTS:
            return [row[0] for row in grid], [row[1] for row in grid]
        if len(grid) == 2 and len(lengths) == 1 and MIN_POINTS <= min(lengths) <= MAX_POINTS:
            return grid[0], grid[1]
    raise Unreadable(f"Give from {MIN_POINTS} to {MAX_POINTS} points, as pairs or as two equally long lists.")


def _with_plain_numbers_read(cells: list[str | int | float]) -> list[str | float]:
    # One cell such as 0,5 shows that 293,150 has a decimal comma too.
    with_comma = {cell for cell in cells if isinstance(cell, str) and _DECIMAL_COMMA.fullmatch(cell)}
    comma = "" if all(map(_THOUSANDS.fullmatch, with_comma)) else "."

    def read(cell: str | float) -> str | float:
        if not isinstance(cell, str):
            return finite(cell)
        if cell in with_comma:
            return float(cell.replace(",", comma))
        if not cell:
            raise Unreadable("One of the points lacks a coordinate.")
        return float(cell) if PLAIN_NUMBER.fullmatch(cell) else cell

    return [read(cell) for cell in cells]


def _in_si(cell: str | float, unit: Unit) -> float:
    return read_quantity(cell, unit)[0].value if isinstance(cell, str) else finite(unit.to_si(cell))
