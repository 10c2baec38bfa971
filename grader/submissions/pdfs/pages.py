"""What a handed-in PDF shows besides its form fields."""

import math
import re
from collections.abc import Iterable, Iterator
from typing import Any

from pypdf import PageObject, PdfReader
from pypdf.generic import ArrayObject, DictionaryObject, StreamObject

from grader.errors import UnreadableFile
from grader.sheets.pdf.form_marks import CODE_FIELD, pages_digest

MAX_ANNOTATIONS = 20_000
MAX_CONTENT_BYTES = 64 * 2**20  # what the pages unpack to, without pictures and fonts
_PAGES_SEARCHED = 2
_LARGEST_SEARCHED = 300_000  # bytes in a page; pypdf takes about a second to find the text in as many
_SHOWS_TEXT = re.compile(rb"(?:[^(\s] *\)|[0-9A-Fa-f]>)\s*\]?\s*T[jJ]")
_NOT_WRITING = ("/Widget", "/Link", "/Popup")
_CLOSE = 14  # points, about 5 mm

Rectangle = tuple[float, float, float, float]


def item(dictionary: Any, key: str) -> Any:
    """An entry with its reference followed, or None."""
    return dictionary[key] if isinstance(dictionary, DictionaryObject) and key in dictionary else None


def array(dictionary: Any, key: str) -> list[DictionaryObject]:
    """The dictionaries in an entry that should be an array of them."""
    members = item(dictionary, key)
    if not isinstance(members, ArrayObject):
        return []
    if len(members) > MAX_ANNOTATIONS:
        raise UnreadableFile(f"The PDF has more than {MAX_ANNOTATIONS} fields or annotations.")
    return [each for member in members if isinstance(each := member.get_object(), DictionaryObject)]


def annotations(reader: PdfReader) -> Iterator[DictionaryObject]:
    for count, annotation in enumerate(each for page in reader.pages for each in array(page, "/Annots")):
        if count == MAX_ANNOTATIONS:
            raise UnreadableFile(f"The PDF has more than {MAX_ANNOTATIONS} fields or annotations.")
        yield annotation


def information(reader: PdfReader) -> dict[str, str]:
    info = item(reader.trailer, "/Info")
    return {key: str(info[key]) for key in info} if isinstance(info, DictionaryObject) else {}


def has_writing(reader: PdfReader) -> bool:
    return any(item(each, "/Subtype") not in _NOT_WRITING for each in annotations(reader))


def rectangle(annotation: DictionaryObject) -> Rectangle:
    return _bounds(item(annotation, "/Rect"))


def places_written(annotation: DictionaryObject) -> list[Rectangle]:
    """Stroke by stroke, because one annotation may hold all the ink of a page."""
    if item(annotation, "/Subtype") in _NOT_WRITING:
        return []
    strokes = item(annotation, "/InkList")
    if isinstance(strokes, ArrayObject) and 0 < len(strokes) <= MAX_ANNOTATIONS:
        return [_bounds(stroke.get_object()) for stroke in strokes]
    return [rectangle(annotation)]


def are_close(one: Rectangle, other: Rectangle) -> bool:
    return all(one[i] - _CLOSE < other[i + 2] and other[i] - _CLOSE < one[i + 2] for i in (0, 1))


def _bounds(points: Any) -> Rectangle:
    """Of a flat list of x and y. What does not say where it is may be anywhere."""
    try:
        xs, ys = ([float(each.get_object()) for each in points[start::2]] for start in (0, 1))
        return min(xs), min(ys), max(xs), max(ys)
    except (TypeError, ValueError, KeyError):
        return -math.inf, -math.inf, math.inf, math.inf


def has_text_in_boxes(reader: PdfReader) -> bool:
    """Whether an answer box displays text, whatever its value is."""
    boxes = (each for each in annotations(reader) if CODE_FIELD not in str(item(each, "/T")))
    looks = (item(item(box, "/AP"), "/N") for box in boxes if item(box, "/Subtype") == "/Widget")
    return any(
        _SHOWS_TEXT.search(look.get_data()[:10_000]) for look in looks if isinstance(look, StreamObject)
    )


def digest(reader: PdfReader) -> str:
    return pages_digest(_contents(reader.pages))


def first_text(reader: PdfReader) -> str:
    pages = reader.pages[:_PAGES_SEARCHED]
    sizes = map(len, _contents(pages))
    return "\n".join(
        p.extract_text() for p, size in zip(pages, sizes, strict=True) if size <= _LARGEST_SEARCHED
    )


def _contents(pages: Iterable[PageObject]) -> Iterator[bytes]:
    total = 0
    for page in pages:
        pieces = []
        for stream in array(page, "/Contents") or [item(page, "/Contents")]:
            pieces.append(stream.get_data() if isinstance(stream, StreamObject) else b"")
            total += len(pieces[-1])
            if total > MAX_CONTENT_BYTES:
                raise UnreadableFile(f"The PDF's pages unpack to more than {MAX_CONTENT_BYTES // 2**20} MiB.")
        yield b"\n".join(pieces)
