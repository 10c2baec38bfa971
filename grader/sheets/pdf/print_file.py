"""The whole class in one PDF, ready to print double-sided."""

import hashlib
import io
import re
from array import array
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

from grader.errors import RadgraderError
from grader.files.atomic import replacing
from grader.sheets.pdf.objects import REFERENCE, PdfObjects, entry, references, with_entries

_CATALOG, _PAGES = 1, 2
# Fields, links and tags mean nothing on paper, and would draw in the rest of the file.
_NOT_PRINTED = re.compile(rb"/(?:Annots|Parent|StructParents)\b\s*(?:\[[^\]]*\]|\d+(?: 0 R)?)")


def write_print_file(pdfs: Iterable[Path], out: Path) -> None:
    """Each worksheet starts on a front side. Only one of them is in memory at a time."""
    with replacing(out) as file:
        joined = _Joined(file)
        for path in pdfs:
            joined.add(path)
        joined.finish()


class _Joined:
    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._offsets = array("Q", [0] * (_PAGES + 1))  # by object
        self._students: list[int] = []
        self._page_count = 0
        self._pictures: dict[bytes, int] = {}  # the object of each, by its digest
        file.write(b"%PDF-1.7\n%\x80\x80\x80\x80\n")

    def add(self, path: Path) -> None:
        try:
            data = path.read_bytes()
        except OSError as error:
            raise RadgraderError(f"The worksheet {path} cannot be read: {error.strerror}.") from error
        first = len(self._offsets)
        try:
            objects, page_count = _printed_objects(PdfObjects(data), first, self._pictures)
        except ValueError:
            objects, page_count = _printed_objects(_rewritten(data, path), first, self._pictures)
        self._students.append(first)
        self._page_count += page_count
        for number, body in enumerate(objects, first):
            self._offsets.append(0)
            self._write(number, body)

    def finish(self) -> None:
        if not self._students:
            raise RadgraderError("There is no worksheet to print.")
        kids = references(self._students)
        self._write(_PAGES, b"<</Type/Pages/Count %d/Kids%s>>" % (self._page_count, kids))
        duplex = b"/ViewerPreferences<</Duplex/DuplexFlipLongEdge>>"
        self._write(_CATALOG, b"<</Type/Catalog/Pages %d 0 R%s>>" % (_PAGES, duplex))
        start, size = self._file.tell(), len(self._offsets)
        self._file.write(b"xref\n0 %d\n0000000000 65535 f \n" % size)
        self._file.writelines(b"%010d 00000 n \n" % self._offsets[number] for number in range(1, size))
        self._file.write(
            b"trailer\n<</Size %d/Root %d 0 R>>\nstartxref\n%d\n%%%%EOF\n" % (size, _CATALOG, start)
        )

    def _write(self, number: int, body: bytes) -> None:
        self._offsets[number] = self._file.tell()
        self._file.write(b"%d 0 obj\n%s\nendobj\n" % (number, body))


def _printed_objects(document: PdfObjects, first: int, pictures: dict[bytes, int]) -> tuple[list[bytes], int]:
    """A node of the page tree, its pages and all that they use, numbered from `first`; and the page count."""
    wanted = list(document.pages())
    page_count = len(wanted)
    if not wanted:
        raise ValueError("there is no page")
    numbers = {old: new for new, old in enumerate(wanted, first + 1)}
    read = {old: document.with_stream(old) for old in wanted}
    added: dict[bytes, int] = {}

    def renumbered(reference: re.Match[bytes]) -> bytes:
        old = int(reference[1])
        if old not in numbers:
            read[old] = document.with_stream(old)
            new, digest = first + len(wanted) + 1, _picture_digest(*read[old])
            numbers[old] = (pictures.get(digest) or added.setdefault(digest, new)) if digest else new
            if numbers[old] == new:
                wanted.append(old)
        return b"%d 0 R" % numbers[old]

    objects, kids = [], list(numbers.values())
    for index, old in enumerate(wanted):  # which grows on the way
        body, stream = read[old]
        if index < page_count:
            size = entry(body, b"MediaBox", rb"\[[^\]]*\]")
            page = REFERENCE.sub(renumbered, _NOT_PRINTED.sub(b"", body))
            objects.append(with_entries(page, b"/Parent %d 0 R" % first))
        else:
            body = REFERENCE.sub(renumbered, body) if b" 0 R" in body else body
            objects.append(body if stream is None else b"%s\nstream\n%s\nendstream" % (body, stream))
    if page_count % 2:
        objects.append(b"<</Type/Page/Parent %d 0 R/MediaBox%s/Resources<<>>>>" % (first, size))
        kids.append(first + len(objects))
    node = b"<</Type/Pages/Parent %d 0 R/Count %d/Kids%s>>" % (_PAGES, len(kids), references(kids))
    pictures.update(added)
    return [node, *objects], len(kids)


def _picture_digest(body: bytes, stream: bytes | None) -> bytes:
    """A logo or a photograph is on every student's sheet, and one copy serves them all."""
    if stream is None or not re.search(rb"/Subtype\s*/Image", body) or b"Mask" in body:
        return b""
    return hashlib.sha256(REFERENCE.sub(b"", body) + stream).digest()


def _rewritten(data: bytes, path: Path) -> PdfObjects:
    """A worksheet that a viewer has saved again, in the plain form that is quick to copy."""
    from pypdf import PdfReader, PdfWriter

    try:
        writer, plain = PdfWriter(), io.BytesIO()
        for page in PdfReader(io.BytesIO(data[data.index(b"%PDF-") :]), strict=True).pages:
            writer.add_page(page, excluded_keys=["/Annots"])
        writer.write(plain)
        document = PdfObjects(plain.getvalue())
        _printed_objects(document, 0, {})
    except Exception as error:  # pypdf raises many kinds on a damaged file
        raise RadgraderError(f"The worksheet {path} is damaged. Delete it and build again.") from error
    return document
