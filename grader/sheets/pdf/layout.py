"""Where a worksheet's answer boxes lie. Paper outlives changes of settings, so each layout is an edition."""

import base64
import hashlib
import json
import re
from collections.abc import Iterable
from dataclasses import dataclass

from grader.sheets.pdf.corner_codes import EDITION_LETTERS
from grader.sheets.pdf.objects import PdfObjects, entry, listed, text_of

Box = tuple[float, float, float, float]  # left, top, right and bottom, in points from the page's top left

_KEY = re.compile(rb"/TM(.*?)/NM")


@dataclass(frozen=True)
class PageLayout:
    width: float
    height: float
    boxes: dict[str, Box]  # by key


@dataclass(frozen=True)
class Layout:
    pages: list[PageLayout]

    @property
    def edition(self) -> str:
        return base64.b32encode(hashlib.sha256(self.as_text().encode()).digest()).decode()[:EDITION_LETTERS]

    def as_text(self) -> str:
        return json.dumps([vars(page) for page in self.pages], separators=(",", ":"))

    @classmethod
    def from_text(cls, text: str) -> "Layout":
        pages = json.loads(text)
        return cls(
            [PageLayout(p["width"], p["height"], {k: tuple(b) for k, b in p["boxes"].items()}) for p in pages]
        )


def layout_of(worksheet: bytes) -> Layout:
    """Raises ValueError for a PDF that is not as it was built."""
    document = PdfObjects(worksheet)
    pages = (document[number] for number in document.pages())
    return Layout([page_layout(page, (document[n] for n in listed(page, b"Annots"))) for page in pages])


def page_layout(page: bytes, annotations: Iterable[bytes]) -> PageLayout:
    _, _, width, height = _rectangle(page, b"MediaBox")
    boxes = {}
    for annotation in annotations:
        if key := _KEY.search(annotation):
            left, bottom, right, top = _rectangle(annotation, b"Rect")
            boxes[text_of(key[1])] = (left, round(height - top, 1), right, round(height - bottom, 1))
    return PageLayout(width, height, boxes)


def _rectangle(dictionary: bytes, key: bytes) -> list[float]:
    return [round(float(side), 1) for side in entry(dictionary, key, rb"\[[^\]]*\]")[1:-1].split()]
