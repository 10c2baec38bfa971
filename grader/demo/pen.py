"""A simulated pen, for sample students who write on paper."""

import math
import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from PIL import Image, ImageDraw

from grader.sheets.pdf.corner_codes import MM, Point
from grader.sheets.pdf.layout import Box

Stroke = Sequence[Sequence[float]]
Signs = Mapping[str, Sequence[Stroke]]  # the strokes of each sign, on a line from 0 at the top to 100


def _arc(x: float, y: float, across: float, down: float, start: int, end: int) -> list[Point]:
    """Angles are in degrees, clockwise from the right."""
    angles = (math.radians(start + (end - start) * step / 16) for step in range(17))
    return [(x + across * math.cos(angle), y + down * math.sin(angle)) for angle in angles]


PLAIN_SIGNS: Signs = {
    "0": [_arc(28, 50, 28, 50, -90, 280)],
    "1": [[(0, 25), (24, 0), (24, 100)]],
    "2": [[*_arc(28, 26, 26, 26, 190, 395), (0, 100), (60, 100)]],
    "3": [[*_arc(25, 24, 26, 24, 205, 450), *_arc(25, 74, 30, 26, 270, 515)]],
    "4": [[(46, 100), (46, 0), (0, 68), (64, 68)]],
    "5": [[(54, 0), (10, 0), *_arc(26, 69, 30, 31, 230, 510)]],
    "6": [[*_arc(46, 70, 46, 70, 275, 180), *_arc(28, 72, 28, 28, 180, -170)]],
    "7": [[(0, 0), (58, 0), (18, 100)]],
    "8": [_arc(28, 23, 23, 23, 90, 450), _arc(28, 73, 28, 27, 270, 630)],
    "9": [[*_arc(27, 27, 27, 27, 0, 360), *_arc(14, 35, 40, 65, 0, 100)]],
    ".": [_arc(3, 97, 2, 2, 0, 360)],
    ",": [[(10, 88), (9, 102), (0, 118)]],
    "-": [[(0, 55), (42, 53)]],
    "A": [[(0, 100), (36, 0), (72, 100)], [(14, 64), (58, 64)]],
    "B": [
        [
            (0, 100),
            (0, 0),
            *_arc(24, 23, 26, 23, 270, 450),
            (0, 46),
            *_arc(27, 73, 31, 27, 270, 450),
            (0, 100),
        ]
    ],
    "C": [_arc(42, 50, 42, 50, 310, 50)],
    "D": [[(0, 100), (0, 0), *_arc(18, 50, 48, 50, 270, 450), (0, 100)]],
    "E": [[(55, 0), (0, 0), (0, 100), (55, 100)], [(0, 48), (46, 48)]],
}


@dataclass
class Pen:
    signs: Signs = field(default_factory=lambda: PLAIN_SIGNS)
    chance: random.Random = field(default_factory=lambda: random.Random(0))
    height: float = 4.8  # of a digit, in millimetres
    width: float = 0.4  # of the line
    gap: float = 0.24  # between signs, as a share of their height
    slant: float = 0.08
    shade: int = 50

    def strokes(self, text: str, box: Box) -> list[list[Point]]:
        """In points on the page. A long text is written smaller."""
        strokes, x = [], 0.0
        for sign in text:
            size, drop = self.chance.uniform(0.93, 1.07), self.chance.uniform(-4, 4)
            shape = self.signs.get(sign, [])
            strokes += [[(x + u * size, (v - 50) * size + drop) for u, v in stroke] for stroke in shape]
            x += size * max((u for stroke in shape for u, _ in stroke), default=20)
            x += 100 * self.gap * self.chance.uniform(0.7, 1.3)
        room = box[2] - box[0]
        scale = min(self.height * MM / 100, 0.95 * room / x)
        left = box[0] + MM / 2 + self.chance.uniform(0.05, 0.6) * (room - scale * x)
        middle = (box[1] + box[3]) / 2 + self.chance.uniform(-0.7, 0.7) * MM
        return [[(left + scale * (u - self.slant * v), middle + scale * v) for u, v in s] for s in strokes]

    def draw(self, page: Image.Image, scale: float, strokes: Sequence[Sequence[Point]]) -> None:
        """`scale` is the page's pixels to a point."""
        canvas, width = ImageDraw.Draw(page), max(1, round(self.width * MM * scale))
        for stroke in strokes:
            points = [(x * scale, y * scale) for x, y in stroke]
            canvas.line(points, self.shade, width, "curve")
            for x, y in (points[0], points[-1]):
                canvas.ellipse(
                    (x - width / 2, y - width / 2, x + width / 2 - 1, y + width / 2 - 1), self.shade
                )


def bounds(strokes: Sequence[Sequence[Point]]) -> Box:
    xs, ys = zip(*(point for stroke in strokes for point in stroke), strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def crossing_out(strokes: Sequence[Sequence[Point]], way: str = "line") -> list[list[Point]]:
    left, top, right, bottom = bounds(strokes)
    left, right, middle, step = left - MM / 2, right + MM / 2, (top + bottom) / 2, (bottom - top) / 8
    turns = max(3, round((right - left) / (1.5 * MM)))
    return {
        "line": [[(left, middle + step / 2), (right, middle - step / 2)]],
        "double": [[(left, middle + side * step), (right, middle + side * step)] for side in (-1, 1)],
        "slash": [[(left, bottom), (right, top)]],
        "cross": [[(left, bottom), (right, top)], [(left, top), (right, bottom)]],
        "scribble": [[(left + (right - left) * i / turns, (top, bottom)[i % 2]) for i in range(turns + 1)]],
    }[way]


def below(box: Box) -> Box:
    """Where the worksheet asks for a correction."""
    drop = box[3] - box[1] + MM / 2
    return box[0], box[1] + drop, box[2], box[3] + drop
