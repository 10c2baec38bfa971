"""The picture of a page as the record keeps it."""

import io

import numpy as np
from PIL import Image

_LONGEST_SIDE = 1760  # pixels: A4 at 150 dpi
_WHITENED = [min(255, round(value * 255 / 240)) for value in range(256)]  # grain would double the size


def as_kept(picture: Image.Image) -> bytes:
    zoom, saved = min(1, _LONGEST_SIDE / max(picture.size)), io.BytesIO()
    if 0.75 <= zoom <= 0.8 and min(picture.size) >= 4:  # A4 or Letter, straightened at 200 dpi
        picture = _three_rows_for_four(_three_rows_for_four(picture))
    else:
        size = max(1, round(picture.width * zoom)), max(1, round(picture.height * zoom))
        picture = picture.resize(size, Image.Resampling.BILINEAR)
    picture.point(_WHITENED).save(saved, "JPEG", quality=55)
    return saved.getvalue()


def _three_rows_for_four(picture: Image.Image) -> Image.Image:
    """With rows and columns exchanged afterwards. It takes a third of the time of Pillow's resizing."""
    rows = np.asarray(picture)
    rows = np.pad(rows, ((0, -len(rows) % 4), (0, 0)), "edge")
    a, b, c, d = (rows[start::4].astype(np.uint16) for start in range(4))
    fewer = np.empty((len(a), 3, picture.width), np.uint8)
    fewer[:, 0], fewer[:, 1], fewer[:, 2] = (3 * a + b) >> 2, (b + c) >> 1, (c + 3 * d) >> 2
    kept = fewer.reshape(-1, picture.width)[: round(picture.height * 3 / 4)]
    return Image.fromarray(kept).transpose(Image.Transpose.TRANSPOSE)
