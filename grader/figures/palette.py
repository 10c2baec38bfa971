"""Packing a figure's pixels as a PNG of 256 colours, which is about a third of the size."""

import io
import zlib
from functools import cache
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from grader.figures.styles import STYLES, WHITE

_COLOURS = 256
_APART = 8  # levels; Pillow looks a colour up only to within four
_BLENDS = 24  # between two colours, where one's edge covers part of a pixel


def sketch_png(picture: Image.Image) -> bytes:
    """In the styles' own colours, which is five times as quick as choosing some for each picture."""
    indexed = picture.quantize(palette=_styles_palette(), dither=Image.Dither.NONE)
    return _saved(indexed, zlib.Z_RLE)  # packing runs alone takes a third of the time, for 8 % more bytes


def dense_png(picture: Image.Image) -> bytes:
    """For a photograph or a grid."""
    indexed = picture.quantize(method=Image.Quantize.FASTOCTREE)
    # Quantising averages the background with its neighbours, which would leave it off white.
    indexed.putpalette([255 if level > 251 else level for level in indexed.getpalette() or []])
    return _saved(indexed, zlib.Z_DEFAULT_STRATEGY)


@cache
def _styles_palette() -> Image.Image:
    """The fills, the lines and the greys, and then each time the blend that is farthest from all so far."""
    pens = [pen for style in STYLES.values() for pen in style]
    named = dict.fromkeys([*(pen.fill or WHITE for pen in pens), *(pen.colour for pen in pens)])
    pure = [np.array([*bytes.fromhex(colour[1:])]) for colour in named]
    chosen: list[NDArray[Any]] = []
    for colour in (*pure, *(np.full(3, level) for level in range(255, 0, -_APART))):
        if all(abs(colour - other).max() >= _APART for other in chosen):
            chosen.append(colour)
    blends = np.concatenate([np.linspace(a, b, _BLENDS) for a, b in combinations(pure, 2)]).round()
    distances = np.min([((blends - colour) ** 2).sum(axis=1) for colour in chosen], axis=0)
    while len(chosen) < _COLOURS:
        chosen.append(blends[distances.argmax()])
        distances = np.minimum(distances, ((blends - chosen[-1]) ** 2).sum(axis=1))
    palette = Image.new("P", (1, 1))
    palette.putpalette(np.array(chosen, np.uint8).tobytes())
    return palette


def _saved(picture: Image.Image, strategy: int) -> bytes:
    output = io.BytesIO()
    picture.save(output, "png", compress_type=strategy)
    return output.getvalue()
