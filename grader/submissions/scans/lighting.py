"""Taking shadow and the tint of the paper out of a picture."""

import numpy as np
from PIL import Image
from scipy import ndimage

SCALE = 200 / 72  # pixels to a point, on a page that has been straightened

_COARSER = 8
_EVEN = 0.94  # the darkest paper, against the brightest, under a copier's lamp
_WIDEST_INK = 13  # coarse pixels, about 12 mm. What is dark and wider is shadow.
_DEEPEST_SHADOW = 0.3  # of the paper's brightness; a box that was inked in solid is darker


def evenly_lit(picture: Image.Image) -> Image.Image:
    coarse = ndimage.grey_closing(np.asarray(picture.reduce(_COARSER)), _WIDEST_INK)
    inner = coarse[_WIDEST_INK:-_WIDEST_INK, _WIDEST_INK:-_WIDEST_INK]
    if inner.size and inner.min() >= _EVEN * inner.max() > 0:
        gain = 255 / float(inner.mean())
        return picture.point([min(255, round(value * gain)) for value in range(256)])
    coarse = np.maximum(coarse, max(1, round(_DEEPEST_SHADOW * float(np.percentile(coarse, 75)))))
    half = Image.fromarray(coarse).resize(
        (-(-picture.width // 2), -(-picture.height // 2)), Image.Resampling.BILINEAR
    )
    paper = np.asarray(half.resize(picture.size, Image.Resampling.NEAREST))
    lit = np.divide(np.asarray(picture), paper, dtype=np.float32)
    lit *= 255
    return Image.fromarray(np.minimum(lit, 255, out=lit).astype(np.uint8))
