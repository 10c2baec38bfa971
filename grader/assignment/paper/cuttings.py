"""Pieces of scanned pages, for a person to look at."""

import base64
import io
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from grader.assignment.record.database import Record
from grader.assignment.record.pages import Page, find_page, picture_of
from grader.model.reading import Reading
from grader.sheets.pdf.corner_codes import MM

if TYPE_CHECKING:
    from PIL.Image import Image

# In millimetres: left, above, right and below.
_CLOSE = 2, 2, 2, 3
WIDE = 24, 8, 20, 16
_HEADER = 0.067  # of a page's height; the name is in it


def with_cuttings(record: Record, reading: Reading) -> Reading:
    """For feedback: the student's own handwriting, by part."""
    cuttings: dict[str, list[str]] = {}
    for page in pages_shown(record, reading.pictures.values()):
        keys = [key for key in page.boxes if page.id in reading.pictures.get(key, "")] if page.size else []
        picture = opened(record, page) if keys else None
        for part in dict.fromkeys(key.partition("[")[0] for key in keys):
            assert picture
            is_tidy = all(page.boxes[key].state == "written" for key in keys if key.partition("[")[0] == part)
            cuttings.setdefault(part, []).append(cutting(picture, page, part, _CLOSE if is_tidy else WIDE))
    return replace(reading, cuttings=cuttings) if cuttings else reading


def pages_shown(record: Record, pictures: Iterable[str]) -> list[Page]:
    """For some of a reading's `pictures`."""
    ids = dict.fromkeys(page_id for each in pictures for page_id in each.split())
    return [page for page_id in ids if (page := find_page(record, page_id))]


def opened(record: Record, page: Page, *, nameless: bool = False) -> "Image":
    from PIL import Image

    picture = Image.open(io.BytesIO(picture_of(record, page.id)), formats=["JPEG"])
    if nameless and page.size:
        picture.paste(235, (0, 0, picture.width, round(_HEADER * picture.height)))
    return picture


def cutting(picture: "Image", page: Page, part: str, margins: tuple[int, int, int, int]) -> str:
    """The boxes of a part on a page that was straightened, as an address for an <img>."""
    assert page.size
    places = (
        page.boxes[key].place if key in page.boxes else place
        for key, place in page.places.items()
        if key.partition("[")[0] == part
    )
    lefts, tops, rights, bottoms = zip(*places, strict=True)
    left, top = max(0, min(lefts) - margins[0] * MM), max(0, min(tops) - margins[1] * MM)
    right = min(page.size[0], max(rights) + margins[2] * MM)
    bottom = min(page.size[1], max(bottoms) + margins[3] * MM)
    scale = picture.width / page.size[0]
    return as_address(picture.crop((left * scale, top * scale, right * scale, bottom * scale)))


def as_address(picture: "Image") -> str:
    saved = io.BytesIO()
    picture.save(saved, "JPEG", quality=70)
    return "data:image/jpeg;base64," + base64.b64encode(saved.getvalue()).decode()


def as_pdf(record: Record, pages: Iterable[Page]) -> bytes:
    first, *rest = (opened(record, page) for page in sorted(pages, key=lambda p: (not p.number, p.number)))
    saved = io.BytesIO()
    first.save(saved, "PDF", save_all=True, append_images=rest, resolution=150)
    return saved.getvalue()
