"""Symbols whose details keep their size on paper. All lengths are in points."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate, pairwise

from grader.figures.geometry import direction, heading, offset, smooth_runs, stations
from grader.figures.marks import Mark, Stroke
from grader.figures.styles import INK, THIN, Pen

WAVE_AMPLITUDE = 2.0
RESISTOR_AMPLITUDE = 3.8
NODE_RADIUS = 2.2
_WAVELENGTH = 9.0
_HATCH_DEPTH = 5.5
_LAYER_DEPTH = 6.5
_HATCH_PEN = Pen("#666666", 0.4)
_SPOKES = [heading(degrees) for degrees in range(0, 360, 30)]


def _head_length(pen: Pen) -> float:
    return 3.6 + 2.6 * pen.width


def arrowhead(tip: complex, along: complex, pen: Pen) -> Stroke:
    back = -along * _head_length(pen)
    outline = [tip, tip + back * (1 + 0.3j), tip + back * 0.85, tip + back * (1 - 0.3j)]
    return Stroke([outline], Pen(pen.colour, 0.2, fill=pen.colour), "an arrowhead", closed=True)


def arrow(start: complex, end: complex, pen: Pen, both: bool = False) -> list[Mark]:
    along = direction(start, end)
    inset = along * min(0.7 * _head_length(pen), abs(end - start) / 2)
    shaft = Stroke([[start + inset if both else start, end - inset]], pen, "an arrow")
    return [shaft, arrowhead(end, along, pen), *([arrowhead(start, -along, pen)] if both else [])]


def wave(start: complex, end: complex, pen: Pen) -> list[Mark]:
    along = direction(start, end)
    length = abs(end - start) - _head_length(pen) - 2
    if length < _WAVELENGTH / 2:
        return arrow(start, end, pen)
    steps = 5 * round(2 * length / _WAVELENGTH)  # five to each half wave
    path = [
        start + along * complex(length * i / steps, WAVE_AMPLITUDE * math.sin(math.pi * i / 5))
        for i in range(steps + 1)
    ]
    return [Stroke([[*path, end - along * 3]], pen, "a wavy arrow"), arrowhead(end, along, pen)]


def dimension(start: complex, end: complex, shift: complex) -> list[Mark]:
    """A dimension line moved by `shift`, with extension lines back to the measured points."""
    along, a, b = direction(start, end), start + shift, end + shift
    out = shift / abs(shift) if shift else along * 1j
    ends = [[p + out * (1.5 if shift else -2.5), p + shift + out * 2.5] for p in (start, end)]
    extensions = Stroke(ends, THIN, "a dimension line")
    if abs(b - a) > 3 * _head_length(THIN):
        return [extensions, *arrow(a, b, THIN, both=True)]
    line = Stroke([[a - along * 9, b + along * 9]], THIN, "a dimension line")
    return [extensions, line, arrowhead(a, along, THIN), arrowhead(b, -along, THIN)]


def resistor(start: complex, end: complex, pen: Pen) -> list[Mark]:
    along, middle = direction(start, end), (start + end) / 2
    body = min(26.0, 0.7 * abs(end - start))
    teeth = [complex(body * ((i + 0.5) / 6 - 0.5), RESISTOR_AMPLITUDE * (-1) ** i) for i in range(6)]
    path = [start, *(middle + along * p for p in (-body / 2, *teeth, body / 2)), end]
    return [Stroke([path], pen, "a resistor")]


def dot(centre: complex, radius: float, colour: str = INK) -> Stroke:
    outline = [centre + radius * spoke for spoke in _SPOKES]
    return Stroke([outline], Pen(colour, 0.3, fill=colour), "a node", closed=True)


def ground(path: Sequence[complex], turn: complex) -> list[Mark]:
    """Short slanted strokes on the side of a path that `turn` (1j left, -1j right) points to."""
    strokes = [
        [place + along * 2, place + along * (turn * _HATCH_DEPTH - 3)] for place, along in stations(path, 4)
    ]
    return [Stroke(strokes, _HATCH_PEN, "hatching")] if strokes else []


def insulation(path: Sequence[complex], turn: complex) -> list[Mark]:
    """A cross-hatched layer on that side of a path, closed at its ends."""
    inner = [path[0], *(b for a, b in pairwise(path) if abs(b - a) > 1e-6)]
    if len(inner) < 2:
        return []
    is_loop = abs(inner[0] - inner[-1]) < 1e-6
    outer = offset(inner, turn * _LAYER_DEPTH, is_loop)
    # Two zigzags between the faces make the crosses, and they follow any bend or corner.
    rungs = [(inner[0], outer[0])]
    for run in smooth_runs(inner):
        lengths = [0.0, *accumulate(abs(inner[i + 1] - inner[i]) for i in run)]
        count = max(1, round(lengths[-1] / (0.8 * _LAYER_DEPTH)))
        for step in range(1, count + 1):
            distance = lengths[-1] * step / count
            k = min(bisect_left(lengths, distance), len(run)) - 1
            i, share = run[k], (distance - lengths[k]) / (lengths[k + 1] - lengths[k])
            a, b = (face[i] + (face[i + 1] - face[i]) * share for face in (inner, outer))
            rungs.append((a, b))
    zigzags = [[rung[(i + phase) % 2] for i, rung in enumerate(rungs)] for phase in (0, 1)]
    skin = outer if is_loop else [inner[0], *outer, inner[-1]]
    return [Stroke([*zigzags, skin], _HATCH_PEN, "insulation")]
