"""Laid-out figures as PNG. PDFium draws the strokes, in a fraction of Typst's time, and Typst the labels."""

import io
import threading
from collections import OrderedDict
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import starmap

from PIL import Image

from grader.figures.geometry import Box
from grader.figures.layout import Layout
from grader.figures.marks import Label, Stroke
from grader.figures.palette import dense_png, sketch_png
from grader.figures.picture_files import PDFIUM, SCREEN_PPI
from grader.figures.rendering import MARGIN, inked_labels, label_page, label_pages, on_a_page, painted_strokes
from grader.figures.typesetting import compile_pages, compile_typst

_LARGEST_FULL_COLOUR = 300_000  # bytes
_AROUND_A_LABEL = 6  # points, for what sticks out of its box
_LABELS_KEPT = 2500  # most of a student's labels have been another's

_labels: OrderedDict[tuple[str, float], Image.Image] = OrderedDict()  # by source and resolution
_labels_lock = threading.Lock()


def pngs(layouts: Sequence[Layout], ppi: float) -> list[bytes]:
    """On white. Several at once take one document, and Typst forgets a sheet's layout after ten."""
    placed = [[] if layout.insets else [*starmap(_placed, inked_labels(layout))] for layout in layouts]
    labels = _typeset([source for each in placed for source, _ in each], ppi)
    found = []
    for layout, places in zip(layouts, placed, strict=True):
        if layout.insets:
            png = compile_typst(on_a_page(layout, SCREEN_PPI), "png", ppi=ppi)
            found.append(png if len(png) < _LARGEST_FULL_COLOUR else dense_png(_decoded(png, "RGB")))
            continue
        page = layout.box.grown(MARGIN)
        picture = _drawn(painted_strokes(layout), page, ppi / 72).copy()
        for source, box in places:
            corner = round((box.left - page.left) * ppi / 72), round((page.top - box.top) * ppi / 72)
            picture.paste(labels[source], corner, labels[source])
        has_grid = any(stroke.backdrop for stroke in layout.strokes)
        found.append(dense_png(picture) if has_grid else sketch_png(picture))
    return found


def _placed(label: Label, colour: str) -> tuple[str, Box]:
    left, bottom, right, top = label.level_box  # Typst sets it level before it turns it
    box = Box.around([*label.corners, complex(left, bottom), complex(right, top)]).grown(_AROUND_A_LABEL)
    return label_page(label, box, colour), box


def _typeset(sources: list[str], ppi: float) -> dict[str, Image.Image]:
    with _labels_lock:
        if lacking := [source for source in dict.fromkeys(sources) if (source, ppi) not in _labels]:
            pages = compile_pages(label_pages(lacking), "png", ppi=ppi)
            _labels.update(((s, ppi), _decoded(png, "RGBA")) for s, png in zip(lacking, pages, strict=True))
        found = {source: _labels[source, ppi] for source in sources}
        for source in found:
            _labels.move_to_end((source, ppi))
        while len(_labels) > _LABELS_KEPT:
            _labels.popitem(last=False)
    return found


@lru_cache(maxsize=48)
def _drawn(strokes: tuple[Stroke, ...], page: Box, scale: float) -> Image.Image:
    import pypdfium2

    width, height = (max(1, round(side * scale)) for side in (page.width, page.height))
    place = f"{scale:f} 0 0 {scale:f} {-page.left * scale:f} {height - page.top * scale:f} cm 1 j"
    content = "\n".join([place, *(_operators(stroke, scale) for stroke in strokes)])
    # PDFium finds the objects by itself, without a table of them.
    pdf = (
        "%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n"
        "2 0 obj<</Type/Pages/Count 1/Kids[3 0 R]>>endobj\n"
        f"3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 {width} {height}]/Contents 4 0 R>>endobj\n"
        f"4 0 obj<</Length {len(content)}>>stream\n{content}\nendstream endobj\ntrailer<</Root 1 0 R>>"
    )
    with PDFIUM, pypdfium2.PdfDocument(pdf.encode()) as document:
        bitmap = document[0].render(rev_byteorder=True)
        picture: Image.Image = bitmap.to_pil().copy()
        bitmap.close()
    return picture


def _operators(stroke: Stroke, scale: float) -> str:
    pen = stroke.pen
    colour = _rgb(pen.colour, min(1, pen.width * scale))  # PDFium draws no line thinner than a pixel
    words = [f"{pen.width} w {colour} RG", "[3 2] 0 d 0 J" if pen.dashed else "[] 0 d 1 J"]
    words += [f"{_rgb(pen.fill)} rg"] if pen.fill else []
    for path in stroke.paths:
        words.append(" ".join([f"{at.real:.2f} {at.imag:.2f} l" for at in path]).replace("l", "m", 1))
    return " ".join([*words, "h" * stroke.closed, "B" if pen.fill else "S"])


@cache
def _rgb(colour: str, strength: float = 1) -> str:
    return " ".join(f"{1 - strength * (1 - level / 255):.4f}" for level in bytes.fromhex(colour[1:]))


def _decoded(png: bytes, mode: str) -> Image.Image:
    return Image.open(io.BytesIO(png)).convert(mode)
