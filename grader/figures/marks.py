"""What a figure comes down to on paper: strokes and labels, in points with y up."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from grader.figures.geometry import Box
from grader.figures.lettering import label_size
from grader.figures.picture_files import PictureFile
from grader.figures.styles import Pen

LABEL_GAP = 3.0


class Stroke(NamedTuple):
    paths: Sequence[Sequence[complex]]
    pen: Pen
    name: str  # what a report of a collision calls it
    closed: bool = False
    backdrop: bool = False  # a grid: beneath all else, and blanked behind labels

    @property
    def box(self) -> Box:
        return Box.around(chain.from_iterable(self.paths)).grown(self.pen.width / 2)

    def frozen(self) -> "Stroke":
        """As a key for caches. Many figures differ between students in their labels alone."""
        return Stroke(tuple(map(tuple, self.paths)), *self[1:])


class Label(NamedTuple):
    text: str
    box: Box
    alignment: str
    along: complex = 1  # the direction of its lines; `box` holds all of it, however it is turned

    @property
    def level_box(self) -> Box:
        """Its box before it is turned about its centre."""
        if self.along == 1:
            return self.box
        half = complex(*label_size(self.text)) / 2
        return Box.around((self.box.centre - half, self.box.centre + half))

    @property
    def corners(self) -> list[complex]:
        (left, bottom, right, top), centre = self.level_box, self.box.centre
        level = complex(left, bottom), complex(right, bottom), complex(right, top), complex(left, top)
        return [centre + (corner - centre) * self.along for corner in level]

    def levelled(self, point: complex) -> complex:
        """Where a point lies in relation to `level_box`."""
        return point if self.along == 1 else self.box.centre + (point - self.box.centre) / self.along

    def overlaps(self, other: "Label", margin: float) -> bool:
        return all(
            a.level_box.grown(margin).overlaps(Box.around(map(a.levelled, b.corners)))
            for a, b in ((self, other), (other, self))
        )


class Inset(NamedTuple):
    """An author's own picture, beneath all else."""

    file: PictureFile
    box: Box


Mark = Stroke | Label | Inset


def label_beside(text: str, point: complex, away: complex, gap: float = LABEL_GAP) -> list[Mark]:
    """A label that keeps `gap` clear of the line through `point` square to the unit vector `away`."""
    if not text.strip():
        return []
    width, height = label_size(text)
    # Off the four main directions the label soon hangs by its corner.
    x, y = (max(-1.0, min(1.0, 3 * part)) for part in (away.real, away.imag))
    intrusion = (abs(away.real) * (1 - abs(x)) * width + abs(away.imag) * (1 - abs(y)) * height) / 2
    centre = point + away * (gap + intrusion) + complex(x * width, y * height) / 2
    half = complex(width, height) / 2
    alignment = "left" if x > 0.9 else "right" if x < -0.9 else "center"
    return [Label(text, Box.around((centre - half, centre + half)), alignment)]


def label_along(text: str, point: complex, along: complex, gap: float | None) -> list[Label]:
    """A label that runs in a direction, `gap` to the left of a point, or without a gap right over it."""
    if not text.strip():
        return []
    half = complex(*label_size(text)) / 2
    centre = point if gap is None else point + 1j * along * (gap + half.imag)
    corners = (centre + along * corner for corner in (half, half.conjugate(), -half, -half.conjugate()))
    return [Label(text, Box.around(corners), "center", along)]


def label_on_ray(text: str, origin: complex, along: complex, distance: float) -> list[Mark]:
    """A label centred on a ray, wholly beyond `distance` from its origin."""
    if not text.strip():
        return []
    width, height = label_size(text)
    depth = (abs(along.real) * width + abs(along.imag) * height) / 2
    return label_beside(text, origin + along * (distance + depth), 0)
