"""The named styles. Their fills differ in lightness too, so they can be told apart in grey."""

from typing import NamedTuple

from grader.errors import ExerciseError

INK = "#1a1a1a"
WHITE = "#ffffff"
DARK_FILL = "#6b6b6b"


class Pen(NamedTuple):
    colour: str
    width: float
    dashed: bool = False
    fill: str | None = None


class Style(NamedTuple):
    line: Pen
    shape: Pen
    arrow: Pen


def _ink(width: float, dashed: bool = False) -> Style:
    pen = Pen(INK, width, dashed)
    return Style(pen, pen, pen)


def _material(colour: str, fill: str) -> Style:
    return Style(Pen(colour, 2.4), Pen(colour, 0.9, fill=fill), Pen(colour, 0.9))


STYLES = {
    "plain": _ink(0.9),
    "thin": _ink(0.45),
    "bold": _ink(1.6),
    "dashed": _ink(0.55, dashed=True),
    "hot": _material("#b3261e", "#f2ab99"),
    "cold": _material("#2b74b8", "#cbe1f5"),
    "grey": _material("#666666", "#d2d2d2"),
    "black": _material(INK, DARK_FILL),
    "glass": _material("#62a5b5", "#eef8fa"),
    "sun": _material("#c77700", "#ffe9a3"),
    "white": _ink(0.9)._replace(shape=Pen(INK, 0.9, fill=WHITE)),
}
THIN = STYLES["thin"].line


def style_named(name: str) -> Style:
    if name not in STYLES:
        raise ExerciseError(f"unknown style {name!r}; the styles are {', '.join(STYLES)}")
    return STYLES[name]
