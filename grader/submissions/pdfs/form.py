"""Reads a worksheet that was filled in on screen."""

import io
import logging
from typing import TYPE_CHECKING

from grader.errors import UnreadableFile
from grader.model.reading import Reading
from grader.model.sheet_code import find_sheet_codes
from grader.sheets.pdf.form_marks import CODE_ENTRY, CODE_FIELD, PAGES_ENTRY
from grader.submissions.pdfs.untyped import Untyped

if TYPE_CHECKING:
    from pypdf import PdfReader

MAX_PDF_BYTES = 50 * 2**20
MAX_PAGES = 200
MAX_ANSWER_CHARACTERS = 20_000
_BY_HAND = "Mark it by hand, or ask for the worksheet with the answers typed into its boxes and saved."

# pypdf logs each flaw that it mends, and Python prints what no handler takes.
logging.getLogger("pypdf").addHandler(logging.NullHandler())
logging.getLogger("pypdf").propagate = False


def read_pdf(data: bytes) -> tuple[list[str], Reading]:
    """The sheet codes in the file, the most authoritative first, and the answers as they were typed."""
    if len(data) > MAX_PDF_BYTES:
        raise UnreadableFile(f"The PDF is larger than {MAX_PDF_BYTES // 2**20} MiB.")
    if (start := data.find(b"%PDF-", 0, 2**16)) < 0:
        raise UnreadableFile("The file is not a PDF." if data.strip() else "The file is empty.")
    data = data[start:]
    # An earlier version inside a file that was cut off would read as a sheet with fewer answers.
    tail = data.rpartition(b"%%EOF")[2].lstrip(b"\0 \t\r\n")
    if tail[:1].isdigit() or b" obj" in tail or tail.startswith((b"%PDF", b"xref")):
        raise UnreadableFile("The PDF is cut off before its end, as after an upload that broke off.")
    try:
        return _read(_opened(data))
    except UnreadableFile:
        raise
    except Exception as error:  # pypdf raises many kinds on a damaged file
        raise UnreadableFile("The PDF is damaged, and cannot be opened.") from error


def _opened(data: bytes) -> "PdfReader":
    from pypdf import PdfReader
    from pypdf.errors import DependencyError

    try:
        reader = PdfReader(io.BytesIO(data))
        if reader.is_encrypted and not reader.decrypt(""):
            raise UnreadableFile("The PDF is protected by a password. It must be saved without one.")
        pages = len(reader.pages)
    except (DependencyError, NotImplementedError) as error:
        raise UnreadableFile("The PDF is encrypted in a way that cannot be opened here.") from error
    if pages > MAX_PAGES:
        raise Untyped(f"The PDF has more than {MAX_PAGES} pages.", [], may_be_paper=True)
    return reader


def _read(reader: "PdfReader") -> tuple[list[str], Reading]:
    from grader.submissions.pdfs import pages as pdf_pages
    from grader.submissions.pdfs.fields import boxes_written_over, form_values

    values = form_values(reader)
    info = pdf_pages.information(reader)
    stated = (*values.pop(CODE_FIELD, ()), info.get(CODE_ENTRY, ""), info.get("/Keywords", ""))
    codes = find_sheet_codes(" ".join(stated)) or find_sheet_codes(pdf_pages.first_text(reader))
    subject = f"The PDF of sheet {codes[0]}" if codes else "The PDF"
    if not values or not codes:
        has_text = bool(pdf_pages.first_text(reader).strip())
        raise Untyped(f"{subject} {_why_no_form(has_text, bool(codes))}", codes, bool(codes) or not has_text)

    reading = Reading("pdf")
    for key, texts in values.items():
        if texts:
            reading.answers[key] = texts[0][:MAX_ANSWER_CHARACTERS]
            if len(texts[0]) > MAX_ANSWER_CHARACTERS:
                reading.notes.append(f"Only the first {MAX_ANSWER_CHARACTERS} characters of {key} were read.")
    reading.unseen = dict.fromkeys(boxes_written_over(reader), "")
    has_notes = pdf_pages.has_writing(reader)
    is_changed = pdf_pages.digest(reader) != info.get(PAGES_ENTRY)
    if reading.answers:
        _doubt_empty_boxes(reading, values.keys() - reading.answers.keys(), has_notes, is_changed)
    elif has_notes:
        raise Untyped(f"{subject} has empty answer boxes, but ink or notes on its pages. {_BY_HAND}", codes)
    elif pdf_pages.has_text_in_boxes(reader):
        raise Untyped(f"{subject} shows answers that its viewer did not store as text. {_BY_HAND}", codes)
    elif is_changed:
        raise Untyped(
            f"{subject} has empty answer boxes, but its pages were changed, so the answers may be written "
            f"on them. {_BY_HAND}",
            codes,
        )
    reading.is_written_on = has_notes or is_changed
    return codes, reading


def _doubt_empty_boxes(reading: Reading, empty: set[str], has_notes: bool, is_changed: bool) -> None:
    if has_notes and not reading.unseen:
        reading.notes.append("Only the answer boxes were read, not what was drawn or written over the pages.")
    if (has_notes or is_changed) and (unanswered := sorted(empty - reading.unseen.keys())):
        reading.flags.append(
            f"The PDF was written on, or its pages were changed, and nothing is typed for "
            f"{', '.join(unanswered)}. See whether it is answered elsewhere on the page."
        )


def _why_no_form(has_text: bool, has_code: bool) -> str:
    if not has_text:
        return f"holds only pictures, like a scan or a photo, so its answers cannot be read. {_BY_HAND}"
    if has_code:
        return f"has no answer boxes: it was flattened, printed to PDF or scanned. {_BY_HAND}"
    return "is not a worksheet: it has no sheet code."
