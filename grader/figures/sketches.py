"""A row of lettered sketches to choose from."""

from collections.abc import Mapping, Sequence
from string import ascii_uppercase

from grader.errors import ExerciseError
from grader.figures.figure import Figure
from grader.figures.geometry import Point, finite
from grader.figures.lettering import label_size

_MOST_PANELS = 8
_PER_ROW = 4
_PANEL_CM = 4.0
_HEIGHT_CM = 2.2
_ROW_CM = 4.0
_CM_PER_POINT = 2.54 / 72


def sketch_choices(
    curves: Sequence[Sequence[Point]], x_label: str, y_label: str, levels: Mapping[str, float]
) -> Figure:
    """Panels A, B, C… on the same unnumbered axes, each with one curve (x in 0..1) and the levels."""
    if not 1 <= len(curves) <= _MOST_PANELS:
        raise ExerciseError(f"there can be 1 to {_MOST_PANELS} sketches to choose from, not {len(curves)}")
    heights = [0.0, 1.0, *map(finite, levels.values()), *(finite(y) for curve in curves for _, y in curve)]
    y_range = min(heights), max(heights)
    # The drawing's unit is about a centimetre, so the labels' widths say what is left for the axes.
    widest_level = max((label_size(name)[0] for name in levels if name.strip()), default=0)
    beside = max(widest_level, label_size(y_label or " ")[0] / 2) * _CM_PER_POINT
    x_width = label_size(x_label or " ")[0] * _CM_PER_POINT
    x_at_tip = x_width < 0.5
    width = max(1.2, _PANEL_CM - 0.9 - beside - (x_width if x_at_tip else 0))
    rows = -(-len(curves) // _PER_ROW)

    figure = Figure()
    figure.size(_PANEL_CM * min(len(curves), _PER_ROW), _ROW_CM * rows)
    for index, curve in enumerate(curves):
        left, bottom = _PANEL_CM * (index % _PER_ROW), -_ROW_CM * (index // _PER_ROW)
        axes = figure.axes(
            x_label if x_at_tip else "", y_label, y=y_range, origin=(left, bottom), size=(width, _HEIGHT_CM)
        )
        for name, level in levels.items():
            axes.y_tick(level, name, guide=1)
        axes.plot(curve)
        letter = rf"$\mathbf{{{ascii_uppercase[index]}}}$"
        figure.label((left + width / 2, bottom), letter if x_at_tip else f"{x_label}\n{letter}", "below")
    return figure
