"""The base of a figure: its size, its shapes and labels, and its output."""

from collections.abc import Callable, Sequence

from grader.errors import ExerciseError
from grader.figures import layout, symbols
from grader.figures.geometry import (
    MM,
    Box,
    Point,
    Radius,
    Side,
    arc_points,
    finite,
    positive,
    towards,
    vector,
)
from grader.figures.lettering import check_label
from grader.figures.marks import LABEL_GAP, Inset, Mark, Stroke, label_beside
from grader.figures.picture_files import PRINT_PPI, SCREEN_PPI, PictureFile
from grader.figures.rendering import on_a_page, to_typst
from grader.figures.styles import THIN, Pen, style_named
from grader.figures.typesetting import compile_typst

CM = 10 * MM
_LARGEST_CM = 16


class Canvas:
    """Coordinates are the drawing's own, with y up. Angles are degrees anticlockwise from the right."""

    def __init__(
        self, pictures: Callable[[str], PictureFile] | None = None, respell: Callable[[str], str] = str
    ) -> None:
        """`pictures` reads the author's picture of a name. `respell` puts a label into another notation."""
        self._pictures, self._respell = pictures, respell
        self._room = (8 * CM, 5.5 * CM)
        self._sized = False
        self.is_essential = False  # it holds a chart or a picture, which words and givens cannot replace
        self._elements: list[layout.Element] = []
        self._anchors: list[complex] = []
        self._fitted: layout.Layout | None = None

    def size(self, w_cm: float, h_cm: float) -> None:
        """The box that the figure is fitted into."""
        if not all(1 <= finite(length) <= _LARGEST_CM for length in (w_cm, h_cm)):
            raise ExerciseError(f"a figure is 1 to {_LARGEST_CM} cm each way, not {w_cm:g} by {h_cm:g} cm")
        self._room = (w_cm * CM, h_cm * CM)
        self._sized = True
        self._changed()

    def line(self, *points: Point, style: str = "plain") -> list[Point]:
        """A polyline. Like every shape it returns its outline, for `insulation` and `ground`."""
        return self._path(points, style_named(style).line, "a line")

    def polygon(self, *points: Point, style: str = "plain") -> list[Point]:
        return self._path(points, style_named(style).shape, "an outline", closed=True)

    def rectangle(self, corner: Point, opposite: Point, *, style: str = "plain") -> list[Point]:
        left, bottom, right, top = Box.around((vector(corner), vector(opposite)))
        return self.polygon((left, bottom), (right, bottom), (right, top), (left, top), style=style)

    def circle(self, centre: Point, radius: float, *, style: str = "plain") -> list[Point]:
        return self.ellipse(centre, radius, radius, style=style)

    def ellipse(self, centre: Point, rx: float, ry: float, *, style: str = "plain") -> list[Point]:
        radii = positive(rx, "a radius"), positive(ry, "a radius")
        return self.polygon(*arc_points(centre, radii, 0, 360)[:-1], style=style)

    def arc(
        self, centre: Point, radius: Radius, start: float, end: float, *, style: str = "plain"
    ) -> list[Point]:
        """Part of a circle, or of an ellipse if the radius is (rx, ry)."""
        return self._path(arc_points(centre, radius, start, end), style_named(style).line, "an arc")

    def sector(
        self, centre: Point, radius: Radius, start: float, end: float, *, style: str = "plain"
    ) -> list[Point]:
        return self.polygon(centre, *arc_points(centre, radius, start, end), style=style)

    def label(self, point: Point, text: str, side: Side = "centre", *, leader: float = 0) -> None:
        """Text on a side of a point; with a `leader`, that many millimetres off at the end of a line."""
        at, away, text = vector(point), towards(side), self._worded(text)
        if finite(leader) and not away:
            raise ExerciseError(f"the label {text!r} has a leader, so it needs a side")

        def draw(scale: float) -> list[Mark]:
            if not leader:
                return label_beside(text, at * scale, away, LABEL_GAP + 0.5)
            end = at * scale + away * leader * MM
            line = Stroke([[at * scale, end]], THIN, "a leader")
            return [line, symbols.dot(at * scale, 0.9), *label_beside(text, end, away, 1.5)]

        self._add([at], draw)

    def picture(self, file: str, corner: Point = (0, 0), width: float = 1) -> Point:
        """The author's own picture from its lower left corner, beneath all else. Returns the opposite one."""
        if self._pictures is None:
            raise ExerciseError("only an exercise's figure can hold a picture, which lies beside its module")
        read, start = self._pictures(str(file)), vector(corner)
        end = start + positive(width, "a picture's width") * complex(1, read.height / read.width)
        self._add([start, end], lambda scale: [Inset(read, Box.around((start * scale, end * scale)))])
        self.is_essential = True
        return end.real, end.imag

    def typst(self) -> str:
        """One self-contained Typst expression. In markup, put # before it."""
        return to_typst(self._layout(), PRINT_PPI)

    def svg(self) -> str:
        return compile_typst(on_a_page(self._layout(), SCREEN_PPI), "svg").decode("utf-8")

    def png(self, ppi: float = 144) -> bytes:
        """On white, so that it shows in dark themes."""
        return pngs([self], ppi)[0]

    def collisions(self) -> list[str]:
        """Labels that overlap, are crossed by a stroke, or push the figure out of its box."""
        fitted = self._layout()
        found = list(dict.fromkeys(layout.collisions(fitted)))
        if fitted.box.width > self._room[0] + 1 or fitted.box.height > self._room[1] + 1:
            needed = f"{fitted.box.width / CM:.1f} by {fitted.box.height / CM:.1f} cm"
            found.append(f"the labels do not fit the figure's size: it takes {needed}")
        return found

    def _worded(self, label: str) -> str:
        check_label(label)  # now, while the line that wrote it is known
        return self._respell(label)

    def _add(self, anchors: Sequence[complex], element: layout.Element) -> None:
        self._anchors += anchors
        self._elements.append(element)
        self._changed()

    def _changed(self) -> None:
        self._fitted = None

    def _path(self, points: Sequence[Point], pen: Pen, name: str, closed: bool = False) -> list[Point]:
        path = self._vectors(points)
        self._add(path, lambda scale: [Stroke([[p * scale for p in path]], pen, name, closed)])
        return [*points, points[0]] if closed else list(points)

    @staticmethod
    def _vectors(points: Sequence[Point]) -> list[complex]:
        if len(points) < 2:
            raise ExerciseError("a line or shape needs two points or more; pass a list as *points")
        return [vector(point) for point in points]

    def _layout(self) -> layout.Layout:
        if self._fitted is None:
            self._fitted = layout.fit(self._elements, Box.around(self._anchors or [0j]), *self._room)
        return self._fitted


def pngs(figures: Sequence[Canvas], ppi: float) -> list[bytes]:
    from grader.figures import raster

    return raster.pngs([figure._layout() for figure in figures], positive(ppi, "the resolution"))
