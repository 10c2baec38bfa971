"""The values of a PDF's form fields, wherever a viewer has left them."""

import codecs
import html
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from pypdf import PdfReader
from pypdf.generic import DictionaryObject, StreamObject, decode_pdfdocencoding

from grader.errors import UnreadableFile
from grader.sheets.pdf.form_marks import CODE_FIELD
from grader.submissions.pdfs.pages import annotations, are_close, array, item, places_written, rectangle

MAX_FIELDS = 10_000
_DEEPEST = 32
_LONGEST_STREAM = 100_000  # bytes; more than any answer that is read
_KEY = re.compile(r"(?:^|\.)([A-Za-z]\w*\.\w+(?:\[\w+,\w+\])?)$")
_KEY_IN_TOOLTIP = re.compile(r"\((\S+)\)$")
_ACCENTS = {byte: decode_pdfdocencoding(bytes([byte])) for byte in range(0x18, 0x20)}


def form_values(reader: PdfReader) -> dict[str, list[str]]:
    """By key, the texts that are not blank. Those on the pages come first: they are what the student saw."""
    widgets = (each for each in annotations(reader) if item(each, "/Subtype") == "/Widget")
    values: dict[str, list[str]] = {}
    for lineage in (*map(_lineage, widgets), *_tree(reader)):
        if key := _key(lineage):
            texts = values.setdefault(key, [])
            if text := _value(lineage):
                texts.append(text)
    return values


def boxes_written_over(reader: PdfReader) -> list[str]:
    """The keys of the boxes that have ink, a note or a stamp on them or close by."""
    keys = []
    for page in reader.pages:
        on_page = array(page, "/Annots")
        writing = [place for each in on_page for place in places_written(each)]
        for widget in (each for each in on_page if item(each, "/Subtype") == "/Widget"):
            if any(are_close(place, rectangle(widget)) for place in writing):
                keys.append(_key(_lineage(widget)))
    return [key for key in dict.fromkeys(keys) if key and key != CODE_FIELD]


def _lineage(field: Any) -> list[DictionaryObject]:
    """A field and its ancestors."""
    lineage: list[DictionaryObject] = []
    while isinstance(field, DictionaryObject) and len(lineage) < _DEEPEST:
        lineage.append(field)
        field = item(field, "/Parent")
    return lineage


def _tree(reader: PdfReader) -> Iterator[list[DictionaryObject]]:
    waiting = [[field] for field in array(item(reader.root_object, "/AcroForm"), "/Fields")]
    seen: set[int] = set()
    while waiting:
        lineage = waiting.pop()
        if id(lineage[0]) in seen:
            continue
        seen.add(id(lineage[0]))
        if len(seen) > MAX_FIELDS:
            raise UnreadableFile(f"The PDF has more than {MAX_FIELDS} form fields.")
        yield lineage
        waiting += ([kid, *lineage[:_DEEPEST]] for kid in array(lineage[0], "/Kids"))


def _key(lineage: list[DictionaryObject]) -> str:
    name = ".".join(filter(None, (_text(item(field, "/T")) for field in reversed(lineage))))
    if name.endswith(CODE_FIELD):
        return CODE_FIELD
    own = _own(lineage)
    tooltips = (_KEY_IN_TOOLTIP.search(_text(item(field, "/TU"))) for field in own)
    # Viewers rename fields, but have no reason to touch these.
    spares = [*(_text(item(field, "/TM")) for field in own), *(found[1] for found in tooltips if found)]
    found = (_KEY.search(each[-300:]) for each in (*spares, name, _text(item(lineage[0], "/NM"))))
    return next((match[1] for match in found if match), "")


def _own(lineage: list[DictionaryObject]) -> list[DictionaryObject]:
    """A widget and the field that it shows, without the exercise above them."""
    named = next((i for i, field in enumerate(lineage) if "/T" in field), 0)
    return lineage[: named + 1]


def _value(lineage: list[DictionaryObject]) -> str:
    own = _own(lineage)
    plain = (_text(item(field, "/V")) for field in own)
    rich = (_without_tags(_text(item(field, "/RV"))) for field in own)
    texts = (re.sub(r"\r\n?", "\n", text).replace("\0", "").strip() for text in (*plain, *rich))
    return next(filter(None, texts), "")


def _text(value: Any) -> str:
    if isinstance(value, StreamObject):
        value = value.get_data()[:_LONGEST_STREAM]
    if isinstance(value, str):
        value = getattr(value, "original_bytes", value)
    if not isinstance(value, bytes):
        return str(value) if isinstance(value, str | int | float) else ""
    if value.startswith((codecs.BOM_UTF16_BE, codecs.BOM_UTF16_LE)):
        return value.decode("utf-16", "replace")
    # Some writers leave out the mark of UTF-8. PDF's own encoding hardly ever passes for it beyond ASCII,
    # but has accents such as ˆ where ASCII has control characters.
    with suppress(UnicodeDecodeError):
        return value.decode("utf-8-sig").translate(_ACCENTS)
    return "".join(map(_pdf_character, value))


def _pdf_character(byte: int) -> str:
    """One that PDF's own encoding lacks, such as the no-break space, is taken from Windows'."""
    try:
        return decode_pdfdocencoding(bytes([byte]))
    except UnicodeDecodeError:
        return bytes([byte]).decode("cp1252", "replace")


def _without_tags(rich: str) -> str:
    lines = re.sub(r"</p>|<br\s*/?>", "\n", rich)
    return html.unescape(re.sub(r"<[^<>]*>", "", lines))
