"""Noticing that a student's wrong answers are right for one classmate's sheet."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from grader.marking.marks import Mark

LEAST_PARTS = 3
WINDOW = 0.006  # relative; three figures and a classmate's own rounding fit in
FINEST_MATCH = 5e-4  # givens are round numbers, so a closer match than this is no less likely
CHANCE_FLAGS = 0.005  # how many pairs of an honest class are expected to match as well as a flagged one
_LEAST_SPREAD = 0.1


@dataclass(frozen=True)
class Resemblance:
    student: str
    classmate: str
    parts: list[str]


@dataclass(frozen=True)
class _Suspect:
    part: str
    column: str
    value: float
    is_independent: bool  # follow-through only repeats the evidence of the answer it follows


class ClassKey:
    """Every student's right numbers, by part or cell."""

    def __init__(self, keys: Iterable[tuple[str, Mapping[str, float]]], size: int) -> None:
        self.ids: list[str] = []
        columns: dict[str, NDArray[np.float64]] = {}
        for row, (student, key) in enumerate(keys):
            self.ids.append(student)
            for name, value in key.items():
                if name not in columns:
                    columns[name] = np.full(size, np.nan)
                columns[name][row] = value
        self._rows = {name: np.argsort(column) for name, column in columns.items()}
        self._sorted = {name: column[self._rows[name]] for name, column in columns.items()}
        self._spread = {name: _spread(column) for name, column in columns.items()}

    def resemblance(self, student: str, marks: Mapping[str, Mark]) -> Resemblance | None:
        suspects = [suspect for suspect in _suspects(marks) if suspect.column in self._sorted]
        parts = list(dict.fromkeys(suspect.part for suspect in suspects))
        if len(parts) < LEAST_PARTS:
            return None
        matched = np.zeros((len(parts), len(self.ids)), bool)
        log_chance = np.zeros(matched.shape)
        for suspect in suspects:
            index, (rows, chance) = parts.index(suspect.part), self._matches(suspect)
            matched[index, rows] = True
            if suspect.is_independent:  # of a table, only the most telling cell counts
                log_chance[index, rows] = np.minimum(log_chance[index, rows], np.log(chance))
        rows = np.flatnonzero(matched.sum(axis=0) >= LEAST_PARTS)
        if not len(rows):
            return None
        best = int(rows[np.argmin(log_chance[:, rows].sum(axis=0))])
        ways = math.comb(len(parts), int(matched[:, best].sum()))
        expected = len(self.ids) * (len(self.ids) - 1) * ways * math.exp(log_chance[:, best].sum())
        if expected > CHANCE_FLAGS or self.ids[best] == student:
            return None
        return Resemblance(
            student, self.ids[best], [p for p, hit in zip(parts, matched[:, best], strict=True) if hit]
        )

    def _matches(self, suspect: _Suspect) -> tuple[NDArray[np.intp], NDArray[np.float64]]:
        """The classmates whose right value this is, and how likely so close a match is by chance."""
        column, size = self._sorted[suspect.column], abs(suspect.value)
        low, high = np.searchsorted(column, [suspect.value - WINDOW * size, suspect.value + WINDOW * size])
        distance = np.maximum(np.abs(column[low:high] - suspect.value) / size, FINEST_MATCH)
        as_close = np.searchsorted(np.sort(distance), distance, side="right") - 1
        chance = np.maximum(as_close / len(self.ids), 2 * distance / self._spread[suspect.column])
        return self._rows[suspect.column][low:high], chance


def _suspects(marks: Mapping[str, Mark]) -> Iterator[_Suspect]:
    """Wrong numbers that no mistake of the exercise explains."""
    for part, mark in marks.items():
        exercise = part.partition(".")[0]
        cells = {f"{exercise}.{name}": cell for name, cell in mark.cells.items()} or {part: mark}
        for column, cell in cells.items():
            if cell.value and cell.verdict in ("wrong", "follow-through") and not cell.hint:
                yield _Suspect(part, column, cell.value, cell.verdict == "wrong")


def _spread(column: NDArray[np.float64]) -> float:
    """The relative width over which the class's values lie."""
    sizes = np.abs(column[np.isfinite(column) & (column != 0)])
    return max(_LEAST_SPREAD, 2.5 * float(np.log(sizes).std())) if len(sizes) else _LEAST_SPREAD
