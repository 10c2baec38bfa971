"""Turns the links that mark a worksheet's answer boxes into form fields, and adds the corner codes."""

import re
import zlib
from collections.abc import Sequence
from dataclasses import dataclass

from grader.errors import RadgraderError
from grader.sheets.pdf.corner_codes import PageName, drawn_codes
from grader.sheets.pdf.form_marks import CODE_ENTRY, CODE_FIELD, PAGES_ENTRY, pages_digest
from grader.sheets.pdf.layout import Layout, page_layout
from grader.sheets.pdf.objects import (
    PdfObjects,
    entry,
    listed,
    pdf_string,
    references,
    referred,
    stream_object,
    with_entries,
)

LINK = "radgrader-field:"
MULTILINE = 1 << 12
_READ_ONLY, _NO_SPELL_CHECK = 1, 1 << 22
_PRINTED, _HIDDEN = 4, 2
_FONT = b"<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>"
STYLE = b"/Helv 10 Tf 0.05 0.15 0.5 rg"
_MARKED = re.compile(rb"/URI\s*\(%s(\d+)\)" % LINK.encode())


@dataclass(frozen=True)
class Field:
    key: str
    tooltip: str
    multiline: bool = False
    prose: bool = False


def with_fields(pdf: bytes, fields: Sequence[Field], code: str) -> bytes:
    """Field number i takes the place of the link to LINK + i."""
    document = PdfObjects(pdf)
    pages = list(document.pages())
    links = _links(document, pages, fields)
    font, code_field = document.size, document.size + 1
    exercises = dict.fromkeys(field.key.partition(".")[0] for field in fields)
    parents = {name: number for number, name in enumerate(exercises, code_field + 1)}
    kids: dict[str, list[int]] = {name: [] for name in parents}
    objects = {font: _FONT}

    for field, (page, number) in zip(fields, links, strict=True):
        # A dot in a name means a field within a field.
        exercise, _, name = field.key.partition(".")
        objects[number] = _widget(field, name, document[number], page, parents[exercise])
        kids[exercise].append(number)
    for exercise, number in parents.items():
        objects[number] = b"<</T%s/Kids%s>>" % (pdf_string(exercise), references(kids[exercise]))

    objects[code_field] = _code_widget(code, pages[0])
    digest = pages_digest(_add_corner_codes(document, pages, objects, code))
    first = objects[pages[0]]
    annotations = references([*listed(first, b"Annots"), code_field])
    objects[pages[0]] = with_entries(re.sub(rb"/Annots\s*\[[^\]]*\]", b"", first), b"/Annots" + annotations)
    top = references([*parents.values(), code_field])
    form = b"/AcroForm<</Fields%s/DA(%s)/DR<</Font<</Helv %d 0 R>>>>>>" % (top, STYLE, font)
    objects[document.root] = with_entries(document[document.root], form)

    info = referred(document.trailer, b"Info")
    objects[info] = with_entries(document[info], f"{CODE_ENTRY}({code}){PAGES_ENTRY}({digest})".encode())
    return document.updated(objects)


def _add_corner_codes(
    document: PdfObjects, pages: list[int], objects: dict[int, bytes], code: str
) -> list[bytes]:
    """`objects` has the widgets, and gets the changed pages. Returns each page's whole content."""
    widgets = ([objects.get(number, b"") for number in listed(document[page], b"Annots")] for page in pages)
    layout = Layout([page_layout(document[page], each) for page, each in zip(pages, widgets, strict=True)])
    edition, opening, contents = layout.edition, max(objects) + 1, []
    objects[opening] = stream_object(b"q")
    for number, (page, size) in enumerate(zip(pages, layout.pages, strict=True), 1):
        closing = b"Q\n" + drawn_codes(PageName(code, edition, number), size.width, size.height)
        objects[opening + number] = stream_object(closing)
        streams = references([opening, referred(document[page], b"Contents"), opening + number])
        objects[page] = re.sub(rb"/Contents\s*\d+ 0 R", b"/Contents" + streams, document[page])
        contents.append(b"\n".join((b"q", _content(document, page), closing)))
    return contents


def _links(document: PdfObjects, pages: list[int], fields: Sequence[Field]) -> list[tuple[int, int]]:
    """The page and the link of each field."""
    found: dict[int, list[tuple[int, int]]] = {}
    for page in pages:
        for number in listed(document[page], b"Annots"):
            if marked := _MARKED.search(document[number]):
                found.setdefault(int(marked[1]), []).append((page, number))
    for index, field in enumerate(fields):
        if (count := len(found.get(index, []))) != 1:
            raise RadgraderError(f"The worksheet's template must draw one box for {field.key}, not {count}.")
    return [found[index][0] for index in range(len(fields))]


def _widget(field: Field, name: str, link: bytes, page: int, parent: int) -> bytes:
    flags = (MULTILINE if field.multiline else 0) | (0 if field.prose else _NO_SPELL_CHECK)
    key, in_reading_order = pdf_string(field.key), re.search(rb"/StructParent \d+", link)
    # The whole key is there three times more, because some viewers cut a field from its parent on saving.
    names = b"/T%s/TM%s/NM%s/TU%s" % (
        pdf_string(name),
        key,
        key,
        pdf_string(f"{field.tooltip} ({field.key})"),
    )
    return b"<</Type/Annot/Subtype/Widget/FT/Tx%s/Ff %d/F %d/Rect%s/P %d 0 R/Parent %d 0 R/DA(%s)%s>>" % (
        *(names, flags, _PRINTED, entry(link, b"Rect", rb"\[[^\]]*\]"), page, parent, STYLE),
        in_reading_order[0] if in_reading_order else b"",
    )


def _code_widget(code: str, page: int) -> bytes:
    names = b"/T%s/TU(Sheet code)/V%s/DV%s" % (pdf_string(CODE_FIELD), pdf_string(code), pdf_string(code))
    place = b"/F %d/Rect[10 10 110 24]/P %d 0 R" % (_HIDDEN, page)
    return b"<</Type/Annot/Subtype/Widget/FT/Tx%s/Ff %d%s/DA(%s)>>" % (names, _READ_ONLY, place, STYLE)


def _content(document: PdfObjects, page: int) -> bytes:
    head, data = document.with_stream(referred(document[page], b"Contents"))
    return zlib.decompress(data or b"") if b"/FlateDecode" in head else data or b""
