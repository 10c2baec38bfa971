"""A laid-out figure as one Typst expression, and its picture made small."""

import cmath
import io
import math
import zlib

from grader.figures.geometry import Box
from grader.figures.layout import Layout, fill_at
from grader.figures.lettering import SETTINGS, label_to_typst
from grader.figures.marks import Inset, Label, Stroke
from grader.figures.styles import DARK_FILL, INK, WHITE, Pen

_SLACK = 4  # points on each side of a label, so that rounding never wraps it
_SHORTHANDS = "let m=curve.move;let l=curve.line;"


def to_typst(layout: Layout, ppi: float) -> str:
    """`ppi` is the resolution of the author's pictures in it."""
    frame = layout.box
    grids = [stroke for stroke in layout.strokes if stroke.backdrop]
    busy = [grid.box for grid in grids] + [inset.box for inset in layout.insets]
    blanks = [_blank(label) for label in layout.labels if any(map(label.box.overlaps, busy))]
    strokes = [*grids, *blanks, *(stroke for stroke in layout.strokes if not stroke.backdrop)]
    marks = [_inset(inset, frame, ppi) for inset in layout.insets]
    marks += [_stroke(stroke, frame) for stroke in strokes]
    for label in layout.labels:
        on_dark = fill_at(layout.strokes, label.box.centre) == DARK_FILL
        marks.append(_label(label, frame, WHITE if on_dark else INK))
    size = f"width:{frame.width:.2f}pt,height:{frame.height:.2f}pt"
    return f"box({size},{{{SETTINGS}{_SHORTHANDS}{';'.join(marks)}}})"


def with_palette(png: bytes) -> bytes:
    """The picture with at most 256 colours, which makes line art about a third of the size."""
    from PIL import Image

    picture = Image.open(io.BytesIO(png)).convert("RGB").quantize(method=Image.Quantize.FASTOCTREE)
    # Quantising averages the background with its neighbours, which would leave it off white.
    picture.putpalette([255 if level > 251 else level for level in picture.getpalette() or []])
    output = io.BytesIO()
    picture.save(output, "png", compress_type=zlib.Z_RLE)  # a third of the time, for 8 % more bytes
    return output.getvalue()


def _inset(inset: Inset, frame: Box, ppi: float) -> str:
    box = inset.box
    position = f"dx:{box.left - frame.left:.2f}pt,dy:{frame.top - box.top:.2f}pt"
    # In steps, so that one copy serves for all students, whose labels leave it a little more or less room.
    image = inset.file.typst(math.ceil(box.width / 30) * 30, ppi)
    return f"place(top+left,{position},box(width:{box.width:.2f}pt,{image}))"


def _blank(label: Label) -> Stroke:
    return Stroke([label.corners], Pen(WHITE, 1, fill=WHITE), "", closed=True)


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
