"""Telling a student's ink from the print, in and around the boxes of one part."""

import itertools
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps
from scipy import fft, ndimage

from grader.sheets.pdf.corner_codes import MM
from grader.sheets.pdf.layout import Box
from grader.submissions.scans.lighting import SCALE

Shades = NDArray[np.float32]  # 0 for paper, 1 for black
Area = tuple[int, int, int, int]  # left, top, right and bottom, in pixels

PER_MM = MM * SCALE
_AROUND = round(14 * PER_MM), round(8 * PER_MM)  # how far beside and below a box a correction is looked for
_ABOVE = round(6 * PER_MM)
_DRIFT = round(3 * PER_MM)  # of a box from where the corner codes put it, on paper that is not flat
_OVERHANG = 2.8 * PER_MM  # of writing that still belongs to a box
_FRAME = round(1.5 * PER_MM)  # the printed frame lies this close outside a box
_FAINTEST = 0.13  # hard pencil
_GRAINS = 5  # how far above the paper's grain ink must be
_FRAME_FOUND = 0.7
# In pixels of ink.
_DUST, _SPECK, _STRAY = 2, 0.35 * PER_MM**2, 0.9 * PER_MM**2
_WRITING = 25 * PER_MM**2


@dataclass(frozen=True)
class Blot:
    """Ink that hangs together."""

    area: Area
    size: int
    label: int


@dataclass
class Inked:
    """What is in and around the boxes of a part."""

    shades: Shades  # without the print
    labels: NDArray[np.int32]
    shift: tuple[float, float]  # of the boxes, in points
    boxes: dict[str, Area]  # within `shades`
    is_found: bool
    blots: dict[str, list[Blot]] = field(default_factory=dict)
    has_strays: bool = False

    def is_written(self, key: str) -> bool:
        return any(blot.size >= _SPECK for blot in self.blots[key])

    def is_solid(self, blot: Blot) -> bool:
        """Whether it is as dark and as wide as the pen's line, unlike dust."""
        own, ink = self.shades[self.labels == blot.label], self.labels > 0
        width = 2 * ink.sum() / (ink ^ ndimage.binary_erosion(ink)).sum()
        return bool(own.max() > 0.8 * np.percentile(self.shades[ink], 80) and blot.size > 0.8 * width**2)

    def alone(self, blots: list[Blot]) -> Shades:
        """Cut to their outline."""
        left, top, right, bottom = united([blot.area for blot in blots])
        chosen = np.isin(self.labels[top:bottom, left:right], [blot.label for blot in blots])
        return np.where(_spread(chosen, 1), self.shades[top:bottom, left:right], np.float32(0))


def find_ink(page: Image.Image, boxes: dict[str, Box], blank: Image.Image, on_blank: Box) -> Inked:
    """`on_blank` is where the first of the boxes lies on the page that nobody has written on."""
    areas = {key: _pixels(box) for key, box in boxes.items()}
    left, top, right, bottom = united(list(areas.values()))
    zone = left - _AROUND[0], top - _ABOVE, right + _AROUND[0], bottom + _AROUND[1]
    first, other = next(iter(areas.values())), _pixels(on_blank)
    printed = _shades(blank, _moved(zone, other[0] - first[0], other[1] - first[1]))
    wider = _shades(page, grown(zone, _DRIFT))
    x, y = _best_fit(wider, printed)
    seen = wider[y : y + printed.shape[0], x : x + printed.shape[1]]
    inside = {key: _moved(area, -zone[0], -zone[1]) for key, area in areas.items()}

    shades, is_ink, is_dark = _without_print(seen, printed)
    labels = ndimage.label(is_ink, np.ones((3, 3)))[0]
    is_found = all(_is_framed(is_dark, printed, area) for area in inside.values())
    inked = Inked(shades, labels, ((x - _DRIFT) / SCALE, (y - _DRIFT) / SCALE), inside, is_found)
    _share_out(inked)
    return inked


def has_writing(page: Image.Image, blank: Image.Image | None = None) -> bool:
    """Whether there is more than dust, holes and the shadow of the edge, apart from what `blank` has."""
    inner = grown((0, 0, *page.size), -page.width // 12)
    is_ink = np.asarray(page.crop(inner).reduce(2)) < 195
    if blank:
        is_ink &= ndimage.minimum_filter(np.asarray(blank.crop(inner).reduce(2)), 9) > 235
    sizes = 4 * np.bincount(ndimage.label(is_ink, np.ones((3, 3)))[0].ravel())[1:]
    return bool(sizes[sizes >= _STRAY].sum() >= (_WRITING if blank else _WRITING / 3))


def united(areas: list[Area]) -> Area:
    lefts, tops, rights, bottoms = zip(*areas, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def grown(area: Area, by: int) -> Area:
    return area[0] - by, area[1] - by, area[2] + by, area[3] + by


def _without_print(seen: Shades, printed: Shades) -> tuple[Shades, NDArray[np.bool_], NDArray[np.bool_]]:
    """The shades of the ink, where there is ink, and where there is ink or print."""
    smooth = ndimage.gaussian_filter(seen, 0.6)
    paper = np.median(smooth[::4, ::4])
    grain = 1.5 * np.median(np.abs(smooth[::4, ::4] - paper))
    smooth -= paper
    faintest = max(_FAINTEST, _GRAINS * grain)
    # Print spreads in a copier, and more in a photo.
    halo = ndimage.gaussian_filter(_spread(printed > 0.1, 2).astype(np.float32), 1.3)
    is_ink = smooth > faintest + 1.2 * halo
    return np.maximum(seen - paper - halo, 0), is_ink, _spread(smooth > faintest, 2)


def _spread(marked: NDArray[np.bool_], pixels: int) -> NDArray[np.bool_]:
    """By so many in every direction. SciPy's maximum filter takes ten times as long."""
    spread = marked.copy()
    for side in (spread, spread.T) * pixels:
        side[1:] |= side[:-1].copy("K")
        side[:-1] |= side[1:].copy("K")
    return spread


def _best_fit(wider: Shades, printed: Shades) -> tuple[int, int]:
    """Found at half the size, and then to the pixel."""
    pattern = printed - printed.mean()
    small, (height, width) = _halved(wider), printed.shape
    shape = [fft.next_fast_len(side, real=True) for side in small.shape]
    overlap = fft.irfft2(fft.rfft2(small, shape) * np.conj(fft.rfft2(_halved(pattern), shape)), shape)
    rough = divmod(int(overlap[: _DRIFT + 1, : _DRIFT + 1].argmax()), _DRIFT + 1)
    ys, xs = (range(max(0, 2 * at - 1), min(2 * _DRIFT, 2 * at + 1) + 1) for at in rough)
    return max(
        itertools.product(xs, ys),
        key=lambda at: np.einsum("ij,ij", wider[at[1] :, at[0] :][:height, :width], pattern),
    )


def _halved(shades: Shades) -> Shades:
    rows = shades[:-1:2] + shades[1::2]
    halved: Shades = rows[:, :-1:2] + rows[:, 1::2]
    return halved


def _is_framed(is_dark: NDArray[np.bool_], printed: Shades, box: Area) -> bool:
    """Glare or a fold that hides the frame may hide writing too."""
    left, top, right, bottom = grown(box, _FRAME)
    frame = printed[top:bottom, left:right] > 0.3
    return bool(frame.any() and is_dark[top:bottom, left:right][frame].mean() >= _FRAME_FOUND)


def _share_out(inked: Inked) -> None:
    inked.blots = {key: [] for key in inked.boxes}
    sizes = np.bincount(inked.labels.ravel())
    for label, (rows, columns) in enumerate(ndimage.find_objects(inked.labels), 1):
        if sizes[label] <= _DUST:
            continue
        blot = Blot((columns.start, rows.start, columns.stop, rows.stop), int(sizes[label]), label)
        reach, key = min((_overhang(blot.area, box), key) for key, box in inked.boxes.items())
        if reach <= _OVERHANG:
            inked.blots[key].append(blot)
        elif blot.size >= _STRAY:
            inked.has_strays = True


def _overhang(area: Area, box: Area) -> int:
    return max(box[0] - area[0], box[1] - area[1], area[2] - box[2], area[3] - box[3])


def _shades(picture: Image.Image, area: Area) -> Shades:
    """What lies beyond the picture's edge is paper."""
    within = max(area[0], 0), max(area[1], 0), min(area[2], picture.width), min(area[3], picture.height)
    cut = ImageOps.invert(picture.crop(within)).crop(_moved(area, -within[0], -within[1]))
    return np.asarray(cut, np.float32) / np.float32(255)


def _pixels(box: Box) -> Area:
    left, top, right, bottom = (round(side * SCALE) for side in box)
    return left, top, right, bottom


def _moved(area: Area, x: int, y: int) -> Area:
    return area[0] + x, area[1] + y, area[2] + x, area[3] + y
