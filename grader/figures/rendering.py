"""A laid-out figure as Typst."""

import cmath
import math
from collections.abc import Iterable
from functools import lru_cache

from grader.figures.geometry import Box
from grader.figures.layout import Layout, fill_at
from grader.figures.lettering import SETTINGS, label_to_typst
from grader.figures.marks import Inset, Label, Stroke
from grader.figures.styles import DARK_FILL, INK, WHITE, Pen

MARGIN = 3  # points round a figure that is a picture of its own
_SLACK = 4  # points on each side of a label, so that rounding never wraps it
_SHORTHANDS = "let m=curve.move;let l=curve.line;"


def to_typst(layout: Layout, ppi: float) -> str:
    """`ppi` is the resolution of the author's pictures in it."""
    frame = layout.box
    marks = [_inset(inset, frame, ppi) for inset in layout.insets]
    marks += [_stroke(stroke, frame) for stroke in painted_strokes(layout)]
    marks += [_label(label, frame, colour) for label, colour in inked_labels(layout)]
    return f"box({_size(frame)},{{{SETTINGS}{_SHORTHANDS}{';'.join(marks)}}})"


def on_a_page(layout: Layout, ppi: float) -> str:
    return f"#set page(width:auto,height:auto,margin:{MARGIN}pt,fill:white)\n#block({to_typst(layout, ppi)})"


def label_page(label: Label, frame: Box, colour: str) -> str:
    """One label alone, on nothing, for `label_pages`."""
    return f"page({_size(frame)},{_label(label, frame, colour)})"


def label_pages(pages: Iterable[str]) -> str:
    return f"#set page(margin:0pt,fill:none)\n#{{{SETTINGS}{';'.join(pages)}}}"


def painted_strokes(layout: Layout) -> tuple[Stroke, ...]:
    """From the lowest up."""
    grids = [stroke for stroke in layout.strokes if stroke.backdrop]
    busy = [grid.box for grid in grids] + [inset.box for inset in layout.insets]
    blanks = [_blank(label) for label in layout.labels if any(map(label.box.overlaps, busy))]
    lines = [stroke for stroke in layout.strokes if not stroke.backdrop]
    return tuple(stroke.frozen() for stroke in (*grids, *blanks, *lines))


def inked_labels(layout: Layout) -> list[tuple[Label, str]]:
    """Each with a colour that shows on what lies beneath it."""
    strokes = layout.strokes if any(stroke.pen.fill == DARK_FILL for stroke in layout.strokes) else []
    return [
        (each, WHITE if fill_at(strokes, each.box.centre) == DARK_FILL else INK) for each in layout.labels
    ]


def _size(frame: Box) -> str:
    return f"width:{frame.width:.2f}pt,height:{frame.height:.2f}pt"


def _inset(inset: Inset, frame: Box, ppi: float) -> str:
    box = inset.box
    position = f"dx:{box.left - frame.left:.2f}pt,dy:{frame.top - box.top:.2f}pt"
    # In steps, so that one copy serves for all students, whose labels leave it a little more or less room.
    image = inset.file.typst(math.ceil(box.width / 30) * 30, ppi)
    return f"place(top+left,{position},box(width:{box.width:.2f}pt,{image}))"


def _blank(label: Label) -> Stroke:
    return Stroke([label.corners], Pen(WHITE, 1, fill=WHITE), "", closed=True)


@lru_cache(maxsize=2048)
def _stroke(stroke: Stroke, frame: Box) -> str:
    pen, left, top = stroke.pen, frame.left, frame.top
    steps = [
        f"{'l' if i else 'm'}(({point.real - left:.2f}pt,{top - point.imag:.2f}pt))"
        for path in stroke.paths
        for i, point in enumerate(path)
    ]
    if stroke.closed:
        steps.append('curve.close(mode:"straight")')
    ends = "dash:(3pt,2pt)" if pen.dashed else 'cap:"round"'
    line = f'(paint:rgb("{pen.colour}"),thickness:{pen.width}pt,join:"round",{ends})'
    fill = f'rgb("{pen.fill}")' if pen.fill else "none"
    return f"place(top+left,curve(stroke:{line},fill:{fill},{','.join(steps)}))"


def _label(label: Label, frame: Box, colour: str) -> str:
    box = label.level_box
    shift = {"left": 0, "center": _SLACK, "right": 2 * _SLACK}[label.alignment]
    position = f"dx:{box.left - frame.left - shift:.2f}pt,dy:{frame.top - box.top:.2f}pt"
    content = f'align({label.alignment},text(fill:rgb("{colour}"),{label_to_typst(label.text)}))'
    boxed = f"box(width:{box.width + 2 * _SLACK:.2f}pt,{content})"
    if label.along != 1:
        boxed = f"rotate({-math.degrees(cmath.phase(label.along)):.1f}deg,{boxed})"
    return f"place(top+left,{position},{boxed})"
