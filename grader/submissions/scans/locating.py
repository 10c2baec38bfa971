"""Finding the corner codes in a picture, and from them the page."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
import zxingcpp
from numpy.typing import NDArray
from PIL import Image, ImageFilter, ImageOps

from grader.sheets.pdf.corner_codes import SIDE, PageName, Point, outline, parse_code
from grader.sheets.pdf.layout import PageLayout
from grader.submissions.scans.lighting import SCALE, evenly_lit

Corners = dict[int, list[Point]]  # the outline of each code that was found, in the picture's pixels
Matrix = NDArray[np.float64]  # from a page's points to the picture's pixels

_ENOUGH = 3  # codes to place a page that is seen at an angle
_CLOSE_LOOK = 6  # pixels to a point
_SHOWING_THROUGH = 0.6  # the darkest that print looks from the back, against the paper
_PALEST_CODE = 0.85
_FLAT = 1.5  # pixels by which perspective may move a corner, and be left out


def find_pages(picture: Image.Image) -> dict[PageName, Corners]:
    """Usually one. The corner of another sheet that juts into a photo is left out."""
    pages = {}
    for name, corners in _search(picture).items():
        is_mirrored = len(corners) > 1 and _is_mirrored(corners)
        if (is_mirrored or len(corners) == 1) and _is_faint(picture, corners):
            continue  # it shows through from the other side
        if is_mirrored:  # as by a front camera
            corners = {corner: [a, d, c, b] for corner, (a, b, c, d) in corners.items()}
        pages[name] = corners
    return pages


def straightened(picture: Image.Image, name: PageName, corners: Corners, page: PageLayout) -> Image.Image:
    """The page alone, upright, with SCALE pixels to a point."""
    corners = dict(corners)
    for corner in sorted({0, 1, 2, 3} - corners.keys()):
        corners |= _looked_for(picture, name, corner, _placement(corners, page), page)
    placement = _placement(corners, page)
    # Sampling a much finer picture would skip thin lines.
    finer = max(1, round(min(_side(points) for points in corners.values()) / SIDE / SCALE))
    matrix = np.diag([1 / finer, 1 / finer, 1]) @ placement @ np.diag([1 / SCALE, 1 / SCALE, 1])
    size = round(page.width * SCALE), round(page.height * SCALE)
    # Interpolating takes as long as all the rest, and half a pixel is less than a scanner's blur.
    return _warped(picture.reduce(finer) if finer > 1 else picture, matrix, size, Image.Resampling.NEAREST)


def _search(picture: Image.Image) -> dict[PageName, Corners]:
    pages: dict[PageName, Corners] = {}
    for treated in _treatments(picture):
        zoom = picture.width / treated.width
        for name, corner, points in _codes(treated):
            pages.setdefault(name, {}).setdefault(corner, [(x * zoom, y * zoom) for x, y in points])
        if whole := {name: corners for name, corners in pages.items() if len(corners) >= _ENOUGH}:
            return whole
        if treated is picture and not pages and _is_bare(picture):
            break
    return pages


def _treatments(picture: Image.Image) -> Iterator[Image.Image]:
    """The cheapest first: as it is, then against grain, against shadow and blur, and for a coarse scan."""
    yield picture
    yield picture.filter(ImageFilter.BoxBlur(1))
    yield (sharp := evenly_lit(picture).filter(ImageFilter.UnsharpMask(2, 150, 0)))
    if max(picture.size) < 2200:
        yield sharp.resize((2 * picture.width, 2 * picture.height), Image.Resampling.BICUBIC)


def _codes(picture: Image.Image) -> Iterator[tuple[PageName, int, list[Point]]]:
    formats = zxingcpp.BarcodeFormats(zxingcpp.BarcodeFormat.QRCode)
    for symbol in zxingcpp.read_barcodes(picture, formats, try_invert=False):
        if parsed := parse_code(symbol.text):
            at = symbol.position
            yield *parsed, [(p.x, p.y) for p in (at.top_left, at.top_right, at.bottom_right, at.bottom_left)]


def _is_mirrored(corners: Corners) -> bool:
    """zxing does not say so, but gives a mirrored code's outline with its two axes exchanged."""
    one, other = min(combinations(sorted(corners), 2), key=lambda pair: (pair[1] - pair[0]) % 2 == 0)
    origin, right, _, down = np.array(corners[one])
    axes = np.c_[right - origin, down - origin]
    across, along = np.abs(np.linalg.lstsq(axes, corners[other][0] - origin)[0])
    return bool(across > along) != ((one, other) in ((0, 1), (2, 3)))


def _is_faint(picture: Image.Image, corners: Corners) -> bool:
    xs, ys = zip(*next(iter(corners.values())), strict=True)
    dark, light = np.percentile(np.asarray(picture.crop((min(xs), min(ys), max(xs), max(ys)))), (10, 90))
    return bool(dark > _SHOWING_THROUGH * light)


def _is_bare(picture: Image.Image) -> bool:
    """Half of a pile may be blank backs, on which a closer search would take longer than a written page."""
    coarse = np.asarray(picture.reduce(max(1, min(picture.size) // 100)))
    return bool(coarse.min() > _PALEST_CODE * np.median(coarse))


def _looked_for(
    picture: Image.Image, name: PageName, corner: int, placement: Matrix, page: PageLayout
) -> Corners:
    """A code that was missed is often legible when it is cut out, upright and enlarged."""
    left, top = outline(corner, page.width, page.height)[0]
    matrix = placement @ np.array(
        [[1 / _CLOSE_LOOK, 0, left - SIDE], [0, 1 / _CLOSE_LOOK, top - SIDE], [0, 0, 1]]
    )
    cut = ImageOps.autocontrast(_warped(picture, matrix, (round(3 * SIDE * _CLOSE_LOOK),) * 2))
    for treated in (cut, cut.filter(ImageFilter.UnsharpMask(8, 200, 0)), cut.filter(ImageFilter.BoxBlur(2))):
        for *found, points in _codes(treated):
            if found == [name, corner]:
                mapped = np.c_[points, np.ones(4)] @ matrix.T
                return {corner: [(x / w, y / w) for x, y, w in mapped]}
    return {}


def _placement(corners: Corners, page: PageLayout) -> Matrix:
    """By least squares. Fewer than three codes say too little about perspective, so none is assumed."""
    on_page = [point for corner in corners for point in outline(corner, page.width, page.height)]
    x, y = np.array(on_page).T
    u, v = np.array([point for points in corners.values() for point in points], float).T
    one, zero = np.ones_like(x), np.zeros_like(x)
    if len(corners) >= _ENOUGH:
        rows = (
            np.c_[x, y, one, zero, zero, zero, -u * x, -u * y],
            np.c_[zero, zero, zero, x, y, one, -v * x, -v * y],
        )
        return np.append(np.linalg.lstsq(np.vstack(rows), np.r_[u, v])[0], 1).reshape(3, 3)
    a, b, c, d = np.linalg.lstsq(np.vstack((np.c_[x, -y, one, zero], np.c_[y, x, zero, one])), np.r_[u, v])[0]
    return np.array([[a, -b, c], [b, a, d], [0, 0, 1]])


def _side(points: list[Point]) -> float:
    return float(np.hypot(*np.subtract(points[0], points[1])))


def _warped(
    picture: Image.Image,
    matrix: Matrix,
    size: tuple[int, int],
    sampling: Image.Resampling = Image.Resampling.BILINEAR,
) -> Image.Image:
    corners = np.array([[0, 0, 1], [size[0], 0, 1], [0, size[1], 1], [*size, 1]])
    mapped = corners @ matrix.T
    mapped = mapped[:, :2] / mapped[:, 2:]
    affine = np.linalg.lstsq(corners, mapped)[0]
    if np.abs(corners @ affine - mapped).max() < _FLAT:  # as from a copier, and several times as quick
        return picture.transform(size, Image.Transform.AFFINE, tuple(affine.T.flat), sampling, fillcolor=255)
    factors = tuple((matrix / matrix[2, 2]).flat)[:8]
    return picture.transform(size, Image.Transform.PERSPECTIVE, factors, sampling, fillcolor=255)
