"""The mark for one part."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Literal

Verdict = Literal["correct", "follow-through", "partial", "wrong", "blank", "unreadable", "review"]


@dataclass
class Mark:
    verdict: Verdict
    score: float
    max: float
    note: str = ""  # plain text, which may quote the student
    hint: str = ""  # the exercise's own Markdown
    mistake: str = ""  # the name of the mistake that explains the answer
    read_as: str = ""
    read_tex: str = ""
    value: float | None = None  # a number as it was read, in SI
    cells: dict[str, "Mark"] = field(default_factory=dict)
    origin: str = ""  # of a notebook's answer: "saved" or "run", then the name it was given if that is wrong
    place: str = ""  # stands in for a hint that would give the correction away
    ticks: dict[str, bool] | None = None  # by point of the rubric, for a mark that was set by hand

    @property
    def message(self) -> str:
        reading = f"Read as {self.read_as}." if self.read_as else ""
        return " ".join(text for text in (self.hint, self.note, reading) if text)

    def uncorrected(self) -> "Mark":
        """For a student who can still hand in: the step of a located slip, but not what is wrong with it."""
        cells = {name: cell.uncorrected() for name, cell in self.cells.items()}
        return replace(self, hint=self.place, mistake="", cells=cells) if self.place else self

    def as_json(self) -> dict[str, Any]:
        shown: dict[str, Any] = {
            "verdict": self.verdict,
            "score": tidy(self.score),
            "max": tidy(self.max),
            "message": self.message,
        }
        if self.mistake:
            shown["mistake"] = self.mistake
        if self.ticks:
            shown["ticked"] = [point for point, is_met in self.ticks.items() if is_met]
        if self.cells:
            shown["cells"] = {name: cell.as_json() for name, cell in self.cells.items()}
        return shown

    def as_stored(self) -> dict[str, Any]:
        stored = {name: value for name, value in vars(self).items() if value not in ("", None, {})}
        return stored | (
            {"cells": {n: cell.as_stored() for n, cell in self.cells.items()}} if self.cells else {}
        )

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> "Mark":
        mark = cls(**stored)
        if cells := stored.get("cells"):
            mark.cells = {name: cls.from_stored(cell) for name, cell in cells.items()}
        return mark


def tidy(points: float) -> float:
    """Points without the noise of adding ninths, and whole where they are whole."""
    rounded = round(float(points), 4)
    return int(rounded) if rounded.is_integer() else rounded


def total(points: Iterable[float]) -> float:
    return tidy(sum(points))
